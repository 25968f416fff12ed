//! The display's three addresses, and the segment pointer that ties two of them together.

use super::ci::CommandInterface;
use super::fault::Faults;
use super::{MonitorFault, NAME};
use crate::ddc::array::{Array, BANK_SIZE};
use crate::i2c::{Ack, Direction, I2cTarget};
use crate::{Board, ViolationKind};

const SEGMENT_POINTER: u8 = 0x30;
const DDC_CI: u8 = 0x37;
const EDID: u8 = 0x50;

pub(super) struct Display {
    pub(super) edid: Array,
    pub(super) ci: CommandInterface,
    pub(super) faults: Faults,
    pub(super) segment: u8,
    segment_unused: bool,
    addressed: Option<(u8, Direction)>,
    /// The bytes of the present message so far.
    message: Vec<u8>,
    /// The present DDC/CI request came too soon, and will be dropped.
    too_soon: bool,
    reading_rubbish: bool,
}

impl Display {
    pub(super) fn new(edid: &[u8]) -> Self {
        let size = edid.len().max(1).next_multiple_of(BANK_SIZE);
        let mut edid = Array::new(NAME, size, edid);
        edid.read_span = BANK_SIZE;
        Self {
            edid,
            ci: CommandInterface::default(),
            faults: Faults::default(),
            segment: 0,
            segment_unused: false,
            addressed: None,
            message: Vec::new(),
            too_soon: false,
            reading_rubbish: false,
        }
    }

    fn probed(&mut self) {
        if self.faults.triggers(MonitorFault::LosesEdidWhenProbed) {
            self.edid.cells.fill(0xFF);
        }
    }

    fn end_message(&mut self, board: &mut Board) {
        match self.addressed.take() {
            Some((_, Direction::Write)) if self.message.is_empty() => self.probed(),
            Some((DDC_CI, Direction::Write)) if !self.too_soon => {
                self.ci.take_request(board, &mut self.faults, &self.message);
            }
            _ => {}
        }
        self.message.clear();
        self.reading_rubbish = false;
    }

    fn read_edid(&mut self, board: &mut Board) -> u8 {
        let offset = self.edid.offset();
        let corrupt = (self.faults).triggers(MonitorFault::CorruptEdidByte { offset });
        self.edid.read(board) ^ if corrupt { 0x04 } else { 0 }
    }
}

impl I2cTarget for Display {
    fn name(&self) -> &'static str {
        NAME
    }

    fn start(&mut self, board: &mut Board) {
        self.end_message(board);
        self.edid.start(board);
    }

    fn address(&mut self, board: &mut Board, address: u8, direction: Direction) -> Ack {
        if address != EDID && (address != SEGMENT_POINTER || self.edid.banks() == 1) {
            self.probed();
        }
        let ack = match (address, direction) {
            (EDID, _) => {
                self.segment_unused = false;
                self.edid.select(board, self.segment.into())
            }
            (SEGMENT_POINTER, Direction::Write) => {
                Ack::when(!self.faults.triggers(MonitorFault::NoSegmentPointer))
            }
            (DDC_CI, _) if self.faults.triggers(MonitorFault::NoDdcCi) => Ack::Refuse,
            (DDC_CI, _) if board.now() < self.ci.silent_until => Ack::Refuse,
            (DDC_CI, Direction::Write) => {
                self.too_soon = !self.ci.begin_request(board, &mut self.faults);
                Ack::Acknowledge
            }
            (DDC_CI, Direction::Read) => {
                self.ci.begin_read(board, &mut self.faults);
                Ack::Acknowledge
            }
            _ => Ack::Refuse,
        };
        self.addressed = (ack == Ack::Acknowledge).then_some((address, direction));
        ack
    }

    fn write(&mut self, board: &mut Board, byte: u8) -> Ack {
        self.message.push(byte);
        match (self.addressed, self.message.len()) {
            (Some((EDID, _)), length) => {
                if length == 2 {
                    let ignored = self.faults.triggers(MonitorFault::IgnoresEdidWrites);
                    self.edid.writable_below = if ignored { 0 } else { usize::MAX };
                }
                self.edid.write(board, byte)
            }
            (Some((SEGMENT_POINTER, _)), 1) if usize::from(byte) < self.edid.banks() => {
                self.segment = byte;
                self.segment_unused = byte != 0;
                Ack::Acknowledge
            }
            (Some((SEGMENT_POINTER, _)), length) => {
                if length > 1 {
                    let detail = "the segment pointer was given more than one byte";
                    board.report(NAME, ViolationKind::MalformedTransfer, detail);
                }
                Ack::Refuse
            }
            _ => Ack::Acknowledge,
        }
    }

    fn read(&mut self, board: &mut Board) -> u8 {
        let mut byte = match self.addressed {
            Some((EDID, _)) => self.read_edid(board),
            _ => self.ci.read(board),
        };
        let good_bytes = self.message.len();
        let too_long = MonitorFault::RubbishBlockReads { good_bytes };
        self.reading_rubbish |= self.faults.triggers(too_long);
        if self.reading_rubbish {
            byte ^= (board.now().as_micros() % 255) as u8 + 1;
        }
        self.message.push(byte);
        byte
    }

    fn stop(&mut self, board: &mut Board) {
        self.end_message(board);
        self.edid.stop(board);
        let unused = std::mem::take(&mut self.segment_unused);
        if self.segment != 0 && self.faults.triggers(MonitorFault::LatchesSegment) {
            return;
        }
        self.segment = 0;
        if unused {
            let detail = "a STOP cleared the segment pointer before it was used";
            board.report(NAME, ViolationKind::Misuse, detail);
        }
    }
}
