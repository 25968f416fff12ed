//! What can go wrong.

use core::fmt;

/// A failed call to the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// A pin or the SPI device failed. A write may or may not have arrived: repeat it.
    Bus(E),
    /// The counts were still running when the caller's time-out ended.
    Timeout,
    /// There is no measurement to poll: none was started, it has ended, or a reset stopped it.
    NotStarted,
    /// The V count was ready sooner than its own four frames allow, or the clock went backwards.
    ///
    /// A missing chip looks like this, because DIO then reads as all ones. So does a
    /// [`Clock`](crate::Clock) that is stopped or does not count microseconds.
    Implausible,
    /// A [`DacOutput`](crate::DacOutput) was given a duty above 256. Nothing was sent.
    Duty,
    /// The driver of a [`SharedDacOutput`](crate::SharedDacOutput) was borrowed. Nothing was sent.
    Borrowed,
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "the bus to the MTV003 failed: {error:?}"),
            Self::Timeout => f.write_str("the sync counts did not finish in time; allow 250 ms"),
            Self::NotStarted => f.write_str("no measurement is running; start one first"),
            Self::Implausible => f.write_str(
                "the V count disagrees with the time it took; check the MTV003's power and \
                 wiring, the crystal setting and the host's clock",
            ),
            Self::Duty => f.write_str("a DAC's duty is 0 to 256"),
            Self::Borrowed => f.write_str("the driver is borrowed; end that borrow first"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}

/// A value that the chip cannot hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum RangeError {
    /// Not an [`HBlankTime`](crate::HBlankTime).
    HBlankTime,
    /// Not a [`VBlankWidth`](crate::VBlankWidth).
    VBlankWidth,
    /// Not the count of an [`HRate`](crate::HRate).
    HCount,
    /// Not the count of a [`VRate`](crate::VRate).
    VCount,
}

impl fmt::Display for RangeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::HBlankTime => "an HBLANK delay or width is 300 ns, or 750 ns to 16.5 µs",
            Self::VBlankWidth => "a VBLANK width is 8 µs to 1016 µs",
            Self::HCount => "an H count is 1 to 2046",
            Self::VCount => "a V count is 1 to 510",
        })
    }
}

impl core::error::Error for RangeError {}
