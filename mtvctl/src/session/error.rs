//! The error of every port.

use std::fmt;

use embedded_hal::{digital, i2c, spi};

/// A failed transfer, already put into words that name the cause and the next step.
/// embedded-hal promises only `Debug` of a bus error, so that is what a driver's message shows.
#[derive(Clone, derive_more::Display, derive_more::Debug)]
#[display("{message}")]
#[debug("{message}")]
pub(crate) struct PortError {
    /// `None` if the adapter refused to make the transfer.
    kind: Option<i2c::ErrorKind>,
    message: String,
}

impl PortError {
    pub(super) fn new(kind: i2c::ErrorKind, message: String) -> Self {
        let kind = Some(kind);
        Self { kind, message }
    }

    pub(super) fn refusal(message: String) -> Self {
        let kind = None;
        Self { kind, message }
    }

    pub(super) fn other(error: impl fmt::Display) -> Self {
        Self::new(i2c::ErrorKind::Other, error.to_string())
    }

    pub(crate) fn is_refusal(&self) -> bool {
        self.kind.is_none()
    }

    /// Whether a wire was low when the host had let it go.
    pub(crate) fn is_contention(&self) -> bool {
        matches!(
            self.kind,
            Some(i2c::ErrorKind::ArbitrationLoss | i2c::ErrorKind::Bus)
        )
    }

    /// The message without its next step.
    pub(crate) fn cause(&self) -> String {
        crate::ui::cause_and_next_step(&self.message).0.to_owned()
    }

    pub(crate) fn is_silence(&self) -> bool {
        matches!(self.kind, Some(i2c::ErrorKind::NoAcknowledge(_)))
    }
}

impl std::error::Error for PortError {}

impl i2c::Error for PortError {
    fn kind(&self) -> i2c::ErrorKind {
        self.kind.unwrap_or(i2c::ErrorKind::Other)
    }
}

impl spi::Error for PortError {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl digital::Error for PortError {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}
