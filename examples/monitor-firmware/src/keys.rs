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

impl From<Key> for mtv121::ui::Key {
    fn from(key: Key) -> Self {
        match key {
            Key::Menu => Self::Select,
            Key::Up => Self::Up,
            Key::Down => Self::Down,
            Key::Exit => Self::Back,
        }
    }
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

/// A reading that is accepted once it has been stable for [`BOUNCE`].
#[derive(Debug)]
pub(crate) struct Debounced<T> {
    reading: T,
    held: T,
    bounce: Timer,
}

impl<T: Copy + PartialEq> Debounced<T> {
    pub(crate) const fn new(at_rest: T) -> Self {
        Self {
            reading: at_rest,
            held: at_rest,
            bounce: Timer::STOPPED,
        }
    }

    /// Returns the reading if it has just been accepted.
    pub(crate) fn update(&mut self, reading: T, elapsed: Elapsed) -> Option<T> {
        self.bounce.tick(elapsed);
        if core::mem::replace(&mut self.reading, reading) != reading {
            self.bounce = BOUNCE;
        }
        let is_new =
            !self.bounce.is_running() && core::mem::replace(&mut self.held, reading) != reading;
        is_new.then_some(reading)
    }
}

/// Turns readings of the keys into presses.
#[derive(Debug)]
pub(crate) struct Debouncer {
    key: Debounced<Option<Key>>,
    repeat: Timer,
}

impl Debouncer {
    pub(crate) const fn new() -> Self {
        Self {
            key: Debounced::new(None),
            repeat: Timer::STOPPED,
        }
    }

    pub(crate) fn update(&mut self, reading: Option<Key>, elapsed: Elapsed) -> Option<Key> {
        self.repeat.tick(elapsed);
        self.repeat = match (self.key.update(reading, elapsed), reading) {
            (Some(_), _) => FIRST_REPEAT,
            _ if self.key.bounce.is_running() || self.repeat.is_running() => return None,
            (_, Some(Key::Up | Key::Down)) => NEXT_REPEAT,
            _ => return None,
        };
        reading
    }
}

/// The firmware's debouncing and auto-repeat, for another program that has four keys.
#[derive(Debug)]
pub struct Keypad<P> {
    keys: Keys<P>,
    debouncer: Debouncer,
}

impl<P: InputPin> Keypad<P> {
    /// Takes the pins, and does no I/O.
    pub const fn new(keys: Keys<P>) -> Self {
        let debouncer = Debouncer::new();
        Self { keys, debouncer }
    }

    /// Reads the pins, `elapsed` after the last call, and gives any press. Call it every few
    /// milliseconds.
    ///
    /// # Errors
    /// [`Fault::Keys`] if a pin cannot be read.
    pub fn poll(&mut self, elapsed: core::time::Duration) -> Result<Option<Key>, Fault> {
        let micros = elapsed.as_micros().try_into().unwrap_or(u32::MAX);
        Ok(self.debouncer.update(self.keys.read()?, Elapsed { micros }))
    }
}
