//! Why a file could not be read or written.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use mtv121::{CharMap, DrawError, RangeError};

use crate::printable;

/// Returns an error of this [`ErrorKind`], with a message as for `format!`.
macro_rules! bail {
    ($kind:expr, $($message:tt)+) => {
        return Err($crate::Error::new($kind, format_args!($($message)+)))
    };
}

/// Does what [`bail`] does, unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        if !$condition {
            bail!($($error)+);
        }
    };
}

/// The result of reading or writing a file.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What is wrong, for a program to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not read or write the file.
    Io(io::ErrorKind),
    /// The file is over the size limit for its kind.
    TooLarge,
    /// The file holds no data.
    Empty,
    /// The text is not UTF-8, UTF-16 or UTF-32.
    Encoding,
    /// It is another kind of file, such as an archive, or a text with no EDID in it.
    WrongFormat,
    /// A dump or a record is mistyped, changed or cut short.
    Damaged,
    /// A firmware record has the wrong checksum.
    Checksum {
        /// The one in the file.
        given: u8,
        /// The one that the record's bytes give.
        computed: u8,
    },
    /// A firmware image goes past the end of the flash.
    PastFlash {
        /// The last address of the data that does not fit.
        address: u64,
    },
    /// A firmware image gives two values for one byte.
    Overlap {
        /// The byte's address.
        address: u64,
    },
    /// The file has the EDIDs of several displays, and the pick, if any, does not select just one.
    PickNeeded {
        /// How many there are. They can be picked by number, from 1.
        displays: usize,
    },
    /// The file is in this version of its format, which is newer than this crate.
    NewerVersion(i64),
    /// The text is not TOML, or a key is unknown, is missing or has a value that it does not take.
    Toml,
    /// The character map has no glyph for this character.
    MissingGlyph(char),
    /// A value or an option breaks a rule of the format, or a limit of the chip.
    Invalid,
}

/// Why a file could not be read or written.
///
/// `Display` gives one message with the file, the line, the cause and the next step, and is safe to
/// print. `Debug` is the same, since that is what a `build.rs` that fails shows.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    path: Option<PathBuf>,
    line: Option<usize>,
    message: String,
}

impl Error {
    /// An error with no path or line.
    pub fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self {
            kind,
            path: None,
            line: None,
            message: message.to_string(),
        }
    }

    /// What is wrong.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file at fault. If a screen file names a map that has a mistake, it is the map.
    #[must_use]
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The line at fault in that file, counted from 1.
    #[must_use]
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// Puts `path` before the message, and records it unless the error has a path already.
    #[must_use]
    pub fn in_file(self, path: &Path) -> Self {
        (self.reworded(|message| format!("{}: {message}", printable::path(path)))).about(path)
    }

    /// Records `path`, for a message that names it already.
    pub(crate) fn about(mut self, path: &Path) -> Self {
        self.path.get_or_insert_with(|| path.to_owned());
        self
    }

    /// Puts the line before the message, and records it.
    pub(crate) fn at_line(self, line: usize) -> Self {
        (self.reworded(|message| format!("line {line}: {message}"))).about_line(line)
    }

    /// Records `line`, unless the error already belongs to another file.
    pub(crate) fn about_line(mut self, line: usize) -> Self {
        if self.path.is_none() {
            self.line = Some(line);
        }
        self
    }

    pub(crate) fn reworded(mut self, reword: impl FnOnce(&str) -> String) -> Self {
        self.message = reword(&self.message);
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&printable::message(&self.message))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<RangeError> for Error {
    fn from(error: RangeError) -> Self {
        Self::new(ErrorKind::Invalid, error)
    }
}

impl From<DrawError> for Error {
    fn from(error: DrawError) -> Self {
        match error {
            DrawError::MissingGlyph(character) => {
                let hint = match CharMap::STAND_IN.glyph(character) {
                    Ok(_) => " (for a preview, the map `stand-in` has it)",
                    Err(_) => "",
                };
                Self::new(ErrorKind::MissingGlyph(character), format!("{error}{hint}"))
            }
            _ => Self::new(ErrorKind::Invalid, error),
        }
    }
}
