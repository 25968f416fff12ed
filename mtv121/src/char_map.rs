//! Which glyph of the font ROM shows which character.

use core::ops::RangeInclusive;

use crate::DrawError;

/// Consecutive characters whose glyphs have consecutive codes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct GlyphRun {
    first: char,
    first_code: u8,
    last_code: u8,
}

impl GlyphRun {
    /// The characters from `first` on, one for each of `codes`: `GlyphRun::new('A', 11..=36)` is
    /// the capitals.
    #[must_use]
    pub const fn new(first: char, codes: RangeInclusive<u8>) -> Self {
        Self {
            first,
            first_code: *codes.start(),
            last_code: *codes.end(),
        }
    }

    /// One character.
    #[must_use]
    pub const fn single(character: char, code: u8) -> Self {
        Self::new(character, code..=code)
    }

    /// The first character.
    #[must_use]
    pub const fn first(self) -> char {
        self.first
    }

    /// The glyphs' codes.
    #[must_use]
    pub const fn codes(self) -> RangeInclusive<u8> {
        self.first_code..=self.last_code
    }

    fn glyph(&self, character: char) -> Option<u8> {
        let offset = u32::from(character).checked_sub(u32::from(self.first))?;
        let code = u32::from(self.first_code) + offset;
        (code <= u32::from(self.last_code)).then_some(code as u8)
    }
}

pub(crate) const ASCII_RUNS: &[GlyphRun] = &[GlyphRun::new(' ', 0x20..=0x7E)];

/// The layout of a chip's font ROM.
///
/// The ROM is a mask option and the datasheet's table of it is lost, so the map is yours to supply.
/// It borrows its tables, which can be constants or be read from a file at run time.
///
/// ```
/// use mtv121::{CharMap, DrawError, GlyphRun};
///
/// const MAP: CharMap = CharMap::new(&[
///     GlyphRun::new('0', 0x10..=0x19),
///     GlyphRun::new('A', 0x21..=0x3A),
///     GlyphRun::new('a', 0x21..=0x3A), // This ROM has only capitals.
///     GlyphRun::single('°', 0x7F),
/// ])
/// .with_bar(&[0x80, 0x81, 0x82]);
///
/// assert_eq!(MAP.glyph('b'), Ok(0x22));
/// assert_eq!(MAP.glyph('é'), Err(DrawError::MissingGlyph('é')));
/// assert_eq!(MAP.with_replacement(0x3F).glyph('é'), Ok(0x3F));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct CharMap<'a> {
    runs: &'a [GlyphRun],
    bar: &'a [u8],
    blank: u8,
    replacement: Option<u8>,
}

impl<'a> CharMap<'a> {
    /// Printable ASCII at its own codes. This is the default. It has no bar glyphs.
    pub const ASCII: CharMap<'static> = CharMap::new(ASCII_RUNS);

    /// A blank, the digits, the capitals and the lower-case letters, in one run from code 0.
    pub const ALPHANUMERIC: CharMap<'static> = CharMap::new(&[
        GlyphRun::new('0', 1..=10),
        GlyphRun::new('A', 11..=36),
        GlyphRun::new('a', 37..=62),
    ]);

    /// The font that stands in for the ROM in `chip-models`: Latin-1, bars and
    /// `─ ▶ ◀ ▲ ▼ ✓ ✗ • ☀ ◐ ↔ ↕ □ ▣ ⏻ ♪`. A real chip's will differ.
    pub const STAND_IN: CharMap<'static> = CharMap::new(&[
        GlyphRun::new(' ', 0x20..=0x7E),
        GlyphRun::single('─', 0x86),
        GlyphRun::single('▶', 0x87),
        GlyphRun::single('◀', 0x88),
        GlyphRun::single('▲', 0x89),
        GlyphRun::single('▼', 0x8A),
        GlyphRun::single('✓', 0x8B),
        GlyphRun::single('✗', 0x8C),
        GlyphRun::single('°', 0x8D),
        GlyphRun::single('•', 0x8E),
        GlyphRun::single('±', 0x8F),
        GlyphRun::single('☀', 0x90),
        GlyphRun::single('◐', 0x91),
        GlyphRun::new('↔', 0x92..=0x93),
        GlyphRun::single('□', 0x94),
        GlyphRun::single('▣', 0x95),
        GlyphRun::single('⏻', 0x96),
        GlyphRun::single('♪', 0x97),
        GlyphRun::single('\u{A0}', b' '),
        GlyphRun::single('\u{AD}', b'-'),
        GlyphRun::new('¡', 0xA1..=0xAC),
        GlyphRun::new('®', 0xAE..=0xAF),
        GlyphRun::new('²', 0xB2..=0xEF),
        // Codes from 0xF0 may mean the colour glyphs.
        GlyphRun::new('ð', 0x10..=0x1F),
    ])
    .with_bar(&[0x80, 0x81, 0x82, 0x83, 0x84, 0x85]);

    /// A map of these runs. Where they overlap, the earlier one counts.
    pub const fn new(runs: &'a [GlyphRun]) -> Self {
        Self {
            runs,
            bar: &[],
            blank: 0,
            replacement: None,
        }
    }

    /// Names the glyph of an empty cell, if it is not 0. A space that no run covers uses it too.
    pub const fn with_blank(mut self, code: u8) -> Self {
        self.blank = code;
        self
    }

    /// Draws this glyph for a character that has none, in place of returning an error.
    pub const fn with_replacement(mut self, code: u8) -> Self {
        self.replacement = Some(code);
        self
    }

    /// Names the glyphs of a bar graph: a cell filled from the left in equal steps, from the
    /// thinnest to the full cell. Without them, bars move in whole cells.
    pub const fn with_bar(mut self, codes: &'a [u8]) -> Self {
        self.bar = codes;
        self
    }

    /// The runs of characters.
    #[must_use]
    pub const fn runs(&self) -> &'a [GlyphRun] {
        self.runs
    }

    /// The glyph drawn for a character that has none, if one was named.
    #[must_use]
    pub const fn replacement(&self) -> Option<u8> {
        self.replacement
    }

    /// The glyph of an empty cell.
    #[must_use]
    pub const fn blank(&self) -> u8 {
        self.blank
    }

    /// The bar glyphs, thinnest first.
    #[must_use]
    pub const fn bar(&self) -> &'a [u8] {
        self.bar
    }

    /// The glyph that shows a character.
    ///
    /// # Errors
    /// [`DrawError::MissingGlyph`] if there is none, and no replacement.
    pub fn glyph(&self, character: char) -> Result<u8, DrawError> {
        match self.mapped_glyph(character) {
            Some(code) => Ok(code),
            None if character == ' ' => Ok(self.blank),
            None => self.replacement.ok_or(DrawError::MissingGlyph(character)),
        }
    }

    /// The glyph that a run gives a character, leaving the replacement aside.
    pub(crate) fn mapped_glyph(&self, character: char) -> Option<u8> {
        self.runs.iter().find_map(|run| run.glyph(character))
    }

    /// The glyph of the first of `characters` that a run has.
    pub(crate) fn first_glyph(&self, characters: &[char]) -> Option<u8> {
        (characters.iter()).find_map(|&character| self.mapped_glyph(character))
    }
}

impl Default for CharMap<'_> {
    fn default() -> Self {
        Self::ASCII
    }
}
