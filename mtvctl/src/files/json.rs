//! The files that mtvctl keeps for itself: JSON, with a `version`.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use mtv_files::file::{SizeLimit, read_text};
use mtv_files::printable;
use serde::de::DeserializeOwned;

/// Reads version `newest` of a format, or an older one. `remedy` says how to go on without a file that is damaged.
pub(crate) fn read<T: DeserializeOwned>(
    path: &Path,
    newest: u64,
    limit: SizeLimit,
    remedy: &str,
) -> Result<T> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        version: u64,
    }
    let (text, shown) = (read_text(path, limit)?, printable::path(path));
    let damaged = || format!("{shown} is damaged ({remedy})");
    let Versioned { version } = serde_json::from_str(&text).with_context(damaged)?;
    ensure!(
        version <= newest,
        "{shown} is in version {version} of the format; it needs a newer mtvctl"
    );
    serde_json::from_str(&text).with_context(damaged)
}
