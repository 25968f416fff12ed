//! The font that stands in for the unknown ROM.

use std::sync::LazyLock;

use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::iso_8859_1::FONT_10X20;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{OriginDimensions, Point};

use super::{BLANK, Color, Font, GLYPH_HEIGHT, Glyph};

const FIRST_BAR: usize = 0x80;
/// From [`FIRST_BAR`] on, with the bars to the nearest eighth of a cell.
const SYMBOLS: &str = "▏▍▌▋▉█─▶◀▲▼✓✗°•±☀◐↔↕□▣⏻♪";
const BAR_LINES: std::ops::Range<usize> = 4..14;
/// The 10x20 font has two lines too many. Its letters end above this one.
const BASELINE: usize = 16;

static STAND_IN: LazyLock<Font> = LazyLock::new(|| {
    let mut font = Font::parse(include_str!("icons.txt")).expect("the icons are a valid font");
    for (code, glyph) in (0..=u8::MAX).zip(&mut font.standard) {
        if let Some(character) = latin_1(code) {
            *glyph = letter(character);
        }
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
    /// | 0x10 to 0x1F | `ð` to `ÿ`, whose Latin-1 codes may mean the colour glyphs |
    /// | 0x20 to 0x7E | ASCII, from the public-domain X11 10x20 font in `embedded-graphics` |
    /// | 0x80 to 0x85 | Bars filled 2, 4, 6, 8, 10 and 12 dots from the left |
    /// | 0x86 to 0x8F | `─ ▶ ◀ ▲ ▼ ✓ ✗ ° • ±` |
    /// | 0x90 to 0x97 | `☀ ◐ ↔ ↕ □ ▣ ⏻ ♪` |
    /// | 0xA1 to 0xEF | Latin-1 from the same font, less the soft hyphen, `°` and `±` |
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
        let symbol = || {
            SYMBOLS
                .chars()
                .nth(usize::from(code).checked_sub(FIRST_BAR)?)
        };
        latin_1(code).or_else(symbol).unwrap_or(' ')
    }
}

/// The character at `code`, if its glyph comes from the 10x20 font.
fn latin_1(code: u8) -> Option<char> {
    match code {
        0x10..=0x1F => Some((code + 0xE0).into()),
        0xAD | 0xB0 | 0xB1 => None,
        b'!'..=b'~' | 0xA1..=0xEF => Some(code.into()),
        _ => None,
    }
}

fn letter(character: char) -> Glyph {
    let size = FONT_10X20.character_size;
    let per_row = FONT_10X20.image.size().width / size.width;
    let index = FONT_10X20.glyph_mapping.index(character) as u32;
    let (left, top) = (index % per_row * size.width, index / per_row * size.height);
    let line = |y: u32| {
        let mut line = BLANK[0];
        // A blank column on each side leaves room for the border.
        for (x, dot) in (left..left + size.width).zip(&mut line[1..]) {
            if FONT_10X20.image.pixel(Point::new(x as i32, y as i32)) == Some(BinaryColor::On) {
                *dot = Color::White;
            }
        }
        line
    };
    let mut lines = Vec::from_iter((top..top + size.height).map(line));
    // A capital with an accent reaches the top, so it loses lines that only repeat the next.
    for cut in 0..lines.len() - GLYPH_HEIGHT {
        let repeat = (lines[..BASELINE - cut].windows(2)).rposition(|pair| pair[0] == pair[1]);
        lines.remove(repeat.filter(|_| lines[0] != BLANK[0]).unwrap_or(0));
    }
    std::array::from_fn(|y| lines[y])
}
