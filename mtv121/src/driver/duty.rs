//! A PWM output as one of embedded-hal's PWM channels.

use embedded_hal::pwm::{self, ErrorKind, ErrorType, SetDutyCycle};

use crate::{Error, Interface, Mode, Mtv121, PwmChannel, RangeError};

/// One PWM output, for code that is written against [`SetDutyCycle`].
///
/// The period is 256 clocks and the longest pulse 255, which is what fully on gives.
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
        256
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Self::Error> {
        match duty {
            0..=255 => self.osd.set_pwm(self.channel, duty as u8),
            256 => self.osd.set_pwm(self.channel, u8::MAX),
            _ => Err(RangeError::Duty.into()),
        }
    }
}

impl<I: Interface, M> ErrorType for PwmOutput<'_, I, M> {
    type Error = Error<I::Error>;
}

impl<E: core::fmt::Debug> pwm::Error for Error<E> {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}
