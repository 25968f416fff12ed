//! An I²C bus, real or simulated.

use chip_models::i2c::{I2cController, Message};
use ddc_edid::{EDID_ADDRESS, EnhancedDdc, SEGMENT_ADDRESS};
use embedded_hal::i2c::{Error, ErrorType, I2c, Operation};

use super::PortError;

/// Something that sends messages to any addresses with no STOP between them.
pub(crate) trait I2cBackend {
    fn transfer(&mut self, messages: &mut [Message<'_>]) -> Result<(), PortError>;
}

impl I2cBackend for I2cController {
    fn transfer(&mut self, messages: &mut [Message<'_>]) -> Result<(), PortError> {
        I2cController::transfer(self, messages)
            .map_err(|error| PortError::new(error.kind(), format!("{error} on the simulated bus")))
    }
}

pub(crate) struct I2cPort(Box<dyn I2cBackend>);

impl I2cPort {
    pub(crate) fn new(backend: impl I2cBackend + 'static) -> Self {
        Self(Box::new(backend))
    }
}

impl ErrorType for I2cPort {
    type Error = PortError;
}

impl I2c for I2cPort {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), PortError> {
        chip_models::i2c::with_messages(address, operations, |messages| self.0.transfer(messages))
    }
}

impl EnhancedDdc for I2cPort {
    fn read_segment(
        &mut self,
        segment: u8,
        offset: u8,
        buffer: &mut [u8],
    ) -> Result<(), PortError> {
        self.0.transfer(&mut [
            Message::Write(SEGMENT_ADDRESS, &[segment]),
            Message::Write(EDID_ADDRESS, &[offset]),
            Message::Read(EDID_ADDRESS, buffer),
        ])
    }
}
