//! A PWM output as one of embedded-hal's PWM channels.

use core::cell::RefCell;

use embedded_hal::pwm::{self, ErrorKind, ErrorType, SetDutyCycle};

use crate::{Error, Interface, Mode, Mtv121, PwmChannel, RangeError};

const MAX_DUTY: u16 = 256;

/// One PWM output, for code that is written against [`SetDutyCycle`].
///
/// The period is 256 clocks and the longest pulse 255, which is what fully on gives. To hold
/// several at once, use [`SharedPwmOutput`].
#[derive(Debug)]
pub struct PwmOutput<'a, I, M> {
    osd: &'a mut Mtv121<I, M>,
    channel: PwmChannel,
}

impl<I, M> Mtv121<I, M> {
    /// Lends one output as a PWM channel. Nothing is sent.
    pub const fn pwm_output(&mut self, channel: PwmChannel) -> PwmOutput<'_, I, M> {
        PwmOutput { osd: self, channel }
    }
}

impl<I: Interface, M: Mode> SetDutyCycle for PwmOutput<'_, I, M> {
    fn max_duty_cycle(&self) -> u16 {
        MAX_DUTY
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Self::Error> {
        match duty {
            0..=255 => self.osd.set_pwm(self.channel, duty as u8),
            MAX_DUTY => self.osd.set_pwm(self.channel, u8::MAX),
            _ => Err(RangeError::Duty.into()),
        }
    }
}

impl<I: Interface, M> ErrorType for PwmOutput<'_, I, M> {
    type Error = Error<I::Error>;
}

/// Like [`PwmOutput`], for a driver in a [`RefCell`], so that several can be held at once.
///
/// It borrows the driver only during a write, so the driver can draw in between. A write while the
/// driver is borrowed elsewhere gives [`Error::Borrowed`].
#[derive(Debug)]
pub struct SharedPwmOutput<'a, I, M> {
    osd: &'a RefCell<Mtv121<I, M>>,
    channel: PwmChannel,
}

impl<'a, I, M> SharedPwmOutput<'a, I, M> {
    /// One output of `osd`. Nothing is sent.
    pub const fn new(osd: &'a RefCell<Mtv121<I, M>>, channel: PwmChannel) -> Self {
        Self { osd, channel }
    }
}

impl<I: Interface, M: Mode> SetDutyCycle for SharedPwmOutput<'_, I, M> {
    fn max_duty_cycle(&self) -> u16 {
        MAX_DUTY
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Self::Error> {
        let mut osd = self.osd.try_borrow_mut().map_err(|_| Error::Borrowed)?;
        osd.pwm_output(self.channel).set_duty_cycle(duty)
    }
}

impl<I: Interface, M> ErrorType for SharedPwmOutput<'_, I, M> {
    type Error = Error<I::Error>;
}

impl<E: core::fmt::Debug> pwm::Error for Error<E> {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}
