//! A target's two pins: edges in, bytes to the target, and its answers back out.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use super::limits::TimingCheck;
use super::{Ack, Direction, I2cTarget};
use crate::sim::{Component, Drive, Edge, Output, Side};
use crate::{Board, Level, Wire};

/// From SCL falling to the target moving SDA: the hold time that the I²C specification asks of it.
const OUTPUT_DELAY: Duration = Duration::from_nanos(300);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// Not addressed: only a START matters.
    Idle,
    Address,
    /// The address is being acknowledged.
    Matched(Direction),
    Data(Direction),
}

pub(super) struct Port<T> {
    target: Rc<RefCell<T>>,
    timing: TimingCheck,
    scl: Wire,
    sda: Wire,
    scl_out: Output,
    sda_out: Output,
    /// The level last put out, or about to be, on SDA.
    sda_level: Level,
    phase: Phase,
    /// Clocks seen of the present byte, up to 9.
    clocks: u8,
    /// Bits seen on SDA, the latest lowest.
    received: u8,
    /// Bits still to send, the next highest.
    sending: u8,
}

impl<T: I2cTarget> Port<T> {
    pub(super) fn new(board: &mut Board, scl: Wire, sda: Wire, target: Rc<RefCell<T>>) -> Self {
        let timing = TimingCheck::new(target.borrow().name(), target.borrow().limits());
        Self {
            target,
            timing,
            scl,
            sda,
            scl_out: board.add_output(scl, Side::Chip),
            sda_out: board.add_output(sda, Side::Chip),
            sda_level: Level::High,
            phase: Phase::Idle,
            clocks: 0,
            received: 0,
            sending: 0,
        }
    }

    fn put(&mut self, board: &mut Board, level: Level) {
        if std::mem::replace(&mut self.sda_level, level) != level {
            board.drive_after(OUTPUT_DELAY, self.sda_out, Drive::open_drain(level));
        }
    }

    fn send_bit(&mut self, board: &mut Board) {
        self.put(board, Level::from(self.sending & 0x80 != 0));
        self.sending <<= 1;
    }

    fn start_or_stop(&mut self, board: &mut Board, sda: Level) {
        let mut target = self.target.borrow_mut();
        self.clocks = 0;
        if sda == Level::Low {
            self.timing.start(board, target.limits());
            self.phase = Phase::Address;
            target.start(board);
        } else {
            self.timing.stop(board);
            self.phase = Phase::Idle;
            target.stop(board);
        }
    }

    fn clock_rises(&mut self, board: &mut Board) {
        self.timing.clock_rises(board);
        if self.phase != Phase::Idle {
            self.received = self.received << 1 | u8::from(bool::from(board.level(self.sda)));
            self.clocks += 1;
        }
    }

    fn clock_falls(&mut self, board: &mut Board) {
        self.timing.clock_falls(board);
        match (self.phase, self.clocks) {
            (Phase::Idle, _) => {}
            (_, 8) => self.answer_byte(board),
            (_, 9) => self.begin_next_byte(board),
            (Phase::Data(Direction::Read), _) => self.send_bit(board),
            _ => {}
        }
    }

    fn answer_byte(&mut self, board: &mut Board) {
        let byte = self.received;
        let ack = match self.phase {
            Phase::Address => {
                let direction = [Direction::Write, Direction::Read][usize::from(byte & 1)];
                let ack = self
                    .target
                    .borrow_mut()
                    .address(board, byte >> 1, direction);
                self.phase = match ack {
                    Ack::Acknowledge => Phase::Matched(direction),
                    Ack::Refuse => Phase::Idle,
                };
                ack
            }
            Phase::Data(Direction::Write) => self.target.borrow_mut().write(board, byte),
            // In a read the ninth bit is the host's.
            _ => Ack::Refuse,
        };
        self.put(board, Level::from(ack == Ack::Refuse));
    }

    fn begin_next_byte(&mut self, board: &mut Board) {
        self.clocks = 0;
        let stretch = self.target.borrow_mut().stretch(board);
        if !stretch.is_zero() {
            board.drive(self.scl_out, Drive::LOW);
            board.drive_after(stretch, self.scl_out, Drive::Released);
        }
        let host_wants_no_more = self.received & 1 == 1;
        self.phase = match self.phase {
            Phase::Matched(direction) => Phase::Data(direction),
            Phase::Data(Direction::Read) if host_wants_no_more => Phase::Idle,
            same => same,
        };
        if self.phase == Phase::Data(Direction::Read) {
            self.sending = self.target.borrow_mut().read(board);
            self.send_bit(board);
        } else {
            self.put(board, Level::High);
        }
    }
}

impl<T: I2cTarget> Component for Port<T> {
    fn edge(&mut self, board: &mut Board, edge: Edge) {
        if edge.wire == self.scl {
            match edge.level {
                Level::High => self.clock_rises(board),
                Level::Low => self.clock_falls(board),
            }
        } else if edge.cause == Side::Chip {
            // A chip's own bits, DDC1's under a high SCL among them, are no START or STOP.
        } else if board.level(self.scl) == Level::High {
            self.start_or_stop(board, edge.level);
        } else {
            self.timing.data_changes(board);
        }
    }
}
