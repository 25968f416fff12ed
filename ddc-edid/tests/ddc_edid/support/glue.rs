//! The glue between this crate's traits and the simulator's.

use chip_models::i2c::{I2cController, I2cError, Message};
use embedded_hal::i2c::{ErrorType, Operation};

/// The simulator's controller as an E-DDC bus.
#[derive(Clone)]
pub(crate) struct Adapter(pub(crate) I2cController);

impl ErrorType for Adapter {
    type Error = I2cError;
}

impl embedded_hal::i2c::I2c for Adapter {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), I2cError> {
        embedded_hal::i2c::I2c::transaction(&mut self.0, address, parts)
    }
}

impl embedded_hal_async::i2c::I2c for Adapter {
    async fn transaction(
        &mut self,
        address: u8,
        parts: &mut [Operation<'_>],
    ) -> Result<(), I2cError> {
        embedded_hal_async::i2c::I2c::transaction(&mut self.0, address, parts).await
    }
}

impl ddc_edid::EnhancedDdc for Adapter {
    fn read_segment(&mut self, segment: u8, offset: u8, buffer: &mut [u8]) -> Result<(), I2cError> {
        self.0.transfer(&mut [
            Message::Write(0x30, &[segment]),
            Message::Write(0x50, &[offset]),
            Message::Read(0x50, buffer),
        ])
    }
}

impl ddc_edid::EnhancedDdcAsync for Adapter {
    async fn read_segment(
        &mut self,
        segment: u8,
        offset: u8,
        buffer: &mut [u8],
    ) -> Result<(), I2cError> {
        ddc_edid::EnhancedDdc::read_segment(self, segment, offset, buffer)
    }
}
