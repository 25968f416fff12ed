//! The character ROM.

mod file;
mod stand_in;

pub use file::FontError;

use super::Color;

/// Dots across a glyph.
pub const GLYPH_WIDTH: usize = 12;
/// Lines down a glyph.
pub const GLYPH_HEIGHT: usize = 18;

const FIRST_COLOR_CODE: u8 = 0xF0;

/// Dots by line and column. Black is unlit; a standard glyph's lit dots are white.
pub(super) type Glyph = [[Color; GLYPH_WIDTH]; GLYPH_HEIGHT];

const BLANK: Glyph = [[Color::Black; GLYPH_WIDTH]; GLYPH_HEIGHT];

/// A character ROM: 256 standard glyphs, and 16 colour glyphs for codes 0xF0 to 0xFF.
///
/// The real ROM is a mask option and its table is missing from the datasheet, so the model comes
/// with a [stand-in](Self::stand_in). [`parse`](Self::parse) loads your own.
#[derive(Clone, PartialEq, Eq, derive_more::Debug)]
#[debug("Font {{ .. }}")]
pub struct Font {
    standard: Vec<Glyph>,
    color: Vec<Glyph>,
}

impl Font {
    fn blank() -> Self {
        Self {
            standard: vec![BLANK; 256],
            color: vec![BLANK; 16],
        }
    }

    /// Replaces the standard glyph at `code` with the one that `source` has at `source_code`. It
    /// serves to put the stand-in's glyphs in the order of another ROM.
    pub fn copy_glyph(&mut self, code: u8, source: &Self, source_code: u8) {
        self.standard[usize::from(code)] = *source.standard(source_code);
    }

    pub(super) fn standard(&self, code: u8) -> &Glyph {
        &self.standard[usize::from(code)]
    }

    pub(super) fn color(&self, code: u8) -> Option<&Glyph> {
        Some(&self.color[usize::from(code.checked_sub(FIRST_COLOR_CODE)?)])
    }
}
