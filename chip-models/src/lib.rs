#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod sim;

pub mod i2c;
pub mod spi;

pub use sim::{
    Board, BusStats, Delay, Level, Pin, PinError, Sim, Trace, Violation, ViolationKind, Wire,
    block_on, cancel_after,
};
