//! Where the display sits in the picture, and how large it is.

use crate::{COLUMNS, ROWS, RangeError};

/// The height of a normal character, 18 to 71 lines.
///
/// A glyph has 18 lines; the chip repeats some or all of them to make up the rest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct CharHeight(u8);

impl CharHeight {
    /// 18 lines: none repeated.
    pub const MIN: Self = Self(18);
    /// 71 lines.
    pub const MAX: Self = Self(71);

    /// A height of this many lines.
    ///
    /// # Errors
    /// [`RangeError::CharHeight`] outside 18 to 71.
    pub const fn new(lines: u8) -> Result<Self, RangeError> {
        match lines {
            18..=71 => Ok(Self(lines)),
            _ => Err(RangeError::CharHeight),
        }
    }

    /// A height that the compiler checks: `CharHeight::of::<36>()`.
    #[must_use]
    pub const fn of<const LINES: u8>() -> Self {
        const { assert!(Self::new(LINES).is_ok(), "the height is 18 to 71 lines") };
        Self(LINES)
    }

    /// The height in lines.
    #[must_use]
    pub const fn lines(self) -> u8 {
        self.0
    }

    /// CH6 and CH5 draw each line once, twice or three times, and CH4 to CH0 add up to 17 more.
    pub(crate) const fn register(self) -> u8 {
        match self.0 {
            ..36 => self.0 - 18,
            36..54 => 0x40 + (self.0 - 36),
            54.. => 0x60 + (self.0 - 54),
        }
    }

    /// The inverse of [`register`](Self::register).
    pub(crate) const fn from_register(register: u8) -> Self {
        let whole_glyphs = match register {
            ..0x40 => 18,
            0x40..0x60 => 36,
            0x60.. => 54,
        };
        Self(whole_glyphs + (register & 0x1F))
    }
}

impl Default for CharHeight {
    fn default() -> Self {
        Self::MIN
    }
}

/// Extra lines below each row, 0 to 31.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RowSpacing(pub(crate) u8);

impl RowSpacing {
    /// Rows touch.
    pub const NONE: Self = Self(0);

    /// A spacing of this many lines.
    ///
    /// # Errors
    /// [`RangeError::RowSpacing`] above 31.
    pub const fn new(lines: u8) -> Result<Self, RangeError> {
        match lines {
            0..=31 => Ok(Self(lines)),
            _ => Err(RangeError::RowSpacing),
        }
    }

    /// A spacing that the compiler checks: `RowSpacing::of::<2>()`.
    #[must_use]
    pub const fn of<const LINES: u8>() -> Self {
        const { assert!(Self::new(LINES).is_ok(), "the spacing is 0 to 31 lines") };
        Self(LINES)
    }

    /// The spacing in lines.
    #[must_use]
    pub const fn lines(self) -> u8 {
        self.0
    }
}

/// The display's place and size. [`Geometry::centered`] works one out for a video mode.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Geometry {
    /// HORD: moves the display right in steps of 6 dots.
    pub horizontal_delay: u8,
    /// VERTD: moves the display down in steps of 4 lines.
    pub vertical_delay: u8,
    /// The height of a normal character.
    pub char_height: CharHeight,
    /// Extra lines below each row.
    pub row_spacing: RowSpacing,
    /// DWE: makes every dot two clocks wide, with all 30 columns still shown. A line must then
    /// last an even number of clocks.
    pub double_width: bool,
}

impl Geometry {
    /// The smallest size, placed so that all of it is inside the picture in the usual modes from
    /// 640×480 to 1024×768, when XIN is their pixel clock. The chip's own power-up position starts
    /// in their blanking.
    pub const DEFAULT: Self = Self {
        horizontal_delay: 60,
        vertical_delay: 20,
        char_height: CharHeight::MIN,
        row_spacing: RowSpacing::NONE,
        double_width: false,
    };

    /// Clocks from the leading edge of HFLB to the display's first dot.
    #[must_use]
    pub const fn left(self) -> u16 {
        self.horizontal_delay as u16 * 6 + 49
    }

    /// Lines from the leading edge of VFLB to the display's first line.
    #[must_use]
    pub const fn top(self) -> u16 {
        self.vertical_delay as u16 * 4 + 1
    }

    /// The display's width in clocks.
    #[must_use]
    pub const fn width(self) -> u16 {
        COLUMNS as u16 * if self.double_width { 24 } else { 12 }
    }

    /// The display's height in lines, when no row has double height.
    #[must_use]
    pub const fn height(self) -> u16 {
        ROWS as u16 * (self.char_height.0 + self.row_spacing.0) as u16
    }
}

impl Default for Geometry {
    fn default() -> Self {
        Self::DEFAULT
    }
}
