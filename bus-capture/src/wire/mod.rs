//! From changes to transfers.

pub(crate) mod ddc1;
pub(crate) mod i2c;
mod serial;

use std::time::Duration;

pub use ddc1::Ddc1Run;
pub use i2c::{Byte, Ending, Message};
pub use serial::{Access, Frame};

use crate::signal::Nanos;
use crate::{Bus, Change};

/// No transfer is kept beyond this many bytes, twice the largest flash, so that memory is bounded.
const MOST_BYTES: usize = 128 << 10;

/// Which way the bytes go, as the host sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// To the chip.
    Write,
    /// From the chip.
    Read,
}

/// What happened on a bus.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transfer {
    /// On [`Bus::I2c`].
    I2c(Message),
    /// On [`Bus::Ddc1`].
    Ddc1(Ddc1Run),
    /// On [`Bus::ThreeWire`].
    ThreeWire(Access),
    /// On [`Bus::Spi`] or [`Bus::OtherSpi`].
    Spi(Frame),
    /// Clock pulses that do not form a transfer.
    Fragment(Fragment),
}

impl Transfer {
    /// When it began.
    #[must_use]
    pub const fn start(&self) -> Duration {
        match self {
            Self::I2c(Message { start, .. })
            | Self::Ddc1(Ddc1Run { start, .. })
            | Self::ThreeWire(Access { start, .. })
            | Self::Spi(Frame { start, .. })
            | Self::Fragment(Fragment { start, .. }) => *start,
        }
    }
}

/// Clock pulses that do not form a transfer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fragment {
    /// When they began.
    pub start: Duration,
    /// How many there were.
    pub clocks: usize,
    /// Whether their start or end is missing, as at each end of a capture. If not, they are malformed.
    pub is_cut: bool,
}

pub(crate) enum Decoder {
    I2c(i2c::Decoder),
    Ddc1(ddc1::Decoder),
    Serial(serial::Decoder),
}

impl Decoder {
    /// `glitch` is the longest pulse that counts as a glitch on this bus.
    pub(crate) fn new(bus: Bus, others: &[Bus], glitch: Nanos) -> Self {
        match bus {
            Bus::I2c { scl, sda } => Self::I2c(i2c::Decoder::new(scl, sda)),
            Bus::Ddc1 { vsync, sda } => {
                let scl = others.iter().find_map(|other| match *other {
                    Bus::I2c { scl, sda: shared } if shared == sda => Some(scl),
                    _ => None,
                });
                Self::Ddc1(ddc1::Decoder::new(vsync, sda, scl))
            }
            Bus::ThreeWire(wires) => {
                Self::Serial(serial::Decoder::new(wires, serial::Word::Access, glitch))
            }
            Bus::Spi(wires) | Bus::OtherSpi(wires) => {
                Self::Serial(serial::Decoder::new(wires, serial::Word::Byte, glitch))
            }
        }
    }

    #[inline]
    pub(crate) fn step(&mut self, change: Change, take: &mut impl FnMut(Transfer)) {
        match self {
            Self::I2c(decoder) => decoder.step(change, take),
            Self::Ddc1(decoder) => decoder.step(change).into_iter().for_each(take),
            Self::Serial(decoder) => decoder.step(change, take),
        }
    }

    pub(crate) fn finish(&mut self, end: Nanos) -> Option<Transfer> {
        match self {
            Self::I2c(decoder) => decoder.close(end, Ending::Cut),
            Self::Ddc1(decoder) => decoder.finish(),
            Self::Serial(decoder) => decoder.close(),
        }
    }
}
