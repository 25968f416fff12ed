//! Waiting in virtual time.

use std::time::Duration;

use super::{Sim, yield_now};

/// A blocking and async `DelayNs` that advances virtual time, made by [`Sim::delay`].
#[derive(Clone, Debug)]
pub struct Delay {
    sim: Sim,
    overshoot: Duration,
}

impl Sim {
    /// A delay that waits exactly as long as it is asked to.
    #[must_use]
    pub fn delay(&self) -> Delay {
        Delay {
            sim: self.clone(),
            overshoot: Duration::ZERO,
        }
    }
}

impl Delay {
    /// Makes each wait longer by `overshoot`, as a delay that sleeps does.
    #[must_use]
    pub fn with_overshoot(self, overshoot: Duration) -> Self {
        Self { overshoot, ..self }
    }

    fn wait(&self, nanos: u32) {
        self.sim
            .advance(Duration::from_nanos(nanos.into()) + self.overshoot);
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.wait(ns);
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        yield_now().await;
        self.wait(ns);
    }
}
