//! A simulated chip's screen, drawn in the terminal.

use std::io::{self, IsTerminal, Write};

use chip_models::mtv121::{COLUMNS, Color, ROWS, TextCell};
use crossterm::style::{self, Stylize};
use crossterm::terminal::{Clear, ClearType, ScrollDown};
use crossterm::{cursor, queue};

/// What stands for the video, from the 256-colour palette.
pub(crate) const VIDEO: style::Color = style::Color::AnsiValue(60);

type Cells = [[TextCell; COLUMNS]; ROWS];

/// The display in a frame, over `video`. With no cells, it is off.
pub(crate) fn framed(
    cells: Option<Cells>,
    video: style::Color,
    character: impl Fn(u8) -> char,
) -> Vec<String> {
    let run = |cells: &[TextCell]| {
        let text: String = cells
            .iter()
            .map(|cell| cell.code.map_or(' ', &character))
            .collect();
        let (ink, paper, blinks) = look(&cells[0]);
        let painted = text.with(color(ink)).on(paper.map_or(video, color));
        if blinks {
            painted.slow_blink()
        } else {
            painted
        }
        .to_string()
    };
    let row = |row: usize| match &cells {
        Some(cells) => cells[row]
            .chunk_by(|a, b| look(a) == look(b))
            .map(run)
            .collect(),
        None => " ".repeat(COLUMNS).on(video).to_string(),
    };
    let (edge, margin) = ("─".repeat(COLUMNS + 2), ' '.on(video));
    let rows = (0..ROWS).map(|nth| format!("│{margin}{}{margin}│", row(nth)));
    [
        vec![format!("╭{edge}╮")],
        rows.collect(),
        vec![format!("╰{edge}╯")],
    ]
    .concat()
}

fn look(cell: &TextCell) -> (Color, Option<Color>, bool) {
    (cell.color, cell.background.or(cell.window), cell.blinks)
}

/// A corner of the palette's colour cube, which no theme changes.
pub(crate) fn color(color: Color) -> style::Color {
    let [red, green, blue] = color.rgb().map(|channel| channel / 51);
    style::Color::AnsiValue(16 + 36 * red + 6 * green + blue)
}

/// Replaces the terminal's first rows with `lines`.
pub(crate) fn draw_from_top<'a>(
    out: &mut impl Write,
    lines: impl IntoIterator<Item = &'a String>,
) -> io::Result<()> {
    for (row, line) in (0..).zip(lines) {
        queue!(
            out,
            cursor::MoveTo(0, row),
            style::Print(line),
            Clear(ClearType::UntilNewLine)
        )?;
    }
    Ok(())
}

/// Where the picture goes: on stderr, which leaves stdout to the script.
#[derive(Default)]
pub(super) struct View {
    /// It stays at the top of the terminal, with any messages below.
    is_pinned: bool,
    shown: Vec<String>,
}

impl View {
    pub(super) fn pin(&mut self) {
        self.is_pinned = io::stderr().is_terminal();
    }

    pub(super) fn show(&mut self, lines: Vec<String>) -> io::Result<()> {
        let mut out = Vec::new();
        if self.is_pinned {
            if self.shown.is_empty() {
                // Makes room below, and pushes what was on the terminal down into it.
                out.extend(vec![b'\n'; lines.len()]);
                queue!(out, ScrollDown(lines.len() as u16))?;
            }
            queue!(out, cursor::SavePosition)?;
            draw_from_top(&mut out, &lines)?;
            queue!(out, cursor::RestorePosition)?;
        } else if lines != self.shown {
            writeln!(out, "{}", lines.join("\n"))?;
        }
        self.shown = lines;
        io::stderr().write_all(&out)
    }
}
