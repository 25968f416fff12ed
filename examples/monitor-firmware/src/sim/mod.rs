//! The firmware in a simulated monitor, built from `chip-models`.
//!
//! The monitor has an MTV003 on three pins, an MTV121 on SPI, four keys, a flash, and the
//! responders on a DDC bus. Its PLL gives the MTV121 a clock once deflection has had line sync for
//! 50 ms, and stops at once when either goes, so a write at the wrong time is a violation.

#![allow(
    clippy::indexing_slicing,
    reason = "a panic is how a simulation reports misuse"
)]

mod builder;
mod flash;
mod meter;
mod monitor;
mod screen;
mod target;
mod video;

pub use builder::Builder;
pub use flash::{Flash, Tear};
pub use meter::MeteredPin;
pub use monitor::{Monitor, SimClock, SimFirmware};
pub use screen::TextCell;
pub use video::source_for;
