//! A computer on the DDC wires of the emulated monitor.

use std::cell::RefCell;
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};

use crate::pico::Pico;

/// The host's I²C bus and delay. The emulated monitor runs during each delay.
#[derive(Clone, Copy)]
pub(crate) struct Host<'a, 'b>(pub(crate) &'a RefCell<&'b mut Pico>);

impl ErrorType for Host<'_, '_> {
    type Error = ErrorKind;
}

impl I2c for Host<'_, '_> {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        let (written, read): (&[u8], &mut [u8]) = match parts {
            [Operation::Write(written)] => (written, &mut []),
            [Operation::Read(read)] => (&[], read),
            [Operation::Write(written), Operation::Read(read)] => (written, read),
            _ => return Err(ErrorKind::Other),
        };
        let command = format!("i2c {address} {} {}", read.len(), hex::encode(written));
        match self.0.borrow_mut().command(&command).as_deref() {
            Ok("refused") => Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)),
            Ok("stalled") => Err(ErrorKind::Bus),
            Ok(bytes) => hex::decode_to_slice(bytes, read).map_err(|_| ErrorKind::Other),
            Err(_) => Err(ErrorKind::Other),
        }
    }
}

impl DelayNs for Host<'_, '_> {
    fn delay_ns(&mut self, ns: u32) {
        // If the emulator has stopped, the next transfer says so.
        _ = self.0.borrow_mut().run(Duration::from_nanos(ns.into()));
    }
}
