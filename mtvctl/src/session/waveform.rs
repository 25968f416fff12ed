//! A log of a real I²C bus, drawn as a VCD. The host sees bytes and no edges, so those are made up.

use std::io;

use bus_capture::{Direction, Timing};
use embedded_hal::digital::PinState::{self, High, Low};
use vcd::{IdCode, TimescaleUnit, Writer};

use super::log::{Message, Transfer};

/// Half a clock at 100 kHz, in microseconds.
const PHASE: u64 = 5;
/// How long SDA stays as it is after SCL falls.
const HOLD: u64 = 2;

const EXPLANATION: &str = "\
    These are the bytes that the host sent and got, and the pauses between its transfers. The edges \
    are drawn for a 100 kHz clock. A transfer that failed is drawn as a missing acknowledge of its \
    first address, and one that the adapter refused is only a comment.";

pub(super) fn vcd(transfers: &[Transfer]) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    let mut drawing = Drawing::new(&mut text)?;
    let mut last_end = None;
    for transfer in transfers {
        // A chip's waits are counted from the end of a transfer, so no pause may shrink.
        let pause = last_end.map(|end| transfer.began.saturating_sub(end));
        drawing.now += pause.map_or(0, |pause| pause.as_micros() as u64);
        drawing.now = drawing.now.max(transfer.began.as_micros() as u64);
        drawing.transfer(transfer)?;
        last_end = Some(transfer.ended);
    }
    drawing.out.timestamp(drawing.now + PHASE)?;
    Ok(text)
}

struct Drawing<'a> {
    out: Writer<&'a mut Vec<u8>>,
    scl: IdCode,
    sda: IdCode,
    sda_level: PinState,
    /// In microseconds.
    now: u64,
}

impl<'a> Drawing<'a> {
    fn new(text: &'a mut Vec<u8>) -> io::Result<Self> {
        let mut out = Writer::new(text);
        out.comment(&format!("timing {}", Timing::Reconstructed))?;
        out.comment(EXPLANATION)?;
        out.timescale(1, TimescaleUnit::US)?;
        out.add_module("bus")?;
        let (scl, sda) = (out.add_wire(1, "scl")?, out.add_wire(1, "sda")?);
        out.upscope()?;
        out.enddefinitions()?;
        out.timestamp(0)?;
        out.change_scalar(scl, true)?;
        out.change_scalar(sda, true)?;
        Ok(Self {
            out,
            scl,
            sda,
            sda_level: High,
            now: 0,
        })
    }

    fn transfer(&mut self, transfer: &Transfer) -> io::Result<()> {
        let Some((first, rest)) = transfer.messages.split_first() else {
            return Ok(());
        };
        if let Some(error) = &transfer.error {
            // The error names a path, in which `$end` would close the comment.
            let error = error.to_string().replace('$', "?");
            self.out.comment(&format!("this failed: {error}"))?;
        }
        match &transfer.error {
            Some(error) if error.is_refusal() => return Ok(()),
            Some(_) => self.start(first, High)?,
            None => {
                self.message(first)?;
                for message in rest {
                    self.raise_clock(High)?;
                    self.message(message)?;
                }
            }
        }
        self.raise_clock(Low)?;
        self.move_sda(PHASE, High)
    }

    fn message(&mut self, message: &Message) -> io::Result<()> {
        self.start(message, Low)?;
        for (count, &byte) in (1..).zip(&message.bytes) {
            let ends_read = message.direction == Direction::Read && count == message.bytes.len();
            self.byte(byte, ends_read.into())?;
        }
        Ok(())
    }

    /// A START and the address, from an idle bus.
    fn start(&mut self, message: &Message, ninth_bit: PinState) -> io::Result<()> {
        self.move_sda(PHASE, Low)?;
        self.move_scl(PHASE, Low)?;
        let is_read = message.direction == Direction::Read;
        self.byte(message.address << 1 | u8::from(is_read), ninth_bit)
    }

    fn byte(&mut self, byte: u8, ninth_bit: PinState) -> io::Result<()> {
        let bits = (0..8).rev().map(|bit| PinState::from(byte >> bit & 1 == 1));
        for bit in bits.chain([ninth_bit]) {
            self.raise_clock(bit)?;
            self.move_scl(PHASE, Low)?;
        }
        Ok(())
    }

    fn raise_clock(&mut self, sda: PinState) -> io::Result<()> {
        self.move_sda(HOLD, sda)?;
        self.move_scl(PHASE - HOLD, High)
    }

    fn move_scl(&mut self, after: u64, level: PinState) -> io::Result<()> {
        self.now += after;
        self.out.timestamp(self.now)?;
        self.out.change_scalar(self.scl, level == High)
    }

    fn move_sda(&mut self, after: u64, level: PinState) -> io::Result<()> {
        self.now += after;
        if std::mem::replace(&mut self.sda_level, level) == level {
            return Ok(());
        }
        self.out.timestamp(self.now)?;
        self.out.change_scalar(self.sda, level == High)
    }
}
