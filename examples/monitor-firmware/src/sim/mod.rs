//! The firmware in a simulated monitor, built from `chip-models`.
//!
//! The monitor has an MTV003 on three pins, an MTV121 on SPI, four keys, a flash or an EEPROM, and the
//! responders on a DDC bus. Its PLL gives the MTV121 a clock once deflection has had line sync for
//! 50 ms, and stops at once when either goes, so a write at the wrong time is a violation. It also
//! watches what reaches the tube: see [`Monitor::safety`].

#![allow(
    clippy::indexing_slicing,
    reason = "a panic is how a simulation reports misuse"
)]

mod board;
mod builder;
mod flash;
mod meter;
mod monitor;
mod screen;
mod storage;
mod target;
mod tube;
mod video;

pub use board::SimBoard;
pub use builder::Builder;
pub use flash::{Flash, Tear};
pub use meter::MeteredPin;
pub use monitor::{Monitor, SimClock, SimFirmware};
pub use screen::TextCell;
pub use storage::SimStorage;
pub use target::Target;
pub use tube::{Hazard, Safety};
pub use video::source_for;
