//! Why a capture could not be decoded.

use std::fmt;
use std::path::PathBuf;

use bus_capture::Error::{Ambiguous, NoBus};
use mtv_files::printable;

/// Why a capture could not be decoded. The message includes its cause's, and is safe to print.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The file cannot be read as a capture, or its buses cannot be found.
    Open {
        /// The capture.
        path: PathBuf,
        /// What is wrong with it.
        cause: bus_capture::Error,
    },
    /// The temporary copy of a long capture could not be read back.
    Reread(bus_capture::Error),
    /// The MTV121's model could not be given a blank screen to start from.
    Screen(mtv_files::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = match self {
            Self::Open { path, cause } => {
                let next_step = match cause {
                    Ambiguous(..) => "; give the right ones with --wires",
                    NoBus(moving) if !moving.is_empty() => {
                        "; if there is one, name it with --wires"
                    }
                    _ => "",
                };
                format!("{}: {cause}{next_step}", printable::path(path))
            }
            Self::Reread(cause) => cause.to_string(),
            Self::Screen(cause) => cause.to_string(),
        };
        f.write_str(&printable::message(&message))
    }
}

impl std::error::Error for Error {}
