//! The ISP slave: its commands and its four kinds of transfer.

use std::time::Duration;

use super::flash::{FONT, Half};
use super::font::Addressing;
use super::{ClearCrc, EchoBits, OpenPoints, PageEnd, Part, State, UnusedWords, WhileProgramming};
use crate::i2c::Ack;
use crate::{Board, ViolationKind};

/// Not in the datasheet, but it is the state after a reset, and a working tool reads under it.
const NONE: u8 = 0;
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
    pub(super) part: Part,
    pub(super) open_points: OpenPoints,
    pub(super) unused_words: UnusedWords,
    /// Until then the slave is still starting, or erasing.
    deaf_until: Duration,
    /// The end of the 10 ms that the host must leave after an erase, however long it really takes.
    off_limits_until: Duration,
    programming_until: Duration,
    echoes: u8,
    half: Half,
    /// The first byte of a font word, which is programmed only once the second has come.
    held: u8,
}

impl Isp {
    pub(super) fn start_at(&mut self, time: Duration) {
        *self = Self {
            part: self.part,
            open_points: self.open_points,
            unused_words: self.unused_words,
            deaf_until: time,
            ..Self::default()
        };
    }

    fn font(&self) -> Addressing {
        Addressing {
            form: self.open_points.font_address,
            unused_words: self.unused_words,
        }
    }

    pub(super) fn answers(&self, board: &mut Board) -> bool {
        let shut = self.open_points.while_programming == WhileProgramming::RefusesEverything
            && board.now() < self.programming_until;
        !self.is_deaf(board) && !shut
    }

    fn is_deaf(&self, board: &mut Board) -> bool {
        if board.now() < self.off_limits_until {
            let detail = "ISP was accessed within 10 ms of an erase";
            board.report(self.part.name(), ViolationKind::AccessWhileBusy, detail);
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
        let flash = if self.part == Part::Mtv230m {
            byte & FONT
        } else {
            0
        };
        match (index, byte >> 3) {
            (0, RESET) => return Request::Reset,
            (0, CLEAR_CRC) => {
                state.crc = 0xFFFF;
                if self.open_points.clear_crc == ClearCrc::ReplacesCommand {
                    state.command = CLEAR_CRC << 3 | flash;
                }
            }
            (0, command) => {
                if ![NONE, PROGRAM, ERASE, BLANK].contains(&command) {
                    let detail = format!("{:#04x} is not an ISP command", command << 3);
                    board.report(self.part.name(), ViolationKind::Reserved, detail);
                }
                state.command = command << 3 | flash;
            }
            (1, _) => state.address = u16::from(byte) << 8 | state.address & 0xFF,
            _ => self.malformed(board, "a Command Write went on after the page"),
        }
        Request::Nothing
    }

    pub(super) fn read_command(&mut self, state: &State, board: &mut Board, index: usize) -> u8 {
        match index {
            0 if self.part == Part::Mtv230m => state.command | self.undefined_bits() & 0b110,
            0 => state.command & !0b111 | self.undefined_bits() & 0b111,
            1 | 2 => state.address.to_be_bytes()[index - 1],
            3 | 4 => state.crc.to_be_bytes()[index - 3],
            _ => {
                self.malformed(board, "a Command Read went on after the CRC");
                0xFF
            }
        }
    }

    fn undefined_bits(&mut self) -> u8 {
        self.echoes = (self.echoes + 3) % 16;
        match self.open_points.echo_bits {
            EchoBits::Zeros => 0,
            EchoBits::Ones => 0b1111,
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
            self.half = Half::First;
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
            self.malformed(board, "a Data Write had more than 256 data bytes");
        }
        self.execute(state, board, byte);
        self.step_address(state);
        Ack::Acknowledge
    }

    fn execute(&mut self, state: &mut State, board: &mut Board, byte: u8) {
        let (command, now) = (state.command >> 3, board.now());
        match command {
            ERASE => state.erase_block(self.font()),
            BLANK => state.blank(),
            PROGRAM => {
                match (state.is_on_font(), self.half) {
                    (false, _) => state.program_code(byte),
                    (true, Half::First) => self.held = byte,
                    (true, Half::Second) => self.program_word(state, board, byte),
                }
                self.programming_until = now + PROGRAM_TIME;
            }
            _ => {
                let detail = "data was written with no Program, Erase or Blank in force";
                board.report(self.part.name(), ViolationKind::Misuse, detail);
            }
        }
        if matches!(command, ERASE | BLANK) {
            self.off_limits_until = now + ERASE_TIME;
            self.deaf_until = now.saturating_add(state.slow_erase().unwrap_or(ERASE_TIME));
        } else {
            state.crc = shift_into_crc(state.crc, byte);
        }
    }

    fn program_word(&self, state: &mut State, board: &mut Board, second_byte: u8) {
        let font = self.font();
        if font.is_unused(state.address) {
            let word = font.word(state.address);
            let detail = format!("font word {word:#06x} was programmed, which is in no glyph");
            board.report(self.part.name(), ViolationKind::Reserved, detail);
        }
        state.program_font(font, [self.held, second_byte]);
    }

    pub(super) fn read_data(&mut self, state: &mut State, board: &mut Board) -> u8 {
        if matches!(state.command >> 3, ERASE | BLANK) {
            let detail = "the flash was read with an erase command in force";
            board.report(self.part.name(), ViolationKind::Misuse, detail);
        }
        let byte = match state.is_on_font() {
            true => state.read_font(self.font(), self.half, self.undefined_bits()),
            false => state.read_code(),
        };
        self.step_address(state);
        byte
    }

    fn step_address(&mut self, state: &mut State) {
        if state.is_on_font() && self.half == Half::First {
            self.half = Half::Second;
            return;
        }
        self.half = Half::First;
        let [page, low] = state.address.to_be_bytes();
        let next = match state.is_on_font() {
            true => self.font().next_low(low),
            false => low.wrapping_add(1),
        };
        let carries = next == 0 && self.open_points.page_end == PageEnd::Carries;
        state.address = u16::from_be_bytes([page.wrapping_add(carries.into()), next]);
    }

    fn malformed(&self, board: &mut Board, detail: &str) {
        board.report(self.part.name(), ViolationKind::MalformedTransfer, detail);
    }
}

/// The datasheet's shift register: the feedback goes into bits 15, 2 and 0.
fn shift_into_crc(crc: u16, byte: u8) -> u16 {
    (0..8).rev().fold(crc, |crc, bit| {
        let feedback = crc >> 15 ^ u16::from(byte >> bit & 1);
        crc << 1 ^ (feedback << 15 | feedback << 2 | feedback)
    })
}
