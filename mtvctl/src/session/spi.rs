//! An SPI device, real or simulated.

use std::fmt::Display;

use embedded_hal::spi::{ErrorType, Operation, SpiDevice};

use super::PortError;

type Transaction = dyn FnMut(&mut [Operation<'_, u8>]) -> Result<(), PortError>;

pub(crate) struct SpiPort(Box<Transaction>);

impl SpiPort {
    /// `name` is what an error calls the device.
    pub(crate) fn new(mut device: impl SpiDevice<Error: Display> + 'static, name: &str) -> Self {
        let name = name.to_owned();
        Self(Box::new(move |operations| {
            device.transaction(operations).map_err(|error| {
                PortError::other(format!(
                    "an SPI transfer on {name} failed ({error}); check that the device is still \
                     there, and that it supports this mode and length"
                ))
            })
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
