//! A recorded host's bytes, given straight to the targets at their recorded times.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use super::{Ack, Direction, I2cBus, I2cLimits, I2cTarget};
use crate::{Board, Sim};

type Target = Rc<RefCell<dyn I2cTarget>>;

/// Everything that is attached to a bus.
#[derive(Clone, Default, derive_more::Debug)]
#[debug("{} targets", _0.borrow().len())]
pub(super) struct Targets(Rc<RefCell<Vec<Target>>>);

impl Targets {
    pub(super) fn add(&self, target: Target) {
        self.0.borrow_mut().push(target);
    }
}

/// Plays a host's side of a recording to a bus's targets, and gives their answers.
///
/// It moves no wire, so it is quick, and does not check the wires' timing:
/// [`check_timing_on`](Self::check_timing_on) does that. Each call first lets time pass until `at`.
#[derive(Debug)]
pub struct Replay {
    sim: Sim,
    targets: Targets,
    /// The indices in `targets` of those that acknowledged the address.
    addressed: Vec<usize>,
}

impl I2cBus {
    /// A host that replays a recording.
    #[must_use]
    pub fn replay(&self) -> Replay {
        Replay {
            sim: self.sim.clone(),
            targets: self.targets.clone(),
            addressed: Vec::new(),
        }
    }
}

impl Replay {
    fn each(&self, at: Duration, mut action: impl FnMut(usize, &mut dyn I2cTarget, &mut Board)) {
        self.sim.advance_to(at);
        self.sim.with_board(|board| {
            for (nth, target) in self.targets.0.borrow().iter().enumerate() {
                action(nth, &mut *target.borrow_mut(), board);
            }
        });
    }

    /// A START or a repeated START.
    pub fn start(&mut self, at: Duration) {
        self.each(at, |_, target, board| target.start(board));
    }

    /// The 7-bit address that follows it.
    pub fn address(&mut self, at: Duration, address: u8, direction: Direction) -> Ack {
        let mut addressed = Vec::new();
        self.each(at, |nth, target, board| {
            if target.address(board, address, direction) == Ack::Acknowledge {
                addressed.push(nth);
            }
        });
        self.addressed = addressed;
        Ack::when(!self.addressed.is_empty())
    }

    /// A byte from the host.
    pub fn write(&mut self, at: Duration, byte: u8) -> Ack {
        let mut is_taken = false;
        self.each(at, |nth, target, board| {
            is_taken |=
                self.addressed.contains(&nth) && target.write(board, byte) == Ack::Acknowledge;
        });
        Ack::when(is_taken)
    }

    /// A byte for the host. With no target, it is 0xFF.
    pub fn read(&mut self, at: Duration) -> u8 {
        let mut byte = 0xFF;
        self.each(at, |nth, target, board| {
            if self.addressed.contains(&nth) {
                byte &= target.read(board);
            }
        });
        byte
    }

    /// A STOP.
    pub fn stop(&mut self, at: Duration) {
        self.each(at, |_, target, board| target.stop(board));
    }

    /// Checks these targets' timing limits on another bus, on whose wires the recording is replayed.
    pub fn check_timing_on(&self, wires: &I2cBus) {
        for target in self.targets.0.borrow().iter() {
            let listener = Listener(target.borrow().name(), target.borrow().limits());
            wires.attach(Rc::new(RefCell::new(listener)));
        }
    }
}

/// A target that never answers.
struct Listener(&'static str, I2cLimits);

impl I2cTarget for Listener {
    fn name(&self) -> &'static str {
        self.0
    }

    fn limits(&self) -> I2cLimits {
        self.1
    }

    fn address(&mut self, _: &mut Board, _: u8, _: Direction) -> Ack {
        Ack::Refuse
    }

    fn write(&mut self, _: &mut Board, _: u8) -> Ack {
        Ack::Refuse
    }

    fn read(&mut self, _: &mut Board) -> u8 {
        0xFF
    }
}
