//! Timing the degaussing coil.

use embedded_hal::digital::PinState;

use crate::timer::{Elapsed, Timer};

#[derive(Clone, Copy, Debug)]
pub(crate) struct DegaussTimes {
    pub(crate) pulse: Timer,
    pub(crate) rest: Timer,
}

/// What is left of a pulse, and of the rest after it.
#[derive(Debug)]
pub(crate) struct Degauss(DegaussTimes);

impl Degauss {
    pub(crate) const READY: Self = Self(DegaussTimes {
        pulse: Timer::STOPPED,
        rest: Timer::STOPPED,
    });

    pub(crate) fn request(&mut self, times: DegaussTimes) {
        if !self.0.pulse.is_running() && !self.0.rest.is_running() {
            self.0 = times;
        }
    }

    /// Counts down, and gives the state for the coil.
    pub(crate) fn tick(&mut self, elapsed: Elapsed) -> PinState {
        match self.0.pulse.is_running() {
            true => self.0.pulse.tick(elapsed),
            false => self.0.rest.tick(elapsed),
        };
        self.0.pulse.is_running().into()
    }
}
