#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![warn(clippy::disallowed_methods)]

// The data goes through these in order, and each uses only those above it.
mod error;

mod transfers;

mod messages;

mod evidence;

mod recovered;

mod trial;

mod brief;

mod findings;

mod decoder;

pub use bus_capture::{Bus, Timing, Wires};

pub use decoder::{Decoder, file};
pub use error::Error;
pub use evidence::{Assumption, Chip, Guess, NamedChip};
pub use findings::Findings;
pub use messages::Line;
pub use recovered::{Learned, MeasuredMode, RecoveredFile, RegisterSummary, UnknownChip};
pub use transfers::Wiring;
pub use trial::{Difference, Settled, Trial};
