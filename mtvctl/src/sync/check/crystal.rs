//! Checking the chip's clock against the host's, by how long a V count takes.

use std::ops::RangeInclusive;
use std::time::Duration;

use anyhow::Result;
use chip_models::mtv003::CountPace;
use mtv003::{Crystal, Interface};

use super::Check;
use super::counts::Count;
use crate::check::Finding;
use crate::session::PortError;

/// One step of the V counter, when CLK4M matches the crystal.
const STEP: Duration = Duration::from_micros(256);
/// Where the V counter wraps.
const WRAP: u16 = 512;

/// The counter runs for four frames, and the datasheet allows a count up to six. These are such
/// times, in fours of frames, with a margin.
const ANY_PACE: RangeInclusive<f64> = 0.88..=1.6;
const SHORTEST: RangeInclusive<f64> = 0.88..=1.25;
const LONGEST: RangeInclusive<f64> = 1.25..=1.6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Speed {
    Right,
    Half,
    Double,
}

impl Count {
    /// Whether it may have run for `steps` of `step`, at a pace in `pace`.
    fn may_fit(&self, steps: u16, step: Duration, pace: &RangeInclusive<f64>) -> bool {
        let counted = step * u32::from(steps);
        counted.mul_f64(*pace.start()) <= *self.took.end()
            && *self.took.start() <= counted.mul_f64(*pace.end())
    }

    /// The one speed that fits. Once CLK4M is set, the clock cannot be too slow.
    fn speed(&self, is_clk4m_set: bool) -> Option<Speed> {
        let fits = |steps, step| self.may_fit(steps, step, &ANY_PACE);
        let is_half = !is_clk4m_set && fits(self.value, STEP * 2);
        match (fits(self.value, STEP), is_half, fits(self.value, STEP / 2)) {
            (true, false, false) => Some(Speed::Right),
            (false, true, false) => Some(Speed::Half),
            (false, false, true) => Some(Speed::Double),
            (false, false, false) => fits(self.value + WRAP, STEP / 2).then_some(Speed::Double),
            _ => None,
        }
    }

    fn pace(&self) -> Option<CountPace> {
        match [SHORTEST, LONGEST].map(|pace| self.may_fit(self.value, STEP, &pace)) {
            [true, false] => Some(CountPace::Shortest),
            [false, true] => Some(CountPace::Longest),
            _ => None,
        }
    }

    /// Whether the host was too busy to see when the flag rose.
    pub(super) fn is_badly_timed(&self) -> bool {
        let (earliest, latest) = (*self.took.start(), *self.took.end());
        latest - earliest > (latest / 10).max(Duration::from_millis(3))
    }
}

impl<B: Interface<Error = PortError>> Check<'_, B> {
    /// Tells the chip of a 4 MHz crystal. The datasheet allows no count before that.
    pub(super) fn select_4_mhz(mut self) -> Result<Self> {
        let action = "tell the chip that its crystal is 4 MHz, which lasts. If it did not know, that \
                      changes its blanking times and could move a running tube";
        let finding = match self.session.confirm(action) {
            Ok(()) => {
                self = self.select(Crystal::Mhz4)?;
                Finding::note(
                    "it cannot be read back",
                    "nothing; it stays set, as that crystal needs",
                )
            }
            Err(_) => Finding::not_allowed("the sync cannot be counted"),
        };
        (self.report).require("crystal", "Set CLK4M for a 4 MHz crystal", finding)?;
        Ok(self)
    }

    pub(super) fn select(mut self, crystal: Crystal) -> Result<Self> {
        self.chip = self.chip.with_crystal(crystal);
        // The driver tells the chip before its next access.
        self.chip.status()?;
        Ok(self)
    }

    pub(super) fn check_speed(&mut self, v: &Count) -> Result<()> {
        self.speed = v.speed(self.is_4_mhz());
        let finding = match self.speed {
            Some(Speed::Right) => {
                self.report.settle("count_pace", v.pace());
                Finding::ok(
                    "it took as long as its value says, so writes arrive and the crystal is right",
                )
            }
            None if v.is_badly_timed() => Finding::cannot_tell(
                "this computer was too busy to time it",
                "stop other programs, and check again",
            ),
            Some(Speed::Half) => Finding::attention(
                "it took twice as long as its value says. The crystal is 4 MHz and the chip was not \
                 told, or the frame rate is under 31 Hz. An 8 MHz crystal that is taken for 4 can look the same",
                "read the crystal's marking, and give --crystal 4 if it says so",
            ),
            Some(Speed::Double) => Finding::attention(
                "the chip runs at twice its speed, as when an 8 MHz crystal is taken for 4 MHz",
                "read the crystal's marking. If it says 8, run `mtvctl sync status --crystal 8`",
            ),
            None => Finding::attention(
                "its time does not fit its value. The frame rate is out of range, writes do not \
                 arrive, or the accesses are garbled",
                format!("check the source. Then {}", self.wiring_advice()),
            ),
        };
        let tried = "Time a count of the frames by this computer's clock";
        self.report.require("clock", tried, finding)
    }
}
