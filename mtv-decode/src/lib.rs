#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![warn(clippy::disallowed_methods)]

// The data goes through these in order, and each uses only those above it.
mod error;

mod transfers;

mod messages;

mod recovered;

mod trial;

mod findings;

mod decoder;

pub use bus_capture::{Bus, Wires};

pub use decoder::{Decoder, file};
pub use error::Error;
pub use findings::Findings;
pub use messages::Line;
pub use recovered::{Learned, MeasuredMode, RecoveredFile};
pub use transfers::Wiring;
pub use trial::{Difference, Settled, Trial};
