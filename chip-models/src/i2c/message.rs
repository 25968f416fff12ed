//! The messages that make up a transfer.

use embedded_hal::i2c::Operation;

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
    pub(super) fn reborrow(&mut self) -> Message<'_> {
        match self {
            Self::Write(address, bytes) => Message::Write(*address, bytes),
            Self::Read(address, buffer) => Message::Read(*address, buffer),
        }
    }

    /// Its first `length` bytes and the rest, as two messages.
    pub(super) fn split_at(self, length: usize) -> (Self, Self) {
        match self {
            Self::Write(address, bytes) => {
                let (first, rest) = bytes.split_at(length);
                (Self::Write(address, first), Self::Write(address, rest))
            }
            Self::Read(address, buffer) => {
                let (first, rest) = buffer.split_at_mut(length);
                (Self::Read(address, first), Self::Read(address, rest))
            }
        }
    }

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

/// Turns an `I2c` transaction into messages for `transfer`, joining adjacent operations of one
/// direction as the trait's contract demands. Use it to build an `I2c` on anything that sends
/// messages.
pub fn with_messages<T>(
    address: u8,
    operations: &mut [Operation<'_>],
    transfer: impl FnOnce(&mut [Message<'_>]) -> T,
) -> T {
    let mut groups: Vec<_> = operations
        .chunk_by_mut(|a, b| std::mem::discriminant(a) == std::mem::discriminant(b))
        .collect();
    let mut buffers: Vec<Vec<u8>> = groups.iter().map(|group| joined(group)).collect();
    let mut messages: Vec<_> = (groups.iter().zip(&mut buffers))
        .map(|(group, buffer)| match group[0] {
            Operation::Write(_) => Message::Write(address, buffer),
            Operation::Read(_) => Message::Read(address, buffer),
        })
        .collect();
    let result = transfer(&mut messages);
    for (group, buffer) in groups.iter_mut().zip(&buffers) {
        scatter(buffer, group);
    }
    result
}

fn joined(operations: &[Operation<'_>]) -> Vec<u8> {
    let parts = operations.iter().flat_map(|operation| match operation {
        Operation::Write(bytes) => &**bytes,
        Operation::Read(bytes) => &**bytes,
    });
    parts.copied().collect()
}

fn scatter(mut received: &[u8], operations: &mut [Operation<'_>]) {
    for operation in operations {
        if let Operation::Read(buffer) = operation {
            let (part, rest) = received.split_at(buffer.len());
            buffer.copy_from_slice(part);
            received = rest;
        }
    }
}
