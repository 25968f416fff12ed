//! Real or virtual time.

use std::time::{Duration, Instant};

use chip_models::Sim;
use embedded_hal::delay::DelayNs;

#[derive(Clone, Debug)]
pub(crate) enum Clock {
    Real { start: Instant },
    Virtual(Sim),
}

impl Clock {
    pub(super) fn real() -> Self {
        Self::Real {
            start: Instant::now(),
        }
    }

    /// The time since the session began.
    pub(crate) fn now(&self) -> Duration {
        match self {
            Self::Real { start } => start.elapsed(),
            Self::Virtual(sim) => sim.now(),
        }
    }

    pub(crate) fn wait(&self, time: Duration) {
        match self {
            Self::Virtual(sim) => sim.advance(time),
            Self::Real { .. } => mtv_linux::Delay.wait(time),
        }
    }
}

impl DelayNs for Clock {
    fn delay_ns(&mut self, ns: u32) {
        self.wait(Duration::from_nanos(ns.into()));
    }
}
