//! Reading the files that a design comes from, and noticing when they are saved.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use anyhow::{Result, anyhow, bail};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::files::{self, SizeLimit};

/// Of the screen and map formats.
const VERSION: i64 = 1;

const POLL: Duration = Duration::from_millis(100);

const LIMIT: SizeLimit = SizeLimit {
    mebibytes: 1,
    kind: "a screen, map or font file",
};

/// A file at one moment. Times alone are too coarse on some file systems, and contents alone would
/// miss a save that changed nothing.
#[derive(Clone, PartialEq, Eq)]
struct Snapshot {
    path: PathBuf,
    modified: Option<SystemTime>,
    contents: Option<Vec<u8>>,
}

impl Snapshot {
    fn take(path: &Path) -> (Self, Result<Vec<u8>>) {
        let modified = fs::metadata(path).and_then(|file| file.modified()).ok();
        let bytes = files::read_bytes(path, LIMIT);
        let snapshot = Self {
            path: path.to_owned(),
            modified,
            contents: bytes.as_ref().ok().cloned(),
        };
        (snapshot, bytes)
    }
}

/// The files that were read, or that could not be. They are followed by name, since an editor may
/// save by renaming a new file over the old.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Sources(Vec<Snapshot>);

impl Sources {
    pub(super) fn read(&mut self, path: &Path) -> Result<Source> {
        let (snapshot, bytes) = Snapshot::take(path);
        self.0.push(snapshot);
        Source::decode(path.to_owned(), &bytes?)
    }

    pub(super) fn contains(&self, path: &Path) -> bool {
        let real = |path: &Path| fs::canonicalize(path).ok();
        let wanted = real(path);
        wanted.is_some() && self.0.iter().any(|file| real(&file.path) == wanted)
    }

    /// Waits until the files have changed and then held still, so that a save is not read half
    /// done. Polling also works on network and shared folders, where change notifications do not.
    pub(super) fn wait_for_save(&self) {
        let mut last = self.clone();
        loop {
            std::thread::sleep(POLL);
            let now = self.again();
            if now == last && now != *self {
                return;
            }
            last = now;
        }
    }

    /// The same files as they are now.
    fn again(&self) -> Self {
        Self(
            self.0
                .iter()
                .map(|old| Snapshot::take(&old.path).0)
                .collect(),
        )
    }
}

pub(super) struct Source {
    pub(super) path: PathBuf,
    pub(super) text: String,
}

impl Source {
    pub(super) fn decode(path: PathBuf, bytes: &[u8]) -> Result<Self> {
        match files::decode_text(bytes) {
            // This is also what an editor leaves for a moment when it saves by truncating.
            Ok(text) if text.trim().is_empty() => bail!("{} is empty", path.display()),
            Ok(text) => Ok(Self { path, text }),
            Err(error) => Err(error.context(path.display().to_string())),
        }
    }

    /// The version is checked first, because a newer file's keys would only be called unknown.
    pub(super) fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<Spanned<i64>>,
        }
        let named = |error: anyhow::Error| error.context(self.path.display().to_string());
        let Versioned { version } = files::parse_toml(&self.text).map_err(named)?;
        match version {
            Some(version) if *version.get_ref() > VERSION => Err(self.error(
                &version,
                format!("version {version} of this format needs a newer mtvctl"),
            )),
            Some(version) if *version.get_ref() < 1 => {
                Err(self.error(&version, format!("the version must be {VERSION}")))
            }
            _ => files::parse_toml(&self.text).map_err(named),
        }
    }

    /// `message`, after the file and line of `item`.
    pub(super) fn error<T>(
        &self,
        item: &Spanned<T>,
        message: impl std::fmt::Display,
    ) -> anyhow::Error {
        let line = files::line_at(&self.text, item.span().start);
        anyhow!("{}: line {line}: {message}", self.path.display())
    }
}
