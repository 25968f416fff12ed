//! The PWM outputs and their clock.

use crate::RangeError;

/// One of the eight PWM outputs.
///
/// The 24-pin package has them all, the 20-pin one has 0, 1, 6 and 7, and the 16-pin one none.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PwmChannel {
    /// PWM0.
    Pwm0,
    /// PWM1.
    Pwm1,
    /// PWM2.
    Pwm2,
    /// PWM3.
    Pwm3,
    /// PWM4.
    Pwm4,
    /// PWM5.
    Pwm5,
    /// PWM6.
    Pwm6,
    /// PWM7.
    Pwm7,
}

impl PwmChannel {
    /// The channels in order.
    pub const ALL: [Self; 8] = [
        Self::Pwm0,
        Self::Pwm1,
        Self::Pwm2,
        Self::Pwm3,
        Self::Pwm4,
        Self::Pwm5,
        Self::Pwm6,
        Self::Pwm7,
    ];

    /// The channel with this number.
    ///
    /// # Errors
    /// [`RangeError::PwmChannel`] above 7.
    pub const fn new(channel: u8) -> Result<Self, RangeError> {
        match Self::ALL.split_at_checked(channel as usize) {
            Some((_, [channel, ..])) => Ok(*channel),
            _ => Err(RangeError::PwmChannel),
        }
    }

    /// The channel's number.
    #[must_use]
    pub const fn get(self) -> u8 {
        self as u8
    }
}

/// The PWM clock, as a fraction of XIN. An output's period is 256 of these clocks.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum PwmClock {
    /// XIN / 8.
    #[default]
    Div8,
    /// XIN / 4.
    Div4,
    /// XIN / 2.
    Div2,
    /// XIN itself.
    Div1,
}
