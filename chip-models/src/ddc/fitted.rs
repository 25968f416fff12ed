//! The outside view of a chip that sits on an I²C bus.

use std::cell::RefCell;
use std::rc::Rc;

use super::ddc1::{self, Ddc1Chip};
use crate::i2c::{I2cBus, I2cTarget};
use crate::{Board, Wire};

#[derive(derive_more::Debug)]
#[debug("{bus:?}")]
pub(crate) struct Fitted<C> {
    bus: I2cBus,
    chip: Rc<RefCell<C>>,
}

impl<C: I2cTarget + 'static> Fitted<C> {
    pub(crate) fn new(bus: &I2cBus, chip: C) -> Self {
        let chip = Rc::new(RefCell::new(chip));
        bus.attach(Rc::clone(&chip));
        let bus = bus.clone();
        Self { bus, chip }
    }

    pub(crate) fn access<T>(&self, action: impl FnOnce(&mut C) -> T) -> T {
        action(&mut self.chip.borrow_mut())
    }

    /// For an action that needs the time, or moves a wire.
    pub(crate) fn on_board<T>(&self, action: impl FnOnce(&mut C, &mut Board) -> T) -> T {
        (self.bus.sim()).with_board(|board| action(&mut self.chip.borrow_mut(), board))
    }

    pub(crate) fn connect_vsync(&self, vsync: Wire)
    where
        C: Ddc1Chip,
    {
        ddc1::connect(&self.bus, vsync, Rc::clone(&self.chip));
    }
}

impl<C> Clone for Fitted<C> {
    fn clone(&self) -> Self {
        Self {
            bus: self.bus.clone(),
            chip: Rc::clone(&self.chip),
        }
    }
}
