//! Waiting in real time.

use std::time::{Duration, Instant};

use embedded_hal::delay::DelayNs;

/// A sleep overshoots by tens of microseconds, so a wait shorter than this spins instead.
const SHORTEST_SLEEP: Duration = Duration::from_micros(100);

/// A `DelayNs` that sleeps through long waits and spins through short ones.
#[derive(Clone, Copy, Debug, Default)]
pub struct Delay;

impl Delay {
    /// Waits for at least `time`.
    pub fn wait(self, time: Duration) {
        if time >= SHORTEST_SLEEP {
            return std::thread::sleep(time);
        }
        let began = Instant::now();
        while began.elapsed() < time {
            std::hint::spin_loop();
        }
    }
}

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.wait(Duration::from_nanos(ns.into()));
    }
}
