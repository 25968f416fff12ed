//! Settings with a range.

use core::fmt;
use core::time::Duration;

/// A value that a constructor refuses. `Display` gives the range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum RangeError {
    /// Not a [`MessageLimit`].
    MessageLimit,
    /// Not a [`ClockRate`](crate::bitbang::ClockRate).
    ClockRate,
    /// Not a [`VsyncRate`](crate::ddc1::VsyncRate).
    VsyncRate,
}

impl fmt::Display for RangeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::MessageLimit => "DDC needs messages of at least 7 bytes",
            Self::ClockRate => "the I2C clock must be from 1 kHz to 400 kHz",
            Self::VsyncRate => "the DDC1 clock must be from 32 Hz to 25 kHz",
        })
    }
}

impl core::error::Error for RangeError {}

/// The most bytes that an adapter carries in one message, after the I²C address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct MessageLimit(u8);

impl MessageLimit {
    /// Room for the longest DDC/CI request, which cannot be split.
    pub const MIN: Self = Self(7);

    /// Room for the longest message that the host uses: one block.
    pub const NONE: Self = Self(128);

    /// Takes the limit in bytes. Anything longer than [`NONE`](Self::NONE) is the same as it.
    ///
    /// # Errors
    /// The limit is under [`MIN`](Self::MIN).
    pub const fn new(bytes: usize) -> Result<Self, RangeError> {
        match bytes {
            ..7 => Err(RangeError::MessageLimit),
            7..128 => Ok(Self(bytes as u8)),
            128.. => Ok(Self::NONE),
        }
    }

    /// The limit in bytes.
    #[must_use]
    pub const fn bytes(self) -> usize {
        self.0 as usize
    }
}

impl TryFrom<usize> for MessageLimit {
    type Error = RangeError;

    fn try_from(bytes: usize) -> Result<Self, RangeError> {
        Self::new(bytes)
    }
}

impl Default for MessageLimit {
    fn default() -> Self {
        Self::NONE
    }
}

pub(crate) const fn saturating_nanos(duration: Duration) -> u32 {
    let whole_seconds = match duration.as_secs() {
        seconds @ ..=4 => seconds as u32 * 1_000_000_000,
        _ => u32::MAX,
    };
    whole_seconds.saturating_add(duration.subsec_nanos())
}

/// The nearest whole rate.
pub(crate) const fn hertz(period_ns: u32) -> u32 {
    match (1_000_000_000 + period_ns / 2).checked_div(period_ns) {
        Some(hz) => hz,
        None => 0,
    }
}
