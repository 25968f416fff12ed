//! The three flashes that ISP reaches, and how their transfers differ.

use crate::protocol::COMMAND_BITS;
use crate::{BLOCK_SIZE, Block, Command, FLASH_SIZE, FONT_SIZE, PAGE_SIZE, Plan, RangeError};

/// The bit of an MTV230M's command that selects the font flash.
const FONT: u8 = 0x01;

/// Which chip the driver talks to, and which of its flashes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Memory {
    /// The MTV312M's 64 KiB of code.
    #[default]
    Mtv312m,
    /// The MTV230M's 64 KiB of code.
    Mtv230mCode,
    /// The MTV230M's OSD font: 512 glyphs of 18 words of 12 bits.
    ///
    /// The driver's addresses count bytes, with no gap between glyphs. A word is two, its upper four
    /// bits first. The four bits above those are not stored, and read as ones. On the chip the glyphs
    /// are 32 words apart, and the driver neither reads nor writes the 14 between them.
    Mtv230mFont,
}

impl Memory {
    /// Its size in bytes.
    #[must_use]
    pub const fn size(self) -> usize {
        if self.is_font() {
            FONT_SIZE
        } else {
            FLASH_SIZE
        }
    }

    /// All of its blocks.
    #[must_use]
    pub fn blocks(self) -> Plan {
        Block::all().take(self.size() / BLOCK_SIZE).collect()
    }

    /// What `byte` reads back as, once it is programmed at `address`.
    #[must_use]
    pub const fn stored(self, address: usize, byte: u8) -> u8 {
        if self.is_font() && address.is_multiple_of(2) {
            byte | 0xF0
        } else {
            byte
        }
    }

    /// Whether the driver ever sends Blank for it. If not, its blocks are erased one by one.
    ///
    /// Blank is never sent to an MTV230M. One bit of the command chooses between its two flashes,
    /// only the echo checks that bit, and the flash that is not being updated may have no backup.
    #[must_use]
    pub const fn takes_blank(self) -> bool {
        matches!(self, Self::Mtv312m)
    }

    pub(crate) const fn is_font(self) -> bool {
        matches!(self, Self::Mtv230mFont)
    }

    pub(crate) const fn pages(self) -> usize {
        self.size() / PAGE_SIZE
    }

    pub(crate) const fn holds(self, block: Block) -> bool {
        (block.start() as usize) < self.size()
    }

    pub(crate) const fn check_fits(self, address: u16, length: usize) -> Result<(), RangeError> {
        match self.size().checked_sub(address as usize) {
            Some(room) if length <= room => Ok(()),
            _ => Err(RangeError::PastEndOfFlash),
        }
    }

    /// Makes `bytes`, which start a word, what they would read back as.
    pub(crate) fn fill_unstored_bits(self, bytes: &mut [u8]) {
        for (offset, byte) in bytes.iter_mut().enumerate() {
            *byte = self.stored(offset, *byte);
        }
    }

    /// The bytes in a word. Every transfer carries whole words.
    pub(crate) const fn word(self) -> u8 {
        1 << self.is_font() as u8
    }

    pub(crate) const fn round_down(self, bytes: usize) -> usize {
        bytes & !(self.word() as usize - 1)
    }

    pub(crate) const fn round_up(self, bytes: usize) -> usize {
        self.round_down(bytes + self.word() as usize - 1)
    }

    pub(crate) const fn command_byte(self, command: Command) -> u8 {
        command as u8 | self.is_font() as u8
    }

    /// An echoed command. It equals a [`Command`] only if it was given for this flash.
    pub(crate) const fn echo(self, byte: u8) -> u8 {
        match self {
            Self::Mtv312m => byte & COMMAND_BITS,
            Self::Mtv230mCode => byte & (COMMAND_BITS | FONT),
            Self::Mtv230mFont => byte & (COMMAND_BITS | FONT) ^ FONT,
        }
    }

    /// An echoed page. A font's has only seven bits.
    pub(crate) const fn page(self, byte: u8) -> u8 {
        byte & u8::MAX >> self.is_font() as u8
    }
}
