//! A stretch of one row to draw in.

use crate::screen::cell_index;
use crate::{COLUMNS, Cell, Position, Row, Screen};

/// Where text goes in a field that is wider than it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Align {
    /// At the start.
    #[default]
    Left,
    /// In the middle, or half a cell to the left of it.
    Center,
    /// At the end.
    Right,
}

/// Whether all of a text was drawn. Text that is too long loses its end, whatever its alignment.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Fit {
    /// All of it.
    Whole,
    /// Only the start.
    Clipped,
}

impl Fit {
    /// Whole if both are.
    pub(crate) fn and(self, other: Self) -> Self {
        match self {
            Self::Whole => other,
            Self::Clipped => self,
        }
    }
}

/// A stretch of one row. Drawing in a field replaces all of it, and nothing outside it.
///
/// Its place and width are in columns. In a double-width row it holds a character for each even
/// column that it covers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Field {
    start: Position,
    width: u8,
    align: Align,
}

impl Field {
    /// `width` columns from `start`, or as many as there are before the edge of the screen.
    pub const fn new(start: Position, width: u8) -> Self {
        let width = if width < start.cells_left() {
            width
        } else {
            start.cells_left()
        };
        Self {
            start,
            width,
            align: Align::Left,
        }
    }

    /// A whole row.
    pub const fn row(row: Row) -> Self {
        Self::new(
            Position {
                row: row.get(),
                column: 0,
            },
            COLUMNS,
        )
    }

    /// Aligns text otherwise than to the left.
    pub const fn aligned(mut self, align: Align) -> Self {
        self.align = align;
        self
    }

    /// The first cell.
    #[must_use]
    pub const fn start(self) -> Position {
        self.start
    }

    /// The width in columns, as far as the edge of the screen.
    #[must_use]
    pub const fn width(self) -> u8 {
        self.width
    }

    /// Where text goes.
    #[must_use]
    pub const fn align(self) -> Align {
        self.align
    }

    /// The same columns of the next row, if there is one.
    pub(super) fn below(self) -> Option<Self> {
        let row = Row::new(self.start.row + 1).ok()?.get();
        let start = Position { row, ..self.start };
        Some(Self { start, ..self })
    }

    /// Cuts up to `width` columns off the right, and returns what is left and the piece.
    pub(super) fn split_right(self, width: u8) -> (Self, Self) {
        let kept = self.width.saturating_sub(width);
        let start = Position {
            row: self.start.row,
            column: self.start.column + kept,
        };
        (
            Self {
                width: kept,
                ..self
            },
            Self {
                start,
                width: self.width - kept,
                ..self
            },
        )
    }
}

/// The cells of a field that the chip shows. The counts are words, which spares a 32-bit processor
/// from cutting each result down to a byte.
#[derive(Debug, Clone, Copy)]
pub(super) struct Slots {
    first_index: usize,
    step: usize,
    pub(super) count: usize,
}

impl Slots {
    pub(super) fn of(field: Field, screen: &Screen<'_>) -> Self {
        let step = usize::from(screen.row_size(field.start.row()).columns_per_character());
        // How many shown cells lie before a column. The step is 1 or 2, so a shift divides.
        let shown_before = |column: usize| (column + step - 1) >> (step - 1);
        let column = usize::from(field.start.column);
        let skipped = shown_before(column);
        Self {
            first_index: cell_index(usize::from(field.start.row), skipped * step),
            step,
            count: shown_before(column + usize::from(field.width)) - skipped,
        }
    }

    pub(super) fn set(&self, screen: &mut Screen<'_>, slot: usize, cell: Cell) {
        screen.set_cell_at_index(self.first_index + slot * self.step, cell);
    }
}
