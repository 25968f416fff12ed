//! Pins that report each change to the simulated monitor.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use chip_models::{BusStats, Pin, PinError, Sim};
use embedded_hal::digital::{ErrorType, OutputPin};

use super::tube::Tube;

/// An access to the MTV003 is 16 clocks.
const BYTES_PER_ACCESS: usize = 2;

/// An output that counts and times its low pulses, and checks the tube's safety after each change.
#[derive(Clone, Debug)]
pub struct MeteredPin {
    sim: Sim,
    pin: Pin,
    tube: Tube,
    low_since: Option<Duration>,
    stats: Rc<Cell<BusStats>>,
}

impl MeteredPin {
    pub(super) fn new(sim: &Sim, pin: Pin, tube: &Tube) -> Self {
        Self {
            sim: sim.clone(),
            pin,
            tube: tube.clone(),
            low_since: None,
            stats: Rc::default(),
        }
    }

    pub(super) fn stats(&self) -> BusStats {
        self.stats.get()
    }
}

impl ErrorType for MeteredPin {
    type Error = PinError;
}

impl OutputPin for MeteredPin {
    fn set_low(&mut self) -> Result<(), PinError> {
        self.pin.set_low()?;
        self.tube.observe();
        self.low_since.get_or_insert(self.sim.now());
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), PinError> {
        self.pin.set_high()?;
        self.tube.observe();
        if let Some(start) = self.low_since.take() {
            let mut stats = self.stats.get();
            stats.transfers += 1;
            stats.bytes += BYTES_PER_ACCESS;
            stats.time += self.sim.now() - start;
            self.stats.set(stats);
        }
        Ok(())
    }
}
