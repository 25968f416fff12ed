//! The driver: a DAC as one of embedded-hal's PWM channels.

use core::fmt::Debug;

use embedded_hal::{delay::DelayNs, pwm};

use crate::{Dac, Error, Interface, Mtv003};

/// One DAC, for code that is written against [`SetDutyCycle`](pwm::SetDutyCycle).
///
/// The duty is in 256ths. The chip's widest pulse is 255, so fully on gives that.
#[derive(Debug)]
pub struct DacOutput<'a, B, D>(&'a mut Mtv003<B, D>, Dac);

impl<B, D> Mtv003<B, D> {
    /// Lends one DAC as a PWM channel. It does no I/O.
    pub const fn dac_output(&mut self, dac: Dac) -> DacOutput<'_, B, D> {
        DacOutput(self, dac)
    }
}

impl<E: Debug> pwm::Error for Error<E> {
    fn kind(&self) -> pwm::ErrorKind {
        pwm::ErrorKind::Other
    }
}

impl<B: Interface, D> pwm::ErrorType for DacOutput<'_, B, D> {
    type Error = Error<B::Error>;
}

impl<B: Interface, D: DelayNs> pwm::SetDutyCycle for DacOutput<'_, B, D> {
    fn max_duty_cycle(&self) -> u16 {
        256
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Self::Error> {
        if duty > self.max_duty_cycle() {
            return Err(Error::Duty);
        }
        self.0.set_dac(self.1, duty.try_into().unwrap_or(u8::MAX))
    }
}
