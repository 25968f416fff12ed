//! The command interface: edges in, register accesses to the chip, and read data back out.

use std::time::Duration;

use super::chip::Chip;
use super::{ClockEdge, NAME, Wires};
use crate::serial::{Limit, SerialLimits, SerialTiming};
use crate::sim::{Component, Drive, Edge, Output, Side};
use crate::{Board, Level, ViolationKind};

const LIMITS: SerialLimits = SerialLimits {
    source: NAME,
    select_setup: Limit("tCDSU", 200),
    select_hold: Limit("tCDH", 100),
    // The datasheet gives no figure, but a pulse of no width cannot end an access.
    select_high: Limit("CMDB high", 1),
    data_setup: Limit("tDDSU", 200),
    data_hold: Limit("tDDH", 100),
    clock_high: Limit("tDCKH", 200),
    clock_low: Limit("tDCKL", 200),
};

const CLOCKS: usize = 16;
const DIRECTION_BIT: usize = 5;
const FIRST_DATA_BIT: usize = 8;

/// What has happened since CMDB fell.
#[derive(Default)]
struct Access {
    /// B0 onwards.
    bits: Vec<bool>,
    rises: usize,
    falls: usize,
    reply: Option<u8>,
    /// It began while the chip was busy, or with DCK at the wrong level.
    refused: bool,
}

impl Access {
    fn register(&self) -> usize {
        (self.bits[..DIRECTION_BIT].iter()).fold(0, |sum, &bit| sum << 1 | usize::from(bit))
    }

    fn is_read(&self) -> bool {
        self.bits.get(DIRECTION_BIT) == Some(&false)
    }

    fn written_data(&self) -> u8 {
        (self.bits[FIRST_DATA_BIT..].iter()).rfold(0, |sum, &bit| sum << 1 | u8::from(bit))
    }

    /// The bit that a chip driving on `edge` puts out now. A falling edge prepares the next clock's.
    fn reply_bit(&self, edge: ClockEdge) -> Option<Level> {
        let index = self.rises - usize::from(edge == ClockEdge::Rising);
        let reply = self.reply?;
        (FIRST_DATA_BIT..CLOCKS)
            .contains(&index)
            .then(|| Level::from(reply << (index - FIRST_DATA_BIT) & 0x80 != 0))
    }
}

pub(super) struct Port {
    pub(super) chip: Chip,
    pub(super) output_delay: Duration,
    pub(super) dck_idle: Option<Level>,
    wires: Wires,
    dio: Output,
    timing: SerialTiming,
    access: Option<Access>,
}

impl Port {
    pub(super) fn new(board: &mut Board, wires: Wires) -> Self {
        Self {
            chip: Chip::new(board.now()),
            output_delay: Duration::from_nanos(100),
            dck_idle: None,
            wires,
            dio: board.add_output(wires.dio, Side::Chip),
            timing: SerialTiming::new(&LIMITS),
            access: None,
        }
    }

    fn begin(&mut self, board: &mut Board) {
        self.chip.catch_up(board.now());
        let busy = self.chip.busy_with();
        if let Some(cause) = busy {
            board.report(NAME, ViolationKind::AccessWhileBusy, cause);
        }
        let idles_wrong = self.dck_idle == Some(!board.level(self.wires.dck));
        if idles_wrong {
            let detail = "DCK idles at the wrong level";
            board.report(NAME, ViolationKind::MalformedTransfer, detail);
        }
        self.access = Some(Access {
            refused: busy.is_some() || idles_wrong,
            ..Access::default()
        });
    }

    fn clock(&mut self, board: &mut Board, edge: ClockEdge) {
        let Some(access) = &mut self.access else {
            return;
        };
        match edge {
            ClockEdge::Rising => access.rises += 1,
            ClockEdge::Falling => access.falls += 1,
        }
        if edge == self.chip.open.sample_edge && !access.is_read() {
            self.timing.data_is_sampled(board);
            access.bits.push(board.level(self.wires.dio).into());
            if access.is_read() && !access.refused {
                access.reply = Some(self.chip.read(board, access.register()));
            }
        }
        if edge == self.chip.open.drive_edge
            && let Some(level) = access.reply_bit(edge)
        {
            board.drive_after(self.output_delay, self.dio, Drive::Strong(level));
        }
    }

    fn end(&mut self, board: &mut Board) {
        let Some(access) = self.access.take() else {
            return;
        };
        if access.reply.is_some() {
            board.drive(self.dio, Drive::Released);
            // A bit may still be on its way out.
            board.drive_after(self.output_delay, self.dio, Drive::Released);
        }
        match (access.rises, access.falls) {
            (0, 0) => {}
            (CLOCKS, CLOCKS) if access.refused || access.is_read() => {}
            (CLOCKS, CLOCKS) => {
                if access.bits[DIRECTION_BIT + 1..FIRST_DATA_BIT].contains(&true) {
                    board.report(NAME, ViolationKind::Reserved, "B6 or B7 set in a write");
                }
                self.chip
                    .write(board, access.register(), access.written_data());
            }
            (rises, falls) => {
                let detail = format!("DCK rose {rises} and fell {falls} times, not {CLOCKS}");
                board.report(NAME, ViolationKind::MalformedTransfer, detail);
            }
        }
    }
}

impl Component for Port {
    fn edge(&mut self, board: &mut Board, edge: Edge) {
        if edge.wire == self.wires.cmdb {
            self.timing.select_moves(board, edge.level);
            match edge.level {
                Level::Low => self.begin(board),
                Level::High => self.end(board),
            }
        } else if edge.wire == self.wires.dck {
            let edge = ClockEdge::ending_at(edge.level);
            self.timing.clock_moves(board, edge);
            self.clock(board, edge);
        } else if edge.cause == Side::Host {
            self.timing.data_moves(board);
        }
    }
}
