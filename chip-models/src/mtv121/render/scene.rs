//! The menu in its own coordinates: what is uppermost at each dot.

use std::ops::Range;

use super::FrameNumber;
use super::layout::Layout;
use crate::mtv121::font::Glyph;
use crate::mtv121::registers::{
    BLINK, BSEN, CFONT, CWS, DISPLAY, DWE, FONT, PINS, SHADOW, SHADOW_COLORS, SHADOW_HEIGHTS,
    SHADOW_WIDTHS, WEN, WINDOWS, WSHD,
};
use crate::mtv121::{COLUMNS, Color, ColorEdges, Font, GLYPH_WIDTH, Registers};

/// The most that a window's shadow hangs below the last row.
const LONGEST_SHADOW: usize = 8;

/// Where a lit dot must be, from an unlit one, to edge it.
const BORDER_FROM: &[(isize, isize)] = &[
    (-1, -1),
    (0, -1),
    (1, -1),
    (-1, 0),
    (1, 0),
    (-1, 1),
    (0, 1),
    (1, 1),
];
const SHADOW_FROM: &[(isize, isize)] = &[(-1, -1), (0, -1), (-1, 0)];

#[derive(Clone, Copy)]
pub(super) enum Layer {
    /// A glyph, its edging or its cell's background.
    Character(Color),
    /// A window or its shadow.
    Window(Color),
}

struct Rectangle {
    x: Range<usize>,
    y: Range<usize>,
    color: Color,
}

pub(super) struct Scene<'a> {
    registers: &'a Registers,
    font: &'a Font,
    color_edges: ColorEdges,
    frame: FrameNumber,
    layout: Layout,
    /// Pixels in a dot.
    dot_width: usize,
    /// Windows and their shadows, uppermost first.
    rectangles: Vec<Rectangle>,
}

impl<'a> Scene<'a> {
    pub(super) fn new(
        registers: &'a Registers,
        font: &'a Font,
        color_edges: ColorEdges,
        frame: FrameNumber,
    ) -> Self {
        let mut scene = Self {
            registers,
            font,
            color_edges,
            frame,
            layout: Layout::new(registers),
            dot_width: 1 + usize::from(registers.control[PINS] & DWE != 0),
            rectangles: Vec::new(),
        };
        (0..WINDOWS.len()).for_each(|nth| scene.add_window(nth));
        scene
    }

    pub(super) fn height(&self) -> usize {
        self.layout.height() + LONGEST_SHADOW
    }

    fn add_window(&mut self, nth: usize) {
        let control = &self.registers.control;
        let [rows, start, end] = [0, 1, 2].map(|offset| control[WINDOWS[nth] + offset]);
        let cell = GLYPH_WIDTH * self.dot_width;
        let x = usize::from(start >> 3) * cell..(usize::from(end >> 3) + 1).min(COLUMNS) * cell;
        let y = (self.layout).lines_of(usize::from(rows >> 4), usize::from(rows & 0x0F));
        if start & WEN == 0 || x.is_empty() || y.is_empty() {
            return;
        }
        let [right, down] = [SHADOW_WIDTHS, SHADOW_HEIGHTS]
            .map(|column| 2 + 2 * usize::from(control[column] >> (2 * nth) & 0b11));
        let shadow = Rectangle {
            x: x.start + right..x.end + right,
            y: y.start + down..y.end + down,
            color: Color::from_bits(control[SHADOW_COLORS] >> 4),
        };
        let color = Color::from_bits(end);
        self.rectangles.push(Rectangle { x, y, color });
        self.rectangles
            .extend((start & WSHD != 0).then_some(shadow));
    }

    pub(super) fn at(&self, x: usize, y: usize) -> Option<Layer> {
        self.character_at(x, y).map(Layer::Character).or_else(|| {
            (self.rectangles.iter())
                .find(|area| area.x.contains(&x) && area.y.contains(&y))
                .map(|area| Layer::Window(area.color))
        })
    }

    fn character_at(&self, x: usize, y: usize) -> Option<Color> {
        let line = self.layout.line(y)?;
        let glyph_y = line.glyph_line?;
        let stretch = 1 + usize::from(self.registers.row_control[line.row] & CWS != 0);
        let dot = x / self.dot_width / stretch;
        let (column, glyph_x) = (dot / GLYPH_WIDTH * stretch, dot % GLYPH_WIDTH);
        let code = *self.registers.codes[line.row].get(column)?;
        let attribute = self.registers.attributes[line.row][column];
        let background = Some(Color::from_bits(attribute >> 4)).filter(|&c| c != Color::Black);
        if attribute & BLINK != 0 && self.frame.hides_blinking() {
            return background;
        }
        let colored = (self.font.color(code)).filter(|_| self.registers.control[FONT] & CFONT != 0);
        let glyph = colored.unwrap_or_else(|| self.font.standard(code));
        match glyph[glyph_y][glyph_x] {
            Color::Black if colored.is_some() && self.color_edges == ColorEdges::Omitted => {
                background
            }
            Color::Black => self.edging(glyph, glyph_x, glyph_y).or(background),
            own if colored.is_some() => Some(own),
            _ => Some(Color::from_bits(attribute)),
        }
    }

    fn edging(&self, glyph: &Glyph, x: usize, y: usize) -> Option<Color> {
        let control = &self.registers.control;
        let neighbours = match control[DISPLAY] & (BSEN | SHADOW) {
            0 | SHADOW => return None,
            BSEN => BORDER_FROM,
            _ => SHADOW_FROM,
        };
        let dot = |&(right, down): &(isize, isize)| {
            (glyph.get(y.checked_add_signed(down)?)?).get(x.checked_add_signed(right)?)
        };
        (neighbours.iter().filter_map(dot))
            .any(|&color| color != Color::Black)
            .then(|| Color::from_bits(control[SHADOW_COLORS]))
    }
}
