//! What the keys do to the menu.

use crate::timer::{Elapsed, Timer};
use crate::{Adjustment, Key, adjustment};

const TIME_OUT: Timer = Timer::millis(15_000);
/// The factory reset follows the adjustments.
const LAST_ITEM: u8 = adjustment::COUNT as u8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Closed,
    Selecting,
    /// Changing a value, or asking whether to reset.
    Adjusting,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Command {
    Step(Adjustment, i8),
    FactoryReset,
}

#[derive(Debug)]
pub(crate) struct Menu {
    pub(crate) stage: Stage,
    pub(crate) selected: u8,
    time_out: Timer,
}

impl Menu {
    pub(crate) const CLOSED: Self = Self {
        stage: Stage::Closed,
        selected: 0,
        time_out: Timer::STOPPED,
    };

    /// Says whether the menu has just timed out.
    pub(crate) const fn tick(&mut self, elapsed: Elapsed) -> bool {
        let timed_out = self.time_out.tick(elapsed);
        if timed_out {
            *self = Self::CLOSED;
        }
        timed_out
    }

    pub(crate) fn press(&mut self, key: Key) -> Option<Command> {
        self.time_out = TIME_OUT;
        let adjustment = Adjustment::ALL.get(usize::from(self.selected)).copied();
        match (self.stage, key) {
            (Stage::Closed, Key::Menu) => self.stage = Stage::Selecting,
            (Stage::Closed, _) | (Stage::Selecting, Key::Exit) => *self = Self::CLOSED,
            (Stage::Selecting, Key::Menu) => self.stage = Stage::Adjusting,
            (Stage::Selecting, Key::Up) => {
                self.selected = self.selected.checked_sub(1).unwrap_or(LAST_ITEM);
            }
            (Stage::Selecting, Key::Down) => {
                self.selected = adjustment.map_or(0, |_| self.selected + 1);
            }
            (Stage::Adjusting, Key::Up) => return Some(Command::Step(adjustment?, 1)),
            (Stage::Adjusting, Key::Down) => return Some(Command::Step(adjustment?, -1)),
            (Stage::Adjusting, Key::Menu | Key::Exit) => {
                self.stage = Stage::Selecting;
                if key == Key::Menu && adjustment.is_none() {
                    return Some(Command::FactoryReset);
                }
            }
        }
        None
    }
}
