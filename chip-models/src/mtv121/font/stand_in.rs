//! The font that stands in for the unknown ROM.

use std::sync::LazyLock;

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::ascii::FONT_10X20;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{OriginDimensions, Point};

use super::{BLANK, Color, Font, GLYPH_HEIGHT, Glyph};

const FIRST_BAR: usize = 0x80;
/// From [`FIRST_BAR`] on, with the bars to the nearest eighth of a cell.
const SYMBOLS: &str = "▏▍▌▋▉█─▶◀▲▼✓✗°•±☀◐↔↕□▣⏻♪";
const BAR_LINES: std::ops::Range<usize> = 4..14;
/// No ASCII glyph of the 10x20 font uses its top two lines.
const LINES_CUT_FROM_TOP: usize = 2;

static STAND_IN: LazyLock<Font> = LazyLock::new(|| {
    let mut font = Font::parse(include_str!("icons.txt")).expect("the icons are a valid font");
    for code in b'!'..=b'~' {
        font.standard[usize::from(code)] = letter(code.into());
    }
    for (step, bar) in font.standard[FIRST_BAR..][..6].iter_mut().enumerate() {
        for line in &mut bar[BAR_LINES] {
            line[..2 * (step + 1)].fill(Color::White);
        }
    }
    font
});

impl Font {
    /// A stand-in for the real ROM, which will look different and may be in another order.
    ///
    /// | Codes | Glyphs |
    /// | --- | --- |
    /// | 0x00 | Blank |
    /// | 0x20 to 0x7E | ASCII, from the public-domain X11 10x20 font in `embedded-graphics` |
    /// | 0x80 to 0x85 | Bars filled 2, 4, 6, 8, 10 and 12 dots from the left |
    /// | 0x86 to 0x8F | `─ ▶ ◀ ▲ ▼ ✓ ✗ ° • ±` |
    /// | 0x90 to 0x97 | `☀ ◐ ↔ ↕ □ ▣ ⏻ ♪` |
    /// | 0xF0 to 0xF7, colour | Red, green, blue and yellow lamps, colour bars, RGB spots, sun, monitor |
    /// | 0xF8 to 0xFF, colour | Warning, information, tick, cross, heart, thermometer, lock, flag |
    ///
    /// The other codes are blank.
    #[must_use]
    pub fn stand_in() -> Self {
        STAND_IN.clone()
    }

    /// The character that the stand-in's standard glyph at `code` looks like.
    #[must_use]
    pub fn stand_in_character(code: u8) -> char {
        match usize::from(code).checked_sub(FIRST_BAR) {
            Some(nth) => SYMBOLS.chars().nth(nth).unwrap_or(' '),
            None if code.is_ascii_graphic() => code.into(),
            None => ' ',
        }
    }
}

fn letter(character: char) -> Glyph {
    let size = FONT_10X20.character_size;
    let per_row = FONT_10X20.image.size().width / size.width;
    let index = FONT_10X20.glyph_mapping.index(character) as u32;
    let left = (index % per_row * size.width) as usize;
    let top = (index / per_row * size.height) as usize + LINES_CUT_FROM_TOP;
    let mut glyph = BLANK;
    for (y, line) in (top..top + GLYPH_HEIGHT).zip(&mut glyph) {
        // A blank column on each side leaves room for the border.
        for (x, dot) in (left..left + size.width as usize).zip(&mut line[1..]) {
            if FONT_10X20.image.pixel(Point::new(x as i32, y as i32)) == Some(BinaryColor::On) {
                *dot = Color::White;
            }
        }
    }
    glyph
}
