//! The error of every port.

use std::fmt;

use embedded_hal::{digital, i2c, spi};

/// A failed transfer, already put into words that name the cause and the next step.
#[derive(Clone)]
pub(crate) struct PortError {
    kind: i2c::ErrorKind,
    message: String,
}

impl PortError {
    pub(crate) fn new(kind: i2c::ErrorKind, message: String) -> Self {
        Self { kind, message }
    }

    pub(crate) fn other(message: String) -> Self {
        Self::new(i2c::ErrorKind::Other, message)
    }
}

impl fmt::Display for PortError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// embedded-hal promises only `Debug` of a bus error, so that is what a driver's message shows.
impl fmt::Debug for PortError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for PortError {}

impl i2c::Error for PortError {
    fn kind(&self) -> i2c::ErrorKind {
        self.kind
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
