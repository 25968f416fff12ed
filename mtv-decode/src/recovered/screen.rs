//! What the MTV121 showed, found by giving its messages to its model.

use std::time::Duration;

use bus_capture::{Ending, Transfer};
use chip_models::Sim;
use chip_models::i2c::{Direction, I2cBus, Replay};
use chip_models::mtv121::{
    ControlPlane, Mtv121Model, OpenPoints, ROWS, Register, Registers, RowControlPlane, State,
    TextCell, writes,
};
use mtv_files::Result;
use mtv121::{Address, control_column};

use super::screen_file;
use crate::messages::devices::OsdUse;

/// A screen that stays unchanged for this long was seen. A shorter one is part of a redraw.
const SEEN_AFTER: Duration = Duration::from_millis(40);

/// The bit that turns the display on.
const OSDEN: u8 = 0x80;

pub(super) struct ScreenContents {
    sim: Sim,
    chip: Mtv121Model,
    host: Replay,
    /// When it ended.
    last_transfer: Duration,
    /// Whether the capture ends in that transfer.
    is_cut: bool,
    /// Whether it turned the display on, which a host does once it has drawn a screen.
    is_final: bool,
    last_seen: Option<State>,
}

impl ScreenContents {
    pub(super) fn new(usage: OsdUse) -> Result<Self> {
        let bus = I2cBus::new(&Sim::new());
        let chip = Mtv121Model::on_i2c(&bus).with_open_points(open_points(usage));
        // What the capture does not write stays as an empty screen file would leave it.
        let mut state = State::default();
        state.values = screen_file::blank()?;
        Register::all().for_each(|register| state.undefined[register] = u8::MAX);
        chip.restore(&state);
        let (sim, host) = (bus.sim().clone(), bus.replay());
        Ok(Self {
            sim,
            chip,
            host,
            last_transfer: Duration::ZERO,
            is_cut: false,
            is_final: false,
            last_seen: None,
        })
    }

    pub(super) fn add(&mut self, time: Duration, transfer: &Transfer, bytes: &[u8]) {
        if time.saturating_sub(self.last_transfer) > SEEN_AFTER {
            self.keep_if_shown();
        }
        (self.last_transfer, self.is_cut) = match transfer {
            Transfer::I2c(message) => (message.end, message.ending == Ending::Cut),
            Transfer::Spi(frame) => (frame.end, frame.is_cut),
            _ => (time, false),
        };
        self.is_final = writes(bytes).0.last().is_some_and(|it| {
            (it.row, it.column) == (ROWS, control_column::SWITCHES) && it.value & OSDEN != 0
        });
        self.host.start(time);
        self.host
            .address(time, Address::DEFAULT.get(), Direction::Write);
        bytes
            .iter()
            .for_each(|&byte| _ = self.host.write(time, byte));
        self.host.stop(time);
        // The trial reports them.
        drop(self.sim.take_violations());
    }

    /// Returns whether it shows anything.
    fn keep_if_shown(&mut self) -> bool {
        let shows = |cell: &TextCell| {
            cell.character != ' '
                || cell.code > Some(0x7F)
                || matches!(cell.code, Some(1..0x20))
                || cell.background.or(cell.window).is_some()
        };
        let is_shown =
            (self.chip.cells()).is_some_and(|rows| rows.as_flattened().iter().any(shows));
        if is_shown {
            self.last_seen = Some(self.chip.state());
        }
        is_shown
    }

    /// The last screen that showed anything, and what is doubtful in it. `end` is the capture's.
    pub(super) fn last_shown(&mut self, end: Duration) -> (Registers, Vec<String>) {
        let is_unfinished = !self.is_final && end.saturating_sub(self.last_transfer) < SEEN_AFTER;
        let doubt = if self.is_cut && self.last_seen.is_some() {
            Some("the capture ends in mid-redraw, so the screen is the last whole one before that")
        } else if self.is_cut {
            Some("the capture ends in mid-redraw, so the screen is only partly drawn")
        } else {
            let is_new = self.keep_if_shown();
            (is_new && is_unfinished).then_some(
                "the capture ends within 40 ms of the last write to the OSD, so the screen may be \
                 cut in mid-redraw",
            )
        };
        let state = self.last_seen.clone().unwrap_or_else(|| self.chip.state());
        let cells = state.undefined.codes.as_flattened().iter();
        let unwritten = cells.filter(|&&bits| bits != 0).count();
        let blank = (unwritten > 0).then(|| {
            format!(
                "the capture never writes {unwritten} of the screen's cells, which are left blank; \
                 capture from power-on to get them all"
            )
        });
        (
            state.values,
            doubt.map(str::to_owned).into_iter().chain(blank).collect(),
        )
    }

    /// The last duty that each PWM output was given.
    pub(super) fn pwm(&self) -> [Option<u8>; 8] {
        let (duties, undefined) = (self.chip.pwm(), self.chip.state().undefined.control);
        std::array::from_fn(|nth| {
            (undefined[control_column::FIRST_PWM + nth] == 0).then_some(duties[nth])
        })
    }
}

/// The readings of the open points under which this host works.
pub(crate) fn open_points(usage: OsdUse) -> OpenPoints {
    let mut open = OpenPoints::default();
    open.control_plane = usage.control.used().unwrap_or(ControlPlane::Both);
    open.row_control_plane = match usage.row_sizes.used() {
        Some(ControlPlane::Address) => RowControlPlane::AddressOnly,
        Some(ControlPlane::Attribute) => RowControlPlane::AttributeOnly,
        _ => RowControlPlane::Mirrored,
    };
    open
}
