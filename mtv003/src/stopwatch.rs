//! Tells a count that wrapped from a good one, by how long it took.
//!
//! The V counter steps every 256 µs for four frames. So a count that reads `n` after wrapping has
//! run for at least 256 × (`n` + 512) µs, whereas a good one is ready within six frames, which is
//! 384 × (`n` + 1) µs. The H counter is the same on a smaller scale. The host knows only that a
//! count ended between two polls, so each check uses whichever of those two times stays a true
//! bound if the host is pre-empted.

use crate::Reading;
use crate::register::{Readable, Writable};

/// The cap on elapsed times: over half an hour, and low enough that adding to it cannot overflow.
const LONGEST_US: u32 = 1 << 31;

/// One of the chip's two counters, with timing margins for the host clock's accuracy.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Counter {
    pub(crate) start: Writable,
    pub(crate) high: Readable,
    pub(crate) low: Readable,
    /// The finished flag. The bits below it are the count, so this is also where that wraps.
    pub(crate) finished: u16,
    /// The datasheet asks for this wait as well as for the flag.
    pub(crate) wait_us: u32,
    /// The shortest time for one step of the count, as a slow host clock measures it.
    least_ns_per_count: u32,
    /// The longest, with the wait for the first sync pulse, as a fast host clock measures it.
    most_ns_per_count: u32,
    /// The coarsest step that the host's clock may have.
    clock_step_us: u32,
}

impl Counter {
    /// With any [`Clock`](crate::Clock), which may be 6% out and have steps of 10 ms.
    pub(crate) const V: Self = Self {
        start: Writable::StartVCount,
        high: Readable::VCountHigh,
        low: Readable::VCountLow,
        finished: 0x200,
        wait_us: 137_200,
        least_ns_per_count: 240_000,
        most_ns_per_count: 408_000,
        clock_step_us: 10_000,
    };
    /// With any clock. That is too coarse to show that a count has not wrapped.
    pub(crate) const H: Self = Self {
        wait_us: 20_600,
        ..Self::H_EXACT
    };
    /// With a clock that runs from a crystal.
    pub(crate) const V_EXACT: Self = Self {
        wait_us: 120_000,
        ..Self::V
    };
    /// With a clock that runs from a crystal.
    pub(crate) const H_EXACT: Self = Self {
        start: Writable::StartHCount,
        high: Readable::HCountHigh,
        low: Readable::HCountLow,
        finished: 0x800,
        wait_us: 10_000,
        least_ns_per_count: 3_990,
        most_ns_per_count: 9_830,
        clock_step_us: 100,
    };

    /// Whether the counter can have made `steps` by `elapsed_us`.
    fn had_time_for(&self, steps: u16, elapsed_us: u32) -> bool {
        elapsed_us + self.clock_step_us >= u32::from(steps) * self.least_ns_per_count / 1000
    }

    /// The longest that a good count of this value can seem to take.
    fn most_us(&self, count: u16) -> u32 {
        (u32::from(count) + 1) * self.most_ns_per_count / 1000 + self.clock_step_us
    }
}

/// Bounds on the times at which a count started and ended.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stopwatch {
    /// The clock's reading before the count was started.
    origin: u64,
    /// By this long after `origin`, it had been started.
    started_us: u32,
    /// It was still running this long after its start.
    running_us: u32,
    /// It had finished by this long after `origin`.
    finished_us: Option<u32>,
}

impl Stopwatch {
    /// `origin` is the clock's reading before the write that starts the count.
    pub(crate) const fn new(origin: u64) -> Self {
        Self {
            origin,
            started_us: 0,
            running_us: 0,
            finished_us: None,
        }
    }

    /// `None` if the clock has gone backwards.
    pub(crate) fn elapsed_us(&self, now: u64) -> Option<u32> {
        let elapsed = now.checked_sub(self.origin)?;
        Some(elapsed.min(LONGEST_US.into()) as u32)
    }

    /// Notes that the write was over by `elapsed_us`.
    pub(crate) fn note_started(&mut self, elapsed_us: u32) {
        self.started_us = elapsed_us;
    }

    /// Notes that a read made after `elapsed_us` found the count unfinished.
    pub(crate) fn note_running(&mut self, elapsed_us: u32) {
        self.running_us = elapsed_us.saturating_sub(self.started_us);
    }

    /// Notes that a read made before `elapsed_us` found it finished.
    pub(crate) fn note_finished(&mut self, elapsed_us: u32) {
        self.finished_us = Some(elapsed_us);
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.finished_us.is_some()
    }

    pub(crate) fn has_waited(&self, counter: &Counter, elapsed_us: u32) -> bool {
        elapsed_us.saturating_sub(self.started_us) >= counter.wait_us
    }

    /// Whether it was seen running for longer than a count of `highest` can take.
    pub(crate) fn is_overdue(&self, counter: &Counter, highest: u16) -> bool {
        self.running_us > counter.most_us(highest)
    }

    /// Returns `reading` if the count finished too soon to have wrapped, and otherwise `OutOfRange`
    /// or `Inconclusive`. `None` if it was ready sooner than is possible.
    pub(crate) fn check_duration<T>(
        &self,
        counter: &Counter,
        count: u16,
        reading: Reading<T>,
    ) -> Option<Reading<T>> {
        let finished_us = self.finished_us?;
        counter.had_time_for(count, finished_us).then(|| {
            if !counter.had_time_for(count + counter.finished, finished_us) {
                reading
            } else if self.is_overdue(counter, count) {
                Reading::OutOfRange
            } else {
                Reading::Inconclusive
            }
        })
    }
}
