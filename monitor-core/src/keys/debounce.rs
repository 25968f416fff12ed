//! Turning readings into presses: debouncing, auto-repeat, and ignoring a key that is stuck.

use super::Key;
use crate::timer::{Elapsed, Timer};

const BOUNCE: Timer = Timer::millis(20);
const FIRST_REPEAT: Timer = Timer::millis(400);
const NEXT_REPEAT: Timer = Timer::millis(50);
/// A key that is down for this long is stuck. Repeating crosses a knob's whole range in 6 s.
pub(crate) const STUCK_TIME: Timer = Timer::millis(10_000);

/// A reading that is accepted once it has been stable for [`BOUNCE`].
#[derive(Debug)]
pub(crate) struct Debounced<T> {
    reading: T,
    pub(super) held: T,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct KeySet(u8);

impl KeySet {
    pub(super) const EMPTY: Self = Self(0);

    pub(super) const fn with(self, key: Key) -> Self {
        Self(self.0 | 1 << key as u8)
    }

    const fn contains(self, key: Key) -> bool {
        self.0 & 1 << key as u8 != 0
    }
}

#[derive(Debug)]
pub(super) struct Debouncer {
    down: Debounced<KeySet>,
    /// For each key, what is left before it counts as stuck.
    until_stuck: [Timer; 4],
    /// The key that was last pressed, for as long as it alone is down.
    pressed: Option<Key>,
    repeat: Timer,
}

impl Debouncer {
    pub(super) const fn new() -> Self {
        Self {
            down: Debounced::new(KeySet::EMPTY),
            until_stuck: [STUCK_TIME; 4],
            pressed: None,
            repeat: Timer::STOPPED,
        }
    }

    pub(super) const fn is_down(&self, key: Key) -> bool {
        self.down.held.contains(key)
    }

    pub(super) fn update(&mut self, reading: KeySet, elapsed: Elapsed) -> Option<Key> {
        self.repeat.tick(elapsed);
        let before = self.down.held;
        self.down.update(reading, elapsed);
        let key = self.only_working_key(elapsed);
        let is_new = key.is_some_and(|key| !before.contains(key));
        self.pressed = key.filter(|_| is_new || key == self.pressed);
        self.repeat = match self.pressed? {
            _ if is_new => FIRST_REPEAT,
            _ if self.down.bounce.is_running() || self.repeat.is_running() => return None,
            Key::Up | Key::Down => NEXT_REPEAT,
            Key::Menu | Key::Exit => return None,
        };
        self.pressed
    }

    /// The key that is down and not stuck. Several at once count as none.
    fn only_working_key(&mut self, elapsed: Elapsed) -> Option<Key> {
        let (down, mut count, mut found) = (self.down.held, 0, None);
        for (key, until_stuck) in Key::ALL.into_iter().zip(&mut self.until_stuck) {
            if down.contains(key) {
                until_stuck.tick(elapsed);
                if until_stuck.is_running() {
                    (count, found) = (count + 1, Some(key));
                }
            // On a ladder another key hides a stuck one, so only a reading of no key frees it.
            } else if until_stuck.is_running() || down == KeySet::EMPTY {
                *until_stuck = STUCK_TIME;
            }
        }
        found.filter(|_| count == 1)
    }
}
