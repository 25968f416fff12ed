//! What the tests share.

pub(crate) mod call;
pub(crate) mod edits;
pub(crate) mod minimum;
pub(crate) mod mocks;
pub(crate) mod rig;
pub(crate) mod search;
pub(crate) mod setup;

use mtv121::{Area, COLUMNS, Position, Row, Screen};
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn at(row: u8, column: u8) -> Position {
    Position::new(row, column).unwrap()
}

pub(crate) fn row(row: u8) -> Row {
    Row::new(row).unwrap()
}

pub(crate) fn area(first: (u8, u8), last: (u8, u8)) -> Area {
    Area::new(at(first.0, first.1), at(last.0, last.1))
}

/// A row's glyphs as ASCII, with `.` for glyph 0 and `1` to `6` for the codes from 0x80.
pub(crate) fn row_text(screen: &Screen<'_>, row: u8) -> String {
    let character = |column| match screen.cell(at(row, column)).glyph {
        0 => '.',
        code @ 0x80.. => char::from(code - 0x80 + b'1'),
        code => char::from(code),
    };
    (0..COLUMNS).map(character).collect()
}

/// A row's backgrounds as their RGB codes, with `.` for transparent.
pub(crate) fn row_backgrounds(screen: &Screen<'_>, row: u8) -> String {
    let digit = |column| {
        let background = screen.cell(at(row, column)).style.background();
        background.map_or('.', |color| char::from(b'0' + color as u8))
    };
    (0..COLUMNS).map(digit).collect()
}

/// The same cases on every run.
pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(121),
        failure_persistence: None,
        ..Config::default()
    }
}
