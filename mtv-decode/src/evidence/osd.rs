//! What shows an MTV121. It never answers, and any write to a register from 0x80 up can pass for one of
//! its commands, so the evidence is in the shape of what is written.

use chip_models::mtv121::{self, Plane, ROWS, Write};

use super::{Hint, Verdict};
use crate::messages::devices::OsdUse;

const SHORTEST_RUN: usize = 3;

#[derive(Default)]
pub(super) struct OsdEvidence {
    pub(super) usage: OsdUse,
    usual: u64,
    /// Well formed, but with an ignored bit set, or with one cell written twice in a row.
    odd: u64,
    malformed: u64,
    was_read: bool,
    has_plane: [bool; 2],
    /// By plane and row, a bit for each column that was written.
    columns: [[u32; ROWS + 1]; 2],
    /// By plane, a bit for each row in which a transfer had its first run of neighbouring cells. A long
    /// burst passes through many rows, and is no more evidence for that.
    rows_with_runs: [u16; 2],
    /// Whether a control register was named.
    has_controls: bool,
}

impl OsdEvidence {
    pub(super) fn count_read(&mut self) {
        self.was_read = true;
    }

    pub(super) fn count_malformed(&mut self) {
        self.malformed += 1;
    }

    /// Counts a transfer that the capture's end cut short, which cannot be held to a whole form.
    pub(super) fn count_cut(&mut self, bytes: &[u8]) {
        let (writes, _) = mtv121::writes(bytes);
        if writes.len() >= SHORTEST_RUN {
            self.count_writes(bytes, &writes);
        }
    }

    pub(super) fn count(&mut self, bytes: &[u8]) {
        match mtv121::writes(bytes) {
            (writes, None) if !writes.is_empty() => self.count_writes(bytes, &writes),
            (_, None) => {}
            (writes, Some(_)) => {
                // The chip takes what comes before the fault.
                writes.iter().for_each(|write| self.usage.add(write));
                self.count_malformed();
            }
        }
    }

    fn count_writes(&mut self, bytes: &[u8], writes: &[Write]) {
        let is_step = |a: &Write, b: &Write, step| {
            (a.plane, a.row, a.column + step) == (b.plane, b.row, b.column)
        };
        let is_odd = sets_ignored_bits(bytes)
            || writes.windows(2).any(|pair| is_step(&pair[0], &pair[1], 0));
        *if is_odd {
            &mut self.odd
        } else {
            &mut self.usual
        } += 1;
        let runs = || writes.chunk_by(|a, b| is_step(a, b, 1));
        self.has_controls |= runs().any(|run| run[0].row == ROWS && run[0].column > 0);
        if let Some([first, ..]) = runs().find(|run| run.len() >= SHORTEST_RUN) {
            self.rows_with_runs[first.plane as usize] |= 1 << first.row;
        }
        for write in writes {
            self.usage.add(write);
            self.has_plane[write.plane as usize] = true;
            // The filler bytes of another chip's read look like 0 in column 0.
            let is_telling = (write.column, write.value) != (0, 0);
            self.columns[write.plane as usize][write.row] |= u32::from(is_telling) << write.column;
        }
    }

    fn runs(&self) -> u32 {
        self.rows_with_runs.iter().map(|it| it.count_ones()).sum()
    }

    fn cells_in_both_planes(&self) -> u32 {
        let [codes, attributes] = self.columns;
        (codes.iter().zip(attributes))
            .map(|(a, b)| (a & b).count_ones())
            .sum()
    }

    /// How many things were done that a host does to an OSD, and seldom to a plain register.
    fn signs(&self) -> u32 {
        let has_neighbours = |row: &u32| row & row >> 1 & row >> 2 != 0;
        let others = [
            self.has_controls,
            self.has_plane == [true; 2] && self.columns != [[0; ROWS + 1]; 2],
            self.runs() == 0
                && self.columns[Plane::Address as usize]
                    .iter()
                    .any(has_neighbours),
        ];
        2 * self.runs()
            + self.cells_in_both_planes().min(2)
            + others.map(u32::from).iter().sum::<u32>()
    }

    pub(super) fn verdict(&self, hint: Hint) -> Verdict {
        let (well_formed, signs) = (self.usual + self.odd, self.signs());
        let in_both = self.cells_in_both_planes();
        // So much of a screen outweighs a host's odd habits, and a capture's lost clocks.
        let is_a_picture = self.runs() >= 4 || self.runs() > 1 && in_both > 1 || in_both >= 64;
        let is_regular = match is_a_picture {
            true => well_formed >= 2 * self.malformed,
            false => self.usual >= 9 * (self.odd + self.malformed),
        };
        match hint {
            _ if self.was_read || well_formed == 0 => Verdict::Absent,
            _ if signs >= 3 && is_regular => {
                Verdict::Shown("rows and planes are written in its formats")
            }
            Hint::Given if signs > 0 && self.usual > self.odd + self.malformed => {
                Verdict::Shown("it has the usual address or select, and is written in its formats")
            }
            _ if (signs > 0 || hint == Hint::Given) && self.odd + self.malformed == 0 => {
                Verdict::Possible
            }
            _ => Verdict::Absent,
        }
    }
}

/// Whether a row or column byte has the bit set that the chip ignores. Its hosts have no cause to set it,
/// and another chip's data does so half of the time.
fn sets_ignored_bits(mut bytes: &[u8]) -> bool {
    loop {
        bytes = match *bytes {
            [row @ 0x80..=0xFF, ..] if row & 0x10 != 0 => return true,
            [0x80..=0xFF, ref rest @ ..] => rest,
            [column, ..] if column & 0x20 != 0 => return true,
            [..0x40, _, ref rest @ ..] => rest,
            // The rest of a burst is data.
            _ => return false,
        };
    }
}
