//! Places on the grid of characters.

use crate::RangeError;

/// How many rows of characters the chip shows.
pub const ROWS: u8 = 15;

/// How many characters a row holds.
pub const COLUMNS: u8 = 30;

/// A row of the display, 0 (top) to 14.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Row(u8);

impl Row {
    /// The row with this number.
    ///
    /// # Errors
    /// [`RangeError::Row`] above 14.
    pub const fn new(row: u8) -> Result<Self, RangeError> {
        if row < ROWS {
            Ok(Self(row))
        } else {
            Err(RangeError::Row)
        }
    }

    /// A row that the compiler checks: `Row::of::<7>()`.
    #[must_use]
    pub const fn of<const ROW: u8>() -> Self {
        Position::at::<ROW, 0>().row()
    }

    /// The row's number.
    #[must_use]
    pub const fn get(self) -> u8 {
        self.0
    }
}

/// A cell of the display, counted from 0 at the top left.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Position {
    pub(crate) row: u8,
    pub(crate) column: u8,
}

impl Position {
    /// The cell at this row and column.
    ///
    /// # Errors
    /// [`RangeError::Row`] above row 14 and [`RangeError::Column`] above column 29.
    pub const fn new(row: u8, column: u8) -> Result<Self, RangeError> {
        if row >= ROWS {
            Err(RangeError::Row)
        } else if column >= COLUMNS {
            Err(RangeError::Column)
        } else {
            Ok(Self { row, column })
        }
    }

    /// A position that the compiler checks, for fixed layouts.
    ///
    /// ```
    /// # use mtv121::Position;
    /// const TITLE: Position = Position::at::<1, 4>();
    /// assert_eq!(Ok(TITLE), Position::new(1, 4));
    /// ```
    ///
    /// ```compile_fail,E0080
    /// const OFF_SCREEN: mtv121::Position = mtv121::Position::at::<15, 0>();
    /// ```
    #[must_use]
    pub const fn at<const ROW: u8, const COLUMN: u8>() -> Self {
        const {
            assert!(
                ROW < ROWS && COLUMN < COLUMNS,
                "the position is off the screen"
            )
        };
        Self {
            row: ROW,
            column: COLUMN,
        }
    }

    /// The cell's row.
    #[must_use]
    pub const fn row(self) -> Row {
        Row(self.row)
    }

    /// The cell's column.
    #[must_use]
    pub const fn column(self) -> u8 {
        self.column
    }

    /// How many cells there are from this one to the end of its row.
    pub(crate) const fn cells_left(self) -> u8 {
        COLUMNS - self.column
    }
}

/// A rectangle of cells, never empty.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Area {
    top_left: Position,
    bottom_right: Position,
}

impl Area {
    /// The whole display.
    pub const FULL: Self = Self::new(Position::at::<0, 0>(), Position::at::<14, 29>());

    /// The rectangle that has these two cells in opposite corners.
    #[must_use]
    pub const fn new(corner: Position, opposite: Position) -> Self {
        let (top, bottom) = ordered(corner.row, opposite.row);
        let (left, right) = ordered(corner.column, opposite.column);
        Self {
            top_left: Position {
                row: top,
                column: left,
            },
            bottom_right: Position {
                row: bottom,
                column: right,
            },
        }
    }

    /// The first cell inside the area.
    #[must_use]
    pub const fn top_left(self) -> Position {
        self.top_left
    }

    /// The last cell inside the area.
    #[must_use]
    pub const fn bottom_right(self) -> Position {
        self.bottom_right
    }

    /// How many rows the area covers.
    #[must_use]
    pub const fn rows(self) -> u8 {
        self.bottom_right.row - self.top_left.row + 1
    }

    /// How many columns the area covers.
    #[must_use]
    pub const fn columns(self) -> u8 {
        self.bottom_right.column - self.top_left.column + 1
    }
}

const fn ordered(a: u8, b: u8) -> (u8, u8) {
    if a < b { (a, b) } else { (b, a) }
}
