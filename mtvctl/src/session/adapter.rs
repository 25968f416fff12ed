//! The simulated I²C adapter.

use chip_models::i2c::{Adapter, I2cController, I2cError, Message};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ddc_edid::{EDID_ADDRESS, SEGMENT_ADDRESS};
use embedded_hal::i2c::{Error as _, ErrorKind, I2c, NoAcknowledgeSource, Operation};

use super::error::PortError;
use super::i2c::I2cBackend;

/// Takes the name of a preset.
pub(super) fn parser() -> impl TypedValueParser<Value = Adapter> {
    let value = |adapter: &Adapter| PossibleValue::new(adapter.name).help(adapter.description);
    PossibleValuesParser::new(Adapter::ALL.iter().map(value)).try_map(|name| {
        let mut presets = Adapter::ALL.iter().copied();
        (presets.find(|adapter| adapter.name.eq_ignore_ascii_case(&name))).ok_or("unknown adapter")
    })
}

impl From<I2cError> for PortError {
    fn from(error: I2cError) -> Self {
        let message = format!("{error} on the simulated bus");
        match error {
            I2cError::Unsupported | I2cError::TooLong(_) => Self::refusal(message),
            // Whatever an adapter calls it, as on Linux.
            I2cError::NotAcknowledged(_) => Self::new(
                ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown),
                message,
            ),
            _ => Self::new(error.kind(), message),
        }
    }
}

impl I2cBackend for I2cController {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), PortError> {
        Ok(I2c::transaction(self, address, parts)?)
    }

    fn read_segment(
        &mut self,
        segment: u8,
        offset: u8,
        buffer: &mut [u8],
    ) -> Result<(), PortError> {
        Ok(self.transfer(&mut [
            Message::Write(SEGMENT_ADDRESS, &[segment]),
            Message::Write(EDID_ADDRESS, &[offset]),
            Message::Read(EDID_ADDRESS, buffer),
        ])?)
    }
}
