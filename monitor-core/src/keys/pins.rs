//! Keys that have a pin each.

use core::time::Duration;

use embedded_hal::digital::InputPin;

use super::debounce::{Debouncer, KeySet};
use crate::{Fault, Key, KeySource};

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

/// Four keys on pins, with debouncing and auto-repeat. One that stays down for 10 s is taken to be
/// stuck, and the others work as if it were up.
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
    pub fn poll(&mut self, elapsed: Duration) -> Result<Option<Key>, Fault> {
        let keys = &mut self.keys;
        let pins = [&mut keys.menu, &mut keys.up, &mut keys.down, &mut keys.exit];
        let mut down = KeySet::EMPTY;
        for (key, pin) in Key::ALL.into_iter().zip(pins) {
            if pin.is_low().map_err(|_| Fault::Keys)? {
                down = down.with(key);
            }
        }
        Ok(self.debouncer.update(down, elapsed.into()))
    }
}

impl<P: InputPin> KeySource for Keypad<P> {
    fn poll(&mut self, elapsed: Duration) -> Result<Option<Key>, Fault> {
        Self::poll(self, elapsed)
    }

    fn is_down(&self, key: Key) -> bool {
        self.debouncer.is_down(key)
    }
}
