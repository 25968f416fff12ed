//! The two ways to change a setting: the front panel and DDC/CI.

use ddc_edid::ci::VcpCode;
use ddc_edid::monitor::{CiResponder, Control};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use mtv003::Clock;
use mtv121::ui::Event;

use super::Firmware;
use super::poll::NOTICE_TIME;
use crate::description::Access;
use crate::osd::Controls;
use crate::timer::Elapsed;
use crate::{Board, Fault, Input, Power, Storage, ddc, pages};

/// The status LED is lit for this long, and dark for as long.
const BLINK_MICROS: u32 = 1 << 19;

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
    /// Takes what a host has asked for over DDC/CI, and gives `controls` the present values.
    ///
    /// Call it after each [`poll`](Self::poll), with the I²C interrupt held off. It does no I/O.
    pub fn exchange(
        &mut self,
        controls: &mut CiResponder<'_, impl AsRef<[Control]> + AsMut<[Control]>>,
    ) {
        if self.keeper.is_loading() {
            return;
        }
        while let Some((code, value)) = controls.take_change() {
            match code {
                VcpCode::RESTORE_FACTORY_DEFAULTS => self.factory_reset(Access::User),
                VcpCode::DEGAUSS => self.degauss(),
                VcpCode::POWER_MODE => {
                    self.max_power = ddc::power_for(value).unwrap_or(self.max_power)
                }
                // The responder has already limited it to the maximum.
                _ => self.adjust(code, value as u8),
            }
        }
        if controls.take_save_request() {
            self.keeper.hurry();
        }
        let values = self.settings.all().map(|(knob, value)| (knob.code, value));
        for (code, value) in values.chain([(VcpCode::POWER_MODE, ddc::mode_for(self.power()))]) {
            if let Some(control) = controls.control_mut(code) {
                control.set_value(value.into());
            }
        }
        let report = ddc::timing_report(self.tracker.input(), self.tracker.is_changing());
        controls.set_timing_report(report);
    }

    pub(super) fn poll_keys(&mut self, elapsed: Elapsed) -> Result<(), Fault> {
        self.startup.tick(elapsed);
        let Some(key) = self.debouncer.update(self.keys.read()?, elapsed) else {
            return Ok(());
        };
        match self.tracker.input() {
            _ if self.startup.is_running() && self.parts.service_key == Some(key) => {
                self.settings.access = Access::Service;
            }
            _ if self.max_power < Power::On => {}
            Input::Picture(_) if !self.tracker.is_changing() => {
                self.screen_is_stale = true;
                let controls = Controls {
                    parts: self.parts,
                    settings: &self.settings,
                };
                match self.osd.press(key, controls) {
                    Some(Event::Changed(id, value)) => {
                        if let Some(knob) = self.parts.knobs.get(id.index()) {
                            self.adjust(knob.code, value as u8);
                        }
                    }
                    Some(Event::Pressed(pages::DEGAUSS)) => self.degauss(),
                    Some(Event::Pressed(pages::FACTORY_RESET)) => {
                        self.factory_reset(self.settings.access);
                    }
                    _ => {}
                }
            }
            // Any key says why the screen is dark.
            Input::NoSignal | Input::OutOfRange(_) => self.notice = NOTICE_TIME,
            _ => {}
        }
        Ok(())
    }

    /// The parts of the front panel that a board may or may not have.
    pub(super) fn poll_panel(&mut self, elapsed: Elapsed) -> Result<(), Fault> {
        let mut result = Ok(());
        if self.parts.degauss.is_some() {
            let has_supply = self.switches.on().supply;
            let coil = self.degauss.tick(elapsed);
            if !core::mem::replace(&mut self.had_supply, has_supply) {
                self.degauss();
            }
            result = self.board.set_degauss((has_supply && coil.into()).into());
        }
        if self.parts.has_status_led {
            let blink = self
                .last_poll_micros
                .is_some_and(|now| now & BLINK_MICROS != 0);
            let has_picture = self.power() == Power::On && self.tracker.picture().is_some();
            let is_lit = has_picture || (blink && self.max_power > Power::Off);
            result = result.and(self.board.set_status_led(is_lit.into()));
        }
        if self.parts.has_power_key {
            let reading = self.board.is_power_key_down();
            if self.power_key.update(reading == Ok(true), elapsed) == Some(true) {
                self.toggle_power();
            }
            result = result.and(reading.map(drop));
        }
        result.map_err(|_| Fault::Board)
    }

    fn toggle_power(&mut self) {
        self.max_power = match self.max_power {
            Power::On => Power::Off,
            _ => Power::On,
        };
        if matches!(self.tracker.input(), Input::NoSignal | Input::OutOfRange(_)) {
            self.notice = NOTICE_TIME;
        }
        // Save now, in case the user turns the mains off next.
        self.keeper.hurry();
    }

    fn degauss(&mut self) {
        if let Some(times) = self.parts.degauss.filter(|_| self.switches.on().supply) {
            self.degauss.request(times);
        }
    }

    fn adjust(&mut self, code: VcpCode, value: u8) {
        if self.settings.set(code, value) {
            (self.outputs_are_stale, self.screen_is_stale) = (true, true);
            self.keeper.note_change();
        }
    }

    fn factory_reset(&mut self, asker: Access) {
        self.settings.reset(asker);
        (self.outputs_are_stale, self.screen_is_stale) = (true, true);
        self.keeper.note_reset();
    }
}
