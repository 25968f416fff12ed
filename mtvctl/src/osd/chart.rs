//! The font chart. The ROM is unknown, so a glyph's code is told by its place and by cell
//! backgrounds, which need no glyph at all.

use std::fmt::Write;

use anyhow::Result;
use mtv_files::osd::Design;
use mtv121::{
    Area, Cell, Color, Edge, FastBlanking, Position, RowSpacing, Style, Window, WindowId,
};

const PER_ROW: u8 = 20;
const PER_GROUP: u8 = 5;
const FIRST_ROW: u8 = 1;
const MARK_COLUMN: u8 = 2;
const FIRST_COLUMN: u8 = 4;
/// Rows that start with a multiple of this have a mark.
const MARKED: u8 = 100;
/// Enough to tell one row's cells from the next's.
const ROW_SPACING: u8 = 3;
const FIRST_COLOR_CODE: u8 = 240;

const INSTRUCTIONS: &str = "\
# A character map for your chip's font. Fill it in from the chart on the screen, then pass it to
# `mtvctl osd` with --map.
#
# The chart has 13 rows of 20 glyphs, in groups of five cells that are blue and black in turn.
# Codes count from 0 at the top left. A green block marks the rows that start at 0, 100 and 200.
version = 1

# The code of an empty cell.
blank = 0

# If there are bar-graph glyphs that fill a cell from the left: their codes, thinnest first.
bar = []

# One line for each row of the chart. Type its glyphs from the left, with a space for each one that
# is blank or that you do not need, and nothing for the gaps between groups. Write \\\" for a quote
# and \\\\ for a backslash.
[glyphs]";

pub(super) fn draw(design: &mut Design, color_font: bool) -> Result<()> {
    let mut geometry = design.config().geometry();
    geometry.row_spacing = geometry.row_spacing.max(RowSpacing::new(ROW_SPACING)?);
    let config = (design.config().with_geometry(geometry))
        .with_edge(Edge::None)
        .with_fast_blanking(FastBlanking::CharactersAndWindows)
        .with_color_font(color_font);
    design.set_config(config);
    design.draw(|screen| {
        // Black on black, so that the gaps are empty even if the supposed blank is not.
        screen.set_window(WindowId::One, Some(Window::new(Area::FULL, Color::Black)));
        screen.fill(Area::FULL, Style::new(Color::Black));
        for code in 0..=u8::MAX {
            let (row, place) = (FIRST_ROW + code / PER_ROW, code % PER_ROW);
            let white = Style::new(Color::White);
            // A colour glyph's blue dots would vanish on blue.
            let in_color = color_font && code >= FIRST_COLOR_CODE;
            let shaded = (place % PER_GROUP).is_multiple_of(2) && !in_color;
            let style = if shaded { white.on(Color::Blue) } else { white };
            let at = Position::new(row, FIRST_COLUMN + place + place / PER_GROUP)?;
            screen.set_cell(at, Cell::new(code, style));
            if code.is_multiple_of(MARKED) {
                let solid = Style::new(Color::Green).on(Color::Green);
                screen.set_cell(Position::new(row, MARK_COLUMN)?, Cell::new(0, solid));
            }
        }
        Ok(())
    })
}

pub(super) fn map_template() -> String {
    let mut template = INSTRUCTIONS.to_owned();
    for code in (0..=u8::MAX).step_by(PER_ROW.into()) {
        let mark = if code.is_multiple_of(MARKED) {
            " # green block"
        } else {
            ""
        };
        // Writing to a string cannot fail.
        let _ = write!(template, "\n{code:<3} = \"\"{mark}");
    }
    template
}
