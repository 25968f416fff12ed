//! The four background windows.

use crate::flags::WindowStart;
use crate::{Area, Color, Position, RangeError};

/// One of the four windows. Where they overlap, the lower number is in front.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum WindowId {
    /// In front of all the others.
    One,
    /// Behind window 1.
    Two,
    /// Behind windows 1 and 2.
    Three,
    /// Behind all the others.
    Four,
}

impl WindowId {
    /// The windows, front to back.
    pub const ALL: [Self; 4] = [Self::One, Self::Two, Self::Three, Self::Four];
}

/// How far a window's shadow reaches: dots to the right, or lines below.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ShadowSize {
    /// 2 dots or lines.
    Two,
    /// 4 dots or lines.
    Four,
    /// 6 dots or lines.
    Six,
    /// 8 dots or lines.
    Eight,
}

impl ShadowSize {
    /// The size of this many dots or lines.
    ///
    /// # Errors
    /// [`RangeError::ShadowSize`] for anything but 2, 4, 6 and 8.
    pub const fn new(size: u8) -> Result<Self, RangeError> {
        match size {
            2 => Ok(Self::Two),
            4 => Ok(Self::Four),
            6 => Ok(Self::Six),
            8 => Ok(Self::Eight),
            _ => Err(RangeError::ShadowSize),
        }
    }

    /// The size in dots or lines.
    #[must_use]
    pub const fn get(self) -> u8 {
        2 + 2 * self as u8
    }

    const fn from_low_bits(bits: u8) -> Self {
        match bits & 0b11 {
            0 => Self::Two,
            1 => Self::Four,
            2 => Self::Six,
            _ => Self::Eight,
        }
    }
}

/// A rectangle of solid colour behind the characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub struct Window {
    /// The window's own three registers.
    pub(crate) registers: [u8; 3],
    /// The shadow's width code in bits 1 and 0, and its height code in bits 3 and 2.
    pub(crate) shadow: u8,
}

impl Window {
    pub(crate) const OFF: Self = Self {
        registers: [0; 3],
        shadow: 0,
    };

    /// A window with no shadow.
    pub const fn new(area: Area, color: Color) -> Self {
        let (first, last) = (area.top_left(), area.bottom_right());
        Self {
            registers: [
                first.row << 4 | last.row,
                WindowStart(first.column << 3)
                    .union(WindowStart::WEN)
                    .bits(),
                last.column << 3 | color as u8,
            ],
            shadow: 0,
        }
    }

    /// Adds a shadow to the right and below. All windows' shadows have the colour given to
    /// [`Config::with_window_shadow_color`](crate::Config::with_window_shadow_color).
    pub const fn with_shadow(self, width: ShadowSize, height: ShadowSize) -> Self {
        let [rows, start, end] = self.registers;
        Self {
            registers: [
                rows,
                WindowStart(start).with(WindowStart::WSHD, true).bits(),
                end,
            ],
            shadow: (height as u8) << 2 | width as u8,
        }
    }

    /// The cells that the window covers.
    #[must_use]
    pub const fn area(self) -> Area {
        let [rows, start, end] = self.registers;
        Area::new(
            Position {
                row: rows >> 4,
                column: start >> 3,
            },
            Position {
                row: rows & 0x0F,
                column: end >> 3,
            },
        )
    }

    /// The window's colour.
    #[must_use]
    pub const fn color(self) -> Color {
        Color::from_low_bits(self.registers[2])
    }

    /// The shadow's width and height, if there is one.
    #[must_use]
    pub const fn shadow(self) -> Option<(ShadowSize, ShadowSize)> {
        if !WindowStart(self.registers[1]).contains(WindowStart::WSHD) {
            return None;
        }
        Some((
            ShadowSize::from_low_bits(self.shadow),
            ShadowSize::from_low_bits(self.shadow >> 2),
        ))
    }
}
