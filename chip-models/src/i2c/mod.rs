//! An I²C bus: a host controller that can misbehave, and the pin-level side of a target.

mod adapter;
mod controller;
mod fault;
mod limits;
mod message;
mod port;
mod quirk;
mod replay;
mod target;
mod transfer;
mod waveform;

use std::cell::RefCell;
use std::num::NonZeroU32;
use std::rc::Rc;

pub use adapter::Adapter;
pub use controller::I2cController;
pub use fault::{I2cError, I2cFault};
pub use limits::I2cLimits;
pub use message::{LoggedMessage, Message, with_messages};
pub use quirk::{Overlong, Quirk};
pub use replay::Replay;
pub use target::{Ack, Direction, I2cTarget};

use crate::{Sim, Trace, Wire};

/// Two pulled-up wires and whatever is attached to them.
#[derive(Clone, Debug)]
pub struct I2cBus {
    sim: Sim,
    scl: Wire,
    sda: Wire,
    targets: replay::Targets,
}

impl I2cBus {
    /// A bus on new wires named `scl` and `sda`.
    #[must_use]
    pub fn new(sim: &Sim) -> Self {
        Self::on_wires(sim, sim.wire("scl"), sim.wire("sda"))
    }

    /// A bus on wires of your own naming, for a trace that holds several buses.
    #[must_use]
    pub fn on_wires(sim: &Sim, scl: Wire, sda: Wire) -> Self {
        Self {
            sim: sim.clone(),
            scl,
            sda,
            targets: replay::Targets::default(),
        }
    }

    /// The circuit that the bus is part of.
    #[must_use]
    pub fn sim(&self) -> &Sim {
        &self.sim
    }

    /// The clock wire.
    #[must_use]
    pub fn scl(&self) -> Wire {
        self.scl
    }

    /// The data wire.
    #[must_use]
    pub fn sda(&self) -> Wire {
        self.sda
    }

    /// Starts recording both wires.
    #[must_use]
    pub fn trace(&self) -> Trace {
        self.sim.trace(&[self.scl, self.sda])
    }

    /// Adds a host controller whose clock runs at `hz`, or as little under it as whole nanoseconds
    /// allow.
    ///
    /// # Panics
    ///
    /// Panics if `hz` is zero.
    #[must_use]
    pub fn controller(&self, hz: u32) -> I2cController {
        I2cController::new(self, NonZeroU32::new(hz).expect("an I²C clock of 0 Hz"))
    }

    /// Puts `target` on the bus. Keep a clone of the `Rc` to inspect it between transfers.
    pub fn attach(&self, target: Rc<RefCell<impl I2cTarget + 'static>>) {
        self.targets.add(target.clone());
        self.sim.attach(&[self.scl, self.sda], |board, _| {
            port::Port::new(board, self.scl, self.sda, target)
        });
    }
}
