//! Waiting without blocking.

use core::time::Duration;

/// The time since the previous poll.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Elapsed {
    pub(crate) micros: u32,
}

impl Elapsed {
    pub(crate) const fn between(start_micros: u32, end_micros: u32) -> Self {
        Self {
            micros: end_micros.wrapping_sub(start_micros),
        }
    }
}

impl From<Duration> for Elapsed {
    fn from(time: Duration) -> Self {
        Self {
            micros: Timer::of(time).micros_left,
        }
    }
}

/// A countdown. Unlike a deadline, it is not upset by a clock that wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
        let seconds = match time.as_secs() {
            seconds @ ..=0xFFFF => seconds as u32,
            _ => u32::MAX,
        };
        let micros_left = (seconds.saturating_mul(1_000_000)).saturating_add(time.subsec_micros());
        Self { micros_left }
    }

    #[cfg(feature = "sim")]
    pub(crate) const fn left(self) -> Duration {
        Duration::from_micros(self.micros_left as u64)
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

/// A countdown that is never too short. It starts at the next poll, since the time up to that poll
/// includes whatever came before it in this one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wait {
    left: Timer,
    has_started: bool,
}

impl Wait {
    pub(crate) const OVER: Self = Self::of(Timer::STOPPED);

    pub(crate) const fn of(left: Timer) -> Self {
        Self {
            left,
            has_started: false,
        }
    }

    /// Makes it last at least `time` from now.
    pub(crate) fn extend_to(&mut self, time: Timer) {
        if time.is_running() {
            *self = Self::of(self.left.max(time));
        }
    }

    pub(crate) const fn is_running(self) -> bool {
        self.left.is_running()
    }

    pub(crate) const fn tick(&mut self, elapsed: Elapsed) {
        if core::mem::replace(&mut self.has_started, true) {
            self.left.tick(elapsed);
        }
    }
}
