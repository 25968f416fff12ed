//! The program's exit status.

use std::process::ExitCode;

use anyhow::Result;

use crate::ui;

/// A way to end other than with success, or with an error's message and status 1.
#[derive(Debug, derive_more::Display)]
pub(crate) enum Exit {
    /// Status 1 with no message, since the output has said it all.
    #[display("they differ")]
    Different,
    /// Status 2, so that a script can tell it from a difference.
    #[display("{_0}")]
    CannotCompare(anyhow::Error),
}

impl std::error::Error for Exit {}

/// Prints the error of `outcome`, if it has one.
pub(crate) fn status_of(outcome: Result<()>) -> ExitCode {
    let (status, error) = match outcome.map_err(anyhow::Error::downcast) {
        Ok(()) => (0, ui::check_stdout().err()),
        Err(Ok(Exit::Different)) => (1, ui::check_stdout().err()),
        Err(Ok(Exit::CannotCompare(error))) => (2, Some(error)),
        Err(Err(error)) => (1, Some(error)),
    };
    let Some(error) = error else {
        return status.into();
    };
    note!("error: {}", ui::describe(&error));
    status.max(1).into()
}
