//! The messages that make up a transfer.

use super::Direction;

/// A START or repeated START, a 7-bit address, and the bytes that follow.
#[derive(Debug, PartialEq, Eq)]
pub enum Message<'a> {
    /// Sends the bytes to the address.
    Write(u8, &'a [u8]),
    /// Fills the buffer from the address.
    Read(u8, &'a mut [u8]),
}

impl Message<'_> {
    pub(super) fn parts(&self) -> (u8, Direction, &[u8]) {
        match self {
            Self::Write(address, bytes) => (*address, Direction::Write, bytes),
            Self::Read(address, bytes) => (*address, Direction::Read, bytes),
        }
    }
}

/// A [`Message`] as the host's software saw it, kept by
/// [`I2cController::start_log`](super::I2cController::start_log).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LoggedMessage {
    /// The 7-bit address.
    pub address: u8,
    /// Which way the bytes went.
    pub direction: Direction,
    /// The whole buffer, even if the transfer failed part of the way through.
    pub bytes: Vec<u8>,
}

impl From<&Message<'_>> for LoggedMessage {
    fn from(message: &Message<'_>) -> Self {
        let (address, direction, bytes) = message.parts();
        Self {
            address,
            direction,
            bytes: bytes.to_vec(),
        }
    }
}
