//! An I²C master on two open-drain pins, which can do E-DDC.

mod error;
mod transfer;
mod wire;

use core::time::Duration;

pub use error::BitBangError;

use crate::RangeError;

/// The rate of SCL. Slow pins and clock stretching only ever lower it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ClockRate {
    hold_ns: u32,
    setup_ns: u32,
    high_ns: u32,
}

impl ClockRate {
    /// 100 kHz, the most that DDC allows.
    pub const STANDARD: Self = Self::from_period(10_000);

    /// Takes the rate in hertz.
    ///
    /// # Errors
    /// The rate is not from 1 kHz to 400 kHz.
    pub const fn new(hz: u32) -> Result<Self, RangeError> {
        match hz {
            1000..=400_000 => Ok(Self::from_period(1_000_000_000u32.div_ceil(hz))),
            _ => Err(RangeError::ClockRate),
        }
    }

    /// The rate in hertz, after its period was rounded up to a whole nanosecond.
    #[must_use]
    pub const fn hz(self) -> u32 {
        crate::limits::hertz(self.hold_ns + self.setup_ns + self.high_ns)
    }

    /// A high phase of 48% meets the limits of both standard mode and fast mode.
    const fn from_period(period_ns: u32) -> Self {
        let high_ns = period_ns * 12 / 25;
        let hold_ns = period_ns / 8;
        Self {
            hold_ns,
            setup_ns: period_ns - high_ns - hold_ns,
            high_ns,
        }
    }
}

impl TryFrom<u32> for ClockRate {
    type Error = RangeError;

    fn try_from(hz: u32) -> Result<Self, RangeError> {
        Self::new(hz)
    }
}

impl Default for ClockRate {
    fn default() -> Self {
        Self::STANDARD
    }
}

/// A bit-banged I²C master: an embedded-hal `I2c`, and an [`EnhancedDdc`](crate::EnhancedDdc).
///
/// Both pins must be open-drain with a pull-up, and readable: high means released. It waits for a
/// target that stretches the clock, and clocks a stuck data line free before each transfer. That
/// also clears up after a cancelled transfer. It must be the only master on the bus.
#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(feature = "async", r#"cfg_attr(docsrs, doc(cfg(feature = "async")))"#)
)]
#[derive(Debug)]
pub struct BitBang<Scl, Sda, D> {
    scl: Scl,
    sda: Sda,
    delay: D,
    clock: ClockRate,
    stretch_limit_ns: u32,
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<Scl, Sda, D> BitBang<Scl, Sda, D> {
    /// A master at 100 kHz that waits up to 50 ms for a stretched clock. It does no I/O.
    pub const fn new(scl: Scl, sda: Sda, delay: D) -> Self {
        Self {
            scl,
            sda,
            delay,
            clock: ClockRate::STANDARD,
            stretch_limit_ns: 50_000_000,
        }
    }

    /// Sets the clock rate.
    #[must_use]
    pub const fn with_clock(mut self, clock: ClockRate) -> Self {
        self.clock = clock;
        self
    }

    /// Sets how long a target may hold SCL low at a time, up to about four seconds.
    #[must_use]
    pub const fn with_stretch_limit(mut self, limit: Duration) -> Self {
        self.stretch_limit_ns = crate::limits::saturating_nanos(limit);
        self
    }

    /// The clock rate.
    pub const fn clock(&self) -> ClockRate {
        self.clock
    }

    /// How long a target may hold SCL low at a time.
    pub const fn stretch_limit(&self) -> Duration {
        Duration::from_nanos(self.stretch_limit_ns as u64)
    }

    /// Gives back SCL, SDA and the delay.
    pub fn release(self) -> (Scl, Sda, D) {
        (self.scl, self.sda, self.delay)
    }
}
