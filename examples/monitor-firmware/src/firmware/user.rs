//! The two ways to change a setting: the keys and DDC/CI.

use ddc_edid::ci::VcpCode;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use mtv003::Clock;

use super::Firmware;
use super::poll::NOTICE_TIME;
use crate::menu::Command;
use crate::timer::Elapsed;
use crate::{Adjustment, Fault, Input, Storage, ddc};

impl<B, D, I, K, P, S, C> Firmware<B, D, I, K, P, S, C>
where
    B: mtv003::Interface,
    D: DelayNs,
    I: mtv121::Interface,
    K: InputPin,
    P: OutputPin,
    S: Storage,
    C: Clock,
{
    /// Takes what a host has asked for over DDC/CI, and gives `controls` the present values.
    ///
    /// Call it after each [`poll`](Self::poll), with the I²C interrupt held off. It does no I/O.
    pub fn exchange(&mut self, controls: &mut ddc::Controls) {
        if self.keeper.is_loading() {
            return;
        }
        while let Some((code, value)) = controls.take_change() {
            if code == VcpCode::RESTORE_FACTORY_DEFAULTS {
                self.factory_reset();
            }
            if let Some(&adjustment) = Adjustment::ALL.iter().find(|a| a.vcp_code() == code) {
                // The responder has already limited it to the maximum.
                self.adjust(adjustment, value as u8);
            }
        }
        if controls.take_save_request() {
            self.keeper.hurry();
        }
        for &adjustment in Adjustment::ALL {
            if let Some(control) = controls.control_mut(adjustment.vcp_code()) {
                control.set_value(self.settings.get(adjustment).into());
            }
        }
        let report = ddc::timing_report(self.tracker.input(), self.tracker.is_changing());
        controls.set_timing_report(report);
    }

    pub(super) fn poll_keys(&mut self, elapsed: Elapsed) -> Result<(), Fault> {
        let Some(key) = self.debouncer.update(self.keys.read()?, elapsed) else {
            return Ok(());
        };
        match self.tracker.input() {
            Input::Picture(_) if !self.tracker.is_changing() => {
                self.screen_is_stale = true;
                match self.menu.press(key) {
                    Some(Command::Step(adjustment, step)) => {
                        let value = self.settings.get(adjustment).saturating_add_signed(step);
                        self.adjust(adjustment, value);
                    }
                    Some(Command::FactoryReset) => self.factory_reset(),
                    None => {}
                }
            }
            // Any key says why the screen is dark.
            Input::NoSignal | Input::OutOfRange(_) => {
                (self.notice, self.outputs_are_stale) = (NOTICE_TIME, true);
            }
            _ => {}
        }
        Ok(())
    }

    fn adjust(&mut self, adjustment: Adjustment, value: u8) {
        if self.settings.set(adjustment, value) {
            self.note_change();
        }
    }

    fn factory_reset(&mut self) {
        self.settings.reset();
        self.keeper.allow_overwrite();
        self.note_change();
    }

    fn note_change(&mut self) {
        (self.outputs_are_stale, self.screen_is_stale) = (true, true);
        self.keeper.note_change();
    }
}
