//! The glue between this crate's traits and the simulator's.

use std::cell::RefCell;
use std::rc::Rc;

use chip_models::Board;
use chip_models::i2c::{Ack, Direction, I2cBus, I2cController, I2cError, I2cTarget, Message};
use ddc_edid::monitor::{Acknowledge, Responder};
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

/// A responder as a chip on a simulated bus.
pub(crate) struct Target<R>(pub(crate) R);

pub(crate) fn attach<R: Responder + 'static>(bus: &I2cBus, responder: R) -> Rc<RefCell<Target<R>>> {
    let target = Rc::new(RefCell::new(Target(responder)));
    bus.attach(target.clone());
    target
}

impl<R: Responder> I2cTarget for Target<R> {
    fn name(&self) -> &'static str {
        "responder"
    }

    fn address(&mut self, _: &mut Board, address: u8, _: Direction) -> Ack {
        Ack::when(self.0.start(address) == Acknowledge::Ack)
    }

    fn write(&mut self, _: &mut Board, byte: u8) -> Ack {
        Ack::when(self.0.write(byte) == Acknowledge::Ack)
    }

    fn read(&mut self, _: &mut Board) -> u8 {
        self.0.read()
    }

    fn stop(&mut self, _: &mut Board) {
        self.0.stop();
    }
}
