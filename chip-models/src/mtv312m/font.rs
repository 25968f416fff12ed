//! How ISP addresses reach the MTV230M's font flash.
//!
//! The datasheet gives 512 glyphs of 18 words, and 14 address bits. Each glyph has 32 addresses.

use std::ops::Range;

use super::{FontAddress, UnusedWords};

const ROWS: usize = 18;
const ADDRESSES_PER_GLYPH: usize = 32;
const ADDRESSES_PER_PAGE: u8 = 128;
const ADDRESSES_PER_BLOCK: usize = 256;

/// One reading of the font's open points.
#[derive(Clone, Copy)]
pub(super) struct Addressing {
    pub(super) form: FontAddress,
    pub(super) unused_words: UnusedWords,
}

impl Addressing {
    fn shift(self) -> u8 {
        match self.form {
            FontAddress::Shifted => 1,
            FontAddress::Unshifted => 0,
        }
    }

    fn word_in_page(self, low: u8) -> u8 {
        (low >> self.shift()) % ADDRESSES_PER_PAGE
    }

    /// The 14-bit address that the ISP page and low address stand for.
    pub(super) fn word(self, address: u16) -> usize {
        let [page, low] = address.to_be_bytes();
        usize::from(page & 0x7F) << 7 | usize::from(self.word_in_page(low))
    }

    /// The low address that follows `low`.
    pub(super) fn next_low(self, low: u8) -> u8 {
        ((self.word_in_page(low) + 1) % ADDRESSES_PER_PAGE) << self.shift()
    }

    pub(super) fn is_unused(self, address: u16) -> bool {
        self.word(address) % ADDRESSES_PER_GLYPH >= ROWS
    }

    /// Where the word at `address` starts in [`State::font`](super::State::font), if it is stored.
    pub(super) fn place(self, address: u16) -> Option<usize> {
        let word = self.word(address);
        let row = match (word % ADDRESSES_PER_GLYPH, self.unused_words) {
            (row @ ..ROWS, _) => row,
            (row, UnusedWords::RepeatRows) => ROWS - 2 + row % 2,
            _ => return None,
        };
        Some(2 * (word / ADDRESSES_PER_GLYPH * ROWS + row))
    }

    /// What each byte of a word that is not stored reads as.
    pub(super) fn filler(self) -> u8 {
        match self.unused_words {
            UnusedWords::ReadAsZeros => 0x00,
            _ => 0xFF,
        }
    }

    /// The stored bytes of the erase block that holds `address`.
    pub(super) fn block(self, address: u16) -> Range<usize> {
        let length = ADDRESSES_PER_BLOCK / ADDRESSES_PER_GLYPH * ROWS * 2;
        let start = self.word(address) / ADDRESSES_PER_BLOCK * length;
        start..start + length
    }
}
