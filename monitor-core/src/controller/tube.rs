//! What drives the deflection, and keeping it safe.
//!
//! The input reaches the deflection only while it is settled, the board is switched to its band, and
//! every level has been written. If a reading disagrees, the deflection stops.
//!
//! The MTV003's generator drives it for a notice. The datasheet does not say that the generator
//! replaces an input that is there, so it is used only while there is none. A description can vouch
//! that it does, and then it also takes over from an input that goes bad, if it is in the same band.

use mtv003::{Pattern, SelfTest};

use super::{Controller, SyncState};
use crate::buses::Trust;
use crate::osd::Lines;
use crate::sync::Generator;
use crate::timer::{Elapsed, Wait};
use crate::{BandSwitches, Board, Fault, Input, Power, Signal, Verdict};

/// The most that one transfer on I²C, or one piece of the screen, takes.
const TRANSFER_TIME: Elapsed = Elapsed { micros: 2000 };

/// The target state for one poll.
pub(super) struct Plan {
    pub(super) power: Power,
    /// The raster to paint on, if there is to be one.
    pub(super) lines: Option<Lines>,
    /// No more slow buses may be used in this poll: one has been, or a count is about to end.
    pub(super) is_out_of_time: bool,
    band: Option<BandSwitches>,
    shows_notice: bool,
}

impl Plan {
    pub(super) fn limit(&mut self, power: Power) {
        self.power = self.power.min(power);
    }
}

impl<B: Board> Controller<B> {
    pub(super) fn plan(&self) -> Plan {
        let dark = |power| (power, None, self.band);
        let notice = self.usable_generator().filter(|_| self.notice.is_running());
        let (power, lines, band) = match (notice, self.tracker.picture(), self.tracker.input()) {
            (Some(generator), ..) => (Power::On, Some(generator.lines), Some(generator.band)),
            (_, Some(signal), _) => (Power::On, Some(signal.lines()), self.band_of(signal)),
            (.., Input::Picture(_)) if self.switches.on().deflection => dark(Power::Blanked),
            (.., Input::Picture(_) | Input::Standby) => dark(Power::Standby),
            (.., Input::Suspend) => dark(Power::Suspend),
            (.., Input::Unknown) if self.search.is_running() => dark(Power::Standby),
            _ if self.notice.is_running() => dark(Power::Standby),
            _ => dark(Power::Off),
        };
        let must_wait = band != self.band || self.band_settling.is_running() || self.needs_pause();
        let max_power = match must_wait {
            _ if self.is_tripped => Power::Off,
            true => self.max_power.min(Power::Standby),
            false => self.max_power,
        };
        Plan {
            power: power.min(max_power),
            lines: lines.filter(|_| max_power == Power::On),
            is_out_of_time: self.switches.on().deflection
                && !self.tracker.has_time_for(TRANSFER_TIME),
            band,
            shows_notice: notice.is_some() && max_power == Power::On,
        }
    }

    /// Whether something is due that may block the controller, and so needs the deflection stopped.
    fn needs_pause(&self) -> bool {
        let is_due = |trust: Trust| trust.is_due(self.deflection());
        is_due(self.buses.osd)
            || (is_due(self.buses.registers) && self.levels.has_unwritten_register(self.parts))
            || (is_due(self.buses.storage) && self.keeper.has_work())
            || (self.buses.storage == Trust::Trusted && self.keeper.has_slow_work())
    }

    fn band_of(&self, signal: &Signal) -> Option<BandSwitches> {
        self.scan.band(signal.rates())
    }

    fn input_is_safe(&self) -> bool {
        let picture = self.tracker.picture();
        picture.is_some_and(|signal| self.band_of(signal) == self.band)
    }

    /// The generator, if the deflection is certain to get nothing else while it runs.
    pub(super) fn usable_generator(&self) -> Option<Generator> {
        let has_no_input = *self.tracker.input() == Input::NoSignal && !self.tracker.is_changing();
        (self.scan.generator()).filter(|_| has_no_input || self.parts.generator_replaces_input)
    }

    fn fallback(&self) -> Option<Generator> {
        (self.usable_generator()).filter(|generator| Some(generator.band) == self.band)
    }

    /// Turns off whatever has to go off.
    pub(super) fn lower(&mut self, plan: &Plan) -> Result<(), Fault> {
        // With no H sync the source is asleep or changing mode, so stop instead of starting the generator.
        let should_scan = self.generator != SelfTest::OFF || self.tracker.has_hsync();
        let may_scan = self.input_is_safe() || (should_scan && self.fallback().is_some());
        let cut = match may_scan {
            true => Ok(()),
            false => self.switches.cut(&mut self.board),
        };
        let power = match self.display.is_locked() {
            true => plan.power,
            false => plan.power.min(Power::Blanked),
        };
        cut.and(self.switches.lower(&mut self.board, power))
    }

    /// Sets the band, the levels and the generator. Unless that leaves a safe sync, the deflection
    /// stays off.
    pub(super) fn prepare(&mut self, plan: &mut Plan) -> Result<(), Fault> {
        let result = match self.sync_state {
            SyncState::Running => self.set_band(plan).and_then(|()| self.set_outputs(plan)),
            SyncState::Starting(_) => Ok(()),
        };
        let has_sync = self.input_is_safe() || self.generator != SelfTest::OFF;
        if result.is_err() || !has_sync {
            plan.limit(Power::Standby);
            return result.and(self.switches.cut(&mut self.board));
        }
        // A write that has only just ended may have taken long enough for the input to change.
        if !self.switches.on().deflection && (plan.is_out_of_time || !self.levels.are_written()) {
            plan.limit(Power::Standby);
        }
        result
    }

    /// Turns on whatever is due, unless a timer's interrupt has seen the input change meanwhile.
    pub(super) fn raise(&mut self, plan: &mut Plan) -> Result<(), Fault> {
        let verdict = match self.input_is_safe() {
            true => Verdict::Safe,
            false => Verdict::Unsafe,
        };
        if self.board.sync().confirm(verdict) != verdict {
            plan.limit(Power::Standby);
        }
        self.switches.raise(&mut self.board, plan.power)
    }

    fn set_band(&mut self, plan: &Plan) -> Result<(), Fault> {
        let wanted = plan.band.filter(|_| plan.band != self.band);
        if let Some(switches) = wanted.filter(|_| self.switches.is_stopped()) {
            // If this fails, the switches may be in any state.
            self.band = None;
            if !self.parts.bands.is_empty() {
                self.with_extras(|extras| extras.set_band(switches))?;
            }
            (self.band, self.band_settling) = (plan.band, Wait::of(self.parts.band_settling));
        }
        Ok(())
    }

    fn set_outputs(&mut self, plan: &mut Plan) -> Result<(), Fault> {
        // Start the generator before writing the levels and stop it after, so that the input never
        // runs with another mode's.
        let is_changing_over = self.generator != SelfTest::OFF && !self.levels.are_written();
        let needs_fallback =
            self.switches.on().deflection && (!self.input_is_safe() || is_changing_over);
        let generator = match self.fallback().map(|generator| generator.rate) {
            Some(rate) if plan.shows_notice => SelfTest::new(Pattern::CrossHatch, rate),
            Some(rate) if needs_fallback => SelfTest::new(Pattern::Black, rate).without_video(),
            _ => SelfTest::OFF,
        };
        if core::mem::replace(&mut self.generator, generator) != generator {
            self.display.lose_clock();
            let written = self.board.sync().set_self_test(generator);
            written.map_err(|error| self.fail_sync(error))?;
        }
        // Do not write a new band's levels while the deflection still runs in the old band.
        if plan.band == self.band || !self.switches.on().deflection {
            self.write_levels(plan)?;
        }
        Ok(())
    }
}
