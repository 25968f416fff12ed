//! An I²C bus, real or simulated.

use std::cell::RefCell;
use std::rc::Rc;

use ddc_edid::EnhancedDdc;
use embedded_hal::i2c::{ErrorType, I2c, Operation};

use super::error::PortError;

/// `I2c` and `EnhancedDdc` with one error, on a bus that other programs may share.
pub(crate) trait I2cBackend {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), PortError>;

    fn read_segment(&mut self, segment: u8, offset: u8, buffer: &mut [u8])
    -> Result<(), PortError>;

    fn lock(&mut self) -> Result<(), PortError> {
        Ok(())
    }

    fn unlock(&mut self) {}
}

/// It starts out locked against other programs. Clones are the same bus.
#[derive(Clone)]
pub(crate) struct I2cPort(Rc<RefCell<dyn I2cBackend>>);

impl I2cPort {
    pub(crate) fn new(backend: impl I2cBackend + 'static) -> Self {
        Self(Rc::new(RefCell::new(backend)))
    }

    /// Holds the bus for one exchange, and leaves it to other programs afterwards.
    pub(crate) fn take_turn<T>(&self, exchange: impl FnOnce() -> T) -> Result<T, PortError> {
        self.0.borrow_mut().lock()?;
        let outcome = exchange();
        self.0.borrow_mut().unlock();
        Ok(outcome)
    }
}

impl ErrorType for I2cPort {
    type Error = PortError;
}

impl I2c for I2cPort {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), PortError> {
        self.0.borrow_mut().transaction(address, parts)
    }
}

impl EnhancedDdc for I2cPort {
    fn read_segment(
        &mut self,
        segment: u8,
        offset: u8,
        buffer: &mut [u8],
    ) -> Result<(), PortError> {
        self.0.borrow_mut().read_segment(segment, offset, buffer)
    }
}
