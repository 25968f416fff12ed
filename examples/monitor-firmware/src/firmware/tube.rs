//! What drives the deflection, and keeping it safe.
//!
//! The deflection runs from the input or from the MTV003's generator. The input reaches it only while
//! it is settled and the board is switched to its band. If a reading disagrees, the generator
//! takes over if it is in the same band, and otherwise the deflection stops.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use mtv003::{Clock, Pattern, SelfTest};

use super::{Firmware, SyncChip};
use crate::display::Lines;
use crate::signal::Generator;
use crate::{BandSwitches, Board, Fault, Input, Output, Power, Signal, Storage, analog};

/// The target state for one poll.
pub(super) struct Plan {
    pub(super) power: Power,
    /// The raster to paint on, if there is to be one.
    pub(super) lines: Option<Lines>,
    band: Option<BandSwitches>,
    shows_notice: bool,
}

impl<B, D, I, K, P, S, C, X> Firmware<B, D, I, K, P, S, C, X>
where
    B: mtv003::Interface,
    D: DelayNs,
    I: mtv121::Interface,
    K: InputPin,
    P: OutputPin,
    S: Storage,
    C: Clock,
    X: Board,
{
    pub(super) fn plan(&self) -> Plan {
        let dark = |power| (power, None, self.band);
        let notice = self.scan.generator().filter(|_| self.notice.is_running());
        let (power, lines, band) = match (notice, self.tracker.picture(), self.tracker.input()) {
            (Some(generator), ..) => (Power::On, Some(generator.lines), Some(generator.band)),
            (_, Some(signal), _) => (Power::On, Some(signal.lines()), self.band_of(signal)),
            (.., Input::Picture(_)) if self.switches.on().deflection => dark(Power::Blanked),
            (.., Input::Picture(_) | Input::Unknown | Input::Standby) => dark(Power::Standby),
            (.., Input::Suspend) => dark(Power::Suspend),
            (.., Input::NoSignal | Input::OutOfRange(_)) => dark(Power::Off),
        };
        let max_power = if band != self.band || self.band_settling.is_running() {
            self.max_power.min(Power::Standby)
        } else {
            self.max_power
        };
        Plan {
            power: power.min(max_power),
            lines: lines.filter(|_| max_power == Power::On),
            band,
            shows_notice: notice.is_some() && max_power == Power::On,
        }
    }

    fn band_of(&self, signal: &Signal) -> Option<BandSwitches> {
        self.scan.band(signal.rates())
    }

    fn input_is_safe(&self) -> bool {
        let picture = self.tracker.picture();
        picture.is_some_and(|signal| self.band_of(signal) == self.band)
    }

    fn fallback(&self) -> Option<Generator> {
        (self.scan.generator()).filter(|generator| Some(generator.band) == self.band)
    }

    /// Turns off whatever has to go off.
    pub(super) fn lower(&mut self, plan: &Plan) -> Result<(), Fault> {
        // With no H sync the source is asleep or changing mode, so stop instead of starting the generator.
        let should_scan = self.generator != SelfTest::OFF || self.tracker.has_hsync();
        let may_scan = self.input_is_safe() || (should_scan && self.fallback().is_some());
        let cut = if may_scan {
            Ok(())
        } else {
            self.switches.cut()
        };
        let power = match self.display.is_locked() {
            true => plan.power,
            false => plan.power.min(Power::Blanked),
        };
        cut.and(self.switches.lower(power))
    }

    /// Sets the band, the outputs and the generator. Unless that leaves a safe sync, the deflection
    /// stays off.
    pub(super) fn prepare(&mut self, plan: &mut Plan) -> Result<(), Fault> {
        let result = match self.sync_chip {
            SyncChip::Running => self.set_band(plan).and_then(|()| self.set_outputs(plan)),
            SyncChip::Starting(_) => Ok(()),
        };
        let has_sync = self.input_is_safe() || self.generator != SelfTest::OFF;
        if result.is_err() || !has_sync {
            plan.power = plan.power.min(Power::Standby);
            return result.and(self.switches.cut());
        }
        result
    }

    fn set_band(&mut self, plan: &Plan) -> Result<(), Fault> {
        let wanted = plan.band.filter(|_| plan.band != self.band);
        if let Some(switches) = wanted.filter(|_| self.switches.is_stopped()) {
            // If this fails, the switches may be in any state.
            self.band = None;
            if !self.parts.bands.is_empty() {
                self.board.set_band(switches).map_err(|_| Fault::Board)?;
            }
            (self.band, self.band_settling) = (plan.band, self.parts.band_settling);
        }
        Ok(())
    }

    fn set_outputs(&mut self, plan: &Plan) -> Result<(), Fault> {
        let needs_fallback = self.switches.on().deflection && !self.input_is_safe();
        let generator = match self.fallback().map(|generator| generator.rate) {
            Some(rate) if plan.shows_notice => SelfTest::new(Pattern::CrossHatch, rate),
            Some(rate) if needs_fallback => SelfTest::new(Pattern::Black, rate).without_video(),
            _ => SelfTest::OFF,
        };
        // Start the generator before writing the DACs, so the input never runs with another mode's levels.
        if generator != SelfTest::OFF {
            self.set_generator(generator)?;
        }
        // Do not write a new band's levels while the deflection still runs in the old band.
        if self.outputs_are_stale && (plan.band == self.band || !self.switches.on().deflection) {
            let written = analog::write_dacs(&mut self.sync, &self.settings);
            written.map_err(|error| self.fail_sync_chip(&error))?;
            for (output, level) in self.settings.levels() {
                if let Output::Board(number) = output {
                    (self.board.set_output(number, level)).map_err(|_| Fault::Board)?;
                }
            }
            self.outputs_are_stale = false;
        }
        self.set_generator(generator)
    }

    fn set_generator(&mut self, generator: SelfTest) -> Result<(), Fault> {
        if core::mem::replace(&mut self.generator, generator) != generator {
            self.display.lose_clock();
            let written = self.sync.set_self_test(generator);
            written.map_err(|error| self.fail_sync_chip(&error))?;
        }
        Ok(())
    }
}
