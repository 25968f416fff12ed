//! The optional parts of a board.

use std::cell::Cell;
use std::collections::BTreeMap;

use embedded_hal::digital::PinState;

use super::tube::Tube;
use crate::{BandSwitches, Board, BoardError};

/// A [`Board`] that has every part, and shows what it was last told.
#[derive(Debug)]
pub struct SimBoard {
    tube: Tube,
    outputs: BTreeMap<u8, u8>,
    degauss: PinState,
    status_led: PinState,
    power_key: Cell<bool>,
}

impl SimBoard {
    pub(super) fn new(tube: &Tube) -> Self {
        Self {
            tube: tube.clone(),
            outputs: BTreeMap::new(),
            degauss: PinState::Low,
            status_led: PinState::Low,
            power_key: Cell::new(false),
        }
    }

    /// The level of one of its own outputs, once that has been set.
    #[must_use]
    pub fn output(&self, number: u8) -> Option<u8> {
        self.outputs.get(&number).copied()
    }

    /// The S-correction and B+ switches, once they have been set.
    #[must_use]
    pub fn band(&self) -> Option<BandSwitches> {
        self.tube.band()
    }

    /// Whether the degaussing coil runs.
    #[must_use]
    pub fn is_degaussing(&self) -> bool {
        self.degauss.into()
    }

    /// Whether the status LED is lit.
    #[must_use]
    pub fn is_led_lit(&self) -> bool {
        self.status_led.into()
    }

    pub(super) fn hold_power_key(&self, is_down: bool) {
        self.power_key.set(is_down);
    }
}

impl Board for SimBoard {
    fn set_output(&mut self, number: u8, level: u8) -> Result<(), BoardError> {
        self.outputs.insert(number, level);
        Ok(())
    }

    fn set_band(&mut self, switches: BandSwitches) -> Result<(), BoardError> {
        self.tube.set_band(switches);
        Ok(())
    }

    fn set_degauss(&mut self, state: PinState) -> Result<(), BoardError> {
        self.degauss = state;
        Ok(())
    }

    fn set_status_led(&mut self, state: PinState) -> Result<(), BoardError> {
        self.status_led = state;
        Ok(())
    }

    fn is_power_key_down(&mut self) -> Result<bool, BoardError> {
        Ok(self.power_key.get())
    }
}
