//! Why a capture could not be used.

use std::{fmt, io};

/// Why a capture could not be used. Each message names the cause.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be read, or the temporary one written.
    Io(io::Error),
    /// The file is damaged, or is no capture.
    Format(String),
    /// An `.sr` or `.dsl` file unpacks to this many bytes, which is over the limit.
    TooLarge(u64),
    /// The wires that were named do not suit the capture.
    Wires(String),
    /// The signals fit either of these two sets of wires.
    Ambiguous(String, String),
    /// This channel's pulses are too short for the sample rate.
    SampledTooSlowly {
        /// Its name.
        channel: String,
        /// The sample rate.
        hz: u64,
    },
    /// No bus was found. These channels moved.
    NoBus(Vec<String>),
}

impl Error {
    pub(crate) fn format(why: impl fmt::Display) -> Self {
        Self::Format(why.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Format(why) | Self::Wires(why) => f.write_str(why),
            Self::TooLarge(bytes) => write!(
                f,
                "it unpacks to {} MiB, over the limit of {} GiB; save a shorter part of it",
                bytes >> 20,
                crate::file::MOST_UNPACKED_BYTES >> 30
            ),
            Self::Ambiguous(first, second) => write!(
                f,
                "the wires are ambiguous: they fit {first} and also {second}"
            ),
            Self::SampledTooSlowly { channel, hz } => write!(
                f,
                "the sample rate of {} kHz is too low: pulses on {channel} last only a sample or two. \
                 Capture again at {}",
                *hz as f64 / 1e3,
                match *hz {
                    ..1_000_000 => "1 MHz or more for DDC, and 10 MHz or more for the other buses",
                    _ => "10 MHz or more",
                }
            ),
            Self::NoBus(moving) if moving.is_empty() => {
                f.write_str("no channel ever moves; check the probes, the ground and the trigger")
            }
            Self::NoBus(moving) => write!(
                f,
                "no bus was found on the channels that move: {}",
                moving.join(", ")
            ),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
