//! The error that the library gives its users.

use crate::ui;

/// Why a file could not be read: one message that names the cause and, in a text, the line.
///
/// `Debug` is the same as `Display`, since that is what a `build.rs` that fails shows.
#[derive(Clone, PartialEq, Eq, derive_more::Display, derive_more::Debug)]
#[debug("{_0}")]
pub struct Error(String);

impl Error {
    pub(crate) fn of(error: anyhow::Error) -> Self {
        Self(ui::describe(&error))
    }
}

impl std::error::Error for Error {}
