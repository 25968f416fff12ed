//! A copy of the memory at 0x50, and what it says about the chip.

use crate::edid::block::{self, BLOCK_LEN, Block};

/// What the first 128 bytes of a memory hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Contents {
    /// An EDID, perhaps a damaged one.
    Edid,
    /// Only 0xFF, or only 0x00, up to the place of the checksum.
    Blank,
    /// Something else, such as a memory module's SPD data.
    Other,
}

/// How much a memory holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Capacity {
    /// 128 bytes: higher offsets are refused, or reach the first 128 bytes again.
    OneBlock,
    /// 256 bytes, which may or may not be write-protected.
    TwoBlocks,
    /// The upper half may be blank, a copy, a mirror or absent.
    Unknown,
}

/// The raw bytes of the memory at 0x50, whatever they are: a backup.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Memory {
    pub(super) halves: [Block; 2],
    pub(super) has_upper: bool,
}

impl Memory {
    /// A copy of a chip that holds these bytes. `upper` is `None` if it refuses offsets from 128.
    pub fn new(lower: [u8; BLOCK_LEN], upper: Option<[u8; BLOCK_LEN]>) -> Self {
        Self {
            halves: [lower, upper.unwrap_or([0; BLOCK_LEN])],
            has_upper: upper.is_some(),
        }
    }

    /// 256 bytes, or 128 if the chip refuses higher offsets.
    pub fn as_bytes(&self) -> &[u8] {
        match self.has_upper {
            true => self.halves.as_flattened(),
            false => &self.halves[0],
        }
    }

    /// What the first 128 bytes hold.
    pub fn contents(&self) -> Contents {
        match &self.halves[0] {
            lower if block::resembles_base(lower) => Contents::Edid,
            lower if is_blank(lower) => Contents::Blank,
            _ => Contents::Other,
        }
    }

    /// The size, as far as reading shows it. See also
    /// [`probe_capacity`](crate::Ddc::probe_capacity).
    pub fn capacity(&self) -> Capacity {
        if !self.has_upper {
            Capacity::OneBlock
        } else if self.halves[0] == self.halves[1] || is_blank(&self.halves[1]) {
            Capacity::Unknown
        } else {
            Capacity::TwoBlocks
        }
    }
}

impl AsRef<[u8]> for Memory {
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}

/// The last byte does not count, because a probe that was cut short leaves it inverted.
pub(super) fn is_blank([bytes @ .., _]: &Block) -> bool {
    *bytes == [0xFF; BLOCK_LEN - 1] || *bytes == [0x00; BLOCK_LEN - 1]
}
