//! Waiting without blocking.

use core::time::Duration;

/// The time since the previous poll.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Elapsed {
    pub(crate) micros: u32,
}

/// A countdown. Unlike a deadline, it is not upset by a clock that wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Timer {
    micros_left: u32,
}

impl Timer {
    pub(crate) const STOPPED: Self = Self::millis(0);

    pub(crate) const fn millis(millis: u32) -> Self {
        Self {
            micros_left: millis * 1000,
        }
    }

    /// Up to 71 minutes.
    pub(crate) const fn of(time: Duration) -> Self {
        let micros_left = match time.as_micros() {
            micros @ ..=0xFFFF_FFFF => micros as u32,
            _ => u32::MAX,
        };
        Self { micros_left }
    }

    pub(crate) const fn is_running(self) -> bool {
        self.micros_left != 0
    }

    /// Counts down, and says whether the timer ran out just now.
    pub(crate) const fn tick(&mut self, elapsed: Elapsed) -> bool {
        let was_running = self.is_running();
        self.micros_left = self.micros_left.saturating_sub(elapsed.micros);
        was_running && !self.is_running()
    }
}
