//! The byte-level behaviour of a chip on an I²C bus.

use std::time::Duration;

use super::I2cLimits;
use crate::Board;

/// Which way the bytes of a message go, as the host sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// To the target.
    Write,
    /// From the target.
    Read,
}

/// A target's answer to an address or a written byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ack {
    /// It pulls SDA low.
    Acknowledge,
    /// It leaves SDA high.
    Refuse,
}

impl Ack {
    /// Acknowledges if `accepted`.
    #[must_use]
    pub fn when(accepted: bool) -> Self {
        if accepted {
            Self::Acknowledge
        } else {
            Self::Refuse
        }
    }
}

/// What a chip does with the bytes on an I²C bus.
///
/// [`I2cBus::attach`](super::I2cBus::attach) supplies the pins: it decodes the wires, checks their
/// timing and drives the answers. Implement this to put your own firmware's target side on a
/// simulated bus. The methods run inside the simulator, so they must use `board` and not a
/// [`Sim`](crate::Sim) or anything made from one.
pub trait I2cTarget {
    /// The name that its violations carry.
    fn name(&self) -> &'static str;

    /// The timing that it needs, asked at each START. It applies whoever is addressed.
    fn limits(&self) -> I2cLimits {
        I2cLimits::STANDARD_MODE
    }

    /// A START or repeated START, whoever it turns out to be for.
    fn start(&mut self, _board: &mut Board) {}

    /// The 7-bit address after a START. A target that refuses hears no bytes until the next one.
    fn address(&mut self, board: &mut Board, address: u8, direction: Direction) -> Ack;

    /// A byte from the host, at the fall of its eighth clock.
    fn write(&mut self, board: &mut Board, byte: u8) -> Ack;

    /// The next byte for the host. It is asked for only if the host acknowledged the one before.
    fn read(&mut self, board: &mut Board) -> u8;

    /// How long to hold SCL low after the ninth clock of a byte of its own message.
    fn stretch(&mut self, _board: &mut Board) -> Duration {
        Duration::ZERO
    }

    /// A STOP, whoever the transfer was for.
    fn stop(&mut self, _board: &mut Board) {}
}
