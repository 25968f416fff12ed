//! The embedded-hal parts that a knob can drive, in a form that any board can lend.

use embedded_hal::i2c::I2c;
use embedded_hal::pwm::SetDutyCycle;

use crate::{BoardError, Knob};

/// Any `SetDutyCycle`, whatever its error type.
pub trait DutyOutput {
    /// The duty that is fully on.
    fn full_duty(&self) -> u16;

    /// Sets the duty.
    ///
    /// # Errors
    /// If the output fails.
    fn write_duty(&mut self, duty: u16) -> Result<(), BoardError>;
}

impl<P: SetDutyCycle> DutyOutput for P {
    fn full_duty(&self) -> u16 {
        self.max_duty_cycle()
    }

    fn write_duty(&mut self, duty: u16) -> Result<(), BoardError> {
        self.set_duty_cycle(duty).map_err(|_| BoardError)
    }
}

/// Any `I2c`, whatever its error type.
pub trait RegisterBus {
    /// Sends a register's number and then its value to the chip at a 7-bit address.
    ///
    /// # Errors
    /// If the bus fails, or the chip does not acknowledge.
    fn write_register(&mut self, address: u8, register: u8, value: u8) -> Result<(), BoardError>;
}

impl<I: I2c> RegisterBus for I {
    fn write_register(&mut self, address: u8, register: u8, value: u8) -> Result<(), BoardError> {
        let written = self.write(address, &[register, value]);
        written.map_err(|_| BoardError)
    }
}

/// Sets the duty nearest to `level` among those within the knob's safe levels. A coarse output may
/// have none, which is an error.
pub(crate) fn set_duty(
    output: &mut dyn DutyOutput,
    knob: &Knob,
    level: u8,
) -> Result<(), BoardError> {
    let scaled = |level: u8| u32::from(level) * u32::from(output.full_duty());
    let lowest = scaled(knob.lowest).div_ceil(256);
    let duty = ((scaled(level) + 128) / 256).max(lowest);
    match duty.min(scaled(knob.highest) / 256) {
        duty if duty >= lowest => output.write_duty(duty as u16),
        _ => Err(BoardError),
    }
}
