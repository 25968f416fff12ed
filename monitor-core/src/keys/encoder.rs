//! A rotary encoder with a push button, in place of four keys.

use core::time::Duration;

use embedded_hal::digital::InputPin;
use rotary_encoder_embedded::{Direction, quadrature::QuadratureTableMode};

use super::Debounced;
use crate::timer::Timer;
use crate::{Fault, Key, KeySource};

const LONG_PRESS: Timer = Timer::millis(700);

/// A click clockwise is UP and one anticlockwise is DOWN. A short press is MENU, and a long one EXIT.
///
/// It suits the common kind, whose contacts go through a whole cycle for each click and rest open.
/// Each pin is low while its contact is closed, and A closes first when turning clockwise.
#[derive(derive_more::Debug)]
#[debug("Encoder {{ .. }}")]
pub struct Encoder<P> {
    a: P,
    b: P,
    button: P,
    decoder: QuadratureTableMode,
    /// The quarter cycles since it last rested, clockwise.
    travel: i8,
    is_pressed: Debounced<bool>,
    until_long: Timer,
}

impl<P: InputPin> Encoder<P> {
    /// Takes the pins, and does no I/O.
    pub fn new(a: P, b: P, button: P) -> Self {
        Self {
            a,
            b,
            button,
            decoder: QuadratureTableMode::new(1),
            travel: 0,
            is_pressed: Debounced::new(false),
            until_long: Timer::STOPPED,
        }
    }

    fn turn(&mut self) -> Result<Option<Key>, P::Error> {
        let (a, b) = (self.a.is_low()?, self.b.is_low()?);
        self.travel = match self.decoder.update(a, b) {
            Direction::Clockwise => self.travel.saturating_add(1),
            Direction::Anticlockwise => self.travel.saturating_sub(1),
            Direction::None => self.travel,
        };
        if a || b {
            return Ok(None);
        }
        // Bounce cancels itself out. Half a cycle is enough, since a quick turn can skip a state.
        Ok(match core::mem::take(&mut self.travel) {
            2.. => Some(Key::Up),
            ..=-2 => Some(Key::Down),
            _ => None,
        })
    }

    fn push(&mut self, elapsed: Duration) -> Result<Option<Key>, P::Error> {
        let reading = self.button.is_low()?;
        let is_long = self.until_long.tick(elapsed.into());
        Ok(match self.is_pressed.update(reading, elapsed.into()) {
            _ if is_long => Some(Key::Exit),
            Some(true) => {
                self.until_long = LONG_PRESS;
                None
            }
            Some(false) => {
                let left = core::mem::replace(&mut self.until_long, Timer::STOPPED);
                left.is_running().then_some(Key::Menu)
            }
            None => None,
        })
    }
}

impl<P: InputPin> KeySource for Encoder<P> {
    fn poll(&mut self, elapsed: Duration) -> Result<Option<Key>, Fault> {
        let turned = self.turn().map_err(|_| Fault::Keys)?;
        Ok(self.push(elapsed).map_err(|_| Fault::Keys)?.or(turned))
    }

    /// The button counts as MENU.
    fn is_down(&self, key: Key) -> bool {
        key == Key::Menu && self.is_pressed.held
    }
}
