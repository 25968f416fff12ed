//! A computer on the DDC wires of the emulated monitor.

use std::cell::RefCell;
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};

use crate::pico::Pico;
use crate::scenarios::Rig;

/// How long the bit-banged buses of Linux's i915 and nouveau wait for a clock that is held.
pub(crate) const SHORT_PATIENCE: Duration = Duration::from_micros(2200);

pub(crate) fn set_patience(pico: &mut Pico, time: Duration) {
    pico.command(&format!("patience {}", time.as_nanos()));
}

pub(crate) fn with_host<T>(pico: &mut Pico, action: impl FnOnce(Host<'_, '_>) -> T) -> T {
    action(Host(&RefCell::new(pico)))
}

/// The host's I²C bus and delay. The emulated monitor runs during each delay.
#[derive(Clone, Copy)]
pub(crate) struct Host<'a, 'b>(&'a RefCell<&'b mut Pico>);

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
        match self.0.borrow_mut().command(&command).as_str() {
            "refused" => Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)),
            "stalled" => Err(ErrorKind::Bus),
            bytes => hex::decode_to_slice(bytes, read).map_err(|_| ErrorKind::Other),
        }
    }
}

impl DelayNs for Host<'_, '_> {
    fn delay_ns(&mut self, ns: u32) {
        self.0.borrow_mut().run(Duration::from_nanos(ns.into()));
    }
}
