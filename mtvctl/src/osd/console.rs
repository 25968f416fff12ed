//! `osd console`: a stream of text, with its ANSI colours.

use std::io;

use anyhow::Result;
use mtv_files::osd::{Design, drawable};
use mtv121::{Color, Console, Screen, Style};
use unicode_normalization::char::{compose, is_combining_mark};
use vte::{Params, Parser, Perform};

use super::live::{self, OutputFor, RedrawLoop, Refresh};
use super::output::Output;

/// In the order of their codes.
const ANSI_COLORS: [Color; 8] = [
    Color::Black,
    Color::Red,
    Color::Green,
    Color::Yellow,
    Color::Blue,
    Color::Magenta,
    Color::Cyan,
    Color::White,
];

pub(super) fn run(design: Design, output: Output<'_>, refresh: &Refresh) -> Result<()> {
    let mut console = Console::new(design.visible());
    let redraw_loop = RedrawLoop::new(design);
    redraw_loop.shared.spawn(move |design| {
        let mut parser = Parser::new();
        live::read_pieces(io::stdin().lock(), |piece| {
            let console = &mut console;
            design.change(|design| {
                design.edit(|screen| {
                    let mut printer = Printer {
                        console,
                        screen,
                        held: None,
                    };
                    parser.advance(&mut printer, piece);
                    printer.flush();
                })
            });
        })
    });
    redraw_loop.run(&mut output.kept_running(), refresh, OutputFor::Script)
}

struct Printer<'a, 'map> {
    console: &'a mut Console,
    screen: &'a mut Screen<'map>,
    /// The last character, to which an accent may yet be added.
    held: Option<char>,
}

impl Printer<'_, '_> {
    fn flush(&mut self) {
        if let Some(character) = self.held.take() {
            let character = drawable(self.screen.map(), character);
            self.console.put(self.screen, character);
        }
    }
}

impl Perform for Printer<'_, '_> {
    fn print(&mut self, character: char) {
        if is_combining_mark(character) {
            self.held = self
                .held
                .map(|held| compose(held, character).unwrap_or(held));
        } else if !character.is_control() {
            self.flush();
            self.held = Some(character);
        }
    }

    fn execute(&mut self, byte: u8) {
        self.flush();
        self.console.put(self.screen, byte.into());
    }

    fn csi_dispatch(&mut self, params: &Params, intermediates: &[u8], is_cut: bool, action: char) {
        if action == 'm' && intermediates.is_empty() && !is_cut {
            self.flush();
            self.console
                .set_style(restyled(self.console.style(), params));
        }
    }
}

/// Follows a "select graphic rendition". The bright colours are the same eight.
fn restyled(style: Style, params: &Params) -> Style {
    let (mut color, mut background) = (style.color(), style.background());
    let mut params = params.iter();
    while let Some(param) = params.next() {
        let named = |code: u16| ANSI_COLORS[usize::from(code % 10)];
        match *param {
            [0] => (color, background) = (Color::White, None),
            [code @ (30..=37 | 90..=97)] => color = named(code),
            [code @ (40..=47 | 100..=107)] => background = Some(named(code)),
            [39] => color = Color::White,
            [49] => background = None,
            // A palette's index or a true colour follows, whose numbers are not codes.
            [38 | 48 | 58] => {
                _ = match params.next() {
                    Some([2]) => params.nth(2),
                    _ => params.next(),
                }
            }
            _ => {}
        }
    }
    background.map_or(Style::new(color), |fill| Style::new(color).on(fill))
}
