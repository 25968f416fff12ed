//! Measuring the sync inputs over and over, and debouncing the results.

use embedded_hal::delay::DelayNs;
use mtv003::{Clock, Error, Interface, Mtv003, Status, nb};

use crate::timer::{Elapsed, Timer};
use crate::{Fault, Input};

/// A graphics card drops its sync while it changes mode, which must not look like DPMS.
const DPMS_DELAY: Timer = Timer::millis(500);
/// A signal that has not settled after this long is out of range.
const PATIENCE: Timer = Timer::millis(2000);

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
        }
    }

    pub(crate) const fn input(&self) -> &Input {
        &self.settled
    }

    pub(crate) const fn is_changing(&self) -> bool {
        self.changing
    }

    /// Takes one step, and says whether the input has just settled.
    pub(crate) fn poll<B: Interface, D: DelayNs>(
        &mut self,
        chip: &mut Mtv003<B, D>,
        clock: &mut impl Clock,
        elapsed: Elapsed,
    ) -> Result<bool, Fault> {
        self.dpms_delay.tick(elapsed);
        if self.changing && self.patience.tick(elapsed) {
            self.settled = Input::OutOfRange(None);
            return Ok(true);
        }

        // The status shows most changes at once, where a count takes several frames.
        let status = chip.status().map_err(|_| Fault::SyncProcessor)?;
        let mut settled = false;
        if self.status.replace(status) != Some(status) {
            self.doubt(Input::Unknown);
        } else {
            match chip.poll_measurement(clock) {
                Ok(measurement) => settled = Input::of(measurement).is_some_and(|i| self.weigh(i)),
                Err(nb::Error::WouldBlock) => return Ok(false),
                Err(nb::Error::Other(Error::NotStarted)) => {}
                Err(nb::Error::Other(_)) => return Err(Fault::SyncProcessor),
            }
        }
        // A change of input must reach the caller, so then the next poll starts the count.
        if !settled {
            chip.start_measurement(clock)
                .map_err(|_| Fault::SyncProcessor)?;
        }
        Ok(settled)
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
        (self.settled, self.changing) = (input, false);
        true
    }

    fn doubt(&mut self, candidate: Input) {
        if !self.changing {
            (self.changing, self.patience) = (true, PATIENCE);
        }
        (self.candidate, self.dpms_delay) = (candidate, DPMS_DELAY);
    }
}
