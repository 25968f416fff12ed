//! Watching the counters through their raw registers, and the open points that this settles.
//!
//! The driver's own measurement works under every reading, so it cannot show which one holds. It
//! also writes a setting when the sync is composite.

use std::ops::RangeInclusive;
use std::time::Duration;

use anyhow::Result;
use chip_models::mtv003::{CountOverlap, CountWithoutSync, FinishedFlag, UnspecifiedBits};
use mtv003::Interface;
use mtv003::register::Readable;

use super::Check;
use crate::session::PortError;

const POLL: Duration = Duration::from_millis(1);
/// The datasheet's 120 ms, which are twice as long at half the clock, and a margin.
const WAIT: Duration = Duration::from_millis(260);
/// Surely before the V count's 120 ms are over.
const EARLY: Duration = Duration::from_millis(115);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Counter {
    H,
    V,
}

impl Counter {
    fn registers(self) -> [Readable; 2] {
        match self {
            Self::H => [Readable::HCountHigh, Readable::HCountLow],
            Self::V => [Readable::VCountHigh, Readable::VCountLow],
        }
    }

    /// The finished flag, in both registers together. The count is in the bits below it.
    fn flag(self) -> u16 {
        match self {
            Self::H => 0x800,
            Self::V => 0x200,
        }
    }
}

/// A count that finished.
pub(super) struct Count {
    /// After the datasheet's wait.
    pub(super) value: u16,
    /// What the counter held before the start.
    before: u16,
    /// What it held once its flag rose, if that was read before the datasheet's wait was over.
    at_flag: Option<u16>,
    /// The flag rose within these times of the start, however busy the host was.
    pub(super) took: RangeInclusive<Duration>,
}

impl Count {
    /// A steady signal may give either of two neighbouring counts.
    pub(super) fn agrees_with(&self, value: u16) -> bool {
        self.value.abs_diff(value) <= 1
    }

    /// Only a count that differs from the last one, and finished early, can show this.
    pub(super) fn finished_flag(&self) -> Option<FinishedFlag> {
        let at_flag = self.at_flag?;
        match (self.agrees_with(at_flag), self.agrees_with(self.before)) {
            (false, _) if at_flag == self.before => Some(FinishedFlag::NeedsTheWaitToo),
            (true, false) => Some(FinishedFlag::Enough),
            _ => None,
        }
    }
}

impl<B: Interface<Error = PortError>> Check<'_, B> {
    /// Whether the flag is set, and the count.
    fn read_counter(&mut self, counter: Counter) -> Result<(bool, u16)> {
        let [high, low] = counter.registers();
        let bytes = [
            self.chip.read_register(high)?,
            self.chip.read_register(low)?,
        ];
        let bits = u16::from_be_bytes(bytes);
        Ok((bits & counter.flag() != 0, bits & (counter.flag() - 1)))
    }

    /// Runs one count alone. It is `None` if the flag never rises.
    pub(super) fn count(&mut self, counter: Counter) -> Result<Option<Count>> {
        let (clock, (_, before)) = (self.session.clock(), self.read_counter(counter)?);
        let starting = clock.now();
        match counter {
            Counter::H => self.chip.start_h_count()?,
            Counter::V => self.chip.start_v_count()?,
        }
        let (started, mut still_running) = (clock.now(), Duration::ZERO);
        while still_running < WAIT {
            let asked = clock.now() - started;
            let high = self.chip.read_register(counter.registers()[0])?;
            if u16::from_be_bytes([high, 0]) & counter.flag() != 0 {
                let took = still_running..=clock.now() - starting;
                let (_, at_flag) = self.read_counter(counter)?;
                let at_flag = (clock.now() - starting < EARLY).then_some(at_flag);
                clock.wait(WAIT.saturating_sub(asked));
                return Ok(Some(Count {
                    value: self.read_counter(counter)?.1,
                    before,
                    at_flag,
                    took,
                }));
            }
            still_running = asked;
            clock.wait(POLL);
        }
        Ok(None)
    }

    /// The V count is the long one, so the H count surely starts while it runs.
    pub(super) fn settle_overlap(&mut self, v: &Count) -> Result<()> {
        let clock = self.session.clock();
        let starting = clock.now();
        self.chip.start_v_count()?;
        self.chip.start_h_count()?;
        let overlapped = clock.now() - starting < *v.took.start() / 2;
        clock.wait(WAIT);
        let reading = match (
            self.read_counter(Counter::V)?,
            self.read_counter(Counter::H)?,
        ) {
            ((true, value), (true, _)) if v.agrees_with(value) => Some(CountOverlap::Together),
            ((false, _), (true, _)) => Some(CountOverlap::OneAtATime),
            _ => None,
        };
        (self.report).settle("count_overlap", reading.filter(|_| overlapped));
        Ok(())
    }

    /// `counter` has no sync.
    pub(super) fn settle_count_without_sync(&mut self, counter: Counter) -> Result<()> {
        let reading = match self.count(counter)?.map(|count| count.value) {
            None => Some(CountWithoutSync::NeverFinishes),
            Some(0) => Some(CountWithoutSync::FinishesAtZero),
            Some(value) => {
                (value == counter.flag() - 1).then_some(CountWithoutSync::FinishesAtMaximum)
            }
        };
        self.report.settle("count_without_sync", reading);
        Ok(())
    }

    pub(super) fn settle_unspecified_bits(&mut self) -> Result<()> {
        let h = self.chip.read_register(Readable::HCountHigh)? & 0xF0;
        let v = self.chip.read_register(Readable::VCountHigh)? & 0xFC;
        let reading = match (h, v) {
            (0, 0) => Some(UnspecifiedBits::Zeros),
            (0xF0, 0xFC) => Some(UnspecifiedBits::Ones),
            _ => None,
        };
        self.report.settle("unspecified_bits", reading);
        Ok(())
    }
}
