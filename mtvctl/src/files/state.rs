//! The user's state folder, and the folders in it.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result};

/// The folder `name` under `$XDG_STATE_HOME/mtvctl`, which may not exist yet.
pub(crate) fn state_path(name: &str) -> Result<PathBuf> {
    let base = (env::var_os("XDG_STATE_HOME").map(PathBuf::from))
        .filter(|path| path.is_absolute())
        .or_else(|| Some(env::home_dir()?.join(".local").join("state")))
        .context("cannot find a state folder; set XDG_STATE_HOME or HOME")?;
    Ok(base.join("mtvctl").join(name))
}

/// The same, made if it is missing.
pub(crate) fn state_folder(name: &str) -> Result<PathBuf> {
    let folder = state_path(name)?;
    make_state_folder(&folder)?;
    Ok(folder)
}

pub(crate) fn make_state_folder(folder: &Path) -> Result<()> {
    fs::create_dir_all(folder).with_context(|| {
        let folder = folder.display();
        format!("cannot make the state folder {folder} (XDG_STATE_HOME moves it)")
    })
}

/// What is in `folder`, which is nothing if it does not exist.
pub(crate) fn list_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    let paths = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
        entries => entries.and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect()),
    };
    paths.with_context(|| format!("cannot list {}", folder.display()))
}

/// Saves `bytes` as `STEM.bin` or `STEM-COPY.bin`, on disk before it returns and never over another.
pub(crate) fn write_new(folder: &Path, stem: &str, bytes: &[u8]) -> io::Result<PathBuf> {
    let mut staged = super::stage(folder, bytes)?;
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
    super::sync_folder(folder)?;
    Ok(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_backup_never_replaces_another() {
        let folder = tempfile::tempdir().unwrap();
        let paths = [1, 2, 3].map(|byte| write_new(folder.path(), "edid", &[byte]).unwrap());
        assert_eq!(paths.map(|path| fs::read(path).unwrap()), [[1], [2], [3]]);
    }
}
