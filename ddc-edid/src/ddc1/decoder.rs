//! Finding the base block in a stream of bits.

use core::convert::Infallible;

use embedded_hal::digital::PinState;

use crate::edid::block::{self, BLOCK_LEN, Block, HEADER};
use crate::edid::{Manufacturer, Version};
use crate::{Edid, Error};

const BITS_PER_BYTE: u16 = 9;
const HEADER_BITS: u16 = 8 * BITS_PER_BYTE;

/// The header as sent, without its last null bit: 8 zeros, 55 ones and 8 zeros. The null bits
/// leave no room for eight zeros except as one whole byte, so this fixes the byte alignment too.
const HEADER_PATTERN: u128 = ((1 << 55) - 1) << 8;
const HEADER_MASK: u128 = (1 << (HEADER_BITS - 1)) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Hunting,
    /// `bits` counts those of the byte at `index`, starting with the null bit before it.
    Collecting {
        index: u8,
        bits: u8,
        repeats: bool,
    },
    /// A block with a good checksum is in hand, and the header should now come round again.
    Confirming {
        bits: u16,
    },
    Finished,
}

/// Finds the base block in a DDC1 stream, from any starting bit. It does no I/O, so a VSYNC
/// interrupt can feed it.
///
/// A block is accepted once the header comes round again after it, or once it has come twice.
/// That takes one to two passes of 1,152 bits.
#[derive(Clone, Debug)]
pub struct Decoder {
    block: Block,
    history: u128,
    state: State,
    has_block: bool,
    bits_left: u16,
}

impl Decoder {
    /// The most bits that it takes before giving up: six passes.
    pub const MAX_BITS: u16 = 6 * 128 * BITS_PER_BYTE;

    /// A decoder that has seen nothing.
    pub const fn new() -> Self {
        Self {
            block: [0; BLOCK_LEN],
            history: u128::MAX,
            state: State::Hunting,
            has_block: false,
            bits_left: Self::MAX_BITS,
        }
    }

    /// Takes the level of SDA for one VSYNC period. Once it has an answer, it keeps giving it.
    ///
    /// DDC1 carries only the base block: see [`Edid::declared_blocks`] for whether there is more.
    ///
    /// # Errors
    /// `WouldBlock` until it has an answer. Then [`Error::NoEdid`], or [`Error::Damaged`] with the
    /// bytes in [`as_bytes`](Self::as_bytes), or [`Error::Unstable`] if the passes disagree or
    /// there is no telling which of two headers is the real one.
    pub fn push(&mut self, sda: PinState) -> nb::Result<Edid<'_>, Error<Infallible>> {
        if self.step(sda) {
            Ok(verdict(&self.block, self.outcome())?)
        } else {
            Err(nb::Error::WouldBlock)
        }
    }

    /// The block as collected so far.
    pub const fn as_bytes(&self) -> &Block {
        &self.block
    }

    /// Says whether there is an answer.
    pub(super) fn step(&mut self, sda: PinState) -> bool {
        if self.state != State::Finished && self.bits_left > 0 {
            self.bits_left -= 1;
            self.history = (self.history << 1) + u128::from(sda == PinState::High);
            self.state = self.next_state(sda);
            if self.state == State::Finished {
                self.rotate_to_real_header();
            }
        }
        self.state == State::Finished || self.bits_left == 0
    }

    pub(super) fn outcome<E>(&self) -> Result<(), Error<E>> {
        match self.state {
            State::Finished if self.is_ambiguous() => Err(Error::Unstable),
            State::Finished => Ok(()),
            _ if self.has_block => Err(Error::Unstable),
            _ => Err(Error::NoEdid),
        }
    }

    fn next_state(&mut self, sda: PinState) -> State {
        let at_header = self.history & HEADER_MASK == HEADER_PATTERN;
        match self.state {
            State::Collecting { bits: 0, .. } if sda == PinState::Low => State::Hunting,
            State::Collecting {
                index,
                bits: 8,
                repeats,
            } => self.store_byte(index, repeats),
            State::Collecting {
                index,
                bits,
                repeats,
            } => State::Collecting {
                index,
                bits: bits + 1,
                repeats,
            },
            State::Confirming { bits: HEADER_BITS } if at_header => State::Finished,
            State::Confirming {
                bits: bits @ ..HEADER_BITS,
            } if !at_header => State::Confirming { bits: bits + 1 },
            _ if at_header => {
                self.block[..8].copy_from_slice(&HEADER);
                State::Collecting {
                    index: 8,
                    bits: 0,
                    repeats: self.has_block,
                }
            }
            _ => State::Hunting,
        }
    }

    fn store_byte(&mut self, index: u8, mut repeats: bool) -> State {
        let byte = self.history as u8;
        if let Some(slot) = self.block.get_mut(usize::from(index)) {
            repeats &= core::mem::replace(slot, byte) == byte;
        }
        if index < 127 {
            return State::Collecting {
                index: index + 1,
                bits: 0,
                repeats,
            };
        }
        self.has_block = true;
        if repeats {
            State::Finished
        } else if block::is_intact(&self.block) {
            State::Confirming { bits: 1 }
        } else {
            State::Hunting
        }
    }

    /// The data may hold a second header, and a rotated block has the same checksum. What tells
    /// them apart is the fields that follow.
    fn rotate_to_real_header(&mut self) {
        let starts = 0..BLOCK_LEN;
        let best = starts.max_by_key(|&start| self.likeness(start));
        for _ in 0..best.unwrap_or(0) {
            let mut carried = self.block[0];
            for byte in self.block.iter_mut().rev() {
                carried = core::mem::replace(byte, carried);
            }
        }
    }

    fn is_ambiguous(&self) -> bool {
        (1..BLOCK_LEN).any(|start| self.likeness(start) == self.likeness(0))
    }

    /// How much the block looks like an EDID when read from `start`; 0 without a header.
    fn likeness(&self, start: usize) -> u8 {
        let at = |index: usize| {
            self.block
                .get((start + index) % BLOCK_LEN)
                .copied()
                .unwrap_or(0)
        };
        if !(0..HEADER.len()).map(at).eq(HEADER) {
            return 0;
        }
        let version = Version {
            major: at(18),
            minor: at(19),
        };
        let maker = Manufacturer::from_bytes([at(8), at(9)]);
        1 + 2 * u8::from(version.is_known()) + u8::from(maker.is_valid())
    }
}

impl Default for Decoder {
    fn default() -> Self {
        Self::new()
    }
}

pub(super) fn verdict<E>(
    block: &Block,
    outcome: Result<(), Error<E>>,
) -> Result<Edid<'_>, Error<E>> {
    outcome?;
    if !block::is_intact(block) {
        return Err(Error::Damaged {
            block: 0,
            length: BLOCK_LEN,
        });
    }
    Edid::new(block).map_err(|_| Error::NoEdid)
}
