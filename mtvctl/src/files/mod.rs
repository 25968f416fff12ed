//! The one place where users' files are read and written.

pub(crate) mod json;
mod state;
mod text;
mod toml;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};
use tempfile::NamedTempFile;

pub(crate) use state::{list_folder, make_state_folder, state_folder, state_path, write_new};
pub(crate) use text::{decode_text, decode_text_lossy};
pub(crate) use toml::parse_toml;

/// The most that a kind of file may hold, so that a wrong one is refused before it is read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SizeLimit {
    pub(crate) mebibytes: u64,
    /// What the file should be, such as "an EDID".
    pub(crate) kind: &'static str,
}

pub(crate) fn read_bytes(path: &Path, limit: SizeLimit) -> Result<Vec<u8>> {
    let SizeLimit { mebibytes, kind } = limit;
    let most = mebibytes << 20;
    let read = || {
        let file = File::open(path)?;
        if file.metadata()?.len() > most {
            return Ok(None);
        }
        // A pipe or a device has no length to check beforehand.
        let mut bytes = Vec::new();
        let length = file.take(most + 1).read_to_end(&mut bytes)?;
        io::Result::Ok((length as u64 <= most).then_some(bytes))
    };
    match read().with_context(|| format!("cannot read {}", path.display()))? {
        Some(bytes) => Ok(bytes),
        None => bail!(
            "{} is over {mebibytes} MiB, too big to be {kind}; check that it is the right file",
            path.display()
        ),
    }
}

/// Reads a text file however it was saved. See [`decode_text`].
pub(crate) fn read_text(path: &Path, limit: SizeLimit) -> Result<String> {
    decode_text(&read_bytes(path, limit)?).with_context(|| path.display().to_string())
}

/// The number, from 1, of the line that holds byte `offset` of `text`.
pub(crate) fn line_at(text: impl AsRef<[u8]>, offset: usize) -> usize {
    let before = text.as_ref().iter().take(offset);
    before.filter(|&&byte| byte == b'\n').count() + 1
}

/// Replaces `path` with all of `bytes` or leaves it as it was, even across a power cut.
pub(crate) fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes).with_context(|| format!("cannot write {}", path.display()))
}

pub(crate) fn write_trace(path: &Path, trace: &chip_models::Trace) -> Result<()> {
    let mut vcd = Vec::new();
    trace.write_vcd(&mut vcd)?;
    write_whole(path, &vcd)
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|old| !old.is_file()) {
        // Renaming over /dev/stdout or a pipe would destroy it.
        return fs::write(path, bytes);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = match target.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    };
    let staged = stage(folder, bytes)?;
    if let Some(old) = existing {
        staged.as_file().set_permissions(old.permissions())?;
    }
    staged.persist(&target)?;
    sync_folder(folder)
}

/// Puts `bytes` on disk in `folder` under a temporary name.
fn stage(folder: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    // Opening it ourselves gives the usual permissions, and errors that omit the temporary name.
    let mut staged = tempfile::Builder::new()
        .prefix(".mtvctl-")
        .make_in(folder, |path| File::create_new(path))?;
    staged.write_all(bytes)?;
    staged.as_file().sync_all()?;
    Ok(staged)
}

/// Makes a rename in `folder` survive a power cut.
fn sync_folder(folder: &Path) -> io::Result<()> {
    if !cfg!(unix) {
        return Ok(());
    }
    match File::open(folder)?.sync_all() {
        // Some network and FUSE file systems cannot sync a folder.
        Err(error) if error.kind() == io::ErrorKind::InvalidInput => Ok(()),
        result => result,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMIT: SizeLimit = SizeLimit {
        mebibytes: 1,
        kind: "an EDID",
    };

    #[test]
    fn the_size_limit_is_exact() {
        let file = NamedTempFile::new().unwrap();
        file.as_file().set_len(1 << 20).unwrap();
        assert_eq!(read_bytes(file.path(), LIMIT).unwrap().len(), 1 << 20);
        file.as_file().set_len((1 << 20) + 1).unwrap();
        let error = read_bytes(file.path(), LIMIT).unwrap_err().to_string();
        assert!(
            error.contains("over 1 MiB, too big to be an EDID"),
            "{error}"
        );
    }

    #[test]
    #[cfg(unix)]
    fn an_endless_file_is_refused() {
        let error = read_bytes(Path::new("/dev/zero"), LIMIT).unwrap_err();
        assert!(error.to_string().contains("over 1 MiB"));
    }

    #[test]
    #[cfg(unix)]
    fn writing_follows_a_link_and_leaves_nothing_behind() {
        let folder = tempfile::tempdir().unwrap();
        let (real, link) = (folder.path().join("real"), folder.path().join("link"));
        fs::write(&real, "old and longer").unwrap();
        std::os::unix::fs::symlink(&real, &link).unwrap();
        write_whole(&link, b"new").unwrap();
        assert_eq!(fs::read(&real).unwrap(), b"new");
        assert!(link.is_symlink());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
