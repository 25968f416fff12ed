//! The user's state folder, and the folders in it.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result};
use mtv_files::printable;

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
        let folder = printable::path(folder);
        format!("cannot make the state folder {folder} (XDG_STATE_HOME moves it)")
    })
}

/// What is in `folder`, which is nothing if it does not exist.
pub(crate) fn list_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    let paths = match fs::read_dir(folder) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
        entries => entries.and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect()),
    };
    paths.with_context(|| format!("cannot list {}", printable::path(folder)))
}
