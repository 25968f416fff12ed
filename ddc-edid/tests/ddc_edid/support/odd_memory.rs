//! Memories that misbehave.

use std::cell::RefCell;
use std::rc::Rc;

use chip_models::Board;
use chip_models::i2c::{Ack, Direction, I2cBus, I2cTarget};

/// A 256-byte memory with the misbehaviour that no model of a real chip has.
pub(crate) struct OddMemory {
    pub(crate) cells: Vec<u8>,
    oddity: Oddity,
    offset: u8,
    count: u8,
    at_segment_pointer: bool,
    writes: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Oddity {
    IgnoresSegment,
    RefusesUpperOffsets,
    /// 128 bytes, of which the upper half reads as 0xFF while writes to it wrap around.
    OnlyWritesWrap,
    /// All but the first byte of a read is zero, the same each time.
    LongReadsGiveZeros,
    DeadCell(u8),
    /// It stores this many bytes, and then no more.
    LocksAfter(usize),
    /// Each read of a byte gives another value.
    Drifts,
}

impl OddMemory {
    pub(crate) fn attach(bus: &I2cBus, oddity: Oddity, contents: &[u8]) -> Rc<RefCell<Self>> {
        let mut cells = contents.to_vec();
        cells.resize(256, 0xFF);
        let memory = Self {
            cells,
            oddity,
            offset: 0,
            count: 0,
            at_segment_pointer: false,
            writes: 0,
        };
        let memory = Rc::new(RefCell::new(memory));
        bus.attach(memory.clone());
        memory
    }

    fn step(&mut self) -> usize {
        self.count = self.count.saturating_add(1);
        self.offset = self.offset.wrapping_add(1);
        self.offset.wrapping_sub(1).into()
    }
}

impl I2cTarget for OddMemory {
    fn name(&self) -> &'static str {
        "odd memory"
    }

    fn address(&mut self, _: &mut Board, address: u8, _: Direction) -> Ack {
        self.count = 0;
        self.at_segment_pointer = address == 0x30 && self.oddity == Oddity::IgnoresSegment;
        Ack::when(address == 0x50 || self.at_segment_pointer)
    }

    fn write(&mut self, _: &mut Board, byte: u8) -> Ack {
        if self.at_segment_pointer {
            return Ack::Acknowledge;
        }
        if self.count == 0 {
            (self.offset, self.count) = (byte, 1);
            return Ack::when(byte < 128 || self.oddity != Oddity::RefusesUpperOffsets);
        }
        let index = self.step();
        self.writes += 1;
        match self.oddity {
            Oddity::DeadCell(dead) if index == dead.into() => {}
            Oddity::LocksAfter(writes) if self.writes > writes => {}
            Oddity::OnlyWritesWrap => self.cells[index % 128] = byte,
            _ => self.cells[index] = byte,
        }
        Ack::Acknowledge
    }

    fn read(&mut self, _: &mut Board) -> u8 {
        let index = self.step();
        match self.oddity {
            Oddity::LongReadsGiveZeros if self.count > 1 => return 0,
            Oddity::Drifts => self.cells[index] = self.cells[index].wrapping_add(1),
            _ => {}
        }
        self.cells[index]
    }
}
