//! Counting the traffic on a bit-banged bus.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use chip_models::{BusStats, Pin, PinError, Sim};
use embedded_hal::digital::{ErrorType, OutputPin};

/// An access to the MTV003 is 16 clocks.
const BYTES_PER_ACCESS: usize = 2;

/// The MTV003's CMDB pin, which counts and times its low pulses.
#[derive(Clone, Debug)]
pub struct MeteredPin {
    sim: Sim,
    pin: Pin,
    low_since: Option<Duration>,
    stats: Rc<Cell<BusStats>>,
}

impl MeteredPin {
    pub(super) fn new(sim: &Sim, pin: Pin) -> Self {
        Self {
            sim: sim.clone(),
            pin,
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
        self.low_since.get_or_insert(self.sim.now());
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), PinError> {
        self.pin.set_high()?;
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
