//! The cheapest way to write a set of locations.
//!
//! Whatever their order, the bytes of any series of transfers add up to at least
//!
//! - 2 for each scattered write, and 1 for each line that has any;
//! - 2 for each burst, and 1 for each location it passes;
//! - the overhead of one transfer for each burst, or of one in all if there is no burst.
//!
//! Sending all the scattered writes ahead of the first burst costs exactly that. So the only choice
//! left is which locations lie in bursts, and the cost of the rest of the address space depends on
//! just two facts about what came before: whether a burst is open, and whether this line's row
//! byte is paid for. One sweep backwards finds the best choice in each of those four states, and
//! one sweep forwards follows them.

use crate::location::{LINE_LENGTH, Location, LocationSet};
use crate::shadow::Target;
use crate::wire::{BURST_HEADER, Message};

/// Room for the longest transfer of any plan. No plan costs more than a full repaint, which for
/// each plane is one burst as far as the reserved register (497 bytes), one for the other frame
/// settings (9), at worst 19 bytes for PWM duties and the test register, and 3 addresses.
pub(crate) const LONGEST_TRANSFER: usize = 2 * (497 + 9 + 19 + 3);

// A state is a combination of these.
const BURST_OPEN: usize = 1;
const ROW_PAID: usize = 2;

/// The least cost of all later locations, by state.
type Costs = [usize; 4];

pub(crate) struct Plan {
    next_scattered: Location,
    next_burst: Location,
    scattered: LocationSet,
    /// The stale locations in bursts, and the gaps that they bridge.
    in_burst: LocationSet,
}

impl Plan {
    pub(crate) const EMPTY: Self = Self {
        next_scattered: Location::FIRST,
        next_burst: Location::FIRST,
        scattered: LocationSet::EMPTY,
        in_burst: LocationSet::EMPTY,
    };

    /// Fills an empty plan, for the stale locations in the first `lines` lines. `scratch` needs a
    /// byte for each location. `burstable` gives the columns of a line that a burst may pass.
    pub(crate) fn cover(
        &mut self,
        stale: &LocationSet,
        lines: usize,
        burstable: impl Fn(usize) -> u32,
        overhead: usize,
        scratch: &mut [u8],
    ) {
        choose(stale, lines, burstable, overhead, scratch);
        let mut state = 0;
        for line in 0..lines {
            let columns = stale.line(line);
            state &= if columns == 0 || Location::new(line, 0).starts_plane() {
                0
            } else {
                BURST_OPEN
            };
            if columns == 0 {
                continue;
            }
            let mut in_burst = 0;
            for column in 0..LINE_LENGTH {
                let choices = scratch
                    .get(Location::new(line, column).index())
                    .unwrap_or(&0);
                if choices >> state & 1 != 0 {
                    in_burst |= 1 << column;
                    state |= BURST_OPEN;
                } else if columns >> column & 1 != 0 {
                    state = ROW_PAID;
                } else {
                    state &= ROW_PAID;
                }
            }
            self.in_burst.set_line(line, in_burst);
            self.scattered.set_line(line, columns & !in_burst);
        }
    }

    /// Puts as much of the next transfer as fits into an empty message. `unsent` is what is left
    /// of the set that the plan covers.
    pub(crate) fn fill(
        &mut self,
        message: &mut Message<'_>,
        unsent: &LocationSet,
        target: &Target<'_>,
    ) {
        while let Some(at) = self.scattered.first_from(self.next_scattered) {
            if !message.try_scattered(at, target.value(at)) {
                return;
            }
            self.next_scattered = at.next();
        }
        // Later transfers must not search the empty remainder again, or time would not be linear.
        self.next_scattered = Location::END;

        let start = loop {
            match unsent.first_from(self.next_burst) {
                Some(at) if self.in_burst.contains(at) => break at,
                Some(at) => self.next_burst = at.next(),
                None => return,
            }
        };
        if message.room() <= BURST_HEADER {
            return;
        }
        let scattered_bytes = message.len();
        message.start_burst(start);
        // A burst that is cut short ends on a stale location, not in a gap.
        let (mut at, mut end, mut useful_bytes) = (start, start, 0);
        let cut = loop {
            message.push(target.value(at));
            if unsent.contains(at) {
                (end, useful_bytes) = (at.next(), message.len());
            }
            at = at.next();
            let goes_on = self.in_burst.contains(at) && !at.starts_plane();
            if !goes_on || message.room() == 0 {
                break goes_on;
            }
        };
        // Cutting a burst costs another header; moving it to a transfer of its own does not.
        if cut && scattered_bytes != 0 {
            (end, useful_bytes) = (start, scattered_bytes);
        }
        message.truncate(useful_bytes);
        self.next_burst = end;
    }
}

/// Notes in `choices`, for each location of a line with stale ones, the states in which it is best
/// put in a burst: a bit for each state.
fn choose(
    stale: &LocationSet,
    lines: usize,
    burstable: impl Fn(usize) -> u32,
    overhead: usize,
    choices: &mut [u8],
) {
    let mut later: Costs = [0; 4];
    for line in (0..lines).rev() {
        let columns = stale.line(line);
        // The next line needs its own row byte. Bridging a whole line never pays.
        let [closed, mut open, ..] = later;
        if columns == 0 || Location::new(line + 1, 0).starts_plane() {
            open = closed;
        }
        later = [closed, open, closed, open];
        if columns == 0 {
            continue;
        }
        let writable = burstable(line);
        for column in (0..LINE_LENGTH).rev() {
            let is_stale = columns >> column & 1 != 0;
            let [unpaid, unpaid_open, paid, paid_open] = later;
            let mut bursts = 0;
            // Far enough ahead of a stale location an open burst is worth nothing, and stays so.
            if is_stale || unpaid_open != unpaid || paid_open != paid {
                for (state, cost) in later.iter_mut().enumerate() {
                    let (if_clean, if_scattered, mut inside) = match state & ROW_PAID {
                        0 => (unpaid, 3 + paid, 1 + unpaid_open),
                        _ => (paid, 2 + paid, 1 + paid_open),
                    };
                    *cost = if is_stale { if_scattered } else { if_clean };
                    // A tie keeps a burst open, which saves a transfer. It opens one only if
                    // transfers have an overhead: each burst is charged that here, so a plan with
                    // none is a byte dearer than it looks.
                    let mut wins_tie = 1;
                    if state & BURST_OPEN == 0 {
                        inside += BURST_HEADER + overhead;
                        wins_tie = overhead;
                    }
                    if writable >> column & 1 != 0 && inside < *cost + wins_tie {
                        *cost = inside;
                        bursts |= 1 << state;
                    }
                }
            }
            if let Some(slot) = choices.get_mut(Location::new(line, column).index()) {
                *slot = bursts;
            }
        }
    }
}
