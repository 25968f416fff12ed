//! Counts as frequencies.

use core::num::NonZeroU16;

use crate::{RangeError, Reading};

/// A line rate, as the chip counts it: 64 lines in steps of 4 µs.
///
/// The chip is rated for 15 to 100 kHz. Under 7.8 kHz the count wraps, and nothing shows it.
///
/// ```
/// let rate = mtv003::HRate::from_count(508)?;
/// assert_eq!((rate.hz(), rate.tolerance_hz()), (31_496, 62));
/// # Ok::<(), mtv003::RangeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct HRate(NonZeroU16);

impl HRate {
    /// The count times the frequency in hertz.
    pub(crate) const PRODUCT: u32 = 16_000_000;
    /// All ones is what a counter that overran, or a missing chip, would read as.
    const MAX_COUNT: u16 = 0x7FE;

    /// The rate for which the chip gives `count`.
    ///
    /// # Errors
    ///
    /// A count outside 1 to 2046.
    pub const fn from_count(count: u16) -> Result<Self, RangeError> {
        match Self::reading(count) {
            Reading::Valid(rate) => Ok(rate),
            _ => Err(RangeError::HCount),
        }
    }

    /// The rate that the chip measures for a signal of `hz`, which is rounded to a whole count.
    ///
    /// # Errors
    ///
    /// A frequency under 7,817 Hz or over 16 MHz, which has no count.
    pub const fn from_hz(hz: u32) -> Result<Self, RangeError> {
        Self::from_count(count_at(hz, Self::PRODUCT))
    }

    pub(crate) const fn reading(count: u16) -> Reading<Self> {
        match NonZeroU16::new(count) {
            Some(nonzero) if count <= Self::MAX_COUNT => Reading::Valid(Self(nonzero)),
            _ => Reading::OutOfRange,
        }
    }

    /// The chip's count. A higher rate has a lower count.
    pub const fn count(self) -> u16 {
        self.0.get()
    }

    /// The frequency.
    pub const fn hz(self) -> u32 {
        Self::PRODUCT / self.count() as u32
    }

    /// How far the true frequency may be from [`hz`](Self::hz), the crystal's error aside.
    pub const fn tolerance_hz(self) -> u32 {
        self.hz().div_ceil(self.count() as u32)
    }
}

/// A frame rate (a field rate, if interlaced), as the chip counts it: 4 frames in steps of 256 µs.
///
/// The chip is rated for up to 100 Hz, and its count holds rates down to 30.6 Hz.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct VRate(NonZeroU16);

impl VRate {
    /// The count times the frequency in millihertz.
    pub(crate) const PRODUCT: u32 = 15_625_000;
    pub(crate) const MAX_COUNT: u16 = 0x1FE;

    /// The rate for which the chip gives `count` without wrapping.
    ///
    /// # Errors
    ///
    /// A count outside 1 to 510.
    pub const fn from_count(count: u16) -> Result<Self, RangeError> {
        match Self::reading(count) {
            Reading::Valid(rate) => Ok(rate),
            _ => Err(RangeError::VCount),
        }
    }

    /// The rate that the chip measures for a signal of `millihertz`, which is rounded to a whole
    /// count.
    ///
    /// # Errors
    ///
    /// A frequency under 30.578 Hz or over 15.625 kHz, which has no count.
    pub const fn from_millihertz(millihertz: u32) -> Result<Self, RangeError> {
        Self::from_count(count_at(millihertz, Self::PRODUCT))
    }

    pub(crate) const fn reading(count: u16) -> Reading<Self> {
        match NonZeroU16::new(count) {
            Some(nonzero) if count <= Self::MAX_COUNT => Reading::Valid(Self(nonzero)),
            _ => Reading::OutOfRange,
        }
    }

    /// The chip's count. A higher rate has a lower count.
    pub const fn count(self) -> u16 {
        self.0.get()
    }

    /// The frequency.
    pub const fn millihertz(self) -> u32 {
        Self::PRODUCT / self.count() as u32
    }

    /// How far the true frequency may be from [`millihertz`](Self::millihertz), the crystal's
    /// error aside.
    pub const fn tolerance_millihertz(self) -> u32 {
        self.millihertz().div_ceil(self.count() as u32)
    }
}

/// The count that a counter with this `PRODUCT` reaches at `rate`, up to `u16::MAX`.
pub(crate) const fn count_at(rate: u32, product: u32) -> u16 {
    match product.checked_div(rate) {
        Some(count @ ..=0xFFFF) => count as u16,
        _ => u16::MAX,
    }
}
