//! Tells a V count that wrapped from a good one, by how long it took.
//!
//! The counter steps every 256 µs for four frames. So a count that reads `n` after wrapping has
//! run for at least 256 × (`n` + 512) µs, whereas a good one is ready within six frames, which is
//! 384 × (`n` + 1) µs. The host never sees the moment at which a count ends, only a poll on each
//! side of it, so each verdict rests on the bound that pre-emption cannot falsify.

use crate::{Reading, VRate};

/// 256 µs, less 6% for a slow host clock.
const LEAST_US_PER_COUNT: u32 = 240;
/// 384 µs, and 6% for a fast host clock.
const MOST_US_PER_COUNT: u32 = 408;
/// The coarsest step that the host's clock may have.
const CLOCK_STEP_US: u32 = 10_000;
/// Over half an hour, and it leaves room to add to.
const LONGEST_US: u32 = 1 << 31;
const COUNTS_PER_WRAP: u16 = 512;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stopwatch {
    /// The clock's reading before the counts were started.
    origin: u64,
    /// By this long after `origin`, they had been started.
    started_us: u32,
    /// The V count was still running this long after its start.
    running_us: u32,
}

impl Stopwatch {
    /// `origin` is the clock's reading before the writes that start the counts.
    pub(crate) const fn new(origin: u64) -> Self {
        Self {
            origin,
            started_us: 0,
            running_us: 0,
        }
    }

    /// Notes that those writes were over by `elapsed_us`.
    pub(crate) fn note_started(&mut self, elapsed_us: u32) {
        self.started_us = elapsed_us;
    }

    /// `None` if the clock has gone backwards.
    pub(crate) fn elapsed_us(&self, now: u64) -> Option<u32> {
        let elapsed = now.checked_sub(self.origin)?;
        Some(elapsed.min(LONGEST_US.into()) as u32)
    }

    /// Whether every count that the chip can hold has finished by `elapsed_us`.
    pub(crate) fn is_overdue(&self, elapsed_us: u32) -> bool {
        elapsed_us.saturating_sub(self.started_us) > most_us(VRate::MAX_COUNT)
    }

    /// Notes that a read made after `elapsed_us` found the V count unfinished.
    pub(crate) fn note_v_running(&mut self, elapsed_us: u32) {
        self.running_us = elapsed_us.saturating_sub(self.started_us);
    }

    /// Judges a V count that a read made before `elapsed_us` found finished.
    pub(crate) fn judge(&self, count: u16, elapsed_us: u32) -> Reading<VRate> {
        if !had_time_for(count + COUNTS_PER_WRAP, elapsed_us) {
            VRate::reading(count)
        } else if self.running_us > most_us(count) {
            Reading::OutOfRange
        } else {
            Reading::Inconclusive
        }
    }
}

/// Whether the V counter can have made `steps` by `elapsed_us`.
pub(crate) fn had_time_for(steps: u16, elapsed_us: u32) -> bool {
    elapsed_us + CLOCK_STEP_US >= u32::from(steps) * LEAST_US_PER_COUNT
}

/// The longest that a good V count of this value can seem to take.
fn most_us(count: u16) -> u32 {
    (u32::from(count) + 1) * MOST_US_PER_COUNT + CLOCK_STEP_US
}
