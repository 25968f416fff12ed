//! The files that mtvctl keeps for itself: JSON, with a `version`.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;

use super::{SizeLimit, read_text};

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
    let (text, shown) = (read_text(path, limit)?, path.display());
    let damaged = || format!("{shown} is damaged ({remedy})");
    let Versioned { version } = serde_json::from_str(&text).with_context(damaged)?;
    ensure!(
        version <= newest,
        "{shown} is in version {version} of the format; it needs a newer mtvctl"
    );
    serde_json::from_str(&text).with_context(damaged)
}
