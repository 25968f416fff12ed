//! How the flash is divided.

use core::ops::Range;

/// Bytes of flash.
pub const FLASH_SIZE: usize = 0x1_0000;

/// Bytes of one glyph of the MTV230M's font: 18 rows, each a word of two bytes.
pub const GLYPH_SIZE: usize = 2 * 18;

/// The bytes from one glyph to the next on the chip, where each has 32 words.
pub const GLYPH_PITCH: usize = 64;

/// Bytes of the MTV230M's font flash, which holds 512 glyphs.
pub const FONT_SIZE: usize = 512 * GLYPH_SIZE;

/// Bytes of code that one erase clears.
pub const BLOCK_SIZE: usize = 512;

/// Bytes that share a high address byte. No transfer crosses from one page to the next.
pub const PAGE_SIZE: usize = 256;

/// What an erased byte reads as. Programming can only clear its bits.
pub const ERASED: u8 = 0xFF;

/// One of the 128 erase blocks.
///
/// Of a font it is just 512 bytes, since the chip erases a font eight glyphs at a time. The driver
/// keeps the other bytes of the glyphs that it has to erase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Block(u8);

impl Block {
    /// How many blocks there are.
    pub const COUNT: usize = FLASH_SIZE / BLOCK_SIZE;

    /// The block that holds `address`.
    #[must_use]
    pub const fn containing(address: u16) -> Self {
        Self((address >> 9) as u8)
    }

    /// Every block, from address 0 up.
    pub fn all() -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (0..Self::COUNT as u8).map(Self)
    }

    /// The block's place in the flash, from 0 to 127.
    #[must_use]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The address of its first byte.
    #[must_use]
    pub const fn start(self) -> u16 {
        (self.0 as u16) << 9
    }

    /// Its bytes, as indices into an image of the whole flash.
    #[must_use]
    pub const fn range(self) -> Range<usize> {
        self.index() * BLOCK_SIZE..(self.index() + 1) * BLOCK_SIZE
    }
}

pub(crate) const fn address_of(page: u8, low: u8) -> u16 {
    (page as u16) << 8 | low as u16
}

pub(crate) const fn page_of(address: u16) -> u8 {
    (address >> 8) as u8
}

pub(crate) const fn low_of(address: u16) -> u8 {
    address as u8
}
