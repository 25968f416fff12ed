//! Keys that share one ADC input through a resistor ladder.

use core::ops::RangeInclusive;
use core::time::Duration;

use super::debounce::{Debouncer, KeySet};
use crate::{BoardError, Fault, Key, KeySource};

/// One channel of an ADC, for which embedded-hal has no trait. A closure that reads it will do.
pub trait AnalogInput {
    /// Makes one conversion, in well under a millisecond.
    ///
    /// # Errors
    /// If the ADC fails.
    fn read(&mut self) -> Result<u16, BoardError>;
}

impl<F: FnMut() -> Result<u16, BoardError>> AnalogInput for F {
    fn read(&mut self) -> Result<u16, BoardError> {
        self()
    }
}

/// Keys that each put their own voltage on an ADC, debounced and repeated as by a
/// [`Keypad`](crate::Keypad).
///
/// ```
/// use core::time::Duration;
/// use monitor_core::{Key, KeySource, Ladder};
///
/// let mut keys = Ladder::new(|| Ok(1010), &[(Key::Menu, 0..=200), (Key::Up, 800..=1200)]);
/// let presses = (0..50).filter_map(|_| keys.poll(Duration::from_millis(1)).unwrap());
/// assert!(presses.eq([Key::Up]));
/// ```
#[derive(derive_more::Debug)]
#[debug("Ladder {{ readings: {readings:?}, .. }}")]
pub struct Ladder<A> {
    input: A,
    readings: &'static [(Key, RangeInclusive<u16>)],
    debouncer: Debouncer,
}

impl<A: AnalogInput> Ladder<A> {
    /// Takes the readings that mean each key, and does no I/O. Any other reading means no key, as
    /// does one that fits two keys. Leave gaps, so that a worn key does not pass for its neighbour.
    pub const fn new(input: A, readings: &'static [(Key, RangeInclusive<u16>)]) -> Self {
        Self {
            input,
            readings,
            debouncer: Debouncer::new(),
        }
    }
}

impl<A: AnalogInput> KeySource for Ladder<A> {
    fn poll(&mut self, elapsed: Duration) -> Result<Option<Key>, Fault> {
        let reading = self.input.read().map_err(|_| Fault::Keys)?;
        let fitting = (self.readings.iter()).filter(|(_, range)| range.contains(&reading));
        let down = fitting.fold(KeySet::EMPTY, |down, &(key, _)| down.with(key));
        Ok(self.debouncer.update(down, elapsed.into()))
    }

    fn is_down(&self, key: Key) -> bool {
        self.debouncer.is_down(key)
    }
}
