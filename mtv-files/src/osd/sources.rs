//! Reading the files that a design comes from, and noticing when they are saved.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::ErrorKind::{Empty, Invalid, NewerVersion};
use crate::file::{self, SizeLimit};
use crate::toml_text::parse_toml;
use crate::{Error, Result, printable, text};

/// Of the screen and map formats.
const VERSION: i64 = 1;

const POLL: Duration = Duration::from_millis(100);

const LIMIT: SizeLimit = SizeLimit::new(1, "a screen, map or font file");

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
        let bytes = file::read(path, LIMIT);
        let snapshot = Self {
            path: path.to_owned(),
            modified,
            contents: bytes.as_ref().ok().cloned(),
        };
        (snapshot, bytes)
    }
}

/// The files that a design was read from, or that could not be read. They are followed by name,
/// since an editor may save by renaming a new file over the old.
#[derive(Clone, Default, PartialEq, Eq, derive_more::Debug)]
#[debug("Sources({:?})", Vec::from_iter(self.paths()))]
pub struct Sources(Vec<Snapshot>);

impl Sources {
    pub(super) fn read(&mut self, path: &Path) -> Result<Source> {
        let (snapshot, bytes) = Snapshot::take(path);
        self.0.push(snapshot);
        Source::decode(path.to_owned(), &bytes?)
    }

    /// Each file, such as for a build script's `cargo::rerun-if-changed`.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|file| file.path.as_path())
    }

    /// Whether `path` leads to one of the files, under any name.
    #[must_use]
    pub fn contains(&self, path: &Path) -> bool {
        let real = |path: &Path| fs::canonicalize(path).ok();
        let wanted = real(path);
        wanted.is_some() && self.paths().any(|file| real(file) == wanted)
    }

    /// Waits until the files have changed and then stopped changing, so that a save is not read half
    /// done. Polling also works on network and shared folders, where change notifications do not.
    pub fn wait_for_save(&self) {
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
        match text::decode(bytes) {
            // This is also what an editor leaves for a moment when it saves by truncating.
            Ok(text) if text.trim().is_empty() => {
                let message = format!("{} is empty", printable::path(&path));
                Err(Error::new(Empty, message).about(&path))
            }
            Ok(text) => Ok(Self { path, text }),
            Err(error) => Err(error.in_file(&path)),
        }
    }

    /// The version is checked first, because a newer file's keys would only be called unknown.
    pub(super) fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<Spanned<i64>>,
        }
        let named = |error: Error| error.in_file(&self.path);
        let Versioned { version } = parse_toml(&self.text).map_err(named)?;
        match version {
            Some(version) if *version.get_ref() > VERSION => {
                let why = format!("version {version} of this format needs a newer mtvctl");
                Err(self.locate(&version, Error::new(NewerVersion(*version.get_ref()), why)))
            }
            Some(version) if *version.get_ref() < 1 => {
                Err(self.error(&version, format!("the version must be {VERSION}")))
            }
            _ => parse_toml(&self.text).map_err(named),
        }
    }

    /// The error for an `item` that breaks a rule.
    pub(super) fn error<T>(&self, item: &Spanned<T>, rule: impl std::fmt::Display) -> Error {
        self.locate(item, Error::new(Invalid, rule))
    }

    /// `error`, after the file and line of `item`.
    pub(super) fn locate<T>(&self, item: &Spanned<T>, error: Error) -> Error {
        let line = text::line_at(&self.text, item.span().start);
        error.at_line(line).in_file(&self.path)
    }
}
