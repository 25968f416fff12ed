//! Measuring the sync inputs over and over, and debouncing the results.

use embedded_hal::delay::DelayNs;
use mtv003::{Clock, Error, HRate, Interface, Mtv003, Reading, Status, Watch};

use crate::signal::{COUNT_TOLERANCE, Scan};
use crate::timer::{Elapsed, Timer};
use crate::{Input, Signal};

/// A graphics card drops its sync while it changes mode, which must not look like DPMS.
const DPMS_DELAY: Timer = Timer::millis(500);
/// A signal that has not settled after this long is out of range.
const PATIENCE: Timer = Timer::millis(2000);
const LONGEST_POLL_MICROS: u32 = 5000;

#[derive(Debug)]
pub(crate) struct Tracker {
    settled: Input,
    /// What the latest measurement found.
    candidate: Input,
    /// Whether `settled` is in doubt.
    changing: bool,
    status: Option<Status>,
    dpms_delay: Timer,
    patience: Timer,
    /// Runs out if the candidate's line rate has not been confirmed for too long.
    trust: Timer,
    watch: Watch,
}

impl Tracker {
    pub(crate) const fn new() -> Self {
        Self {
            settled: Input::Unknown,
            candidate: Input::Unknown,
            changing: true,
            status: None,
            dpms_delay: Timer::STOPPED,
            patience: PATIENCE,
            trust: Timer::STOPPED,
            watch: Watch::new(),
        }
    }

    pub(crate) const fn input(&self) -> &Input {
        &self.settled
    }

    pub(crate) const fn is_changing(&self) -> bool {
        self.changing
    }

    /// The signal, if it is in range and nothing has cast doubt on it.
    pub(crate) const fn picture(&self) -> Option<&Signal> {
        match &self.settled {
            Input::Picture(signal) if !self.changing => Some(signal),
            _ => None,
        }
    }

    pub(crate) fn sees_lines(&self) -> bool {
        self.status.is_some_and(Status::h_present)
    }

    /// Takes one step, and says whether the input has just settled.
    pub(crate) fn poll<B: Interface, D: DelayNs>(
        &mut self,
        chip: &mut Mtv003<B, D>,
        clock: &mut impl Clock,
        scan: &Scan,
        elapsed: Elapsed,
    ) -> Result<bool, Error<B::Error>> {
        self.dpms_delay.tick(elapsed);
        let lost_patience = self.changing && self.patience.tick(elapsed);
        // Time in which nobody looked says nothing against the signal.
        let micros = elapsed.micros.min(LONGEST_POLL_MICROS);
        self.trust.tick(Elapsed { micros });

        let seen = chip.watch(&mut self.watch, clock)?;
        let status_holds = self.status.replace(seen.status) == Some(seen.status);
        if !status_holds || !self.line_rate_holds(seen.h) {
            self.doubt(Input::Unknown);
        }
        let measured = seen.measurement.and_then(|found| Input::of(found, scan));
        if measured.is_some_and(|input| self.weigh(input)) {
            return Ok(true);
        }
        if lost_patience {
            self.settled = Input::OutOfRange(None);
        }
        Ok(lost_patience)
    }

    fn line_rate_holds(&mut self, news: Option<Reading<HRate>>) -> bool {
        let Input::Picture(signal) = &self.candidate else {
            return true;
        };
        match news {
            None | Some(Reading::Inconclusive) => self.trust.is_running(),
            Some(reading) => {
                self.trust = longest_silence(signal);
                let agrees = |h: HRate| h.count().abs_diff(signal.h.count()) <= COUNT_TOLERANCE;
                reading.valid().is_some_and(agrees)
            }
        }
    }

    /// An input settles when two measurements in a row agree.
    fn weigh(&mut self, input: Input) -> bool {
        if !input.agrees_with(&self.candidate) {
            self.doubt(input);
            return false;
        }
        let is_dpms = matches!(input, Input::Standby | Input::Suspend | Input::NoSignal);
        if !self.changing || (is_dpms && self.dpms_delay.is_running()) {
            return false;
        }
        // On the edge of the range the two may differ, and then the picture is not one to watch.
        (self.settled, self.changing) = (self.candidate, false);
        true
    }

    fn doubt(&mut self, candidate: Input) {
        if !self.changing {
            (self.changing, self.patience) = (true, PATIENCE);
        }
        (self.candidate, self.dpms_delay) = (candidate, DPMS_DELAY);
        self.trust = candidate.signal().map_or(Timer::STOPPED, longest_silence);
    }
}

/// A chip that runs one count at a time has no H count during a V count, which takes 120 ms or six
/// frames. The H count and the polls around the two take the rest.
fn longest_silence(signal: &Signal) -> Timer {
    let six_frames = u32::from(signal.v.count()) * 384 / 1000;
    Timer::millis(six_frames.max(120) + 17)
}
