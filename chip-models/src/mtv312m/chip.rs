//! The chip as the bus sees it: which block answers, and when the firmware runs.

use std::time::Duration;

use super::isp::{Isp, Request};
use super::slave_a::SlaveA;
use super::slave_b::SlaveB;
use super::{Fault, Mode, NAME, State};
use crate::Board;
use crate::ddc::ddc1::{Ddc1Chip, Rules, Transmitter};
use crate::i2c::{Ack, Direction, I2cLimits, I2cTarget};

/// The longest that the flash takes to pass from the 8051 to the ISP slave.
const HANDOVER_TIME: Duration = Duration::from_nanos(22_500);

/// Says whether the flash holds firmware that runs and can enter ISP.
type FirmwareCheck = Box<dyn Fn(&[u8]) -> bool>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Block {
    IspCommand,
    IspData,
    SlaveA,
    SlaveB,
    /// The rest of the message that reset the chip.
    Resetting,
}

pub(super) struct Chip {
    /// All but `ddc_mode`, which the transmitter holds.
    pub(super) state: State,
    pub(super) isp: Isp,
    pub(super) slave_a: SlaveA,
    pub(super) slave_b: SlaveB,
    pub(super) transmitter: Transmitter,
    pub(super) isp_data_address: u8,
    pub(super) works: FirmwareCheck,
    /// What the firmware puts in the DDC RAM when it starts.
    pub(super) edid: Vec<u8>,
    addressed: Option<Block>,
    bytes: usize,
}

impl Chip {
    pub(super) fn new() -> Self {
        let state = State::default();
        Self {
            edid: state.ddc_ram.clone(),
            state,
            isp: Isp::default(),
            slave_a: SlaveA::default(),
            slave_b: SlaveB::default(),
            transmitter: Transmitter::new(Rules::myson(NAME)),
            isp_data_address: 0x3E,
            works: Box::new(|flash| flash[0] != 0xFF),
            addressed: None,
            bytes: 0,
        }
    }

    pub(super) fn enter_isp(&mut self, ready_at: Duration) {
        if self.state.mode == Mode::Running {
            self.state.mode = Mode::Isp;
            self.isp.start_at(ready_at);
        }
    }

    pub(super) fn restart(&mut self, board: &mut Board) {
        let old = std::mem::take(&mut self.state);
        let works = (self.works)(&old.flash);
        self.state.mode = if works { Mode::Running } else { Mode::Bricked };
        self.state.flash = old.flash;
        self.state.faults = old.faults;
        self.state.counters = old.counters;
        self.state.ddc_ram.clone_from(&self.edid);
        self.transmitter.restart(board);
        self.addressed = None;
    }

    fn end_message(&mut self, board: &Board) {
        if self.addressed.take() == Some(Block::SlaveB) && self.slave_b.end_message() {
            let slowness = (self.state.faults.iter().rev()).find_map(|fault| match fault {
                Fault::SlowEntry(time) => Some(*time),
                _ => None,
            });
            let ready_at = board.now() + HANDOVER_TIME;
            self.enter_isp(ready_at.saturating_add(slowness.unwrap_or_default()));
        }
    }

    fn block_at(&self, board: &mut Board, address: u8) -> Option<Block> {
        match self.state.mode {
            Mode::Bricked => None,
            Mode::Isp if address & !1 == self.isp_data_address => {
                let block = [Block::IspData, Block::IspCommand][usize::from(address & 1)];
                self.isp.answers(board).then_some(block)
            }
            _ if self.slave_a.matches(address) => Some(Block::SlaveA),
            _ => (self.slave_b.address == Some(address)).then_some(Block::SlaveB),
        }
    }

    fn next_index(&mut self) -> usize {
        self.bytes += 1;
        self.bytes - 1
    }
}

impl I2cTarget for Chip {
    fn name(&self) -> &'static str {
        NAME
    }

    /// The datasheet gives only the 140 kHz. That is past standard mode, so the rest is fast mode's.
    fn limits(&self) -> I2cLimits {
        I2cLimits {
            clock_period: Duration::from_secs(1) / 140_000,
            ..I2cLimits::FAST_MODE
        }
    }

    fn start(&mut self, board: &mut Board) {
        self.end_message(board);
    }

    fn address(&mut self, board: &mut Board, address: u8, _: Direction) -> Ack {
        self.transmitter.hear_address(board, address);
        self.addressed = self.block_at(board, address);
        self.bytes = 0;
        Ack::when(self.addressed.is_some())
    }

    fn write(&mut self, board: &mut Board, byte: u8) -> Ack {
        let index = self.next_index();
        let state = &mut self.state;
        match self.addressed {
            Some(Block::IspData) => self.isp.write_data(state, board, index, byte),
            Some(Block::IspCommand) => {
                if self.isp.write_command(state, board, index, byte) == Request::Reset {
                    state.counters.resets += 1;
                    self.restart(board);
                    self.addressed = Some(Block::Resetting);
                }
                Ack::Acknowledge
            }
            Some(Block::SlaveA) => self.slave_a.write(state, index, byte),
            Some(Block::SlaveB) => self.slave_b.write(state, board.now(), byte),
            // Any Command Write may carry a page.
            Some(Block::Resetting) => Ack::when(index == 1),
            None => Ack::Refuse,
        }
    }

    fn read(&mut self, board: &mut Board) -> u8 {
        let index = self.next_index();
        let state = &mut self.state;
        match self.addressed {
            Some(Block::IspData) => self.isp.read_data(state, board),
            Some(Block::IspCommand) => self.isp.read_command(state, board, index),
            Some(Block::SlaveA) => self.slave_a.read(state),
            Some(Block::SlaveB) => self.slave_b.read(state, board.now()),
            Some(Block::Resetting) | None => 0xFF,
        }
    }

    fn stop(&mut self, board: &mut Board) {
        self.end_message(board);
    }
}

impl Ddc1Chip for Chip {
    fn transmitter(&mut self) -> &mut Transmitter {
        &mut self.transmitter
    }

    fn ddc1_byte(&self, index: usize) -> Option<u8> {
        let enabled = self.slave_a.control.ddc1_enabled && self.state.mode != Mode::Bricked;
        enabled.then(|| self.state.ddc_ram[index])
    }
}
