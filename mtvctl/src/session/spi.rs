//! An SPI device, real or simulated.

use std::fmt::Display;

use embedded_hal::spi::{ErrorType, Operation, SpiDevice};

use super::error::PortError;

type Transaction = dyn FnMut(&mut [Operation<'_, u8>]) -> Result<(), PortError>;

pub(crate) struct SpiPort(Box<Transaction>);

impl SpiPort {
    pub(super) fn new(mut device: impl SpiDevice<Error: Display> + 'static) -> Self {
        Self(Box::new(move |operations| {
            device.transaction(operations).map_err(PortError::other)
        }))
    }
}

impl ErrorType for SpiPort {
    type Error = PortError;
}

impl SpiDevice for SpiPort {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), PortError> {
        (self.0)(operations)
    }
}
