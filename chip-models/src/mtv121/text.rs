//! The display as characters.

use std::array;

use super::registers::{BLINK, CWS, DISPLAY, OSDEN, WEN, WINDOWS};
use super::{COLUMNS, Color, Font, ROWS, Registers};

/// One character of the display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextCell {
    /// The glyph's code, or `None` in a column that a double-width row hides.
    pub code: Option<u8>,
    /// What that is in the stand-in font. A hidden column is a space.
    pub character: char,
    /// The glyph's colour.
    pub color: Color,
    /// The cell's own background, if it has one.
    pub background: Option<Color>,
    /// The colour of the uppermost window behind it, if there is one.
    pub window: Option<Color>,
    /// Whether the glyph blinks.
    pub blinks: bool,
}

pub(super) fn cells(registers: &Registers) -> Option<[[TextCell; COLUMNS]; ROWS]> {
    let is_on = registers.control[DISPLAY] & OSDEN != 0;
    is_on.then(|| array::from_fn(|row| array::from_fn(|column| cell(registers, row, column))))
}

pub(super) fn line(cells: &[TextCell]) -> String {
    let shown = cells.iter().filter(|cell| cell.code.is_some());
    let line: String = shown.map(|cell| cell.character).collect();
    line.trim_end().to_owned()
}

fn cell(registers: &Registers, row: usize, column: usize) -> TextCell {
    let is_hidden = registers.row_control[row] & CWS != 0 && column % 2 == 1;
    let code = (!is_hidden).then_some(registers.codes[row][column]);
    let attribute = registers.attributes[row][column - usize::from(is_hidden)];
    let window = WINDOWS.into_iter().find_map(|first| {
        let [rows, left, right] = [0, 1, 2].map(|offset| registers.control[first + offset]);
        let covers = (rows >> 4..=rows & 0x0F).contains(&(row as u8))
            && (left >> 3..=right >> 3).contains(&(column as u8));
        (left & WEN != 0 && covers).then(|| Color::from_bits(right))
    });
    TextCell {
        code,
        character: code.map_or(' ', Font::stand_in_character),
        color: Color::from_bits(attribute),
        background: Some(Color::from_bits(attribute >> 4)).filter(|&c| c != Color::Black),
        window,
        blinks: attribute & BLINK != 0,
    }
}
