//! The timing of the HBLANK and VBLANK pulses.

use core::time::Duration;

use crate::{RangeError, clock::saturating_nanos};

const BYPASS: u8 = 0x80;

/// The 64 evenly spaced times that a blanking register selects.
struct Scale {
    first_ns: u32,
    step_ns: u32,
}

impl Scale {
    const LAST_STEP: u8 = 63;

    const fn nearest_step(&self, ns: u32) -> Option<u8> {
        if ns < self.first_ns || ns > self.nanos(Self::LAST_STEP) {
            return None;
        }
        Some(((ns - self.first_ns + self.step_ns / 2) / self.step_ns) as u8)
    }

    const fn nanos(&self, step: u8) -> u32 {
        self.first_ns + step as u32 * self.step_ns
    }
}

/// The delay or the width of the HBLANK pulse. The default is 750 ns, as after a reset.
///
/// ```
/// use core::time::Duration;
/// use mtv003::HBlankTime;
///
/// let width = HBlankTime::new(Duration::from_nanos(3_100))?;
/// assert_eq!(width.duration(), Some(Duration::from_nanos(3_000)));
/// assert!(HBlankTime::new(Duration::from_micros(17)).is_err());
/// # Ok::<(), mtv003::RangeError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct HBlankTime(u8);

impl HBlankTime {
    /// Horizontal sync goes straight to the output.
    pub const BYPASS: Self = Self(BYPASS);
    /// As short as the chip can make it: about 300 ns.
    pub const MINIMUM: Self = Self(0x40);

    const MINIMUM_NS: u32 = 300;
    const SCALE: Scale = Scale {
        first_ns: 750,
        step_ns: 250,
    };

    /// The 250 ns step nearest to `time`. Exactly 300 ns gives [`MINIMUM`](Self::MINIMUM).
    ///
    /// # Errors
    ///
    /// Any other time outside 750 ns to 16.5 µs.
    pub const fn new(time: Duration) -> Result<Self, RangeError> {
        let ns = saturating_nanos(time);
        match Self::SCALE.nearest_step(ns) {
            Some(step) => Ok(Self(step)),
            None if ns == Self::MINIMUM_NS => Ok(Self::MINIMUM),
            None => Err(RangeError::HBlankTime),
        }
    }

    /// The typical time, or `None` for [`BYPASS`](Self::BYPASS).
    pub const fn duration(self) -> Option<Duration> {
        match self {
            Self::BYPASS => None,
            Self::MINIMUM => Some(Duration::new(0, Self::MINIMUM_NS)),
            Self(step) => Some(Duration::new(0, Self::SCALE.nanos(step))),
        }
    }

    pub(crate) const fn bits(self) -> u8 {
        self.0
    }
}

/// The width of the VBLANK pulse. The default is [`MINIMUM`](Self::MINIMUM), as after a reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct VBlankWidth(u8);

impl VBlankWidth {
    /// Vertical sync goes straight to the output.
    pub const BYPASS: Self = Self(BYPASS);
    /// As short as the chip can make it: about 8 µs.
    pub const MINIMUM: Self = Self(0);

    const SCALE: Scale = Scale {
        first_ns: 8_000,
        step_ns: 16_000,
    };

    /// The width nearest to `time`, out of 8 µs, 24 µs and so on in steps of 16 µs.
    ///
    /// # Errors
    ///
    /// A time outside 8 µs to 1016 µs.
    pub const fn new(time: Duration) -> Result<Self, RangeError> {
        match Self::SCALE.nearest_step(saturating_nanos(time)) {
            Some(step) => Ok(Self(step)),
            None => Err(RangeError::VBlankWidth),
        }
    }

    /// The typical width, or `None` for [`BYPASS`](Self::BYPASS).
    pub const fn duration(self) -> Option<Duration> {
        match self {
            Self::BYPASS => None,
            Self(step) => Some(Duration::new(0, Self::SCALE.nanos(step))),
        }
    }

    pub(crate) const fn bits(self) -> u8 {
        self.0
    }
}

impl TryFrom<Duration> for HBlankTime {
    type Error = RangeError;

    fn try_from(time: Duration) -> Result<Self, RangeError> {
        Self::new(time)
    }
}

impl TryFrom<Duration> for VBlankWidth {
    type Error = RangeError;

    fn try_from(time: Duration) -> Result<Self, RangeError> {
        Self::new(time)
    }
}
