//! An I²C bus, real or simulated.

use std::cell::RefCell;
use std::rc::Rc;

use bus_capture::Direction;
use ddc_edid::{EDID_ADDRESS, EnhancedDdc, SEGMENT_ADDRESS};
use embedded_hal::i2c::{ErrorType, I2c, Operation};

use super::error::PortError;
use super::log::{Log, Message, Transfer};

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
pub(crate) struct I2cPort {
    backend: Rc<RefCell<dyn I2cBackend>>,
    log: Option<Log>,
}

impl I2cPort {
    pub(crate) fn new(backend: impl I2cBackend + 'static) -> Self {
        let backend = Rc::new(RefCell::new(backend));
        Self { backend, log: None }
    }

    pub(super) fn with_log(self, log: Log) -> Self {
        let log = Some(log);
        Self { log, ..self }
    }

    /// Makes a transfer with `buffers`, and logs the messages that `describe` then finds in them.
    fn transfer<B: ?Sized>(
        &self,
        buffers: &mut B,
        make: impl FnOnce(&mut dyn I2cBackend, &mut B) -> Result<(), PortError>,
        describe: impl FnOnce(&B) -> Vec<Message>,
    ) -> Result<(), PortError> {
        let began = self.log.as_ref().map(Log::now);
        let outcome = make(&mut *self.backend.borrow_mut(), buffers);
        if let Some((log, began)) = self.log.as_ref().zip(began) {
            log.push(Transfer {
                began,
                ended: log.now(),
                messages: describe(buffers),
                error: outcome.clone().err(),
            });
        }
        outcome
    }

    /// Holds the bus for one exchange, and leaves it to other programs afterwards.
    pub(crate) fn take_turn<T>(&self, exchange: impl FnOnce() -> T) -> Result<T, PortError> {
        self.backend.borrow_mut().lock()?;
        let outcome = exchange();
        self.backend.borrow_mut().unlock();
        Ok(outcome)
    }
}

impl ErrorType for I2cPort {
    type Error = PortError;
}

impl I2c for I2cPort {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), PortError> {
        self.transfer(
            parts,
            |bus, parts| bus.transaction(address, parts),
            |parts| Message::all_in(address, parts),
        )
    }
}

impl EnhancedDdc for I2cPort {
    fn read_segment(
        &mut self,
        segment: u8,
        offset: u8,
        buffer: &mut [u8],
    ) -> Result<(), PortError> {
        let messages = |buffer: &[u8]| {
            vec![
                Message::new(SEGMENT_ADDRESS, Direction::Write, &[segment]),
                Message::new(EDID_ADDRESS, Direction::Write, &[offset]),
                Message::new(EDID_ADDRESS, Direction::Read, buffer),
            ]
        };
        self.transfer(
            buffer,
            |bus, buffer| bus.read_segment(segment, offset, buffer),
            messages,
        )
    }
}
