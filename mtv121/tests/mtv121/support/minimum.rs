//! The least cost of a set of writes, by trying every burst between two of them.
//!
//! It takes quadratic time, so unlike the exhaustive search it can do whole screens. It shares no
//! code with the driver, and `optimality` checks it against that search.

use chip_models::mtv121::{Register, Registers};

/// A byte of the chip, numbered in burst order: 512 a plane, 32 a row.
pub(crate) type Byte = usize;

/// The first byte of the attribute plane.
pub(crate) const ATTRIBUTES: Byte = 512;
const ROW_15: Byte = 15 * 32;

/// What must be written, and how.
#[derive(Debug)]
pub(crate) struct Problem {
    /// In ascending order.
    pub(crate) stale: Vec<Byte>,
    /// The first bytes of the planes through which row 15 is written.
    pub(crate) control_planes: &'static [Byte],
    /// Bytes on the wire for each transfer, besides its message.
    pub(crate) overhead: usize,
}

impl Problem {
    pub(crate) fn between(
        before: &Registers,
        after: &Registers,
        control_planes: &'static [Byte],
        overhead: usize,
    ) -> Self {
        let mut stale = Vec::new();
        for register in Register::all().filter(|&at| before[at] != after[at]) {
            match register {
                Register::Code { row, column } => stale.push(row * 32 + column),
                Register::Attribute { row, column } => stale.push(ATTRIBUTES + row * 32 + column),
                Register::RowControl { row } => {
                    stale.extend([0, ATTRIBUTES].map(|plane| plane + row * 32 + 30))
                }
                Register::Control { column } => {
                    stale.extend(control_planes.iter().map(|plane| plane + ROW_15 + column));
                }
            }
        }
        stale.sort_unstable();
        Self {
            stale,
            control_planes,
            overhead,
        }
    }

    pub(crate) fn may_write(&self, byte: Byte) -> bool {
        let offset = byte % ATTRIBUTES;
        offset < ROW_15 || (offset != ROW_15 + 15 && self.control_planes.contains(&(byte - offset)))
    }

    pub(crate) fn minimum(&self) -> usize {
        let stale = &self.stale;
        // By how many are written, whether the next one's row byte is already counted, and whether
        // there has been a burst, whose transfer then carries all the single writes.
        let mut best = vec![[[usize::MAX / 2; 2]; 2]; stale.len() + 1];
        best[0][0][0] = 0;
        for (first, &start) in stale.iter().enumerate() {
            let plane_end = (start / ATTRIBUTES + 1) * ATTRIBUTES;
            let limit = (start..plane_end)
                .find(|&byte| !self.may_write(byte))
                .unwrap_or(plane_end);
            let same_row = |next: usize| {
                usize::from(stale.get(next).is_some_and(|byte| byte / 32 == start / 32))
            };
            for (counted, burst) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let so_far = best[first][counted][burst];
                let single = &mut best[first + 1][same_row(first + 1)][burst];
                *single = (*single).min(so_far + 3 - counted);
                for last in (first..stale.len()).take_while(|&last| stale[last] < limit) {
                    let cost = self.overhead + 2 + (stale[last] - start + 1);
                    let after = &mut best[last + 1][counted * same_row(last + 1)][1];
                    *after = (*after).min(so_far + cost);
                }
            }
        }
        let [singles_only, with_burst] = best[stale.len()][0];
        if stale.is_empty() {
            0
        } else {
            with_burst.min(singles_only + self.overhead)
        }
    }
}
