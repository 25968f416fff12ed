//! The ISP slave: its commands and its four kinds of transfer.

use std::time::Duration;

use super::{ClearCrc, EchoBits, NAME, OpenPoints, PageEnd, State, WhileProgramming};
use crate::i2c::Ack;
use crate::{Board, ViolationKind};

const PROGRAM: u8 = 0b10100;
const ERASE: u8 = 0b00110;
const BLANK: u8 = 0b01101;
const CLEAR_CRC: u8 = 0b11010;
const RESET: u8 = 0b01001;

const PROGRAM_TIME: Duration = Duration::from_micros(60);
const ERASE_TIME: Duration = Duration::from_millis(10);
const MOST_DATA_BYTES: usize = 256;

/// What a Command Write asks of the rest of the chip.
#[derive(PartialEq, Eq)]
pub(super) enum Request {
    Nothing,
    Reset,
}

/// Each `index` counts the bytes of a message from 0, after its address.
#[derive(Default)]
pub(super) struct Isp {
    pub(super) open_points: OpenPoints,
    /// Until then the slave is still starting, or erasing.
    deaf_until: Duration,
    /// The end of the 10 ms that the host must leave after an erase, however long it really takes.
    off_limits_until: Duration,
    programming_until: Duration,
    echoes: u8,
}

impl Isp {
    pub(super) fn start_at(&mut self, time: Duration) {
        *self = Self {
            open_points: self.open_points,
            deaf_until: time,
            ..Self::default()
        };
    }

    pub(super) fn answers(&self, board: &mut Board) -> bool {
        let shut = self.open_points.while_programming == WhileProgramming::RefusesEverything
            && board.now() < self.programming_until;
        !self.is_deaf(board) && !shut
    }

    fn is_deaf(&self, board: &mut Board) -> bool {
        if board.now() < self.off_limits_until {
            let detail = "ISP was accessed within 10 ms of an erase";
            board.report(NAME, ViolationKind::AccessWhileBusy, detail);
        }
        board.now() < self.deaf_until
    }

    pub(super) fn write_command(
        &self,
        state: &mut State,
        board: &mut Board,
        index: usize,
        byte: u8,
    ) -> Request {
        match (index, byte >> 3) {
            (0, RESET) => return Request::Reset,
            (0, CLEAR_CRC) => {
                state.crc = 0xFFFF;
                if self.open_points.clear_crc == ClearCrc::ReplacesCommand {
                    state.command = CLEAR_CRC << 3;
                }
            }
            (0, command) => {
                if ![PROGRAM, ERASE, BLANK].contains(&command) {
                    let detail = format!("{:#04x} is not an ISP command", command << 3);
                    board.report(NAME, ViolationKind::Reserved, detail);
                }
                state.command = command << 3;
            }
            (1, _) => state.address = u16::from(byte) << 8 | state.address & 0xFF,
            _ => malformed(board, "a Command Write went on after the page"),
        }
        Request::Nothing
    }

    pub(super) fn read_command(&mut self, state: &State, board: &mut Board, index: usize) -> u8 {
        match index {
            0 => state.command & !0b111 | self.undefined_bits(),
            1 | 2 => state.address.to_be_bytes()[index - 1],
            3 | 4 => state.crc.to_be_bytes()[index - 3],
            _ => {
                malformed(board, "a Command Read went on after the CRC");
                0xFF
            }
        }
    }

    fn undefined_bits(&mut self) -> u8 {
        self.echoes = (self.echoes + 3) % 8;
        match self.open_points.echo_bits {
            EchoBits::Zeros => 0,
            EchoBits::Ones => 0b111,
            EchoBits::Changing => self.echoes,
        }
    }

    pub(super) fn write_data(
        &mut self,
        state: &mut State,
        board: &mut Board,
        index: usize,
        byte: u8,
    ) -> Ack {
        if index == 0 {
            state.address = state.address & 0xFF00 | u16::from(byte);
            return Ack::Acknowledge;
        }
        if self.is_deaf(board) {
            return Ack::Refuse;
        }
        if board.now() < self.programming_until {
            state.counters.refused_bytes += 1;
            return Ack::Refuse;
        }
        if index > MOST_DATA_BYTES {
            malformed(board, "a Data Write had more than 256 data bytes");
        }
        self.execute(state, board, byte);
        self.step_address(state);
        Ack::Acknowledge
    }

    fn execute(&mut self, state: &mut State, board: &mut Board, byte: u8) {
        let (command, now) = (state.command >> 3, board.now());
        match command {
            ERASE => state.erase_block(),
            BLANK => state.blank(),
            PROGRAM => {
                state.program(byte);
                self.programming_until = now + PROGRAM_TIME;
            }
            _ => {
                let detail = "data was written with no Program, Erase or Blank in force";
                board.report(NAME, ViolationKind::Misuse, detail);
            }
        }
        if matches!(command, ERASE | BLANK) {
            self.off_limits_until = now + ERASE_TIME;
            self.deaf_until = now.saturating_add(state.slow_erase().unwrap_or(ERASE_TIME));
        } else {
            state.crc = shift_into_crc(state.crc, byte);
        }
    }

    pub(super) fn read_data(&self, state: &mut State, board: &mut Board) -> u8 {
        if matches!(state.command >> 3, ERASE | BLANK) {
            let detail = "the flash was read with an erase command in force";
            board.report(NAME, ViolationKind::Misuse, detail);
        }
        let byte = state.read_flash();
        self.step_address(state);
        byte
    }

    fn step_address(&self, state: &mut State) {
        let next = state.address.wrapping_add(1);
        state.address = match self.open_points.page_end {
            PageEnd::Carries => next,
            PageEnd::Wraps => state.address & 0xFF00 | next & 0xFF,
        };
    }
}

fn malformed(board: &mut Board, detail: &str) {
    board.report(NAME, ViolationKind::MalformedTransfer, detail);
}

/// The datasheet's shift register: the feedback goes into bits 15, 2 and 0.
fn shift_into_crc(crc: u16, byte: u8) -> u16 {
    (0..8).rev().fold(crc, |crc, bit| {
        let feedback = crc >> 15 ^ u16::from(byte >> bit & 1);
        crc << 1 ^ (feedback << 15 | feedback << 2 | feedback)
    })
}
