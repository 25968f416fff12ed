//! The serial interface: SPI or I²C in, bytes to the chip.

use std::time::Duration;

use super::chip::Chip;
use super::{ClockEdge, NAME};
use crate::i2c::{Ack, Direction, I2cLimits, I2cTarget};
use crate::serial::{Limit, SerialLimits, SerialTiming};
use crate::sim::{Component, Edge};
use crate::{Board, Level, ViolationKind, Wire};

const SPI_LIMITS: SerialLimits = SerialLimits {
    source: NAME,
    select_setup: Limit("tBCSU", 200),
    select_hold: Limit("tBCH", 100),
    // The datasheet gives no figure, but a pulse of no width cannot end a transfer.
    select_high: Limit("SSB high", 1),
    data_setup: Limit("tDCSU", 200),
    data_hold: Limit("tDCH", 100),
    clock_high: Limit("tSCKH", 500),
    clock_low: Limit("tSCKL", 500),
};

const I2C_LIMITS: I2cLimits = I2cLimits {
    clock_period: Duration::from_nanos(1_000),
    clock_low: Duration::from_nanos(500),
    clock_high: Duration::from_nanos(500),
    start_setup: Duration::from_nanos(500),
    start_hold: Duration::from_nanos(500),
    data_setup: Duration::from_nanos(200),
    data_hold: Duration::from_nanos(100),
    stop_setup: Duration::from_nanos(500),
    // The datasheet's tHD:STO.
    bus_free: Duration::from_nanos(500),
};

struct Spi {
    ssb: Wire,
    sck: Wire,
    sda: Wire,
    timing: SerialTiming,
    byte: u8,
    bits: u8,
}

pub(super) struct Ports {
    pub(super) chip: Chip,
    pub(super) address: u8,
    pub(super) sample_edge: ClockEdge,
    spi: Option<Spi>,
}

impl Ports {
    pub(super) fn i2c() -> Self {
        Self {
            chip: Chip::new(),
            address: 0x7A >> 1,
            sample_edge: ClockEdge::Rising,
            spi: None,
        }
    }

    pub(super) fn spi(ssb: Wire, sck: Wire, sda: Wire) -> Self {
        let spi = Spi {
            ssb,
            sck,
            sda,
            timing: SerialTiming::new(&SPI_LIMITS),
            byte: 0,
            bits: 0,
        };
        Self {
            spi: Some(spi),
            ..Self::i2c()
        }
    }
}

impl Component for Ports {
    fn edge(&mut self, board: &mut Board, edge: Edge) {
        let Some(spi) = &mut self.spi else { return };
        if edge.wire == spi.ssb {
            spi.timing.select_moves(board, edge.level);
            if std::mem::take(&mut spi.bits) != 0 {
                let detail = "the transfer ended in mid-byte";
                board.report(NAME, ViolationKind::MalformedTransfer, detail);
            }
            self.chip.end_transfer(board);
        } else if edge.wire == spi.sck {
            let edge = ClockEdge::ending_at(edge.level);
            spi.timing.clock_moves(board, edge);
            if edge == self.sample_edge && board.level(spi.ssb) == Level::Low {
                spi.timing.data_is_sampled(board);
                spi.byte = spi.byte << 1 | u8::from(bool::from(board.level(spi.sda)));
                spi.bits = (spi.bits + 1) % 8;
                if spi.bits == 0 {
                    self.chip.receive(board, spi.byte);
                }
            }
        } else {
            spi.timing.data_moves(board);
        }
    }
}

impl I2cTarget for Ports {
    fn name(&self) -> &'static str {
        NAME
    }

    fn limits(&self) -> I2cLimits {
        I2C_LIMITS
    }

    fn start(&mut self, board: &mut Board) {
        self.chip.end_transfer(board);
    }

    fn address(&mut self, board: &mut Board, address: u8, direction: Direction) -> Ack {
        if address == self.address && direction == Direction::Read {
            board.report(NAME, ViolationKind::Misuse, "the chip cannot be read");
        }
        Ack::when(address == self.address && direction == Direction::Write)
    }

    fn write(&mut self, board: &mut Board, byte: u8) -> Ack {
        self.chip.receive(board, byte);
        Ack::Acknowledge
    }

    /// A read is never acknowledged, so this is only what a released SDA would give.
    fn read(&mut self, _board: &mut Board) -> u8 {
        0xFF
    }

    fn stop(&mut self, board: &mut Board) {
        self.chip.end_transfer(board);
    }
}
