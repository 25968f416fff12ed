//! From the driver's addresses to the chip's pages and erase blocks.
//!
//! For code they are the same. The driver counts a font's bytes as its file does, with no gaps. On
//! the chip, each glyph's 18 words are followed by 14 unused ones, which no transfer may reach.

use core::ops::Range;

use crate::geometry::{address_of, low_of, page_of};
use crate::{BLOCK_SIZE, Block, GLYPH_PITCH, GLYPH_SIZE, Memory, PAGE_SIZE, Plan};

const GLYPH: u16 = GLYPH_SIZE as u16;
const PITCH: u16 = GLYPH_PITCH as u16;

/// Where a byte is on the chip.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) page: u8,
    /// In bytes from the start of the page.
    pub(crate) offset: u8,
}

/// The two pages that one erase clears: a [`Block`] of code, or eight glyphs.
#[derive(Clone, Copy)]
pub(crate) struct Sector(Block);

impl Sector {
    pub(crate) const fn of_page(page: u8) -> Self {
        Self(Block::containing(address_of(page, 0)))
    }

    pub(crate) const fn first_page(self) -> u8 {
        page_of(self.0.start())
    }
}

/// A set of sectors.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sectors(Plan);

impl Sectors {
    /// Returns whether `sector` is new to the set.
    pub(crate) fn insert(&mut self, sector: Sector) -> bool {
        self.0.insert(sector.0)
    }

    pub(crate) fn remove(&mut self, sector: Sector) {
        self.0.remove(sector.0);
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Sector> {
        self.0.blocks().map(Sector)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Memory {
    /// How many of its bytes one erase clears: a [`Block`] of code, or eight glyphs of a font.
    #[must_use]
    pub const fn erase_size(self) -> usize {
        if self.is_font() {
            BLOCK_SIZE / GLYPH_PITCH * GLYPH_SIZE
        } else {
            BLOCK_SIZE
        }
    }

    /// The length of a run, which is the most that one transfer may cover: a page, or a glyph.
    pub(crate) const fn run_size(self) -> usize {
        if self.is_font() {
            GLYPH_SIZE
        } else {
            PAGE_SIZE
        }
    }

    /// The offset in its page at which the run that holds `offset` ends.
    pub(crate) const fn end_of_run(self, offset: u8) -> usize {
        if self.is_font() {
            (offset as u16 / PITCH * PITCH + GLYPH) as usize
        } else {
            PAGE_SIZE
        }
    }

    pub(crate) const fn place(self, address: u16) -> Place {
        let on_chip = if self.is_font() {
            (address / GLYPH).wrapping_mul(PITCH) + address % GLYPH
        } else {
            address
        };
        Place {
            page: page_of(on_chip),
            offset: low_of(on_chip),
        }
    }

    /// The reverse of [`place`](Self::place). An unused word counts as the next glyph's first.
    pub(crate) const fn address(self, page: u8, offset: u8) -> u16 {
        let on_chip = address_of(page, offset);
        match (self.is_font(), on_chip / PITCH, on_chip % PITCH) {
            (false, ..) => on_chip,
            (true, glyph, byte @ ..GLYPH) => glyph * GLYPH + byte,
            (true, glyph, _) => (glyph + 1) * GLYPH,
        }
    }

    pub(crate) const fn bytes_of(self, sector: Sector) -> Range<usize> {
        let start = self.address(sector.first_page(), 0) as usize;
        start..start + self.erase_size()
    }

    /// The blocks of a sector's first and last byte.
    pub(crate) const fn blocks_of(self, sector: Sector) -> [Block; 2] {
        let Range { start, end } = self.bytes_of(sector);
        [
            Block::containing(start as u16),
            Block::containing((end - 1) as u16),
        ]
    }

    /// The sectors that hold any byte of `plan`.
    pub(crate) fn sectors_of(self, plan: &Plan) -> Sectors {
        let is_touched = |&sector: &Block| {
            let [first, last] = self.blocks_of(Sector(sector));
            self.holds(first) && (plan.contains(first) || plan.contains(last))
        };
        Sectors(Block::all().filter(is_touched).collect())
    }
}
