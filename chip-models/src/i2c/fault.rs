//! The ways in which a host controller can be limited or go wrong.

use std::fmt;

use embedded_hal::i2c::{self, ErrorKind};

/// A lasting oddity of a real adapter, set with
/// [`I2cController::with_quirk`](super::I2cController::with_quirk).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quirk {
    /// Refuses a message with more bytes than this after its address.
    MessageLimit(usize),
    /// Refuses a message with no bytes.
    NoEmptyMessages,
    /// Refuses a transfer with a read anywhere but last, as a Raspberry Pi does.
    ReadMustBeLast,
    /// Reports a missing acknowledge as this kind. A Raspberry Pi's comes out as `Other`.
    NackReportedAs(ErrorKind),
    /// Puts a repeated START between adjacent operations of one direction, as linux-embedded-hal
    /// does against the trait's contract.
    RestartsEveryOperation,
    /// Carries on while a target holds SCL low.
    IgnoresClockStretching,
    /// Fails with `Bus`, and moves neither wire, if SDA is low when it wants to start.
    NeedsIdleBus,
}

/// Something that goes wrong once, set with [`I2cController::inject`](super::I2cController::inject).
///
/// Bytes are counted from 0 over the whole transfer as it is on the wire, address bytes included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum I2cFault {
    /// The transfer ends early with a STOP and an error. If it has no more than `after_bytes`
    /// bytes, the target takes them all and the host still gets the error.
    Abort {
        /// How many bytes get through.
        after_bytes: usize,
        /// The error that the host gets.
        kind: ErrorKind,
    },
    /// Noise inverts bits of one byte, written or read, and nobody is told.
    Flip {
        /// Which byte.
        byte: usize,
        /// The bits to invert.
        mask: u8,
    },
    /// The host dies or the cable is pulled: both wires float with no STOP, and every transfer fails
    /// until [`I2cController::reconnect`](super::I2cController::reconnect).
    Disconnect {
        /// How many bytes get through.
        after_bytes: usize,
    },
}

/// Why a transfer failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum I2cError {
    /// An address or a byte was not acknowledged. It holds the kind that the adapter reports.
    NotAcknowledged(ErrorKind),
    /// SDA was low when the controller had released it.
    ArbitrationLost,
    /// A wire was held low for longer than the controller waits.
    BusHeld,
    /// A [`Quirk`] forbids the transfer, or an address has more than 7 bits. Nothing was sent.
    Unsupported,
    /// An [`I2cFault::Abort`].
    Injected(ErrorKind),
    /// An [`I2cFault::Disconnect`].
    Disconnected,
}

impl i2c::Error for I2cError {
    fn kind(&self) -> ErrorKind {
        match *self {
            Self::NotAcknowledged(kind) | Self::Injected(kind) => kind,
            Self::ArbitrationLost => ErrorKind::ArbitrationLoss,
            Self::BusHeld => ErrorKind::Bus,
            Self::Unsupported | Self::Disconnected => ErrorKind::Other,
        }
    }
}

impl fmt::Display for I2cError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotAcknowledged(_) => "no acknowledge",
            Self::ArbitrationLost => "something else pulled SDA low",
            Self::BusHeld => "a wire is held low",
            Self::Unsupported => "the adapter cannot send this transfer",
            Self::Injected(_) => "injected bus fault",
            Self::Disconnected => "the bus is disconnected",
        })
    }
}

impl std::error::Error for I2cError {}
