//! Following ISP's address through one flash.

use std::ops::Range;

use chip_models::mtv312m::FontAddress;
use isp_client::{BLOCK_SIZE, FLASH_SIZE, FONT_SIZE, GLYPH_SIZE, PAGE_SIZE};

use super::listener::Memory;

/// The bytes from one glyph to the next on the chip: 32 words.
const GLYPH_PITCH: usize = 64;

/// The bytes that a font's addresses cover, unused words and all.
const FONT_SPAN: usize = FONT_SIZE / GLYPH_SIZE * GLYPH_PITCH;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Addressing {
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

/// What a capture shows of a flash, under one way of reading its addresses.
pub(super) struct FlashView {
    addressing: Addressing,
    pub(super) memory: Memory,
    /// How many addresses, echoes and bytes made no sense that way.
    pub(super) misfits: u64,
    /// From the start of the page. A stream that runs on with no new address is taken to carry.
    offset: Option<usize>,
}

impl FlashView {
    pub(super) fn new(addressing: Addressing) -> Self {
        let size = match addressing {
            Addressing::Code => FLASH_SIZE,
            Addressing::Font(_) => FONT_SIZE,
        };
        Self {
            addressing,
            memory: Memory::new(size),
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

    /// The place in a file of the next byte.
    pub(super) fn address(&self, page: Option<u8>) -> Option<usize> {
        self.addressing
            .place(usize::from(page?) * PAGE_SIZE + self.offset?)
    }

    pub(super) fn transfer(
        &mut self,
        page: Option<u8>,
        data: &[u8],
        each: impl Fn(&mut Memory, usize, u8),
    ) {
        for &byte in data {
            match self.address(page) {
                Some(place) => each(&mut self.memory, place, byte),
                None => self.misfits += 1,
            }
            self.offset = self.offset.map(|offset| offset + 1);
        }
    }

    pub(super) fn erase_block(&mut self, page: u8) {
        let start = usize::from(page) * PAGE_SIZE / BLOCK_SIZE * BLOCK_SIZE;
        self.erase(start..start + BLOCK_SIZE);
    }

    pub(super) fn blank(&mut self) {
        self.erase(0..FLASH_SIZE);
    }

    fn erase(&mut self, on_chip: Range<usize>) {
        for place in on_chip.filter_map(|byte| self.addressing.place(byte)) {
            self.memory.was_changed(place, None);
        }
    }
}
