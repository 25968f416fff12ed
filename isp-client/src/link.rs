//! What the driver has found out about the adapter and the chip: message lengths and address forms.

use crate::protocol::harmless_start;
use crate::{Command, Memory, MessageLimit, Status};

/// The longest read. Reads of a whole page have given trouble with a sibling chip.
pub(crate) const WINDOW: usize = 64;

/// What comes between the low address of a Data Read and its bytes. The datasheet allows either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turnaround {
    RepeatedStart,
    /// A second transfer, which every adapter can make.
    Stop,
}

/// Where the seven bits of a font's low address stand in their byte. The datasheet fits either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FontAddress {
    /// In bits 7 to 1.
    Shifted,
    /// In bits 6 to 0.
    Unshifted,
}

impl FontAddress {
    /// The form in which reading one word from the even address `sent` leaves `echoed`. The eighth
    /// bit of the echo may be anything.
    pub(crate) fn after_one_word(sent: u8, echoed: u8) -> Option<Self> {
        if echoed & 0xFE == sent + 2 {
            Some(Self::Shifted)
        } else {
            (echoed & 0x7F == sent + 1).then_some(Self::Unshifted)
        }
    }
}

/// An adapter may refuse, cut or split a long message, and need not say so. No length is used for
/// the flash's bytes until one as long has been seen to get through whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) memory: Memory,
    pub(crate) limit: MessageLimit,
    /// How many bytes the flash takes in a row, when the bus is faster than it can program.
    pub(crate) max_burst: usize,
    /// The most data bytes that a write has been seen to carry.
    pub(crate) tested_write: usize,
    /// The most bytes that a read has been seen to carry.
    pub(crate) tested_read: usize,
    pub(crate) turnaround: Turnaround,
    /// `None` for code, and for a font until the form has been detected.
    pub(crate) font_address: Option<FontAddress>,
}

impl Link {
    pub(crate) const fn untested(memory: Memory, limit: MessageLimit) -> Self {
        Self {
            memory,
            limit,
            max_burst: memory.run_size(),
            tested_write: 0,
            tested_read: 0,
            turnaround: Turnaround::RepeatedStart,
            font_address: None,
        }
    }

    /// The low address, as the chip counts, of the word that holds the byte at `offset` in a page.
    pub(crate) const fn low_address(&self, offset: u8) -> u8 {
        match self.font_address {
            None => offset,
            Some(FontAddress::Shifted) => offset & !1,
            Some(FontAddress::Unshifted) => offset >> 1,
        }
    }

    /// The reverse of [`low_address`](Self::low_address).
    pub(crate) const fn offset(&self, low_address: u8) -> u8 {
        match self.font_address {
            None => low_address,
            Some(FontAddress::Shifted) => low_address & !1,
            Some(FontAddress::Unshifted) => low_address << 1,
        }
    }

    /// Where to start a transfer that must reach `offset`. See [`harmless_start`]. In a font, that
    /// is always in the same glyph.
    pub(crate) const fn harmless_start(&self, offset: u8) -> u8 {
        self.offset(harmless_start(self.low_address(offset)))
    }

    /// The byte that a change of page programs if it reaches the data address by mistake.
    pub(crate) const fn stray_write_offset(&self) -> u8 {
        self.offset(self.memory.command_byte(Command::Program))
    }

    /// A Command Read, with its low address as an offset in the page.
    pub(crate) const fn status(&self, [command, page, low, crc_high, crc_low]: [u8; 5]) -> Status {
        Status::from_bytes([
            self.memory.echo(command),
            self.memory.page(page),
            self.offset(low),
            crc_high,
            crc_low,
        ])
    }

    /// How many of `wanted` data bytes a write may try to carry.
    pub(crate) fn write_length(&self, wanted: usize) -> usize {
        (self.memory).round_down(wanted.min(self.max_burst).min(self.limit.bytes() - 1))
    }

    pub(crate) fn read_length(&self) -> usize {
        self.memory
            .round_down(self.limit.bytes().min(WINDOW).min(self.memory.run_size()))
    }

    /// Lowers the limit after a message of `length` bytes failed more than once. One failure may be
    /// noise, but more suggest that the adapter cannot carry it.
    pub(crate) fn shorten(&mut self, length: usize, failures: u8) {
        if failures > 1 {
            self.limit = self.limit.min(MessageLimit::below(length));
        }
    }
}
