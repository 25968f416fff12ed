//! What can go wrong.

use core::fmt::{self, Write};

/// A driver call failed.
///
/// [`RangeError`] and [`DrawError`] convert into it, so one function can use `?` on positions,
/// drawing and bus calls alike.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// The bus failed. The chip may have taken the first part of the transfer.
    Bus(E),
    /// A value is outside what the chip takes. Nothing was sent.
    Range(RangeError),
    /// Text could not be turned into glyphs. Nothing was sent.
    Draw(DrawError),
    /// The driver of a [`SharedPwmOutput`](crate::SharedPwmOutput) was borrowed. Nothing was sent.
    Borrowed,
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "the write to the MTV121 failed: {error:?}"),
            Self::Range(error) => error.fmt(f),
            Self::Draw(error) => error.fmt(f),
            Self::Borrowed => f.write_str("the driver is borrowed; end that borrow first"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}

impl<E> From<RangeError> for Error<E> {
    fn from(error: RangeError) -> Self {
        Self::Range(error)
    }
}

impl<E> From<DrawError> for Error<E> {
    fn from(error: DrawError) -> Self {
        Self::Draw(error)
    }
}

/// Which value was out of range.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum RangeError {
    /// A row above 14.
    Row,
    /// A column above 29.
    Column,
    /// A direct write that would run past column 29.
    PastEndOfRow,
    /// A character height outside 18 to 71 lines.
    CharHeight,
    /// A row spacing above 31 lines.
    RowSpacing,
    /// A window shadow that is not 2, 4, 6 or 8.
    ShadowSize,
    /// A PWM channel above 7.
    PwmChannel,
    /// An I²C address outside 0x08 to 0x77.
    Address,
    /// A message limit under 3 bytes.
    MessageLimit,
    /// A budget under 4 bytes.
    Budget,
    /// A video mode in whose picture the chip cannot place the whole display.
    VideoTiming,
    /// A duty above 256 for a [`PwmOutput`](crate::PwmOutput).
    Duty,
}

impl fmt::Display for RangeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Row => "the row must be 0 to 14",
            Self::Column => "the column must be 0 to 29",
            Self::PastEndOfRow => "the write runs past column 29; shorten it or start further left",
            Self::CharHeight => "the character height must be 18 to 71 lines",
            Self::RowSpacing => "the row spacing must be 0 to 31 lines",
            Self::ShadowSize => "a window's shadow must be 2, 4, 6 or 8 dots or lines",
            Self::Duty => "a PWM duty is 0 to 256",
            Self::PwmChannel => "the PWM channel must be 0 to 7",
            Self::Address => {
                "the I²C address must be 7-bit, 0x08 to 0x77; \
                 halve an 8-bit one (the datasheet's 0x7A is 0x3D)"
            }
            Self::MessageLimit => "the message limit must be at least 3 bytes",
            Self::Budget => "the budget must be at least 4 bytes",
            Self::VideoTiming => {
                "the display, at least 360 dots by 270 lines, does not fit in this mode's \
                 picture; check the mode's timings"
            }
        })
    }
}

impl core::error::Error for RangeError {}

/// Text could not be drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum DrawError {
    /// The character map has no glyph for this character, and no replacement.
    MissingGlyph(char),
    /// A value's own formatting code returned an error.
    Format,
    /// A [`Writer`](crate::Writer) was given text after a newline on the last row.
    PastLastRow,
}

impl fmt::Display for DrawError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MissingGlyph(character) => {
                f.write_str("the character map has no glyph for ")?;
                // Not `{character:?}`, which links a panic and 2 KiB of code and Unicode tables.
                if character.is_control() {
                    f.write_str("a control character")?;
                } else {
                    f.write_char('\'')?;
                    f.write_char(*character)?;
                    f.write_char('\'')?;
                }
                write!(
                    f,
                    " (U+{:04X}); add it to the map or choose a replacement",
                    u32::from(*character)
                )
            }
            Self::Format => f.write_str("a value could not be formatted"),
            Self::PastLastRow => f.write_str("the text runs past row 14; start it higher up"),
        }
    }
}

impl core::error::Error for DrawError {}

impl From<DrawError> for fmt::Error {
    fn from(_: DrawError) -> Self {
        Self
    }
}
