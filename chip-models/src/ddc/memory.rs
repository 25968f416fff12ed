//! What every EDID memory has in common.

use super::DdcMode;
use crate::i2c::Ack;

/// The lasting state of an EDID memory as plain data.
///
/// Timers are left out: a write cycle has finished by the time a state is put back.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MemoryState {
    /// The whole memory. Putting back less fills the rest with 0xFF.
    pub contents: Vec<u8>,
    /// Where the next read starts.
    pub offset: usize,
    /// DDC1 or DDC2B. A plain EEPROM is always locked in DDC2B.
    pub ddc_mode: DdcMode,
}

/// What a chip answers to a byte that it will not store. The datasheets do not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum BlockedWrite {
    /// It acknowledges the byte, so only reading back shows that nothing changed.
    #[default]
    Ignored,
    /// It does not acknowledge the byte.
    Refused,
}

impl BlockedWrite {
    /// Both readings.
    pub const ALL: [Self; 2] = [Self::Ignored, Self::Refused];

    pub(crate) fn ack(self) -> Ack {
        Ack::when(self == Self::Ignored)
    }
}

/// Whether `address` is `1010xxx`.
pub(crate) fn in_eeprom_range(address: u8) -> bool {
    address >> 3 == 0b1010
}

/// `contents`, then 0xFF up to `size`.
#[track_caller]
pub(crate) fn padded(contents: &[u8], size: usize) -> Vec<u8> {
    let length = contents.len();
    assert!(length <= size, "{length} bytes do not fit in {size}");
    let mut memory = contents.to_vec();
    memory.resize(size, 0xFF);
    memory
}
