//! The inside of a 24Cxx: cells, an address counter and a page buffer.

use std::time::Duration;

use super::{BlockedWrite, DdcMode, EepromPart, MemoryState, padded};
use crate::i2c::{Ack, Direction, I2cLimits, I2cTarget};
use crate::{Board, ViolationKind};

/// What one offset byte reaches.
pub(super) const BANK_SIZE: usize = 256;

pub(super) struct Array {
    name: &'static str,
    pub(super) cells: Vec<u8>,
    pub(super) address: u8,
    pub(super) limits: I2cLimits,
    pub(super) page_size: usize,
    /// Reads go round within a span of this size.
    pub(super) read_span: usize,
    pub(super) write_time: Duration,
    /// The first cell that the host may not write.
    pub(super) writable_below: usize,
    pub(super) blocked_write: BlockedWrite,
    pub(super) write_cycles: u64,
    offset: usize,
    expects_offset: bool,
    page_buffer: Vec<(usize, u8)>,
    busy_until: Duration,
}

impl Array {
    #[track_caller]
    pub(super) fn new(name: &'static str, size: usize, contents: &[u8]) -> Self {
        Self {
            name,
            cells: padded(contents, size),
            address: 0x50,
            limits: I2cLimits::STANDARD_MODE,
            page_size: 8,
            read_span: size,
            write_time: Duration::from_millis(5),
            writable_below: usize::MAX,
            blocked_write: BlockedWrite::default(),
            write_cycles: 0,
            offset: 0,
            expects_offset: false,
            page_buffer: Vec::new(),
            busy_until: Duration::ZERO,
        }
    }

    #[track_caller]
    pub(super) fn of_part(name: &'static str, part: EepromPart, contents: &[u8]) -> Self {
        Self {
            page_size: part.page_size(),
            ..Self::new(name, part.size(), contents)
        }
    }

    pub(super) fn offset(&self) -> usize {
        self.offset
    }

    pub(super) fn banks(&self) -> usize {
        self.cells.len().div_ceil(BANK_SIZE)
    }

    /// Begins a message to one bank, unless a write cycle is under way.
    pub(super) fn select(&mut self, board: &Board, bank: usize) -> Ack {
        if bank >= self.banks() || board.now() < self.busy_until {
            return Ack::Refuse;
        }
        self.offset = bank * BANK_SIZE + self.offset % BANK_SIZE;
        self.expects_offset = true;
        Ack::Acknowledge
    }

    /// Returns the offset, and steps it round within a span of `size` bytes.
    fn step_within(&mut self, size: usize) -> usize {
        let offset = self.offset;
        self.offset = (offset / size * size + (offset + 1) % size) % self.cells.len();
        offset
    }

    pub(super) fn state(&self, ddc_mode: DdcMode) -> MemoryState {
        MemoryState {
            contents: self.cells.clone(),
            offset: self.offset,
            ddc_mode,
        }
    }

    pub(super) fn restore(&mut self, state: &MemoryState) {
        self.cells = padded(&state.contents, self.cells.len());
        self.offset = state.offset % self.cells.len();
        self.page_buffer.clear();
        self.busy_until = Duration::ZERO;
    }
}

impl I2cTarget for Array {
    fn name(&self) -> &'static str {
        self.name
    }

    fn limits(&self) -> I2cLimits {
        self.limits
    }

    fn start(&mut self, board: &mut Board) {
        if !self.page_buffer.is_empty() {
            self.page_buffer.clear();
            let detail = "a write was lost, because a START came before its STOP";
            board.report(self.name, ViolationKind::MalformedTransfer, detail);
        }
    }

    fn address(&mut self, board: &mut Board, address: u8, _: Direction) -> Ack {
        self.select(board, address.wrapping_sub(self.address).into())
    }

    fn write(&mut self, _: &mut Board, byte: u8) -> Ack {
        if std::mem::take(&mut self.expects_offset) {
            let bank_start = self.offset / BANK_SIZE * BANK_SIZE;
            self.offset = (bank_start + usize::from(byte)) % self.cells.len();
            return Ack::Acknowledge;
        }
        let place = self.step_within(self.page_size);
        if place >= self.writable_below {
            return self.blocked_write.ack();
        }
        self.page_buffer.push((place, byte));
        Ack::Acknowledge
    }

    fn read(&mut self, _: &mut Board) -> u8 {
        let place = self.step_within(self.read_span);
        self.cells[place]
    }

    fn stop(&mut self, board: &mut Board) {
        if !self.page_buffer.is_empty() {
            self.write_cycles += 1;
            self.busy_until = board.now().saturating_add(self.write_time);
        }
        for (place, byte) in self.page_buffer.drain(..) {
            self.cells[place] = byte;
        }
    }
}
