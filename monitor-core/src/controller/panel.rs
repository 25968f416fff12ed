//! The front panel: the keys, the power key, the status LED and the degaussing coil.

use core::time::Duration;

use mtv121::ui::Event;

use super::Controller;
use crate::buses::Trust;
use crate::description::Access;
use crate::keys::STUCK_TIME;
use crate::osd::{Controls, pages};
use crate::timer::{Elapsed, Timer};
use crate::{Board, Fault, Input, Key, Power};

/// The status LED is lit for this long, and dark for as long.
const BLINK_MICROS: u32 = 1 << 19;

#[derive(Clone, Copy, Debug)]
pub(super) enum ServiceKey {
    /// If it is down within this time, it was held at power-on.
    Awaited(Timer),
    /// It has opened the service menu, and is stuck unless it comes up within this time.
    Held(Timer),
    Ignored,
}

impl ServiceKey {
    pub(super) const AT_POWER_ON: Self = Self::Awaited(Timer::millis(200));
}

impl<B: Board> Controller<B> {
    pub(super) fn poll_keys(&mut self, elapsed: Elapsed) -> Result<(), Fault> {
        let duration = Duration::from_micros(elapsed.micros.into());
        let pressed = self.board.keys().poll(duration)?;
        self.follow_service_key(elapsed);
        let Some(key) = pressed.filter(|_| self.max_power == Power::On) else {
            return Ok(());
        };
        self.buses.osd.want();
        match self.tracker.input() {
            Input::Picture(_) if self.tracker.is_changing() => {}
            Input::Picture(_) if self.board.osd().is_some() => self.press_in_menu(key),
            Input::Picture(_) => {
                if let Some((code, value)) = self.selector.press(key, &self.settings) {
                    // Only a step past the highest value is refused.
                    _ = self.set_value(code, value);
                }
            }
            // Any key says why the screen is dark.
            _ if self.usable_generator().is_some() => self.renew_notice(),
            _ => {}
        }
        Ok(())
    }

    fn follow_service_key(&mut self, elapsed: Elapsed) {
        let is_down = (self.parts.service_key).is_some_and(|key| self.board.keys().is_down(key));
        let has_run_out = match &mut self.service_key {
            ServiceKey::Awaited(timer) | ServiceKey::Held(timer) => timer.tick(elapsed),
            ServiceKey::Ignored => false,
        };
        self.service_key = match (self.service_key, is_down, has_run_out) {
            (ServiceKey::Awaited(_), true, _) => {
                self.settings.access = Access::Service;
                ServiceKey::Held(STUCK_TIME)
            }
            (ServiceKey::Held(_), true, true) => {
                self.settings.access = Access::User;
                self.follow_input();
                ServiceKey::Ignored
            }
            (ServiceKey::Awaited(_), _, true) | (ServiceKey::Held(_), false, _) => {
                ServiceKey::Ignored
            }
            (unchanged, ..) => unchanged,
        };
    }

    fn press_in_menu(&mut self, key: Key) {
        // A user who cannot see the menu must not be able to work it.
        if self.buses.osd != Trust::Trusted {
            return;
        }
        self.screen_is_stale = true;
        let controls = Controls {
            parts: self.parts,
            settings: &self.settings,
        };
        match self.menu.press(key, controls) {
            Some(Event::Changed(id, value)) => {
                if let Some(knob) = self.parts.knobs.get(id.index()) {
                    // The menu offers only values that a knob takes.
                    _ = self.set_value(knob.code, value as u8);
                }
            }
            Some(Event::Pressed(pages::DEGAUSS)) => self.degauss(),
            Some(Event::Pressed(pages::FACTORY_RESET)) => self.factory_reset(self.settings.access),
            _ => {}
        }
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
            result = self.with_extras(|it| it.set_degauss((has_supply && coil.into()).into()));
        }
        if self.parts.has_status_led {
            let blink = self
                .last_poll_micros
                .is_some_and(|now| now & BLINK_MICROS != 0);
            let has_picture = self.power() == Power::On && self.tracker.picture().is_some();
            let is_lit = has_picture || (blink && self.max_power > Power::Off);
            result = result.and(self.with_extras(|it| it.set_status_led(is_lit.into())));
        }
        if self.parts.has_power_key {
            let reading = self.with_extras(|it| it.is_power_key_down());
            if self.power_key.update(reading == Ok(true), elapsed) == Some(true) {
                self.set_power(match self.max_power {
                    Power::On => Power::Off,
                    _ => Power::On,
                });
            }
            result = result.and(reading.map(drop));
        }
        result
    }

    pub(super) fn degauss(&mut self) {
        if let Some(times) = self.parts.degauss.filter(|_| self.switches.on().supply) {
            self.degauss.request(times);
        }
    }

    pub(super) fn factory_reset(&mut self, asker: Access) {
        self.settings.reset(asker);
        self.levels.forget();
        self.keeper.note_reset();
        self.follow_settings();
    }
}
