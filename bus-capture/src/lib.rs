#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod bus;
mod capture;
mod error;
mod file;
mod find;
mod glitch;
mod signal;
mod spool;
mod statistics;
mod wire;

pub use bus::{Bus, Role, Serial, Wires};
pub use capture::{Capture, Event, Timing};
pub use error::Error;
pub use signal::{Change, Channel, Edge, Level};
pub use wire::{Access, Byte, Ddc1Run, Direction, Ending, Fragment, Frame, Message, Transfer};
