//! What can go wrong for the host.

use core::fmt;

use crate::ci::ReplyFault;
use crate::edid::Warning;

/// What can go wrong for the host. `E` is the error of the bus, or for DDC1 of the pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// The bus failed, or nothing answered, at every retry.
    Bus(E),
    /// What was read does not start with the EDID header.
    NoEdid,
    /// A block stayed wrong at every retry. The buffer holds the bytes as read.
    Damaged {
        /// The first bad block, counted from 0.
        block: u8,
        /// How many bytes of the buffer were filled.
        length: usize,
    },
    /// The EDID is longer than what could be read. The bytes that were read are sound.
    Incomplete {
        /// How many bytes of the buffer were filled.
        length: usize,
        /// What stopped the read.
        reason: Shortfall<E>,
    },
    /// The buffer cannot hold the base block, or the capabilities string.
    BufferTooSmall,
    /// No two reads of the memory agreed.
    Unstable,
    /// No VSYNC edge came for 100 ms.
    NoVsync,
    /// The EDID to write is damaged. Nothing was written.
    InvalidEdid(Warning),
    /// The device holds neither an EDID nor blank memory. Nothing was written.
    ForeignDevice,
    /// The data does not fit. The memory is as it was.
    TooLarge {
        /// How many bytes can be written.
        capacity: usize,
    },
    /// The memory ignored or refused the write, and is as it was.
    WriteProtected {
        /// The first byte of the block that would not change: 0 or 128.
        offset: u8,
    },
    /// A byte did not take its value. The old contents were put back and verified.
    WriteUndone {
        /// The byte.
        offset: u8,
    },
    /// A byte did not take its value, and the old contents could not be put back.
    WriteFailed {
        /// The byte.
        offset: u8,
    },
    /// The memory could no longer be read during a write, and may hold a mix of old and new bytes.
    /// Holds the bus error, or `None` if the reads only disagreed.
    WriteInterrupted(Option<E>),
    /// The monitor does not support the control or command, and said so, kept sending null
    /// replies, or reported 0 of 0.
    Unsupported,
    /// No DDC/CI reply was usable at any retry.
    Reply(ReplyFault),
    /// The value is over this maximum of the control. It was not sent.
    OverMaximum(u16),
}

/// Why an EDID was not read to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Shortfall<E> {
    /// Blocks past the second need [`read_edid_enhanced`](crate::Ddc::read_edid_enhanced), and an
    /// adapter that can reach two addresses in one transfer.
    NeedsEnhancedDdc,
    /// The buffer is full.
    BufferFull,
    /// The base block came again: the memory wraps around, or ignores the segment pointer.
    Wrapped,
    /// The next block, or the segment pointer, was not acknowledged.
    NoAnswer(E),
}

impl<E> Error<E> {
    /// How many bytes a read left in the buffer, if it still gave an EDID to look at.
    pub const fn bytes_read(&self) -> Option<usize> {
        match self {
            Self::Damaged { length, .. } | Self::Incomplete { length, .. } => Some(*length),
            _ => None,
        }
    }
}

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(
                f,
                "the display does not answer ({error:?}); check its cable and power"
            ),
            Self::NoEdid => f.write_str("no EDID header was found: blank memory, or not a display"),
            Self::Damaged { block, .. } => write!(
                f,
                "EDID block {block} has a wrong checksum or header at every read"
            ),
            Self::Incomplete { length, reason } => {
                write!(f, "the EDID is incomplete after {length} bytes: {reason}")
            }
            Self::BufferTooSmall => f.write_str("the buffer is too small; pass a longer one"),
            Self::Unstable => f.write_str("no two reads agree; check the cable and the pull-ups"),
            Self::NoVsync => f.write_str("VSYNC is not running; start the video, or drive VSYNC"),
            Self::InvalidEdid(damage) => write!(f, "refusing to write an invalid EDID: {damage}"),
            Self::ForeignDevice => f.write_str(
                "the device at 0x50 holds neither an EDID nor blank memory; check the bus",
            ),
            Self::TooLarge { capacity } => {
                write!(
                    f,
                    "the data is too big for the chip, which takes {capacity} bytes"
                )
            }
            Self::WriteProtected { offset: 0 } => {
                f.write_str("nothing changed: turn off the memory's write protection")
            }
            Self::WriteProtected { .. } => f.write_str(
                "nothing changed: bytes 128 to 255 are under write protection, or do not exist",
            ),
            Self::WriteUndone { offset } => write!(
                f,
                "byte {offset:#04x} will not take its value; the old contents are back in place"
            ),
            Self::WriteFailed { offset } => write!(
                f,
                "byte {offset:#04x} will not take its value, and the old contents could not be put \
                 back; write the backup"
            ),
            Self::WriteInterrupted(error) => {
                f.write_str("contact was lost and the memory may be half written")?;
                if let Some(error) = error {
                    write!(f, " ({error:?})")?;
                }
                f.write_str("; check the cable and write again")
            }
            Self::Unsupported => {
                f.write_str("the monitor does not support this control or command")
            }
            Self::Reply(fault) => write!(f, "no usable DDC/CI reply: {fault}"),
            Self::OverMaximum(maximum) => write!(f, "the control goes from 0 to {maximum}"),
        }
    }
}

impl<E: fmt::Debug> fmt::Display for Shortfall<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NeedsEnhancedDdc => f.write_str("the rest needs a bus that can do E-DDC"),
            Self::BufferFull => f.write_str("the buffer is full"),
            Self::Wrapped => f.write_str("the display sends the base block again"),
            Self::NoAnswer(error) => write!(f, "the display does not send the rest ({error:?})"),
        }
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}
