//! Linux's devices as ports.

use std::path::Path;

use anyhow::Result;
use ddc_edid::EnhancedDdc;
use embedded_hal::i2c::{Error as _, I2c, Operation};
use embedded_hal::spi::Mode;
use mtv_linux::{Cause, I2cBus, Line, Spi};

use super::error::PortError;
use super::i2c::{I2cBackend, I2cPort};
use super::pin::{PinMode, PinPort};
use super::spi::SpiPort;

pub(super) fn open_i2c(path: &Path) -> Result<I2cPort> {
    Ok(I2cPort::new(I2cBus::open(path)?))
}

pub(crate) fn open_spi(path: &Path, mode: Mode, hz: u32) -> Result<SpiPort> {
    Ok(SpiPort::new(Spi::open(path, mode, hz)?))
}

pub(crate) fn open_pin(chip: &Path, line: u32, mode: PinMode) -> Result<PinPort> {
    Ok(PinPort::new(match mode {
        PinMode::PushPull(level) => Line::output(chip, line, level)?,
        PinMode::OpenDrain => Line::open_drain(chip, line)?,
        PinMode::PulledUp => Line::pulled_up_input(chip, line)?,
    }))
}

impl From<mtv_linux::Error> for PortError {
    fn from(error: mtv_linux::Error) -> Self {
        match error.cause() {
            Cause::Refused => Self::refusal(error.to_string()),
            _ => Self::new(error.kind(), error.to_string()),
        }
    }
}

impl I2cBackend for I2cBus {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), PortError> {
        Ok(I2c::transaction(self, address, parts)?)
    }

    fn read_segment(
        &mut self,
        segment: u8,
        offset: u8,
        buffer: &mut [u8],
    ) -> Result<(), PortError> {
        Ok(EnhancedDdc::read_segment(self, segment, offset, buffer)?)
    }

    fn lock(&mut self) -> Result<(), PortError> {
        Ok(I2cBus::lock(self)?)
    }

    fn unlock(&mut self) {
        I2cBus::unlock(self);
    }
}
