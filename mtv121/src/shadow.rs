//! What the chip is known to hold.
//!
//! The shadow learns from the bytes of every transfer, whichever call sent them, so direct writes
//! and `show` cannot disagree about the chip.

use crate::Screen;
use crate::control::{Control, columns};
use crate::control_column::SWITCHES;
use crate::flags::Switches;
use crate::location::{
    CONTROL_LINES, CONTROL_ROW, LINE_LENGTH, LINES, LOCATIONS, Location, LocationSet, SIZE_COLUMN,
};
use crate::wire::Writes;

/// What the chip should hold.
pub(crate) struct Target<'a> {
    pub(crate) screen: &'a Screen<'a>,
    pub(crate) control: &'a Control,
}

impl Target<'_> {
    /// The byte to send to a location, be it one that matters or one that a burst passes.
    pub(crate) fn value(&self, at: Location) -> u8 {
        match at.row() {
            CONTROL_ROW => self.control.value(at.column()),
            _ => self.screen.byte(at),
        }
    }

    /// The columns of a line whose contents matter.
    fn columns(&self, line: usize) -> u32 {
        match Location::new(line, 0).row() {
            CONTROL_ROW => self.control.writable(line),
            // The datasheet does not say which plane reaches a row's size, so both get it.
            _ => (1 << (SIZE_COLUMN + 1)) - 1,
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Shadow {
    /// A clear bit may have been on when the current transfer began, wiping what it writes.
    may_be_clearing: bool,
    /// A refresh has yet to write the register that turns the display on.
    switches_pending: bool,
    /// What the current pass has still to send. A pass is finished before newer changes are
    /// taken on, so a cell that changes in every frame cannot starve the others of a budget.
    backlog: LocationSet,
    known: LocationSet,
    values: [u8; LOCATIONS],
}

impl Shadow {
    pub(crate) const fn new() -> Self {
        Self {
            may_be_clearing: false,
            switches_pending: false,
            backlog: LocationSet::EMPTY,
            known: LocationSet::EMPTY,
            values: [0; LOCATIONS],
        }
    }

    pub(crate) fn backlog(&self) -> &LocationSet {
        &self.backlog
    }

    pub(crate) fn forget(&mut self) {
        (self.known, self.switches_pending) = (LocationSet::EMPTY, false);
    }

    /// Marks every register as unknown except the switches. They are written last, so that a chip
    /// which lost its power keeps its display off until its random RAM has been overwritten.
    pub(crate) fn begin_refresh(&mut self) {
        self.keep_columns(0, columns::SWITCHES);
        self.switches_pending = true;
    }

    /// The columns of a line that a refresh must not write yet, even within a burst.
    pub(crate) fn deferred_columns(&self, line: usize) -> u32 {
        match self.switches_pending {
            true => urgent_columns(line) & columns::SWITCHES,
            false => 0,
        }
    }

    /// Marks the switches as unknown, so that they are written. Call it after all other registers.
    pub(crate) fn finish_refresh(&mut self) {
        if core::mem::take(&mut self.switches_pending) {
            self.keep_columns(u32::MAX, !columns::SWITCHES);
        }
    }

    /// Forgets all but these columns of the display's rows, and these of row 15.
    fn keep_columns(&mut self, display: u32, control: u32) {
        for line in 0..LINES {
            let kept = match Location::new(line, 0).row() {
                CONTROL_ROW => control,
                _ => display,
            };
            self.known.set_line(line, self.known.line(line) & kept);
        }
    }

    pub(crate) fn drop_backlog(&mut self) {
        self.backlog = LocationSet::EMPTY;
    }

    fn get(&self, at: Location) -> Option<u8> {
        self.values
            .get(at.index())
            .copied()
            .filter(|_| self.known.contains(at))
    }

    /// Forgets all that a transfer may change. It is called before the transfer starts, so a
    /// failure or a dropped future needs no clean-up.
    pub(crate) fn sending(&mut self, message: &[u8], control: &Control) {
        let may_clear = |line| {
            let switches = self.get(Location::new(line, SWITCHES));
            let clears = Switches::RAMCLR.union(Switches::WENCLR);
            switches.is_none_or(|known| Switches(known).intersects(clears))
                && control.writable(line) != 0
        };
        self.may_be_clearing = CONTROL_LINES.iter().copied().any(may_clear);
        for (at, value) in Writes::new(message) {
            self.known.remove(at);
            if (at.row(), at.column()) == (CONTROL_ROW, SWITCHES) {
                self.forget_cleared(Switches(value));
            }
        }
    }

    /// The datasheet's list of what RAMCLR clears is doubtful, so nothing it touches is trusted.
    fn forget_cleared(&mut self, switches: Switches) {
        if switches.contains(Switches::RAMCLR) {
            self.keep_columns(0, u32::MAX);
        }
        if switches.contains(Switches::WENCLR) {
            self.keep_columns(u32::MAX, !columns::WINDOW_ENABLES);
        }
    }

    /// Records a transfer that succeeded.
    pub(crate) fn sent(&mut self, message: &[u8]) {
        for (at, value) in Writes::new(message) {
            self.backlog.remove(at);
            let urgent = at.row() == CONTROL_ROW && columns::URGENT >> at.column() & 1 != 0;
            if let Some(slot) = self.values.get_mut(at.index())
                && (urgent || !self.may_be_clearing)
            {
                *slot = value;
                self.known.insert(at);
            }
        }
    }

    /// Whether every byte that matters is known, so that nothing on screen is rubbish.
    pub(crate) fn knows_all(&self, target: &Target<'_>) -> bool {
        (0..LINES).all(|line| target.columns(line) & !self.known.line(line) == 0)
    }

    /// Puts what to send next in the backlog, and says whether there is anything.
    pub(crate) fn refill_backlog(&mut self, target: &Target<'_>) -> bool {
        let mut stale = LocationSet::EMPTY;
        let (mut any_urgent, mut any_owed, mut any_stale) = (0, 0, 0);
        for line in 0..LINES {
            let columns = self.stale_columns(line, target);
            stale.set_line(line, columns);
            any_urgent |= columns & urgent_columns(line);
            any_owed |= columns & self.backlog.line(line);
            any_stale |= columns;
        }
        for line in 0..LINES {
            let chosen = match (any_urgent, any_owed) {
                (0, 0) => u32::MAX,
                (0, _) => self.backlog.line(line),
                _ => urgent_columns(line),
            };
            self.backlog.set_line(line, stale.line(line) & chosen);
        }
        any_stale != 0
    }

    fn stale_columns(&self, line: usize, target: &Target<'_>) -> u32 {
        let held = self
            .values
            .get(Location::new(line, 0).index()..)
            .unwrap_or(&[]);
        let cells = target.screen.line(line);
        let mut stale = !self.known.line(line) | differences(held, cells);
        for column in cells.len()..LINE_LENGTH {
            if held.get(column) != Some(&target.value(Location::new(line, column))) {
                stale |= 1 << column;
            }
        }
        stale & target.columns(line)
    }
}

/// A bit for each place at which the bytes differ.
fn differences(held: &[u8], wanted: &[u8]) -> u32 {
    let (mut differing, mut bit) = (0, 1);
    for (held, wanted) in held.iter().zip(wanted) {
        if held != wanted {
            differing |= bit;
        }
        bit <<= 1;
    }
    differing
}

fn urgent_columns(line: usize) -> u32 {
    if Location::new(line, 0).row() == CONTROL_ROW {
        columns::URGENT
    } else {
        0
    }
}
