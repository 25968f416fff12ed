//! What a cell holds and how large its row is.

use core::fmt;

/// One of the eight mixes of the red, green and blue outputs.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Color {
    /// No output.
    Black = 0b000,
    /// Blue alone.
    Blue = 0b001,
    /// Green alone.
    Green = 0b010,
    /// Green and blue.
    Cyan = 0b011,
    /// Red alone.
    Red = 0b100,
    /// Red and blue.
    Magenta = 0b101,
    /// Red and green.
    Yellow = 0b110,
    /// All three.
    White = 0b111,
}

impl Color {
    /// Every colour, in the order of the chip's codes.
    pub const ALL: [Self; 8] = [
        Self::Black,
        Self::Blue,
        Self::Green,
        Self::Cyan,
        Self::Red,
        Self::Magenta,
        Self::Yellow,
        Self::White,
    ];

    pub(crate) const fn from_low_bits(bits: u8) -> Self {
        match bits & 0b111 {
            0b000 => Self::Black,
            0b001 => Self::Blue,
            0b010 => Self::Green,
            0b011 => Self::Cyan,
            0b100 => Self::Red,
            0b101 => Self::Magenta,
            0b110 => Self::Yellow,
            _ => Self::White,
        }
    }
}

/// A character's colour, background and blinking. The default is white on transparent.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Style(u8);

impl Style {
    const BACKGROUND: u8 = 0x70;
    const BLINK: u8 = 0x08;

    /// Steady characters of this colour, with a transparent background.
    pub const fn new(color: Color) -> Self {
        Self(color as u8)
    }

    /// Fills the cell behind the character.
    ///
    /// The chip has seven backgrounds, and takes [`Color::Black`] to mean transparent. For text
    /// on black, put a black [`Window`](crate::Window) behind it.
    pub const fn on(self, background: Color) -> Self {
        Self(self.0 & !Self::BACKGROUND | (background as u8) << 4)
    }

    /// Makes the character blink, changing every 32 frames.
    pub const fn blinking(self) -> Self {
        Self(self.0 | Self::BLINK)
    }

    /// The character's colour.
    #[must_use]
    pub const fn color(self) -> Color {
        Color::from_low_bits(self.0)
    }

    /// The background, or `None` if it is transparent.
    #[must_use]
    pub const fn background(self) -> Option<Color> {
        match Color::from_low_bits(self.0 >> 4) {
            Color::Black => None,
            color => Some(color),
        }
    }

    /// Whether the character blinks.
    #[must_use]
    pub const fn blinks(self) -> bool {
        self.0 & Self::BLINK != 0
    }

    pub(crate) const fn from_attribute(attribute: u8) -> Self {
        Self(attribute)
    }

    pub(crate) const fn attribute(self) -> u8 {
        self.0
    }
}

impl Default for Style {
    fn default() -> Self {
        Cell::BLANK.style
    }
}

impl From<Color> for Style {
    fn from(color: Color) -> Self {
        Self::new(color)
    }
}

impl fmt::Debug for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Style")
            .field("color", &self.color())
            .field("background", &self.background())
            .field("blinks", &self.blinks())
            .finish()
    }
}

/// One character on the display.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Cell {
    /// The glyph's code in the chip's font ROM.
    pub glyph: u8,
    /// Its colours.
    pub style: Style,
}

impl Cell {
    /// Glyph 0 in white on transparent: what `init` leaves in every cell.
    pub const BLANK: Self = Self::new(0, Style::new(Color::White));

    /// A cell that shows this glyph in this style.
    #[must_use]
    pub const fn new(glyph: u8, style: Style) -> Self {
        Self { glyph, style }
    }
}

/// The size of a row's characters.
///
/// A double-width row shows only its even columns, each across two cells. A double-height row
/// pushes the rows below it down.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum RowSize {
    /// 30 characters of the normal height.
    #[default]
    Normal = 0b00,
    /// 15 characters of the normal height.
    DoubleWidth = 0b01,
    /// 30 characters of twice the height.
    DoubleHeight = 0b10,
    /// 15 characters of twice the height.
    Double = 0b11,
}

impl RowSize {
    /// How many columns one character covers: 1 or 2.
    #[must_use]
    pub const fn columns_per_character(self) -> u8 {
        1 + (self as u8 & Self::DoubleWidth as u8)
    }
}
