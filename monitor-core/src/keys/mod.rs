//! The front panel's four keys, however they are wired.

mod debounce;
mod encoder;
mod ladder;
mod pins;

use core::time::Duration;

pub(crate) use debounce::{Debounced, STUCK_TIME};
pub use encoder::Encoder;
pub use ladder::{AnalogInput, Ladder};
pub use pins::{Keypad, Keys};

use crate::Fault;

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

impl Key {
    pub(crate) const ALL: [Self; 4] = [Self::Menu, Self::Up, Self::Down, Self::Exit];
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

/// Where presses come from. [`Keypad`], [`Ladder`] and [`Encoder`] are ready made.
pub trait KeySource {
    /// Reads the hardware, `elapsed` after the last call, and gives any press.
    ///
    /// # Errors
    /// [`Fault::Keys`] if it cannot be read.
    fn poll(&mut self, elapsed: Duration) -> Result<Option<Key>, Fault>;

    /// Whether `key` was down at the last poll, after debouncing.
    fn is_down(&self, key: Key) -> bool;
}

/// A board with no keys, which is adjusted over DDC/CI or by its own code.
impl KeySource for () {
    fn poll(&mut self, _: Duration) -> Result<Option<Key>, Fault> {
        Ok(None)
    }

    fn is_down(&self, _: Key) -> bool {
        false
    }
}
