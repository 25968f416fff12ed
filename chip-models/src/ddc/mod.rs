//! What a host finds on a display's DDC wires.

pub(crate) mod ddc1;
mod memory;

pub use ddc1::DdcMode;
pub use memory::BlockedWrite;
pub(crate) use memory::{in_eeprom_range, padded};
