//! Random edits to a screen, and the registers that the datasheet says should result.

use chip_models::mtv121::{OpenPoints, Registers};
use mtv121::{Cell, Color, RowSize, Screen, ShadowSize, Style, Window, WindowId};
use proptest::prelude::*;
use proptest::sample::select;

use super::setup::{Bus, Setup};
use super::{area, at, row};

pub(crate) const SIZES: [RowSize; 4] = [
    RowSize::Normal,
    RowSize::DoubleWidth,
    RowSize::DoubleHeight,
    RowSize::Double,
];

/// The style that an attribute byte stands for.
pub(crate) fn style(attribute: u8) -> Style {
    let color = |bits: u8| Color::ALL[usize::from(bits & 7)];
    let style = Style::new(color(attribute)).on(color(attribute >> 4));
    if attribute & 0x08 == 0 {
        style
    } else {
        style.blinking()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct WindowSpec {
    pub(crate) rows: (u8, u8),
    pub(crate) columns: (u8, u8),
    pub(crate) color: u8,
    /// The two-bit codes of width and height.
    pub(crate) shadow: Option<(u8, u8)>,
}

impl WindowSpec {
    pub(crate) fn window(self) -> Window {
        let area = area((self.rows.0, self.columns.0), (self.rows.1, self.columns.1));
        let window = Window::new(area, Color::ALL[usize::from(self.color)]);
        let size = |code| ShadowSize::new(2 + 2 * code).unwrap();
        self.shadow.map_or(window, |(width, height)| {
            window.with_shadow(size(width), size(height))
        })
    }
}

/// A screen, and beside it what the chip must hold once it is shown.
#[derive(Clone, Debug)]
pub(crate) struct Picture {
    pub(crate) screen: Screen<'static>,
    pub(crate) registers: Registers,
}

impl Picture {
    pub(crate) fn new() -> Self {
        let mut registers = Registers {
            attributes: [[0x07; 30]; 15],
            ..Registers::default()
        };
        registers.control[12..=18].copy_from_slice(&[20, 60, 0, 0, 0, 0xC0, 0x40]);
        Self {
            screen: Screen::new(),
            registers,
        }
    }

    /// Adds `amount` to the byte at a number in burst order, if it is a cell's or a row size.
    pub(crate) fn change_byte(&mut self, byte: usize, amount: u8) {
        let (attributes, r, c) = (byte / 512 % 2 == 1, byte / 32 % 16, byte % 32);
        let Registers {
            codes,
            attributes: styles,
            row_control,
            ..
        } = &mut self.registers;
        match (attributes, r, c) {
            (false, ..15, ..30) => codes[r][c] = codes[r][c].wrapping_add(amount),
            (true, ..15, ..30) => styles[r][c] = styles[r][c].wrapping_add(amount) & 0x7F,
            (_, ..15, 30) => {
                row_control[r] = row_control[r].wrapping_add(amount) & 3;
                return self
                    .screen
                    .set_row_size(row(r as u8), SIZES[usize::from(row_control[r])]);
            }
            _ => return,
        }
        self.screen.set_cell(
            at(r as u8, c as u8),
            Cell::new(codes[r][c], style(styles[r][c])),
        );
    }

    pub(crate) fn set_window(&mut self, nth: usize, spec: Option<WindowSpec>) {
        self.screen
            .set_window(WindowId::ALL[nth], spec.map(WindowSpec::window));
        let control = &mut self.registers.control;
        control[3 * nth..][..3].copy_from_slice(&spec.map_or([0; 3], |spec| {
            [
                spec.rows.0 * 16 + spec.rows.1,
                spec.columns.0 * 8 + 4 + u8::from(spec.shadow.is_some()),
                spec.columns.1 * 8 + spec.color,
            ]
        }));
        let (width, height) = spec.and_then(|spec| spec.shadow).unwrap_or_default();
        for (column, code) in [(21, width), (22, height)] {
            control[column] = control[column] & !(3 << (2 * nth)) | code << (2 * nth);
        }
    }

    pub(crate) fn apply(&mut self, edit: &Edit) {
        match edit {
            Edit::Bytes {
                start,
                steps,
                amount,
            } => {
                let mut byte = *start;
                for step in steps {
                    self.change_byte(byte, *amount);
                    byte += step;
                }
            }
            Edit::Window(nth, spec) => self.set_window(*nth, *spec),
            Edit::Clear => {
                (0..4).for_each(|nth| self.set_window(nth, None));
                self.registers = Registers {
                    control: self.registers.control,
                    ..Self::new().registers
                };
                self.screen.clear();
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Edit {
    /// Changes bytes that lie the given steps apart. Small amounts often undo each other.
    Bytes {
        start: usize,
        steps: Vec<usize>,
        amount: u8,
    },
    Window(usize, Option<WindowSpec>),
    Clear,
}

pub(crate) fn window_spec() -> impl Strategy<Value = WindowSpec> {
    let span = |end: u8| (0..end, 0..end).prop_map(|(a, b)| (a.min(b), a.max(b)));
    (
        span(15),
        span(30),
        0..8_u8,
        proptest::option::of((0..4_u8, 0..4_u8)),
    )
        .prop_map(|(rows, columns, color, shadow)| WindowSpec {
            rows,
            columns,
            color,
            shadow,
        })
}

/// Up to `most` changes close together, often at the end of a row or of the display.
pub(crate) fn cluster(most: usize) -> impl Strategy<Value = Edit> {
    let row = prop_oneof![0..15_usize, Just(14), Just(3), Just(4)];
    let column = prop_oneof![0..31_usize, 24..31_usize];
    let step = prop_oneof![4 => Just(1), 4 => 2..6_usize, 1 => 6..14_usize];
    let steps = proptest::collection::vec(step, 1..=most);
    (0..2_usize, row, column, steps, select(&[1, 255, 0x35][..])).prop_map(
        |(plane, row, column, steps, amount)| Edit::Bytes {
            start: plane * 512 + row * 32 + column,
            steps,
            amount,
        },
    )
}

pub(crate) fn window_edit() -> impl Strategy<Value = Edit> {
    (0..4_usize, proptest::option::weighted(0.8, window_spec()))
        .prop_map(|(nth, spec)| Edit::Window(nth, spec))
}

pub(crate) fn edit() -> impl Strategy<Value = Edit> {
    prop_oneof![8 => cluster(8), 3 => cluster(60), 1 => cluster(400), 4 => window_edit(), 1 => Just(Edit::Clear)]
}

/// Any bus, driver and reading of the datasheet, with no message limit.
pub(crate) fn setup() -> impl Strategy<Value = Setup> {
    let open = select(OpenPoints::all().collect::<Vec<_>>());
    (select(&Bus::BOTH[..]), any::<bool>(), open, any::<bool>()).prop_map(
        |(bus, asynchronous, open, knows_plane)| Setup {
            bus,
            asynchronous,
            open,
            knows_plane,
            limit: None,
        },
    )
}
