//! The vertical layout: which line of which row each scan line shows.

use std::ops::Range;

use crate::mtv121::registers::{CHS, HEIGHT, RSPACE};
use crate::mtv121::{GLYPH_HEIGHT, ROWS, Registers};

/// The glyph lines that each of CH0 to CH4 repeats once.
const REPEATED_BY_BIT: [&[usize]; 5] = [
    &[8],
    &[4, 12],
    &[2, 6, 10, 14],
    &[1, 3, 5, 7, 9, 11, 13, 15],
    &[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16],
];

/// How many scan lines show `line` of a glyph, given CH6 to CH0.
fn repeats(height: u8, line: usize) -> usize {
    let whole = match height >> 5 {
        0b11 => 3,
        0b10 => 2,
        _ => 1,
    };
    let extra = match height & 0x1F {
        17.. => line < 17,
        weights => (REPEATED_BY_BIT.iter().enumerate())
            .any(|(bit, lines)| weights >> bit & 1 == 1 && lines.contains(&line)),
    };
    whole + usize::from(extra)
}

#[derive(Clone, Copy)]
pub(super) struct ScanLine {
    pub(super) row: usize,
    /// `None` in the spacing under the row.
    pub(super) glyph_line: Option<usize>,
}

/// The scan lines from the top of row 0 to the end of the spacing under row 14.
pub(super) struct Layout(Vec<ScanLine>);

impl Layout {
    pub(super) fn new(registers: &Registers) -> Self {
        let mut lines = Vec::new();
        for row in 0..ROWS {
            let scale = 1 + usize::from(registers.row_control[row] & CHS != 0);
            let mut add = |glyph_line, count| {
                lines.extend(std::iter::repeat_n(ScanLine { row, glyph_line }, count));
            };
            for line in 0..GLYPH_HEIGHT {
                add(Some(line), scale * repeats(registers.control[HEIGHT], line));
            }
            add(None, registers.control[RSPACE].into());
        }
        Self(lines)
    }

    pub(super) fn height(&self) -> usize {
        self.0.len()
    }

    pub(super) fn line(&self, y: usize) -> Option<ScanLine> {
        self.0.get(y).copied()
    }

    pub(super) fn lines_of(&self, first_row: usize, last_row: usize) -> Range<usize> {
        self.0.partition_point(|line| line.row < first_row)
            ..self.0.partition_point(|line| line.row <= last_row)
    }
}
