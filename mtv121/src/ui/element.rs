//! The texts and bars of a page.

use super::{NumberId, TextId};
use crate::{COLUMNS, Color, Field, Position, Style};

const WHITE: Style = Style::new(Color::White);

/// Something on a page that takes no keys.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Element<'a> {
    /// A line of text.
    Text(Text<'a>),
    /// Glyphs, by their codes.
    Codes(Codes<'a>),
    /// A bar graph.
    Bar(Bar),
}

/// A line of text, fixed or live.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use]
pub struct Text<'a> {
    /// Where it goes.
    pub field: Field,
    /// Whether it replaces the whole field, or only the cells of its characters.
    pub fills_field: bool,
    /// What shows until its value is set.
    pub text: &'a str,
    /// White by default.
    pub style: Style,
    /// The value that it shows.
    pub value: Option<TextId>,
    /// Which line of that value, from 0. If the value has fewer, nothing is drawn.
    pub line: u8,
}

impl<'a> Text<'a> {
    /// Text that starts at a position, and leaves the cells after it alone.
    pub const fn at(start: Position, text: &'a str) -> Self {
        let mut text = Self::in_field(Field::new(start, COLUMNS), text);
        text.fills_field = false;
        text
    }

    /// Text that is aligned, clipped and padded to a field.
    pub const fn in_field(field: Field, text: &'a str) -> Self {
        Self {
            field,
            fills_field: true,
            text,
            style: WHITE,
            value: None,
            line: 0,
        }
    }

    setters! {
        with_style(style: Style);
        with_value(value: TextId) => Some;
        with_line(line: u8);
    }
}

/// Glyphs that bypass the character map.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use]
pub struct Codes<'a> {
    /// Where the first goes.
    pub start: Position,
    /// Their codes in the font.
    pub codes: &'a [u8],
    /// White by default.
    pub style: Style,
    /// Whether they also fill the columns that a double-width row hides. Off by default.
    pub every_column: bool,
}

impl<'a> Codes<'a> {
    /// Glyphs from a position on.
    pub const fn at(start: Position, codes: &'a [u8]) -> Self {
        Self {
            start,
            codes,
            style: WHITE,
            every_column: false,
        }
    }

    setters! {
        with_style(style: Style);
        with_every_column(every_column: bool);
    }
}

/// A bar graph, as [`Screen::bar`](crate::Screen::bar) draws it, fixed or live.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use]
pub struct Bar {
    /// Where it goes.
    pub field: Field,
    /// What shows until its value is set.
    pub initial: u16,
    /// The value at which it is full.
    pub max: u16,
    /// White by default.
    pub style: Style,
    /// The character in its empty cells.
    pub track: Option<char>,
    /// The value that it shows.
    pub value: Option<NumberId>,
}

impl Bar {
    /// A bar at `initial` out of `max`.
    pub const fn new(field: Field, initial: u16, max: u16) -> Self {
        Self {
            field,
            initial,
            max,
            style: WHITE,
            track: None,
            value: None,
        }
    }

    setters! {
        with_style(style: Style);
        with_track(track: char) => Some;
        with_value(value: NumberId) => Some;
    }
}
