//! The chip as the bus sees it: which block answers, and when the firmware runs.

use std::time::Duration;

use super::isp::{Isp, Request};
use super::mcu::Mcu;
use super::slave_a::SlaveA;
use super::slave_b::SlaveB;
use super::{Fault, Inputs, Mode, Part, State};
use crate::ddc::DdcMode;
use crate::ddc::ddc1::{Ddc1Chip, Rules, Transmitter};
use crate::i2c::{Ack, Direction, I2cLimits, I2cTarget};
use crate::{Board, ViolationKind};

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
    /// Either slave, when the core runs.
    Mcu,
    /// The running firmware's own protocol, at the ISP data address or the command address.
    FactoryData,
    FactoryCommand,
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
    /// What a read of the firmware's factory protocol gets, if it has one.
    pub(super) factory_answer: Option<u8>,
    pub(super) works: FirmwareCheck,
    /// What the firmware puts in the DDC RAM when it starts.
    pub(super) edid: Vec<u8>,
    /// Present if the flash is run. The fields above that stand in for firmware are then unused.
    pub(super) mcu: Option<Mcu>,
    pub(super) inputs: Inputs,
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
            transmitter: Transmitter::new(Rules::myson(Part::Mtv312m.name())),
            isp_data_address: 0x3E,
            factory_answer: None,
            works: Box::new(|flash| flash[0] != 0xFF),
            mcu: None,
            inputs: Inputs::default(),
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
        let works = self.mcu.is_some() || (self.works)(&old.flash);
        self.state.mode = if works { Mode::Running } else { Mode::Bricked };
        self.state.flash = old.flash;
        self.state.font = old.font;
        self.state.faults = old.faults;
        self.state.counters = old.counters;
        self.state.ddc_ram.clone_from(&self.edid);
        self.transmitter.restart(board);
        self.addressed = None;
        self.mcu.iter_mut().for_each(Mcu::reset);
    }

    /// Has the core, if there is one, start from address 0 now with its RAMs cleared.
    pub(super) fn reboot(&mut self, board: &Board) {
        if let Some(mcu) = &mut self.mcu {
            *mcu = Mcu::new(self.isp.part, self.inputs, board.now());
        }
    }

    /// Lets `run` run the core, and passes on what the firmware did to the rest of the chip.
    fn with_mcu(&mut self, board: &mut Board, run: impl FnOnce(&mut Mcu, &mut State)) {
        let Some(mcu) = &mut self.mcu else { return };
        let (mode, resets) = (self.state.mode, mcu.peripherals.record.watchdog_resets);
        let ddc2 = self.transmitter.mode() != DdcMode::Ddc1;
        (mcu.peripherals.ddc2, mcu.peripherals.inputs) = (ddc2, self.inputs);
        mcu.peripherals.blocked_write = self.slave_a.blocked_write;
        run(mcu, &mut self.state);
        if mcu.peripherals.record.watchdog_resets > resets {
            self.transmitter.restart(board);
        } else if ddc2 && !mcu.peripherals.ddc2 {
            self.transmitter.set_mode(board, DdcMode::Ddc1);
        }
        match (self.state.mode, mcu.peripherals.record.crash) {
            (same, _) if same == mode => {}
            (Mode::Bricked, Some(crash)) => {
                board.report(
                    self.isp.part.name(),
                    ViolationKind::Misuse,
                    crash.to_string(),
                );
            }
            _ => {
                self.isp_data_address = mcu.isp_address();
                self.isp.start_at(Duration::ZERO);
            }
        }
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

    fn block_at(&mut self, board: &mut Board, address: u8, direction: Direction) -> Option<Block> {
        match self.state.mode {
            Mode::Bricked => None,
            Mode::Isp if address & !1 == self.isp_data_address => {
                let block = [Block::IspData, Block::IspCommand][usize::from(address & 1)];
                self.isp.answers(board).then_some(block)
            }
            _ if self.mcu.is_some() => {
                let peripherals = &mut self.mcu.as_mut()?.peripherals;
                let ack = peripherals.host_addresses(address, direction);
                (ack == Ack::Acknowledge).then_some(Block::Mcu)
            }
            _ if self.factory_answer.is_some() && address & !1 == self.isp_data_address => {
                Some([Block::FactoryData, Block::FactoryCommand][usize::from(address & 1)])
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
        self.isp.part.name()
    }

    /// The datasheet gives only the 140 kHz. That is past standard mode, so the rest is fast mode's.
    fn limits(&self) -> I2cLimits {
        I2cLimits {
            clock_period: Duration::from_secs(1) / 140_000,
            ..I2cLimits::FAST_MODE
        }
    }

    fn start(&mut self, board: &mut Board) {
        self.catch_up(board);
        self.with_mcu(board, |mcu, _| mcu.peripherals.host_starts());
        self.end_message(board);
    }

    fn address(&mut self, board: &mut Board, address: u8, direction: Direction) -> Ack {
        self.catch_up(board);
        self.transmitter.hear_address(board, address);
        self.addressed = self.block_at(board, address, direction);
        self.bytes = 0;
        if self.addressed == Some(Block::FactoryData) {
            let detail = "the firmware's factory protocol was taken for the ISP data address";
            board.report(self.name(), ViolationKind::Misuse, detail);
        }
        Ack::when(self.addressed.is_some())
    }

    fn write(&mut self, board: &mut Board, byte: u8) -> Ack {
        self.catch_up(board);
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
            Some(Block::Mcu) => (self.mcu.as_mut())
                .map_or(Ack::Refuse, |mcu| mcu.peripherals.host_writes(state, byte)),
            Some(Block::FactoryData | Block::FactoryCommand) => Ack::Acknowledge,
            // Any Command Write may carry a page.
            Some(Block::Resetting) => Ack::when(index == 1),
            None => Ack::Refuse,
        }
    }

    fn read(&mut self, board: &mut Board) -> u8 {
        self.catch_up(board);
        let index = self.next_index();
        let state = &mut self.state;
        match self.addressed {
            Some(Block::IspData) => self.isp.read_data(state, board),
            Some(Block::IspCommand) => self.isp.read_command(state, board, index),
            Some(Block::SlaveA) => self.slave_a.read(state),
            Some(Block::SlaveB) => self.slave_b.read(state, board.now()),
            Some(Block::FactoryData | Block::FactoryCommand) => self.factory_answer.unwrap_or(0xFF),
            Some(Block::Mcu) => {
                (self.mcu.as_mut()).map_or(0xFF, |mcu| mcu.peripherals.host_reads(state))
            }
            Some(Block::Resetting) | None => 0xFF,
        }
    }

    /// Runs the core ahead of the bus to measure the stretch. That is safe, as the host must wait.
    fn stretch(&mut self, board: &mut Board) -> Duration {
        let mut held = Duration::ZERO;
        self.catch_up(board);
        self.with_mcu(board, |mcu, state| {
            let start = mcu.now();
            mcu.run_while_holding_clock(state);
            held = mcu.now() - start;
        });
        held
    }

    fn stop(&mut self, board: &mut Board) {
        self.catch_up(board);
        self.with_mcu(board, |mcu, _| mcu.peripherals.host_stops());
        self.end_message(board);
    }
}

impl Ddc1Chip for Chip {
    fn transmitter(&mut self) -> &mut Transmitter {
        &mut self.transmitter
    }

    fn catch_up(&mut self, board: &mut Board) {
        let now = board.now();
        self.with_mcu(board, |mcu, state| mcu.run_until(state, now));
    }

    fn ddc1_byte(&self, index: usize) -> Option<u8> {
        let control = (self.mcu.as_ref()).map_or(self.slave_a.control, |mcu| {
            mcu.peripherals.slave_a().control
        });
        let enabled = control.ddc1_enabled && self.state.mode != Mode::Bricked;
        enabled.then(|| self.state.ddc_ram[index])
    }
}
