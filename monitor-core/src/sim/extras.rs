//! The optional parts of a board, and the chips behind its knobs.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use chip_models::i2c::{Ack, Direction, I2cBus, I2cController, I2cTarget};
use embedded_hal::digital::PinState;

use super::Tube;
use crate::description::Parts;
use crate::{BandSwitches, BoardError, DutyOutput, Extras, Output, RegisterBus, Switch};

/// [`Extras`] that have every part, and show what they were last told. Clones are the same parts.
#[derive(Clone, Debug)]
pub struct SimBoard {
    tube: Tube,
    i2c: I2cController,
    lent_duty: u8,
    state: Rc<State>,
}

#[derive(Debug, Default)]
struct State {
    is_degaussing: Cell<bool>,
    is_led_lit: Cell<bool>,
    is_power_key_down: Cell<bool>,
    is_fault_active: Cell<bool>,
    failing: Cell<Option<Output>>,
}

impl SimBoard {
    pub(super) fn new(tube: &Tube, bus: &I2cBus, parts: &'static Parts) -> Self {
        let board = Self {
            tube: tube.clone(),
            i2c: bus.controller(100_000),
            lent_duty: 0,
            state: Rc::default(),
        };
        bus.attach(Rc::new(RefCell::new(RegisterChips {
            parts,
            tube: tube.clone(),
            state: board.state.clone(),
            address: 0,
            register: None,
        })));
        board
    }

    /// The level of one of its own outputs, once that has been set.
    #[must_use]
    pub fn output(&self, number: u8) -> Option<u8> {
        self.tube.level(Output::Board(number))
    }

    /// The S-correction and B+ switches, once they have been set.
    #[must_use]
    pub fn band(&self) -> Option<BandSwitches> {
        self.tube.band()
    }

    /// Whether the degaussing coil runs.
    #[must_use]
    pub fn is_degaussing(&self) -> bool {
        self.state.is_degaussing.get()
    }

    /// Whether the status LED is lit.
    #[must_use]
    pub fn is_led_lit(&self) -> bool {
        self.state.is_led_lit.get()
    }

    /// Makes the fault input active with `High`.
    pub fn set_fault_input(&self, state: PinState) {
        self.state.is_fault_active.set(state.into());
    }

    /// Makes every write to one output fail, if it is not one of the two chips'. `None` mends it.
    pub fn break_output(&self, output: Option<Output>) {
        self.state.failing.set(output);
    }

    pub(super) fn hold_power_key(&self, is_down: bool) {
        self.state.is_power_key_down.set(is_down);
    }

    pub(super) fn i2c(&self) -> I2cController {
        self.i2c.clone()
    }
}

impl State {
    fn write(&self, tube: &Tube, output: Output, level: u8) -> Result<(), BoardError> {
        if self.failing.get() == Some(output) {
            return Err(BoardError);
        }
        tube.set_level(output, level);
        Ok(())
    }
}

impl Extras for SimBoard {
    fn duty_output(&mut self, number: u8) -> Option<&mut dyn DutyOutput> {
        self.lent_duty = number;
        Some(self)
    }

    fn register_bus(&mut self) -> Option<&mut dyn RegisterBus> {
        Some(&mut self.i2c)
    }

    fn set_output(&mut self, number: u8, level: u8) -> Result<(), BoardError> {
        self.state.write(&self.tube, Output::Board(number), level)
    }

    fn set_band(&mut self, switches: BandSwitches) -> Result<(), BoardError> {
        self.tube.set_band(switches);
        Ok(())
    }

    fn set_degauss(&mut self, state: PinState) -> Result<(), BoardError> {
        self.state.is_degaussing.set(state.into());
        Ok(())
    }

    fn set_status_led(&mut self, state: PinState) -> Result<(), BoardError> {
        self.state.is_led_lit.set(state.into());
        Ok(())
    }

    fn is_power_key_down(&mut self) -> Result<bool, BoardError> {
        Ok(self.state.is_power_key_down.get())
    }

    fn is_fault_active(&mut self) -> Result<bool, BoardError> {
        Ok(self.state.is_fault_active.get())
    }
}

/// The PWM that was last lent. Its duty is in 256ths.
impl DutyOutput for SimBoard {
    fn full_duty(&self) -> u16 {
        256
    }

    fn write_duty(&mut self, duty: u16) -> Result<(), BoardError> {
        let level = duty.try_into().map_err(|_| BoardError)?;
        (self.state).write(&self.tube, Output::Duty(self.lent_duty), level)
    }
}

/// Every I²C chip that the knobs name. They are on the switched supply.
struct RegisterChips {
    parts: &'static Parts,
    tube: Tube,
    state: Rc<State>,
    address: u8,
    register: Option<u8>,
}

impl I2cTarget for RegisterChips {
    fn name(&self) -> &'static str {
        "a knob's chip"
    }

    fn address(&mut self, _: &mut chip_models::Board, called: u8, direction: Direction) -> Ack {
        (self.address, self.register) = (called, None);
        let mut outputs = self.parts.knobs.iter().map(|knob| knob.output);
        let exists =
            outputs.any(|it| matches!(it, Output::Register { address, .. } if address == called));
        Ack::when(exists && direction == Direction::Write && self.tube.was_on(Switch::Supply))
    }

    fn write(&mut self, _: &mut chip_models::Board, byte: u8) -> Ack {
        let (address, Some(register)) = (self.address, self.register.replace(byte)) else {
            return Ack::when(true);
        };
        let output = Output::Register { address, register };
        Ack::when(self.state.write(&self.tube, output, byte).is_ok())
    }

    fn read(&mut self, _: &mut chip_models::Board) -> u8 {
        0xFF
    }
}
