//! The glyphs that a preview shows for a character map, since the chip's own are unknown.

use chip_models::mtv121::Font;

use crate::osd::map::{Map, STAND_IN_BAR, STAND_IN_COLOR_GLYPHS};

/// What a preview shows for a code that the map does not name, or whose character the stand-in lacks.
const PREVIEW_PLACEHOLDER: char = '□';

impl Map {
    /// The stand-in font, rearranged to look like the ROM that this map describes.
    pub(super) fn preview_font(&self) -> Font {
        let (source, stand_in) = (Font::stand_in(), Self::stand_in());
        if *self == stand_in || *self == Self::ascii() {
            return source;
        }
        let placeholder = stand_in.codes[&PREVIEW_PLACEHOLDER];
        let mut font = source.clone();
        for code in 0..=u8::MAX {
            font.copy_glyph(code, &source, placeholder);
        }
        // Backwards, so that where a capital and its small letter share a glyph, the capital shows.
        for (character, &code) in self.codes.iter().rev() {
            let own = stand_in.codes.get(character).copied();
            let own = own.filter(|&own| own < STAND_IN_COLOR_GLYPHS.0);
            font.copy_glyph(code, &source, own.unwrap_or(placeholder));
        }
        for (code, own) in self.stand_in_bars() {
            font.copy_glyph(code, &source, own);
        }
        font.copy_glyph(self.blank, &source, 0);
        font
    }

    /// Each bar glyph's code, with that of the stand-in's nearest.
    fn stand_in_bars(&self) -> impl Iterator<Item = (u8, u8)> {
        (1..).zip(&self.bar).map(|(steps, &code)| {
            let nearest = (steps * STAND_IN_BAR.len()).div_ceil(self.bar.len());
            (code, STAND_IN_BAR[nearest - 1])
        })
    }

    /// What a terminal can show in one column for a glyph.
    pub(super) fn character(&self, code: u8) -> char {
        let bar = self.stand_in_bars().find(|&(ours, _)| ours == code);
        let named = self.codes.iter().find(|&(_, &ours)| ours == code);
        match (bar, named) {
            _ if code == self.blank => ' ',
            (Some((_, own)), _) => Font::stand_in_character(own),
            _ if self.color_font && code >= STAND_IN_COLOR_GLYPHS.0 => '●',
            (_, Some((&character, _))) if !character.is_control() => character,
            _ => PREVIEW_PLACEHOLDER,
        }
    }
}
