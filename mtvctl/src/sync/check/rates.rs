//! Measuring the sync.

use std::time::Duration;

use anyhow::Result;
use chip_models::mtv003::CompositeCount;
use mtv003::{Dpms, HRate, Interface, Measurement, Reading, Status, VBlankSource, VRate};

use super::Check;
use super::counts::{Count, Counter};
use crate::check::Finding;
use crate::session::PortError;
use crate::sync::reading;

const COUNT_BOTH: &str = "Count the lines and the frames, twice each";

/// For a count that a busy host has timed badly.
const MORE_ATTEMPTS: usize = 4;

/// The count at 15 kHz, the least that the chip is rated for.
const SLOWEST_H_COUNT: u16 = 1066;
/// The datasheet's 10 ms at 15.7 kHz, for each step of the count. One that takes longer has wrapped.
const LONGEST_H_STEP: Duration = Duration::from_micros(10);

impl<B: Interface<Error = PortError>> Check<'_, B> {
    pub(super) fn measure(&mut self, status: Status) -> Result<()> {
        if status.dpms() == Dpms::Off {
            self.settle_unspecified_bits()?;
            self.settle_count_without_sync(Counter::V)?;
            let none = Finding::note(
                "no sync arrives, so the counters, the crystal and the HS and VS wires are unchecked",
                "check again with a video source on. If one is on now, its sync does not reach the chip",
            );
            self.report.add("rates", "Look for sync", none);
            return Ok(());
        }
        if status.dpms() != Dpms::On {
            let (present, missing) = match status.h_present() {
                true => ("HS", "VS"),
                false => ("VS", "HS"),
            };
            let one = Finding::cannot_tell(
                format!(
                    "only {present} has sync, so the source is saving power or {missing} is not connected"
                ),
                format!("wake the source, or check the {missing} wire"),
            );
            return self.report.require("rates", "Look for sync", one);
        }
        let Some([_, h]) = self.count_twice(Counter::H)? else {
            return self.gives_no_rate("H");
        };
        let is_composite = status.vblank_source() == VBlankSource::Composite;
        let [first, mut v] = match self.count_twice(Counter::V)? {
            Some(v) if !is_composite || VRate::from_count(v[1].value).is_ok() => v,
            _ if is_composite => return self.composite_is_not_counted(),
            _ => return self.gives_no_rate("V"),
        };
        for _ in 0..MORE_ATTEMPTS {
            if v.is_badly_timed() {
                v = self.count(Counter::V)?.unwrap_or(v);
            }
        }
        self.check_speed(&v)?;
        if h.value > SLOWEST_H_COUNT || *h.took.start() > LONGEST_H_STEP * (u32::from(h.value) + 1)
        {
            return self.gives_no_rate("H");
        }
        let (Ok(h), Ok(rate)) = (HRate::from_count(h.value), VRate::from_count(v.value)) else {
            return self.gives_no_rate("H or V");
        };
        let found = Measurement::new(status, Reading::Valid(h), Reading::Valid(rate));
        let finding = match found.mode() {
            Some(_) => Finding::ok(reading::line(found)),
            None => Finding::note(reading::line(found), "compare the rates with the source's"),
        };
        self.report.add("rates", COUNT_BOTH, finding);
        self.report.settle("finished_flag", first.finished_flag());
        self.settle_unspecified_bits()?;
        self.settle_overlap(&v)
    }

    fn count_twice(&mut self, counter: Counter) -> Result<Option<[Count; 2]>> {
        let (Some(first), Some(second)) = (self.count(counter)?, self.count(counter)?) else {
            return Ok(None);
        };
        if !first.agrees_with(second.value) {
            let unsteady = Finding::attention(
                format!("a count was {} and then {}", first.value, second.value),
                format!("hold the video mode steady, and {}", self.wiring_advice()),
            );
            self.report.require("rates", COUNT_BOTH, unsteady)?;
        }
        Ok(Some([first, second]))
    }

    fn gives_no_rate(&mut self, counter: &str) -> Result<()> {
        let finding = Finding::attention(
            format!(
                "the status shows sync, but the {counter} count gives no rate. HS and VS are \
                 swapped or out of range, the accesses are garbled, or this is no MTV003"
            ),
            format!("check HS and VS. Then {}", self.wiring_advice()),
        );
        self.report.require("rates", COUNT_BOTH, finding)
    }

    fn composite_is_not_counted(&mut self) -> Result<()> {
        let finding = Finding::cannot_tell(
            "the lines are counted and the frames are not. The sync is composite, which this chip \
             may count only while VBLANK comes from HS",
            "`mtvctl sync status` makes that setting, which can move a tube. Then check again",
        );
        let reading = Some(CompositeCount::FollowsVblankSource);
        (self.report).settle(
            "composite_count",
            reading.filter(|_| self.spi_mode.is_none()),
        );
        self.report.require("rates", COUNT_BOTH, finding)
    }
}
