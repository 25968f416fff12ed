//! What drives the deflection, and keeping it safe.
//!
//! The deflection runs from the input or from the MTV003's generator. The input reaches it only while
//! the tracker trusts it and the board is switched to its band. At the first doubt the generator
//! takes over if it is in the same band, and otherwise the deflection stops.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use mtv003::{Clock, Pattern, SelfTest};

use super::{Firmware, SyncChip};
use crate::display::Lines;
use crate::signal::Generator;
use crate::{BandSwitches, Board, Fault, Input, Output, Power, Signal, Storage, analog};

/// What one poll works towards.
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
        let ceiling = if band != self.band || self.band_settling.is_running() {
            self.ceiling.min(Power::Standby)
        } else {
            self.ceiling
        };
        Plan {
            power: power.min(ceiling),
            lines: lines.filter(|_| ceiling == Power::On),
            band,
            shows_notice: notice.is_some() && ceiling == Power::On,
        }
    }

    fn band_of(&self, signal: &Signal) -> Option<BandSwitches> {
        self.scan.band(signal.rates())
    }

    fn input_is_safe(&self) -> bool {
        let picture = self.tracker.picture();
        picture.is_some_and(|signal| self.band_of(signal) == self.band)
    }

    fn shield(&self) -> Option<Generator> {
        (self.scan.generator()).filter(|generator| Some(generator.band) == self.band)
    }

    /// Turns off whatever has to go off.
    pub(super) fn lower(&mut self, plan: &Plan) -> Result<(), Fault> {
        // With no line sync the source is asleep or between modes, and there is nothing to ride out.
        let has_reason_to_scan = self.generator != SelfTest::OFF || self.tracker.sees_lines();
        let may_scan = self.input_is_safe() || (has_reason_to_scan && self.shield().is_some());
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
        if let Some(switches) = wanted.filter(|_| self.switches.is_at_rest()) {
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
        let needs_shield = self.switches.on().deflection && !self.input_is_safe();
        let generator = match self.shield().map(|generator| generator.rate) {
            Some(rate) if plan.shows_notice => SelfTest::new(Pattern::CrossHatch, rate),
            Some(rate) if needs_shield => SelfTest::new(Pattern::Black, rate).without_video(),
            _ => SelfTest::OFF,
        };
        // The input reaches the deflection only while its own geometry is out.
        if generator != SelfTest::OFF {
            self.set_generator(generator)?;
        }
        // Nor are one band's levels put on a deflection that still runs in another.
        if self.outputs_are_stale && (plan.band == self.band || !self.switches.on().deflection) {
            let written = analog::write_dacs(&mut self.sync, &self.settings);
            written.map_err(|error| self.lose_sync_chip(&error))?;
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
            written.map_err(|error| self.lose_sync_chip(&error))?;
        }
        Ok(())
    }
}
