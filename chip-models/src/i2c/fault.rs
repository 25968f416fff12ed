//! The ways in which a host controller can go wrong.

use embedded_hal::i2c::{self, ErrorKind};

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
pub enum I2cError {
    /// An address or a byte was not acknowledged. It holds the kind that the adapter reports.
    #[display("no acknowledge")]
    NotAcknowledged(ErrorKind),
    /// SDA was low when the controller had released it.
    #[display("something else pulled SDA low")]
    ArbitrationLost,
    /// A wire was held low for longer than the controller waits.
    #[display("a wire is held low")]
    BusHeld,
    /// A [`Quirk`](super::Quirk) forbids the transfer, or an address has more than 7 bits. Nothing
    /// was sent.
    #[display("the adapter cannot send this transfer")]
    Unsupported,
    /// An [`I2cFault::Abort`].
    #[display("injected bus fault")]
    Injected(ErrorKind),
    /// An [`I2cFault::Disconnect`].
    #[display("the bus is disconnected")]
    Disconnected,
    /// An [`Overlong::Refused`](super::Overlong::Refused). Nothing was sent.
    #[display("the message is too long for the adapter")]
    TooLong(ErrorKind),
}

impl i2c::Error for I2cError {
    fn kind(&self) -> ErrorKind {
        match *self {
            Self::NotAcknowledged(kind) | Self::Injected(kind) | Self::TooLong(kind) => kind,
            Self::ArbitrationLost => ErrorKind::ArbitrationLoss,
            Self::BusHeld => ErrorKind::Bus,
            Self::Unsupported | Self::Disconnected => ErrorKind::Other,
        }
    }
}

impl std::error::Error for I2cError {}
