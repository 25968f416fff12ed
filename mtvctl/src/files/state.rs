//! The user's state folder, and the backups in it.

use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs, io};

use anyhow::{Context, Result};

/// The folder `name` under `$XDG_STATE_HOME/mtvctl`, made if it is missing.
pub(crate) fn state_folder(name: &str) -> Result<PathBuf> {
    let base = (env::var_os("XDG_STATE_HOME").map(PathBuf::from))
        .filter(|path| path.is_absolute())
        .or_else(|| Some(env::home_dir()?.join(".local").join("state")))
        .context("cannot find a state folder; set XDG_STATE_HOME or HOME")?;
    let folder = base.join("mtvctl").join(name);
    fs::create_dir_all(&folder).with_context(|| {
        let folder = folder.display();
        format!("cannot make the state folder {folder} (XDG_STATE_HOME moves it)")
    })?;
    Ok(folder)
}

/// Saves `bytes` as `backups/LABEL-TIME.bin`, on disk before it returns and never over another.
pub(crate) fn save_backup(label: &str, bytes: &[u8]) -> Result<PathBuf> {
    let folder = state_folder("backups")?;
    let now = SystemTime::now().max(SystemTime::UNIX_EPOCH);
    let time = humantime::format_rfc3339_seconds(now).to_string();
    let stem = format!("{label}-{}", time.replace([':', '-'], ""));
    save_new(&folder, &stem, bytes)
        .with_context(|| format!("cannot save a backup in {}", folder.display()))
}

fn save_new(folder: &Path, stem: &str, bytes: &[u8]) -> io::Result<PathBuf> {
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
        let paths = [1, 2, 3].map(|byte| save_new(folder.path(), "edid", &[byte]).unwrap());
        assert_eq!(paths.map(|path| fs::read(path).unwrap()), [[1], [2], [3]]);
    }
}
