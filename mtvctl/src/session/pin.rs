//! A GPIO line, real or simulated.

use std::fmt::Display;

use embedded_hal::digital::{ErrorType, InputPin, OutputPin, PinState};

use super::error::PortError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PinMode {
    /// Driven both ways, from this level on.
    PushPull(PinState),
    /// Only pulled low, and released at first. It can be read as well.
    OpenDrain,
    /// An input, as for a button to ground.
    PulledUp,
}

trait AnyPin {
    fn set(&mut self, level: PinState) -> Result<(), PortError>;
    fn read(&mut self) -> Result<bool, PortError>;
}

impl<P: InputPin<Error: Display> + OutputPin> AnyPin for P {
    fn set(&mut self, level: PinState) -> Result<(), PortError> {
        self.set_state(level).map_err(PortError::other)
    }

    fn read(&mut self) -> Result<bool, PortError> {
        self.is_high().map_err(PortError::other)
    }
}

pub(crate) struct PinPort(Box<dyn AnyPin>);

impl PinPort {
    pub(crate) fn new(pin: impl InputPin<Error: Display> + OutputPin + 'static) -> Self {
        Self(Box::new(pin))
    }
}

impl ErrorType for PinPort {
    type Error = PortError;
}

impl OutputPin for PinPort {
    fn set_low(&mut self) -> Result<(), PortError> {
        self.0.set(PinState::Low)
    }

    fn set_high(&mut self) -> Result<(), PortError> {
        self.0.set(PinState::High)
    }
}

impl InputPin for PinPort {
    fn is_high(&mut self) -> Result<bool, PortError> {
        self.0.read()
    }

    fn is_low(&mut self) -> Result<bool, PortError> {
        self.is_high().map(|high| !high)
    }
}
