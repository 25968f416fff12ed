//! Our host wired straight to our responders.

use ddc_edid::Ddc;
use ddc_edid::monitor::{Acknowledge, Responder};
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};

pub(crate) struct NoDelay;

impl DelayNs for NoDelay {
    fn delay_ns(&mut self, _: u32) {}
}

pub(crate) struct Loopback<R>(R);

pub(crate) fn host_of<R: Responder>(responder: R) -> Ddc<Loopback<R>, NoDelay> {
    Ddc::new(Loopback(responder), NoDelay)
}

impl<R> ErrorType for Loopback<R> {
    type Error = ErrorKind;
}

impl<R: Responder> I2c for Loopback<R> {
    fn transaction(&mut self, address: u8, steps: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        let taken = steps.iter_mut().all(|step| {
            self.0.start(address) == Acknowledge::Ack
                && match step {
                    Operation::Write(bytes) => self.0.write_all(bytes) == Acknowledge::Ack,
                    Operation::Read(buffer) => {
                        self.0.fill(buffer);
                        true
                    }
                }
        });
        self.0.stop();
        taken.then_some(()).ok_or(ErrorKind::Other)
    }
}
