//! Following ISP's address through one flash.

use std::ops::Range;

use chip_models::mtv312m::FontAddress;
use isp_client::{BLOCK_SIZE, FLASH_SIZE, FONT_SIZE, GLYPH_PITCH, GLYPH_SIZE, PAGE_SIZE};

/// The bytes that a font's addresses cover, unused words and all.
const FONT_SPAN: usize = FONT_SIZE / GLYPH_SIZE * GLYPH_PITCH;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Addressing {
    Code,
    Font(FontAddress),
}

impl Addressing {
    /// The byte of the page that `low` stands for, and the bit of `low` that is no part of it.
    fn offset_and_spare_bit(self, low: u8) -> (usize, u8) {
        match self {
            Self::Code => (low.into(), 0),
            Self::Font(FontAddress::Unshifted) => (usize::from(low & 0x7F) * 2, low & 0x80),
            Self::Font(_) => (usize::from(low & 0xFE), low & 0x01),
        }
    }

    /// Where a byte of the chip goes in a file. An unused word of a font goes nowhere.
    fn place(self, on_chip: usize) -> Option<usize> {
        if self == Self::Code {
            return Some(on_chip % FLASH_SIZE);
        }
        let (glyph, byte) = (on_chip % FONT_SPAN / GLYPH_PITCH, on_chip % GLYPH_PITCH);
        (byte < GLYPH_SIZE).then_some(glyph * GLYPH_SIZE + byte)
    }
}

/// The chip's address pointer, under one way of reading the addresses.
pub(super) struct AddressPointer {
    pub(super) addressing: Addressing,
    /// How many addresses, echoes and bytes made no sense that way.
    pub(super) misfits: u64,
    /// From the start of the page. A stream that runs on with no new address is taken to go
    /// into the next page.
    offset: Option<usize>,
}

impl AddressPointer {
    pub(super) fn new(addressing: Addressing) -> Self {
        Self {
            addressing,
            misfits: 0,
            offset: None,
        }
    }

    pub(super) fn page_was_given(&mut self) {
        self.offset = self.offset.map(|offset| offset % PAGE_SIZE);
    }

    pub(super) fn low_was_sent(&mut self, low: u8) {
        let (offset, spare_bit) = self.addressing.offset_and_spare_bit(low);
        self.misfits += u64::from(spare_bit != 0);
        self.offset = Some(offset);
    }

    pub(super) fn low_was_echoed(&mut self, low: u8) {
        let (echoed, _) = self.addressing.offset_and_spare_bit(low);
        let expected = self.offset.replace(echoed);
        self.misfits += u64::from(expected.is_some_and(|offset| offset / 2 != echoed / 2));
    }

    /// Whether this many more bytes would run past the end of the page.
    pub(super) fn leaves_page(&self, bytes: usize) -> bool {
        self.offset.is_some_and(|offset| offset + bytes > PAGE_SIZE)
    }

    /// Whether the next byte's address is known, even if it is an unused word of a font.
    pub(super) fn is_set(&self) -> bool {
        self.offset.is_some()
    }

    /// The place in a file of the next byte.
    pub(super) fn address(&self, page: Option<u8>) -> Option<usize> {
        self.addressing
            .place(usize::from(page?) * PAGE_SIZE + self.offset?)
    }

    /// Moves past `data`, and gives each byte that has a place after that place.
    pub(super) fn advance(&mut self, page: Option<u8>, data: &[u8]) -> Vec<(usize, u8)> {
        let mut placed = Vec::with_capacity(data.len());
        for &byte in data {
            match self.address(page) {
                Some(place) => placed.push((place, byte)),
                None => self.misfits += 1,
            }
            self.offset = self.offset.map(|offset| offset + 1);
        }
        placed
    }

    /// The places in the erase block that holds `page`, if that is known.
    pub(super) fn block(&self, page: Option<u8>) -> Vec<usize> {
        let start = page.map(|page| usize::from(page) * PAGE_SIZE / BLOCK_SIZE * BLOCK_SIZE);
        start.map_or_else(Vec::new, |start| self.places(start..start + BLOCK_SIZE))
    }

    pub(super) fn whole_flash(&self) -> Vec<usize> {
        self.places(0..FLASH_SIZE)
    }

    fn places(&self, on_chip: Range<usize>) -> Vec<usize> {
        (on_chip.filter_map(|byte| self.addressing.place(byte))).collect()
    }
}
