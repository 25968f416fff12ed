//! The MTV121, followed on its model.

use std::time::Duration;

use anyhow::Result;
use chip_models::Sim;
use chip_models::i2c::{Direction, I2cBus, Replay};
use chip_models::mtv121::{
    self, COLUMNS, ControlPlane, Mtv121Model, OpenPoints, Plane, ROWS, Register, Registers,
    RowControlPlane, State, Write,
};
use mtv_files::printable;

use super::census::OsdUse;
use super::listener::Words;
use super::timeline::in_hex;
use crate::osd::recovered;

/// A screen that stood for this long was seen. Less is a step on the way to another.
const SEEN_AFTER: Duration = Duration::from_millis(40);
const RUNS_SHOWN: usize = 6;

/// Row 15, by column.
const CONTROLS: [&str; 32] = [
    "window 1 rows",
    "window 1 left",
    "window 1 right",
    "window 2 rows",
    "window 2 left",
    "window 2 right",
    "window 3 rows",
    "window 3 left",
    "window 3 right",
    "window 4 rows",
    "window 4 left",
    "window 4 right",
    "VERTD",
    "HORD",
    "CH",
    "reserved",
    "RSPACE",
    "OSDEN…FBKGC",
    "TRIC…PWM0",
    "shadow colours",
    "CFONT",
    "shadow widths",
    "shadow heights",
    "PWM0",
    "PWM1",
    "PWM2",
    "PWM3",
    "PWM4",
    "PWM5",
    "PWM6",
    "PWM7",
    "TEST",
];

pub(super) struct Osd {
    /// On I²C.
    pub(super) address: Option<u8>,
    pub(super) usage: OsdUse,
    sim: Sim,
    chip: Mtv121Model,
    host: Replay,
    last_transfer: Duration,
    last_seen: Option<State>,
}

impl Osd {
    pub(super) fn new(address: Option<u8>, usage: OsdUse) -> Result<Self> {
        let bus = I2cBus::new(&Sim::new());
        let chip = Mtv121Model::on_i2c(&bus).with_open_points(open_points(usage));
        // What the capture does not write stays as an empty screen file would leave it.
        let mut state = State::default();
        state.values = recovered::blank()?;
        Register::all().for_each(|register| state.undefined[register] = u8::MAX);
        chip.restore(&state);
        let (sim, host) = (bus.sim().clone(), bus.replay());
        Ok(Self {
            address,
            usage,
            sim,
            chip,
            host,
            last_transfer: Duration::ZERO,
            last_seen: None,
        })
    }

    pub(super) fn hear(&mut self, time: Duration, bytes: &[u8]) -> Words {
        if time.saturating_sub(std::mem::replace(&mut self.last_transfer, time)) > SEEN_AFTER {
            self.look();
        }
        self.host.start(time);
        self.host.address(time, 0x3D, Direction::Write);
        bytes
            .iter()
            .for_each(|&byte| _ = self.host.write(time, byte));
        self.host.stop(time);
        // The trial reports them.
        drop(self.sim.take_violations());
        ("MTV121", words(bytes))
    }

    fn look(&mut self) {
        let shows = |cell: &mtv121::TextCell| {
            cell.character != ' '
                || cell.code > Some(0x7F)
                || matches!(cell.code, Some(1..0x20))
                || cell.background.or(cell.window).is_some()
        };
        if self
            .chip
            .cells()
            .is_some_and(|rows| rows.as_flattened().iter().any(shows))
        {
            self.last_seen = Some(self.chip.state());
        }
    }

    /// The last screen that showed anything, and how many of its cells the capture never wrote.
    pub(super) fn screen(&mut self) -> (Registers, usize) {
        self.look();
        let state = self.last_seen.clone().unwrap_or_else(|| self.chip.state());
        let unwritten = state
            .undefined
            .codes
            .as_flattened()
            .iter()
            .filter(|&&bits| bits != 0);
        (state.values.clone(), unwritten.count())
    }

    /// The last duty that each PWM output was given.
    pub(super) fn pwm(&self) -> [Option<u8>; 8] {
        let (duties, undefined) = (self.chip.pwm(), self.chip.state().undefined.control);
        std::array::from_fn(|nth| (undefined[23 + nth] == 0).then_some(duties[nth]))
    }
}

/// The readings under which this host works.
pub(super) fn open_points(usage: OsdUse) -> OpenPoints {
    let mut open = OpenPoints::default();
    open.control_plane = usage.control.used().unwrap_or(ControlPlane::Both);
    open.row_control_plane = match usage.row_sizes.used() {
        Some(ControlPlane::Address) => RowControlPlane::AddressOnly,
        Some(ControlPlane::Attribute) => RowControlPlane::AttributeOnly,
        _ => RowControlPlane::Mirrored,
    };
    open
}

fn words(bytes: &[u8]) -> String {
    let (writes, fault) = mtv121::writes(bytes);
    let is_cell = |write: &Write| write.row < ROWS && write.column < COLUMNS;
    let runs = writes.chunk_by(|a, b| {
        (a.plane, a.row, a.column + 1) == (b.plane, b.row, b.column)
            && (is_cell(b) || a.row == ROWS)
    });
    let mut parts = Vec::from_iter(runs.clone().take(RUNS_SHOWN).map(run));
    if runs.count() > RUNS_SHOWN {
        parts.push(format!("… ({} writes)", writes.len()));
    }
    parts.extend(fault.map(|fault| format!("{fault}: {}", in_hex(bytes))));
    parts.join("; ")
}

fn run(writes: &[Write]) -> String {
    let Write {
        plane, row, column, ..
    } = writes[0];
    let values = Vec::from_iter(writes.iter().map(|write| write.value));
    let through = if plane == Plane::Address {
        "address"
    } else {
        "attribute"
    };
    let shown = match &values[..] {
        [first, _, _, ..] if values.iter().all(|it| it == first) => {
            format!("{first:02x} × {}", values.len())
        }
        _ if plane == Plane::Address && values.iter().all(|it| (b' '..=b'~').contains(it)) => {
            format!("\"{}\"", printable::bytes(&values))
        }
        _ => in_hex(&values),
    };
    match (row, column) {
        (ROWS, _) => {
            let named = writes
                .iter()
                .map(|it| format!("{} = {:#04x}", CONTROLS[it.column], it.value));
            format!(
                "row 15, {through} plane: {}",
                Vec::from_iter(named).join(", ")
            )
        }
        (_, COLUMNS) => format!("row {row} size, {through} plane: {:#04x}", values[0]),
        _ if plane == Plane::Address => format!("row {row} column {column}: {shown}"),
        _ => format!("row {row} column {column} attributes: {shown}"),
    }
}
