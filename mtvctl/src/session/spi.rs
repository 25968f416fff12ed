//! An SPI device, real or simulated.

use std::cell::RefCell;
use std::fmt::Display;
use std::rc::Rc;

use embedded_hal::spi::{ErrorType, Operation, SpiDevice};

use super::error::PortError;

type Transaction = dyn FnMut(&mut [Operation<'_, u8>]) -> Result<(), PortError>;

/// Clones are the same device.
#[derive(Clone)]
pub(crate) struct SpiPort(Rc<RefCell<Transaction>>);

impl SpiPort {
    pub(super) fn new(mut device: impl SpiDevice<Error: Display> + 'static) -> Self {
        Self(Rc::new(RefCell::new(
            move |operations: &mut [Operation<'_, u8>]| {
                device.transaction(operations).map_err(PortError::other)
            },
        )))
    }
}

impl ErrorType for SpiPort {
    type Error = PortError;
}

impl SpiDevice for SpiPort {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), PortError> {
        self.0.borrow_mut()(operations)
    }
}
