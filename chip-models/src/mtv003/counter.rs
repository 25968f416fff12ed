//! The H and V counters: each counts a divided clock over a fixed number of sync periods.

use std::time::Duration;

use super::{CountPace, CountWithoutSync, FinishedFlag};

/// Times are in femtoseconds, so that rounding never moves a count across a whole number.
const FEMTOS_PER_NANO: u128 = 1_000_000;
const FEMTOS_PER_SECOND: u128 = 1_000_000_000 * FEMTOS_PER_NANO;
/// One sync period, in millihertz times femtoseconds.
const PERIOD: u128 = 1_000 * FEMTOS_PER_SECOND;

pub(super) struct Design {
    bits: u32,
    gate_periods: u128,
    clock_divider: u128,
    /// The datasheet's wait, and how many periods it is at the frequency quoted beside it.
    quoted_wait: Duration,
    quoted_periods: u128,
}

pub(super) const HORIZONTAL: Design = Design {
    bits: 11,
    gate_periods: 64,
    clock_divider: 16,
    quoted_wait: Duration::from_millis(10),
    quoted_periods: 157,
};

pub(super) const VERTICAL: Design = Design {
    bits: 9,
    gate_periods: 4,
    clock_divider: 64 * 16,
    quoted_wait: Duration::from_millis(120),
    quoted_periods: 6,
};

enum Phase {
    Idle,
    Running(Progress),
    Finished(u16),
}

struct Progress {
    /// Sync still to pass before the gate opens, and then before it closes, in units of [`PERIOD`].
    lead_in: u128,
    gate: u128,
    /// Clock cycles through the gate, times [`FEMTOS_PER_SECOND`].
    cycles: u128,
    without_sync: Duration,
}

pub(super) struct Counter {
    design: &'static Design,
    phase: Phase,
    /// What is left of the datasheet's wait.
    wait_left: Duration,
    earlier_count: u16,
}

impl Design {
    fn wrap(&self, count: u128) -> u16 {
        (count % (1 << self.bits)) as u16
    }

    fn count(&self, progress: &Progress) -> u16 {
        self.wrap(progress.cycles / FEMTOS_PER_SECOND / self.clock_divider)
    }
}

impl Counter {
    pub(super) fn new(design: &'static Design, result: Option<u16>) -> Self {
        let finished = |count: u16| Phase::Finished(design.wrap(count.into()));
        Self {
            design,
            phase: result.map_or(Phase::Idle, finished),
            wait_left: Duration::ZERO,
            earlier_count: 0,
        }
    }

    pub(super) fn start(&mut self, pace: CountPace) {
        let lead_in = match pace {
            CountPace::Shortest => 0,
            CountPace::Longest => self.design.quoted_periods - self.design.gate_periods,
        };
        self.earlier_count = self.result().unwrap_or(self.earlier_count);
        self.wait_left = self.design.quoted_wait;
        self.phase = Phase::Running(Progress {
            lead_in: lead_in * PERIOD,
            gate: self.design.gate_periods * PERIOD,
            cycles: 0,
            without_sync: Duration::ZERO,
        });
    }

    pub(super) fn abandon(&mut self) {
        if matches!(self.phase, Phase::Running(_)) {
            self.phase = Phase::Idle;
        }
    }

    /// Lets `time` pass with the sync steady at `millihertz`, or absent.
    pub(super) fn run(
        &mut self,
        time: Duration,
        millihertz: Option<u32>,
        clock_hz: u32,
        no_sync: CountWithoutSync,
    ) {
        self.wait_left = self.wait_left.saturating_sub(time);
        let Phase::Running(progress) = &mut self.phase else {
            return;
        };
        let mut femtos = time.as_nanos() * FEMTOS_PER_NANO;
        let Some(rate) = millihertz.map(u128::from) else {
            // An open gate stays open, so a gap in the sync ends up in the count.
            if progress.lead_in == 0 {
                progress.cycles += femtos * u128::from(clock_hz);
            }
            progress.without_sync += time;
            if progress.without_sync >= self.design.quoted_wait {
                match no_sync {
                    CountWithoutSync::NeverFinishes => {}
                    CountWithoutSync::FinishesAtZero => self.phase = Phase::Finished(0),
                    CountWithoutSync::FinishesAtMaximum => {
                        self.phase = Phase::Finished(self.design.wrap(u128::MAX));
                    }
                }
            }
            return;
        };
        progress.without_sync = Duration::ZERO;
        femtos -= consume(&mut progress.lead_in, rate, femtos);
        progress.cycles += consume(&mut progress.gate, rate, femtos) * u128::from(clock_hz);
        if progress.gate == 0 {
            self.phase = Phase::Finished(self.design.count(progress));
        }
    }

    pub(super) fn result(&self) -> Option<u16> {
        match self.phase {
            Phase::Finished(count) => Some(count),
            _ => None,
        }
    }

    /// The count so far, with the finished flag in the bit above it.
    pub(super) fn flag_and_count(&self, flag: FinishedFlag) -> u16 {
        let is_early = flag == FinishedFlag::NeedsTheWaitToo && !self.wait_left.is_zero();
        match &self.phase {
            Phase::Idle => 0,
            Phase::Running(progress) => self.design.count(progress),
            Phase::Finished(_) if is_early => 1 << self.design.bits | self.earlier_count,
            Phase::Finished(count) => 1 << self.design.bits | count,
        }
    }
}

/// Takes up to `femtos` of sync at `rate` off `remaining`, and returns the time that took.
fn consume(remaining: &mut u128, rate: u128, femtos: u128) -> u128 {
    let used = remaining.div_ceil(rate).min(femtos);
    *remaining = remaining.saturating_sub(used * rate);
    used
}
