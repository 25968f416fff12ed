//! What the driver has learnt about the way to the chip.

use crate::{Memory, MessageLimit, PAGE_SIZE};

/// The longest read. Reads of a whole page have given trouble with a sibling chip.
pub(crate) const WINDOW: usize = 64;

/// What comes between the low address of a Data Read and its bytes. The datasheet allows either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turnaround {
    RepeatedStart,
    /// A second transfer, which every adapter can make.
    Stop,
}

/// An adapter may refuse, cut or split a long message, and need not say so. No length is used for
/// the flash's bytes until one as long has been seen to get through whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Path {
    pub(crate) memory: Memory,
    pub(crate) limit: MessageLimit,
    /// How many bytes the flash takes in a row, when the bus outruns it.
    pub(crate) pace: usize,
    /// The most data bytes that a write has been seen to carry.
    pub(crate) proven_write: usize,
    /// The most bytes that a read has been seen to carry.
    pub(crate) proven_read: usize,
    pub(crate) turnaround: Turnaround,
}

impl Path {
    pub(crate) const UNKNOWN: Self = Self {
        memory: Memory::Mtv312m,
        limit: MessageLimit::NONE,
        pace: PAGE_SIZE,
        proven_write: 0,
        proven_read: 0,
        turnaround: Turnaround::RepeatedStart,
    };

    /// How many of `wanted` data bytes a write may try to carry.
    pub(crate) fn write_length(&self, wanted: usize) -> usize {
        (self.memory).round_down(wanted.min(self.pace).min(self.limit.bytes() - 1))
    }

    pub(crate) fn read_length(&self) -> usize {
        self.memory.round_down(self.limit.bytes().min(WINDOW))
    }

    /// Notes that a message of `length` bytes did not get through. One failure proves nothing, but
    /// more suggest that the adapter cannot carry it.
    pub(crate) fn shorten(&mut self, length: usize, failures: u8) {
        if failures > 1 {
            self.limit = self.limit.min(MessageLimit::below(length));
        }
    }
}
