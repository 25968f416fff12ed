//! What a host finds on a display's DDC wires.
//!
//! | Model | What it is |
//! | --- | --- |
//! | [`Eeprom`] | A 24C01 to 24C16, with pages, write cycles and write protection |
//! | [`Mtv112a`] | DDC1, and an EEPROM passed through to the host |
//! | [`Nt68p61a`] | DDC1, and 128 bytes served by firmware that stretches the clock |
//! | [`Mtv312m`](crate::mtv312m::Mtv312m) | DDC1, and 256 bytes of RAM |
//! | [`Monitor`] | E-DDC and DDC/CI, with the faults of real displays |
//! | [`VsyncSource`] | A video card's VSYNC, for a DDC1 host that follows it |
//!
//! ```
//! use chip_models::ddc::{Eeprom, EepromPart};
//! use chip_models::{Sim, i2c::I2cBus};
//! use embedded_hal::i2c::I2c;
//!
//! let bus = I2cBus::new(&Sim::new());
//! let eeprom = Eeprom::new(&bus, EepromPart::C02, &[]);
//! let mut i2c = bus.controller(100_000);
//!
//! i2c.write(0x50, &[7, 0xAA, 0xBB])?;
//! assert!(i2c.write(0x50, &[]).is_err()); // busy with its write cycle
//! assert_eq!(eeprom.contents()[0], 0xBB); // the page wrapped
//! # Ok::<(), chip_models::i2c::I2cError>(())
//! ```

mod array;
pub(crate) mod ddc1;
mod eeprom;
mod fitted;
mod memory;
mod monitor;
mod mtv112a;
mod nt68p61a;
mod vsync;

pub use ddc1::DdcMode;
pub use eeprom::{Eeprom, EepromPart};
pub(crate) use fitted::Fitted;
pub use memory::{BlockedWrite, MemoryState};
pub(crate) use memory::{in_eeprom_range, padded};
pub use monitor::{Control, Monitor, MonitorFault, MonitorState, Timing};
pub use mtv112a::{Mtv112a, WriteGuard};
pub use nt68p61a::Nt68p61a;
pub use vsync::VsyncSource;
