//! Measuring the sync inputs over and over, and debouncing the results.

use mtv003::{HRate, Reading, Status, WatchReport};

use super::{COUNT_TOLERANCE, Scan};
use crate::timer::{Elapsed, Timer};
use crate::{Input, Signal};

/// A graphics card drops its sync while it changes mode, which must not look like DPMS.
const DPMS_DELAY: Timer = Timer::millis(500);
/// A signal that has not settled after this long is out of range.
const SETTLE_TIMEOUT: Timer = Timer::millis(2000);
const LONGEST_POLL_MICROS: u32 = 5000;
/// An MTV003's H count is ready this long after the last, unless a V count comes between.
const H_COUNT_MICROS: u32 = 10_000;
/// With one count at a time, this is left of [`longest_h_gap`] as the V count nears its end.
const BOTH_COUNTS_DUE: Timer = Timer::millis(19);

#[derive(Debug)]
pub(crate) struct Tracker {
    settled: Input,
    /// What the latest measurement found.
    candidate: Input,
    /// Whether the input may have changed since `settled` was set.
    changing: bool,
    status: Option<Status>,
    dpms_delay: Timer,
    settle_timeout: Timer,
    /// Runs out if the candidate's line rate has not been confirmed for too long.
    confirm_timeout: Timer,
    micros_since_h_count: u32,
}

impl Tracker {
    pub(crate) const fn new() -> Self {
        Self {
            settled: Input::Unknown,
            candidate: Input::Unknown,
            changing: true,
            status: None,
            dpms_delay: Timer::STOPPED,
            settle_timeout: SETTLE_TIMEOUT,
            confirm_timeout: Timer::STOPPED,
            micros_since_h_count: 0,
        }
    }

    pub(crate) const fn input(&self) -> &Input {
        &self.settled
    }

    pub(crate) const fn is_changing(&self) -> bool {
        self.changing
    }

    /// The signal, if it is in range and no later reading has disagreed with it.
    pub(crate) const fn picture(&self) -> Option<&Signal> {
        match &self.settled {
            Input::Picture(signal) if !self.changing => Some(signal),
            _ => None,
        }
    }

    pub(crate) fn has_hsync(&self) -> bool {
        self.status.is_some_and(Status::h_present)
    }

    /// Whether this poll can spend `time` on something else, and still collect on time each count
    /// that guards the picture.
    pub(crate) fn has_time_for(&self, time: Elapsed) -> bool {
        let (since, mut left) = (self.micros_since_h_count, self.confirm_timeout);
        left.tick(time);
        let is_between_h_counts = since.saturating_add(time.micros) <= H_COUNT_MICROS;
        let is_in_v_count = since > 2 * H_COUNT_MICROS && left >= BOTH_COUNTS_DUE;
        self.picture().is_none() || is_between_h_counts || is_in_v_count
    }

    /// Holds a picture back until one more measurement agrees with it.
    pub(crate) fn measure_picture_again(&mut self) {
        if self.picture().is_some() {
            self.unsettle(self.candidate);
        }
    }

    /// Takes what the source has seen, and says whether the input has just settled.
    pub(crate) fn update(&mut self, seen: WatchReport, scan: &Scan, elapsed: Elapsed) -> bool {
        self.dpms_delay.tick(elapsed);
        let timed_out = self.changing && self.settle_timeout.tick(elapsed);
        // Cap the time counted, so that a late poll does not time a good signal out.
        let micros = elapsed.micros.min(LONGEST_POLL_MICROS);
        self.confirm_timeout.tick(Elapsed { micros });

        self.micros_since_h_count = match seen.h {
            Some(_) => 0,
            None => self.micros_since_h_count.saturating_add(elapsed.micros),
        };
        let is_same_status = self.status.replace(seen.status) == Some(seen.status);
        if !is_same_status || !self.is_same_line_rate(&seen) {
            self.unsettle(Input::Unknown);
        }
        let measured = seen.measurement.and_then(|found| Input::of(found, scan));
        if measured.is_some_and(|input| self.accept(input)) {
            return true;
        }
        if timed_out {
            self.settled = Input::OutOfRange(None);
        }
        timed_out
    }

    fn is_same_line_rate(&mut self, seen: &WatchReport) -> bool {
        let Input::Picture(signal) = &self.candidate else {
            return true;
        };
        let agrees = |h: HRate| h.count().abs_diff(signal.h.count()) <= COUNT_TOLERANCE;
        match seen.h {
            None | Some(Reading::Inconclusive) => {
                self.confirm_timeout.is_running() && seen.unproven_h.is_none_or(agrees)
            }
            Some(reading) => {
                self.confirm_timeout = longest_h_gap(signal);
                reading.valid().is_some_and(agrees)
            }
        }
    }

    /// An input settles when two measurements in a row agree.
    fn accept(&mut self, input: Input) -> bool {
        if !input.agrees_with(&self.candidate) {
            self.unsettle(input);
            return false;
        }
        let is_dpms = matches!(input, Input::Standby | Input::Suspend | Input::NoSignal);
        if !self.changing || (is_dpms && self.dpms_delay.is_running()) {
            return false;
        }
        // At the edge of the range only one of the two may be a picture. Keep the one being monitored.
        (self.settled, self.changing) = (self.candidate, false);
        true
    }

    fn unsettle(&mut self, candidate: Input) {
        if !self.changing {
            (self.changing, self.settle_timeout) = (true, SETTLE_TIMEOUT);
        }
        (self.candidate, self.dpms_delay) = (candidate, DPMS_DELAY);
        self.confirm_timeout = candidate.signal().map_or(Timer::STOPPED, longest_h_gap);
    }
}

/// A chip that runs one count at a time has no H count during a V count, which takes 120 ms or six
/// frames. The H count and the polls around the two take the rest.
fn longest_h_gap(signal: &Signal) -> Timer {
    let six_frames = u32::from(signal.v.count()) * 384 / 1000;
    Timer::millis(six_frames.max(120) + 17)
}
