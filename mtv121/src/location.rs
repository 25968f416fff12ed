//! The chip's address space, and sets of places in it.
//!
//! There are two planes of 16 rows of 32 columns. A *line* is one row of one plane: lines 0 to 15
//! are the address plane, which holds glyph codes, and 16 to 31 the attribute plane.

use crate::Position;

pub(crate) const LINES: usize = 32;
pub(crate) const LINE_LENGTH: usize = 32;
pub(crate) const LOCATIONS: usize = LINES * LINE_LENGTH;
const LINES_PER_PLANE: usize = 16;

/// The row of the windows, frame settings and PWM duties.
pub(crate) const CONTROL_ROW: usize = 15;
/// That row in each plane.
pub(crate) const CONTROL_LINES: [usize; 2] = [
    Plane::Address.line(CONTROL_ROW),
    Plane::Attribute.line(CONTROL_ROW),
];
/// The column of each display row's size.
pub(crate) const SIZE_COLUMN: usize = 30;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Plane {
    Address,
    Attribute,
}

impl Plane {
    pub(crate) const BOTH: [Self; 2] = [Self::Address, Self::Attribute];

    pub(crate) const fn line(self, row: usize) -> usize {
        self as usize * LINES_PER_PLANE + row
    }
}

/// One byte of the chip, numbered in the order in which a burst steps through them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd)]
pub(crate) struct Location(usize);

impl Location {
    pub(crate) const FIRST: Self = Self(0);
    /// One past the last.
    pub(crate) const END: Self = Self(LOCATIONS);

    pub(crate) const fn new(line: usize, column: usize) -> Self {
        Self(line * LINE_LENGTH + column)
    }

    pub(crate) const fn of(position: Position, plane: Plane) -> Self {
        Self::new(plane.line(position.row as usize), position.column as usize)
    }

    pub(crate) const fn index(self) -> usize {
        self.0
    }

    pub(crate) const fn line(self) -> usize {
        self.0 / LINE_LENGTH
    }

    pub(crate) const fn column(self) -> usize {
        self.0 % LINE_LENGTH
    }

    pub(crate) const fn row(self) -> usize {
        self.line() % LINES_PER_PLANE
    }

    pub(crate) const fn plane(self) -> Plane {
        if self.line() < LINES_PER_PLANE {
            Plane::Address
        } else {
            Plane::Attribute
        }
    }

    pub(crate) const fn next(self) -> Self {
        Self(self.0 + 1)
    }

    /// No burst may run into such a location: what follows row 15 is not documented.
    pub(crate) const fn starts_plane(self) -> bool {
        self.0.is_multiple_of(LINES_PER_PLANE * LINE_LENGTH)
    }
}

/// A set of locations: a word for each line, and in it a bit for each column.
#[derive(Debug, Clone)]
pub(crate) struct LocationSet([u32; LINES]);

impl LocationSet {
    pub(crate) const EMPTY: Self = Self([0; LINES]);

    pub(crate) fn line(&self, line: usize) -> u32 {
        self.0.get(line).copied().unwrap_or(0)
    }

    pub(crate) fn set_line(&mut self, line: usize, columns: u32) {
        if let Some(word) = self.0.get_mut(line) {
            *word = columns;
        }
    }

    pub(crate) fn contains(&self, at: Location) -> bool {
        self.line(at.line()) >> at.column() & 1 != 0
    }

    pub(crate) fn insert(&mut self, at: Location) {
        self.set_line(at.line(), self.line(at.line()) | 1 << at.column());
    }

    pub(crate) fn remove(&mut self, at: Location) {
        self.set_line(at.line(), self.line(at.line()) & !(1 << at.column()));
    }

    /// How many lines, from the first, it takes to hold `count` members; all, if there are fewer.
    pub(crate) fn lines_holding(&self, mut count: usize) -> usize {
        let mut lines = 0;
        while lines < LINES && count != 0 {
            let mut columns = self.line(lines);
            while columns != 0 && count != 0 {
                columns &= columns - 1;
                count -= 1;
            }
            lines += 1;
        }
        lines
    }

    /// The first member at or after `at`.
    pub(crate) fn first_from(&self, mut at: Location) -> Option<Location> {
        loop {
            match self.0.get(at.line())? >> at.column() {
                0 => at = Location::new(at.line() + 1, 0),
                rest if rest & 1 == 0 => at = at.next(),
                _ => return Some(at),
            }
        }
    }
}
