#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod memory;
mod readings;
mod serial;
mod sim;

pub mod ddc;
pub mod i2c;
pub mod mcs51;
pub mod mtv003;
pub mod mtv121;
pub mod mtv312m;
pub mod spi;

pub use sim::{
    Board, BusStats, Delay, Level, Pin, PinError, Sim, Trace, Violation, ViolationKind, Wire,
    block_on, cancel_after,
};
