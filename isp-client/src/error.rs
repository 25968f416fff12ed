//! What can go wrong.

use core::fmt;

use crate::{Address, Block, Command, MessageLimit};

/// Why an operation on the chip failed, after the driver's own retries.
///
/// The driver has not reset the chip. If the flash may be half written, keep the power on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// The bus kept failing: the chip is not in ISP, stays busy, or is not connected.
    Bus(E),
    /// A value is outside what the chip takes. Nothing was sent.
    Range(RangeError),
    /// Reading the same thing again and again never gave the same answer twice.
    Unsteady,
    /// The chip does not echo this command, or shows no sign of having carried it out.
    Ignored(Command),
    /// The chip's CRC or address shows that a Data Write did not arrive as sent. Any byte of this
    /// page or of the next may be wrong.
    Corrupted {
        /// Where the write should have started.
        address: u16,
    },
    /// Noise turned a change of page into a Data Write, which may have cleared bits of one byte.
    /// This can happen while reading too.
    StrayWrite {
        /// The byte that was hit.
        address: u16,
    },
    /// The flash does not hold what it should.
    Mismatch {
        /// The first byte that differs.
        address: u16,
        /// What it should be.
        expected: u8,
        /// What it reads as.
        found: u8,
    },
    /// The adapter reports an answer, but it is not the echo of a chip in ISP: the firmware is
    /// running, another device has the address, or the adapter hides that nothing is there.
    NotInIsp,
    /// The chip answers, but the adapter does not carry even the shortest message whole. This is
    /// found out before anything is erased. It holds the adapter's error, if it gave one.
    Adapter(Option<E>),
    /// Erasing and programming this block changed nothing that can be read: the flash is protected
    /// against writing or reading.
    Protected(Block),
    /// The chip shows no sign of a font flash, so it may be an MTV312M. This is found out by
    /// reading, before anything is erased.
    NoFont,
}

impl<E> From<RangeError> for Error<E> {
    fn from(error: RangeError) -> Self {
        Self::Range(error)
    }
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "the chip does not answer: {error:?}"),
            Self::Range(error) => error.fmt(f),
            Self::Unsteady => f.write_str("no two reads from the chip agree"),
            Self::Ignored(command) => write!(f, "the chip does not take the {command:?} command"),
            Self::Corrupted { address } => {
                write!(f, "the write at {address:#06x} was corrupted on its way")
            }
            Self::StrayWrite { address } => {
                write!(f, "noise on the bus may have programmed {address:#06x}")
            }
            Self::Mismatch {
                address,
                expected,
                found,
            } => write!(
                f,
                "{address:#06x} reads {found:#04x} and should be {expected:#04x}"
            ),
            Self::NotInIsp => f.write_str("nothing echoes the ISP commands"),
            Self::Adapter(refusal) => {
                let least = MessageLimit::MIN.bytes();
                write!(f, "the adapter does not carry even {least} bytes whole")?;
                match refusal {
                    Some(error) => write!(f, ": {error:?}"),
                    None => f.write_str(", though it reports success"),
                }
            }
            Self::Protected(block) => write!(
                f,
                "the flash is protected: the block at {:#06x} does not read as erased and then as \
                 programmed",
                block.start()
            ),
            Self::NoFont => f.write_str("the chip shows no sign of an MTV230M's font flash"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}

/// Why work with an [`Image`](crate::Image) failed. `E` is the bus's error and `S` the image's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum UpdateError<E, S> {
    /// The chip or the bus failed.
    Chip(Error<E>),
    /// The image could not be read.
    Source(S),
}

impl<E, S> From<Error<E>> for UpdateError<E, S> {
    fn from(error: Error<E>) -> Self {
        Self::Chip(error)
    }
}

impl<E, S> From<RangeError> for UpdateError<E, S> {
    fn from(error: RangeError) -> Self {
        Self::Chip(error.into())
    }
}

impl<E: fmt::Debug, S: fmt::Debug> fmt::Display for UpdateError<E, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Chip(error) => error.fmt(f),
            Self::Source(error) => write!(f, "the image cannot be read: {error:?}"),
        }
    }
}

impl<E: fmt::Debug, S: fmt::Debug> core::error::Error for UpdateError<E, S> {}

/// Which value was out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum RangeError {
    /// This I²C address is odd, or outside 0x08 to 0x76.
    Address(u8),
    /// A message limit under 10 bytes.
    MessageLimit,
    /// Bytes that would pass the end of the flash.
    PastEndOfFlash,
    /// A [`NorFlashImage`](crate::NorFlashImage) that is empty, lies outside its storage, or is not
    /// aligned to the storage's reads.
    StorageRange,
}

impl fmt::Display for RangeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Address(given) => {
                write!(f, "{given:#04x} is not an even address from 0x08 to 0x76")?;
                match [given & !1, given >> 1].map(|data| Address::new(data).map(Address::data)) {
                    [Ok(data), _] => write!(f, "; if it is the command address, use {data:#04x}"),
                    [_, Ok(data)] => write!(f, "; if it is an 8-bit address, use {data:#04x}"),
                    _ => Ok(()),
                }
            }
            Self::MessageLimit => {
                let least = MessageLimit::MIN.bytes();
                write!(f, "the message limit must be at least {least} bytes")
            }
            Self::PastEndOfFlash => f.write_str("the bytes pass the end of the flash"),
            Self::StorageRange => f.write_str(
                "the image must hold bytes, lie inside its storage and be aligned to its reads",
            ),
        }
    }
}

impl core::error::Error for RangeError {}
