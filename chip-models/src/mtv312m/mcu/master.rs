//! The I²C master block.

use super::other_chips::{Responder, direction_of};
use crate::i2c::{Ack, Direction};
use crate::mcs51::Nanos;

const START: u8 = 0x01;
const STOP: u8 = 0x02;

/// The clock's period for each value of `MIICF`.
pub(super) const CLOCK_PERIODS: [Nanos; 4] = [10_000, 20_000, 5_000, 2_500];

/// Each method that may start a byte says whether it did.
#[derive(Clone, Debug, Default)]
pub(super) struct Master {
    pub(super) control: u8,
    buffer: u8,
    transfer: Option<Direction>,
    /// `MAckIn`
    pub(super) refused: bool,
}

impl Master {
    pub(super) fn write_control(&mut self, byte: u8, answers: Responder<'_>) -> bool {
        let raised = byte & !std::mem::replace(&mut self.control, byte);
        if raised & STOP != 0 {
            self.transfer = None;
        }
        let starts = raised & START != 0 && byte & STOP == 0;
        if starts {
            self.transfer = Some(direction_of(self.buffer));
            let ack = (answers.registers).address(self.buffer, answers.chips, answers.record);
            self.refused = ack == Ack::Refuse;
        }
        starts
    }

    fn resumes(&self, direction: Direction) -> bool {
        self.control & START != 0 && self.transfer == Some(direction)
    }

    pub(super) fn write_buffer(&mut self, byte: u8, answers: Responder<'_>) -> bool {
        self.buffer = byte;
        let resumes = self.resumes(Direction::Write);
        if resumes {
            self.refused = answers.registers.write(byte) == Ack::Refuse;
        }
        resumes
    }

    pub(super) fn read_buffer(&mut self, answers: Responder<'_>) -> (u8, bool) {
        let (byte, resumes) = (self.buffer, self.resumes(Direction::Read));
        if resumes {
            self.buffer = answers.registers.read(answers.record);
        }
        (byte, resumes)
    }
}
