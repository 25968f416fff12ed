//! What the simulated monitor shows, as dots or as text. Both come from the MTV121 model.

use std::array;

use chip_models::mtv121::{COLUMNS, Color, Frame, FrameNumber, ROWS, Raster, Registers};

use super::{Monitor, video};

const DISPLAY_CONTROL: usize = 17;
const OSDEN: u8 = 0x80;
const WEN: u8 = 0x04;
const DOUBLE_WIDTH: u8 = 0x01;
const WINDOW_REGISTERS: usize = 12;
/// The stand-in font from code 0x80, with its bars to the nearest eighth of a cell.
const SYMBOLS: &str = "▏▍▌▋▉█─▶◀▲▼✓✗°•±☀◐↔↕□▣⏻♪";
const COLORS: [Color; 8] = [
    Color::Black,
    Color::Blue,
    Color::Green,
    Color::Cyan,
    Color::Red,
    Color::Magenta,
    Color::Yellow,
    Color::White,
];

/// One character of the on-screen display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextCell {
    /// The nearest character to the glyph. The second half of a double-width glyph is a space.
    pub character: char,
    /// The glyph's colour.
    pub color: Color,
    /// The colour of the window behind it, or `None` where the video shows.
    pub window: Option<Color>,
}

impl Monitor {
    /// The MTV121's output, or `None` while the screen is dark. Each line is 640 dots long.
    #[must_use]
    pub fn render(&self) -> Option<Frame> {
        if !self.switches().video {
            return None;
        }
        let raster = if self.sync_chip().self_test().running {
            Raster::VGA
        } else {
            video::raster(self.sync_chip().sync())?
        };
        Some(self.osd_chip().render(&raster, FrameNumber::SETTLED))
    }

    /// The on-screen display by row and column, or `None` while it or the screen is dark.
    #[must_use]
    pub fn cells(&self) -> Option<[[TextCell; COLUMNS]; ROWS]> {
        let registers = self.osd_chip().registers();
        let is_lit = self.switches().video && registers.control[DISPLAY_CONTROL] & OSDEN != 0;
        is_lit.then(|| array::from_fn(|row| array::from_fn(|column| cell(&registers, row, column))))
    }

    /// The lines of the on-screen display that are not blank, with single spaces between words.
    #[must_use]
    pub fn text(&self) -> Vec<String> {
        let row_control = self.osd_chip().registers().row_control;
        let rows = self.cells().into_iter().flatten().zip(row_control);
        rows.map(|(cells, control)| {
            let width = 1 + usize::from(control & DOUBLE_WIDTH);
            let line: String = cells.iter().step_by(width).map(|c| c.character).collect();
            line.split_whitespace().collect::<Vec<_>>().join(" ")
        })
        .filter(|line| !line.is_empty())
        .collect()
    }
}

fn cell(registers: &Registers, row: usize, column: usize) -> TextCell {
    let is_hidden = registers.row_control[row] & DOUBLE_WIDTH != 0 && column % 2 == 1;
    let character = match registers.codes[row][column] {
        _ if is_hidden => ' ',
        code @ b' '..=b'~' => code.into(),
        code @ 0x80.. => SYMBOLS.chars().nth((code - 0x80).into()).unwrap_or('?'),
        _ => ' ',
    };
    let (windows, _) = registers.control[..WINDOW_REGISTERS].as_chunks();
    let window = windows.iter().find(|&&[rows, left, right]| {
        left & WEN != 0
            && (rows >> 4..=rows & 0x0F).contains(&(row as u8))
            && (left >> 3..=right >> 3).contains(&(column as u8))
    });
    TextCell {
        character,
        color: color(registers.attributes[row][column]),
        window: window.map(|&[.., right]| color(right)),
    }
}

fn color(register: u8) -> Color {
    COLORS[usize::from(register & 0b111)]
}
