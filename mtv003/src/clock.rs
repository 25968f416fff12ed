//! The chip's time base and the host's.

use core::time::Duration;

/// The crystal or external clock on X1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Crystal {
    /// 8 MHz, which the chip assumes after power-on and after a reset.
    #[default]
    Mhz8 = 0,
    /// 4 MHz.
    Mhz4 = 1,
}

impl Crystal {
    /// The clock register: CLK4M in bit 0, and never TEST.
    pub(crate) const fn bits(self) -> u8 {
        self as u8
    }

    /// How long to allow for a start-up that takes `ns` with 8 MHz.
    ///
    /// CLK4M is clear while the chip starts, so with 4 MHz its logic runs at half speed.
    pub(crate) const fn start_up_ns(self, ns: u32) -> u32 {
        match self {
            Self::Mhz8 => ns,
            Self::Mhz4 => ns * 2,
        }
    }
}

/// Real time on the host, by which a V count that wrapped is told from a good one.
///
/// A delay cannot do this job: it may oversleep by any amount, and it knows nothing of the time
/// between two polls. Any `FnMut() -> u64` that returns microseconds is a clock:
///
/// ```
/// let boot = std::time::Instant::now();
/// let mut clock = || boot.elapsed().as_micros() as u64;
/// # let _: &mut dyn mtv003::Clock = &mut clock;
/// ```
///
/// The clock must keep counting while the caller sleeps or is pre-empted, be within 5% of the
/// true rate, and advance in steps of 10 ms or less. Use the same one throughout a measurement.
pub trait Clock {
    /// Microseconds since any fixed moment.
    fn now_micros(&mut self) -> u64;
}

impl<F: FnMut() -> u64> Clock for F {
    fn now_micros(&mut self) -> u64 {
        self()
    }
}

/// Far longer than anything that the chip does, and it fits 32 bits.
pub(crate) const LONGEST_NS: u32 = 4_000_000_000;

/// `duration` in nanoseconds, up to [`LONGEST_NS`], with no wide arithmetic.
pub(crate) const fn saturating_nanos(duration: Duration) -> u32 {
    match duration.as_secs() {
        seconds @ 0..4 => seconds as u32 * 1_000_000_000 + duration.subsec_nanos(),
        _ => LONGEST_NS,
    }
}
