//! Adjusting with keys alone, on a monitor that has no on-screen display.

use ddc_edid::ci::VcpCode;

use crate::osd::pages::MENU_TIMEOUT;
use crate::settings::Settings;
use crate::timer::{Elapsed, Timer};
use crate::{Key, Knob};

/// MENU steps through the knobs, UP and DOWN adjust the selected one, and EXIT selects none.
#[derive(Debug)]
pub(crate) struct Selector {
    selected: Option<&'static Knob>,
    timeout: Timer,
}

impl Selector {
    pub(crate) const NONE: Self = Self {
        selected: None,
        timeout: Timer::STOPPED,
    };

    pub(crate) const fn selected(&self) -> Option<&'static Knob> {
        self.selected
    }

    pub(crate) const fn tick(&mut self, elapsed: Elapsed) {
        if self.timeout.tick(elapsed) {
            self.selected = None;
        }
    }

    /// Gives the new value that the key asks for, if any.
    pub(crate) fn press(&mut self, key: Key, settings: &Settings) -> Option<(VcpCode, u8)> {
        self.timeout = const { Timer::of(MENU_TIMEOUT) };
        let knobs = settings.all().map(|(knob, _)| knob);
        let mut knobs = knobs.filter(|knob| knob.access <= settings.access);
        self.selected = match (key, self.selected) {
            (Key::Menu, None) => knobs.next(),
            (Key::Menu, Some(last)) => knobs.skip_while(|knob| knob.code != last.code).nth(1),
            (Key::Exit, _) | (_, None) => None,
            (Key::Up | Key::Down, Some(knob)) => {
                let step = if key == Key::Up { 1 } else { -1 };
                let value = settings.get(knob.code)?.saturating_add_signed(step);
                return Some((knob.code, value));
            }
        };
        None
    }
}
