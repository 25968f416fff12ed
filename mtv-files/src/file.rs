//! Reading a file up to a size limit, and writing one whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::{Error, ErrorKind, Result, printable, text};

/// The most that a kind of file may hold, so that a wrong one is refused before it is read.
#[derive(Clone, Copy, Debug)]
pub struct SizeLimit {
    mebibytes: u64,
    kind: &'static str,
}

impl SizeLimit {
    /// `kind` is what the file should be, such as "an EDID".
    #[must_use]
    pub const fn new(mebibytes: u32, kind: &'static str) -> Self {
        Self {
            mebibytes: mebibytes as u64,
            kind,
        }
    }
}

/// Reads a file, a pipe or a device.
///
/// # Errors
/// It cannot be read, or is over `limit`.
pub fn read(path: &Path, limit: SizeLimit) -> Result<Vec<u8>> {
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
    let bytes = read().map_err(|error| failure("read", path, &error))?;
    bytes.ok_or_else(|| {
        let message = format!(
            "{} is over {mebibytes} MiB, too big to be {kind}; check that it is the right file",
            printable::path(path)
        );
        Error::new(ErrorKind::TooLarge, message).about(path)
    })
}

/// Reads a text file however it was saved.
///
/// # Errors
/// As for [`read`] and [`text::decode`].
pub fn read_text(path: &Path, limit: SizeLimit) -> Result<String> {
    text::decode(&read(path, limit)?).map_err(|error| error.in_file(path))
}

/// Replaces `path` with all of `bytes` or leaves it as it was, even across a power cut.
///
/// # Errors
/// The file cannot be written.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes).map_err(|error| failure("write", path, &error))
}

/// Saves `bytes` in `folder` as `STEM.bin`, or `STEM-2.bin` and so on, never over another file.
/// They are on disk before it returns the path.
///
/// # Errors
/// The file cannot be written.
pub fn write_new(folder: &Path, stem: &str, bytes: &[u8]) -> io::Result<PathBuf> {
    let mut staged = stage(folder, bytes)?;
    let mut path = folder.join(format!("{stem}.bin"));
    let mut copy = 1;
    while let Err(refused) = staged.persist_noclobber(&path) {
        if refused.error.kind() != io::ErrorKind::AlreadyExists {
            return Err(refused.error);
        }
        staged = refused.file;
        copy += 1;
        path = folder.join(format!("{stem}-{copy}.bin"));
    }
    sync_folder(folder)?;
    Ok(path)
}

fn failure(verb: &str, path: &Path, error: &io::Error) -> Error {
    let message = format!("cannot {verb} {}: {error}", printable::path(path));
    Error::new(ErrorKind::Io(error.kind()), message).about(path)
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
    // Opening it ourselves gives the usual permissions. `NamedTempFile` adds its name to its own
    // errors, so all I/O goes through the plain `File`.
    let staged = tempfile::Builder::new()
        .prefix(".mtvctl-")
        .make_in(folder, |path| File::create_new(path))?;
    staged.as_file().write_all(bytes)?;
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

    const LIMIT: SizeLimit = SizeLimit::new(1, "an EDID");

    #[test]
    fn one_backup_never_replaces_another() {
        let folder = tempfile::tempdir().unwrap();
        let paths = [1, 2, 3].map(|byte| write_new(folder.path(), "edid", &[byte]).unwrap());
        assert_eq!(paths.map(|path| fs::read(path).unwrap()), [[1], [2], [3]]);
    }

    #[test]
    fn the_size_limit_is_exact() {
        let file = NamedTempFile::new().unwrap();
        file.as_file().set_len(1 << 20).unwrap();
        assert_eq!(read(file.path(), LIMIT).unwrap().len(), 1 << 20);
        file.as_file().set_len((1 << 20) + 1).unwrap();
        let error = read(file.path(), LIMIT).unwrap_err().to_string();
        assert!(
            error.contains("over 1 MiB, too big to be an EDID"),
            "{error}"
        );
    }

    #[test]
    #[cfg(unix)]
    fn an_endless_file_is_refused() {
        let error = read(Path::new("/dev/zero"), LIMIT).unwrap_err();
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
