//! What the keys do to the menu.

use ddc_edid::ci::VcpCode;

use crate::description::Parts;
use crate::settings::Settings;
use crate::timer::{Elapsed, Timer};
use crate::{Key, Knob};

const TIME_OUT: Timer = Timer::millis(15_000);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Closed,
    Selecting,
    /// Changing a value, or asking whether to reset.
    Adjusting,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Item {
    /// With its value.
    Knob(&'static Knob, u8),
    Degauss,
    FactoryReset,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Command {
    Set(VcpCode, u8),
    Degauss,
    FactoryReset,
}

#[derive(Debug)]
pub(crate) struct Menu {
    pub(crate) stage: Stage,
    pub(crate) selected: usize,
    time_out: Timer,
}

impl Menu {
    pub(crate) const CLOSED: Self = Self {
        stage: Stage::Closed,
        selected: 0,
        time_out: Timer::STOPPED,
    };
    pub(crate) const OPEN: Self = Self {
        stage: Stage::Selecting,
        selected: 0,
        time_out: TIME_OUT,
    };

    /// The items that the current access level may use.
    pub(crate) fn items(parts: &Parts, settings: &Settings) -> impl Iterator<Item = Item> + Clone {
        let knobs = (settings.all()).filter(|(knob, _)| knob.access <= settings.access);
        (knobs.map(|(knob, value)| Item::Knob(knob, value)))
            .chain(parts.degauss.map(|_| Item::Degauss))
            .chain([Item::FactoryReset])
    }

    /// Says whether the menu has just timed out.
    pub(crate) const fn tick(&mut self, elapsed: Elapsed) -> bool {
        let timed_out = self.time_out.tick(elapsed);
        if timed_out {
            *self = Self::CLOSED;
        }
        timed_out
    }

    pub(crate) fn press(
        &mut self,
        key: Key,
        mut items: impl Iterator<Item = Item> + Clone,
    ) -> Option<Command> {
        self.time_out = TIME_OUT;
        let last = items.clone().count().saturating_sub(1);
        match (self.stage, key, items.nth(self.selected)?) {
            (Stage::Closed, Key::Menu, _) => *self = Self::OPEN,
            (Stage::Closed, ..) | (Stage::Selecting, Key::Exit, _) => *self = Self::CLOSED,
            (Stage::Selecting, Key::Menu, Item::Degauss) => return Some(Command::Degauss),
            (Stage::Selecting, Key::Menu, _) => self.stage = Stage::Adjusting,
            (Stage::Selecting, Key::Up, _) => {
                self.selected = self.selected.checked_sub(1).unwrap_or(last);
            }
            (Stage::Selecting, Key::Down, _) if self.selected == last => self.selected = 0,
            (Stage::Selecting, Key::Down, _) => self.selected += 1,
            (Stage::Adjusting, Key::Up, Item::Knob(knob, value)) => {
                return Some(Command::Set(knob.code, value + 1));
            }
            (Stage::Adjusting, Key::Down, Item::Knob(knob, value)) => {
                return Some(Command::Set(knob.code, value.saturating_sub(1)));
            }
            (Stage::Adjusting, Key::Up | Key::Down, _) => {}
            (Stage::Adjusting, Key::Menu, Item::FactoryReset) => {
                self.stage = Stage::Selecting;
                return Some(Command::FactoryReset);
            }
            (Stage::Adjusting, Key::Menu | Key::Exit, _) => self.stage = Stage::Selecting,
        }
        None
    }
}
