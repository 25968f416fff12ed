//! The test patterns. The font is unknown, so the first two need no glyph.

use mtv_files::osd::Design;
use mtv121::{
    Area, Cell, CharMap, Color, Edge, FastBlanking, Position, Screen, Style, Window, WindowId,
};

/// No two of any nine patterns in a row are alike, and the first shows each output alone.
pub(super) fn stripe_colors(nth: usize) -> [Color; 3] {
    use Color::{Blue, Cyan, Green, Magenta, Red, White, Yellow};
    let mut colors = [
        [Red, Green, Blue],
        [Yellow, Blue, White],
        [Cyan, Red, Magenta],
    ][nth % 3];
    colors.rotate_left(nth / 3 % 3);
    colors
}

/// Both boxes have this colour, until a write through one plane changes it.
pub(super) const BOX: Color = Color::Blue;
pub(super) const AFTER_ADDRESS_PLANE: Color = Color::Green;
pub(super) const AFTER_ATTRIBUTE_PLANE: Color = Color::Red;

/// They leave out the last columns, which a picture may have no room for.
const STRIPE_AREAS: [Area; 3] = [
    Area::new(Position::at::<0, 0>(), Position::at::<14, 7>()),
    Area::new(Position::at::<0, 8>(), Position::at::<14, 15>()),
    Area::new(Position::at::<0, 16>(), Position::at::<14, 23>()),
];
const LEFT_BOX: Area = Area::new(Position::at::<2, 2>(), Position::at::<7, 10>());
const RIGHT_BOX: Area = Area::new(Position::at::<2, 13>(), Position::at::<7, 21>());
const LINES: [Position; 2] = [Position::at::<3, 6>(), Position::at::<6, 6>()];

/// A line that reads as `text` only if the font is in its order.
pub(super) struct Sample {
    text: &'static str,
    codes: Vec<Option<u8>>,
    /// The built-in map for that order, or `None` for the user's own.
    pub(super) map: Option<&'static str>,
}

impl Sample {
    /// Each has its own text, which the question does not give away.
    pub(super) fn all(blank: &Design, has_map: bool) -> Vec<Self> {
        let sample = |text: &'static str, order: CharMap<'_>, map| Self {
            text,
            codes: text.chars().map(|it| order.glyph(it).ok()).collect(),
            map,
        };
        if !has_map {
            return vec![
                sample("Jazz 1908", CharMap::ASCII, Some("ascii")),
                sample("Quiz 2790", CharMap::ALPHANUMERIC, Some("alphanumeric")),
            ];
        }
        let mut samples =
            ["Maze 3041", "MAZE 3041"].map(|text| sample(text, blank.char_map(), None));
        samples.sort_by_key(|sample| sample.codes.contains(&None));
        samples.into_iter().take(1).collect()
    }

    pub(super) fn is_in(&self, typed: &str) -> bool {
        typed.replace(' ', "").contains(&self.text.replace(' ', ""))
    }

    pub(super) fn is_in_any_case(&self, typed: &str) -> bool {
        let plain = |text: &str| text.replace(' ', "").to_lowercase();
        plain(typed).contains(&plain(self.text))
    }
}

/// `blank`'s place and polarities, with no outline to blur a pattern.
fn drawn(blank: &Design, draw: impl FnOnce(&mut Screen<'_>)) -> Design {
    let mut design = blank.clone();
    let config = design.config().with_edge(Edge::None);
    design.set_config(config.with_fast_blanking(FastBlanking::CharactersAndWindows));
    design.draw(draw);
    design
}

pub(super) fn stripes(blank: &Design, colors: [Color; 3]) -> Design {
    drawn(blank, |screen| {
        screen.fill(Area::FULL, Style::new(Color::Black));
        for (area, color) in STRIPE_AREAS.into_iter().zip(colors) {
            screen.fill(area, Style::new(color).on(color));
        }
    })
}

pub(super) fn window(id: WindowId, color: Color) -> Window {
    Window::new(
        if id == WindowId::One {
            LEFT_BOX
        } else {
            RIGHT_BOX
        },
        color,
    )
}

pub(super) fn boxes(blank: &Design) -> Design {
    drawn(blank, |screen| {
        screen.fill(Area::FULL, Style::new(Color::Black));
        for id in [WindowId::One, WindowId::Two] {
            screen.set_window(id, Some(window(id, BOX)));
        }
    })
}

/// Every other cell is the supposed blank in white, so it shows if it is a glyph.
pub(super) fn text(blank: &Design, samples: &[Sample]) -> Design {
    let white = Style::new(Color::White);
    drawn(blank, |screen| {
        screen.set_window(WindowId::One, Some(Window::new(Area::FULL, Color::Blue)));
        screen.fill(Area::FULL, white);
        for (sample, start) in samples.iter().zip(LINES) {
            for (column, code) in (start.column()..).zip(&sample.codes) {
                if let (Ok(at), &Some(code)) = (Position::new(start.row().get(), column), code) {
                    screen.set_cell(at, Cell::new(code, white));
                }
            }
        }
    })
}
