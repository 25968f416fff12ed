//! `mtvctl decode` as a call, under the names that earlier releases gave it.
//!
//! New code should depend on [`mtv_decode`], which builds without the command line.

mod command;
mod summary;

use std::path::Path;

pub use mtv_decode::{
    Difference, Findings, Learned, Line, MeasuredMode, RecoveredFile, Settled, Trial, Wires, Wiring,
};
use mtv_files::ErrorKind;

pub(crate) use command::{Args, run};

use crate::Error;

/// Decodes the capture at `path`, and gives `timeline` a line for each transfer as it goes.
///
/// # Errors
/// The file cannot be read, or its buses cannot be found. [`mtv_decode::file`] says which.
pub fn file(
    path: impl AsRef<Path>,
    wires: &Wires,
    timeline: impl FnMut(Line),
) -> Result<Findings, Error> {
    mtv_decode::file(path, wires, timeline).map_err(|error| Error::new(ErrorKind::Invalid, error))
}
