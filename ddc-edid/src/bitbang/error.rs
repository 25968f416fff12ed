//! What can go wrong on the two wires.

use core::fmt;

use embedded_hal::i2c::{self, ErrorKind, NoAcknowledgeSource};

/// What can go wrong in [`BitBang`](super::BitBang). `E` is the pins' error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum BitBangError<E> {
    /// A pin failed.
    Pin(E),
    /// An address or a byte was not acknowledged.
    NoAcknowledge(NoAcknowledgeSource),
    /// SCL stayed low for longer than the stretch limit.
    ClockHeld,
    /// SDA stayed low through nine clocks.
    DataHeld,
    /// Something else pulled SDA low in the middle of a transfer.
    Collision,
    /// The address has more than seven bits.
    InvalidAddress(u8),
}

impl<E: fmt::Debug> i2c::Error for BitBangError<E> {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::NoAcknowledge(source) => ErrorKind::NoAcknowledge(*source),
            Self::ClockHeld | Self::DataHeld => ErrorKind::Bus,
            Self::Collision => ErrorKind::ArbitrationLoss,
            Self::Pin(_) | Self::InvalidAddress(_) => ErrorKind::Other,
        }
    }
}

impl<E: fmt::Debug> fmt::Display for BitBangError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pin(error) => write!(f, "a pin failed ({error:?})"),
            Self::NoAcknowledge(source) => source.fmt(f),
            Self::ClockHeld => {
                f.write_str("SCL stays low; check its pull-up and the target's power")
            }
            Self::DataHeld => {
                f.write_str("SDA stays low; check its pull-up and the target's power")
            }
            Self::Collision => f.write_str("something else pulled SDA low during the transfer"),
            Self::InvalidAddress(address) => write!(
                f,
                "{address:#04x} is not a 7-bit address; did you mean {:#04x}?",
                address / 2
            ),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for BitBangError<E> {}
