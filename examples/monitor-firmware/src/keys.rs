//! The four keys: debouncing and auto-repeat.

use embedded_hal::digital::InputPin;

use crate::Fault;
use crate::timer::{Elapsed, Timer};

const BOUNCE: Timer = Timer::millis(20);
const FIRST_REPEAT: Timer = Timer::millis(400);
const NEXT_REPEAT: Timer = Timer::millis(50);

/// A key on the front panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// Opens the menu, and starts or ends adjusting the selected item.
    Menu,
    /// Selects the item above, or raises the value. It repeats while held.
    Up,
    /// Selects the item below, or lowers the value. It repeats while held.
    Down,
    /// Ends adjusting, or closes the menu.
    Exit,
}

/// The keys' pins. Each is low while its key is pressed.
#[derive(Clone, Debug)]
pub struct Keys<P> {
    /// [`Key::Menu`].
    pub menu: P,
    /// [`Key::Up`].
    pub up: P,
    /// [`Key::Down`].
    pub down: P,
    /// [`Key::Exit`].
    pub exit: P,
}

impl<P: InputPin> Keys<P> {
    /// The key that is down. Several at once count as none.
    pub(crate) fn read(&mut self) -> Result<Option<Key>, Fault> {
        let mut pressed = None;
        for (key, pin) in [
            (Key::Menu, &mut self.menu),
            (Key::Up, &mut self.up),
            (Key::Down, &mut self.down),
            (Key::Exit, &mut self.exit),
        ] {
            if pin.is_low().map_err(|_| Fault::Keys)? && pressed.replace(key).is_some() {
                return Ok(None);
            }
        }
        Ok(pressed)
    }
}

/// Turns readings of the keys into presses.
#[derive(Debug)]
pub(crate) struct Debouncer {
    reading: Option<Key>,
    held: Option<Key>,
    bounce: Timer,
    repeat: Timer,
}

impl Debouncer {
    pub(crate) const fn new() -> Self {
        Self {
            reading: None,
            held: None,
            bounce: Timer::STOPPED,
            repeat: Timer::STOPPED,
        }
    }

    pub(crate) fn update(&mut self, reading: Option<Key>, elapsed: Elapsed) -> Option<Key> {
        self.bounce.tick(elapsed);
        self.repeat.tick(elapsed);
        if reading != self.reading {
            (self.reading, self.bounce) = (reading, BOUNCE);
        }
        if self.bounce.is_running() {
            return None;
        }
        if reading != self.held {
            (self.held, self.repeat) = (reading, FIRST_REPEAT);
        } else if matches!(reading, Some(Key::Up | Key::Down)) && !self.repeat.is_running() {
            self.repeat = NEXT_REPEAT;
        } else {
            return None;
        }
        reading
    }
}
