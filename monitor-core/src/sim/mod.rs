//! The controller in a simulated monitor, built from `chip-models`.
//!
//! The monitor has every output and option that its description names, four keys, a flash or an
//! EEPROM, and the responders on a DDC bus. By default it has an MTV003 on three pins and an MTV121 on
//! SPI. Its PLL gives the MTV121 a clock once deflection has had line sync for 50 ms, and stops at once
//! when either goes, so a write at the wrong time is a violation. It also watches what reaches the
//! tube: see [`Bench::safety`].

#![allow(
    clippy::indexing_slicing,
    reason = "a panic is how a simulation reports misuse"
)]

mod bench;
mod board;
mod builder;
mod extras;
mod flash;
mod hardware;
mod interrupt;
mod meter;
mod safety;
mod screen;
mod storage;
mod target;
mod tube;
mod video;

pub use bench::Bench;
pub use board::{Parts, Reference, Simulated, WholeBoard};
pub use builder::{BenchBuilder, OsdWiring};
pub use extras::SimBoard;
pub use flash::{Flash, Tear};
pub use interrupt::{SimClock, SyncLine};
pub use meter::MeteredPin;
pub use safety::{Hazard, Safety};
pub use screen::TextCell;
pub use storage::SimStorage;
pub use target::Target;
pub use tube::Tube;
pub use video::source_for;

/// A [`Controller`](crate::Controller) in a simulated monitor.
pub type Monitor = Bench<crate::Controller<WholeBoard>>;

/// The parts of a [`Monitor`].
pub type Builder = BenchBuilder<crate::Controller<WholeBoard>>;
