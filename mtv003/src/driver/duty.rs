//! The driver: a DAC as one of embedded-hal's PWM channels.

use core::{cell::RefCell, fmt::Debug};

use embedded_hal::{delay::DelayNs, pwm};

use crate::{Dac, Error, Interface, Mtv003};

const MAX_DUTY: u16 = 256;

/// One DAC, for code that is written against [`SetDutyCycle`](pwm::SetDutyCycle).
///
/// The duty is in 256ths. The chip's widest pulse is 255, so fully on gives that. To hold
/// several at once, use [`SharedDacOutput`].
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
        MAX_DUTY
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Self::Error> {
        if duty > self.max_duty_cycle() {
            return Err(Error::Duty);
        }
        self.0.set_dac(self.1, duty.try_into().unwrap_or(u8::MAX))
    }
}

/// Like [`DacOutput`], for a driver in a [`RefCell`], so that several can be held at once.
///
/// It borrows the driver only during a write, so the driver can measure sync in between. A write
/// while the driver is borrowed elsewhere gives [`Error::Borrowed`].
///
/// ```
/// use core::cell::RefCell;
/// use embedded_hal::pwm::SetDutyCycle;
/// use mtv003::{Dac, Mtv003, SharedDacOutput};
/// # let sim = chip_models::Sim::new();
/// # let model = chip_models::mtv003::Mtv003Model::new(&sim).already_initialised();
/// # let (chip_models::mtv003::HostPins { cmdb, dck, dio }, delay) = (model.host_pins(), sim.delay());
///
/// let chip = RefCell::new(Mtv003::new_pins(cmdb, dck, dio, delay));
/// let mut width = SharedDacOutput::new(&chip, Dac::Da0);
/// let mut height = SharedDacOutput::new(&chip, Dac::Da1);
/// width.set_duty_cycle_percent(75)?;
/// let status = chip.borrow_mut().status()?;
/// height.set_duty_cycle_percent(40)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct SharedDacOutput<'a, B, D>(&'a RefCell<Mtv003<B, D>>, Dac);

impl<'a, B, D> SharedDacOutput<'a, B, D> {
    /// One DAC of `chip`. It does no I/O.
    pub const fn new(chip: &'a RefCell<Mtv003<B, D>>, dac: Dac) -> Self {
        Self(chip, dac)
    }
}

impl<B: Interface, D> pwm::ErrorType for SharedDacOutput<'_, B, D> {
    type Error = Error<B::Error>;
}

impl<B: Interface, D: DelayNs> pwm::SetDutyCycle for SharedDacOutput<'_, B, D> {
    fn max_duty_cycle(&self) -> u16 {
        MAX_DUTY
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Self::Error> {
        let mut chip = self.0.try_borrow_mut().map_err(|_| Error::Borrowed)?;
        chip.dac_output(self.1).set_duty_cycle(duty)
    }
}
