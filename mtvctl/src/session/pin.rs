//! A GPIO line, real or simulated.

use std::fmt::Display;
use std::path::Path;

use anyhow::Result;
use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};

use super::PortError;
use crate::linux;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PinMode {
    /// Driven both ways, from this level on.
    PushPull(PinState),
    /// Only pulled low, and released at first. It can be read as well.
    OpenDrain,
}

trait AnyPin {
    fn set(&mut self, level: PinState) -> Result<(), String>;
    fn read(&mut self) -> Result<bool, String>;
}

impl<P: InputPin<Error: Display> + OutputPin> AnyPin for P {
    fn set(&mut self, level: PinState) -> Result<(), String> {
        self.set_state(level).map_err(|error| error.to_string())
    }

    fn read(&mut self) -> Result<bool, String> {
        self.is_high().map_err(|error| error.to_string())
    }
}

pub(crate) struct PinPort(Box<dyn AnyPin>);

impl PinPort {
    pub(crate) fn new(pin: impl InputPin<Error: Display> + OutputPin + 'static) -> Self {
        Self(Box::new(pin))
    }

    /// Claims line `offset` of the GPIO character device `chip`.
    pub(crate) fn open(chip: &Path, offset: u32, mode: PinMode) -> Result<Self> {
        linux::open_pin(chip, offset, mode)
    }
}

fn failed(cause: String) -> PortError {
    PortError::other(format!(
        "a GPIO line failed ({cause}); check that its chip is still there"
    ))
}

impl ErrorType for PinPort {
    type Error = PortError;
}

impl OutputPin for PinPort {
    fn set_low(&mut self) -> Result<(), PortError> {
        self.0.set(PinState::Low).map_err(failed)
    }

    fn set_high(&mut self) -> Result<(), PortError> {
        self.0.set(PinState::High).map_err(failed)
    }
}

impl InputPin for PinPort {
    fn is_high(&mut self) -> Result<bool, PortError> {
        self.0.read().map_err(failed)
    }

    fn is_low(&mut self) -> Result<bool, PortError> {
        self.is_high().map(|high| !high)
    }
}
