//! Pulse statistics for each channel, gathered before any bus is known.

use crate::signal::{Change, Channel, MOST_CHANNELS, Nanos};

/// A byte has seven pulses between its clocks. Glitches do not come in such runs.
const RUN: usize = 7;

#[derive(Clone, Debug, Default)]
pub(crate) struct Pulses {
    pub(crate) edges: u64,
    /// A hash of the edge times, which is equal for two probes on one wire.
    pub(crate) digest: u64,
    /// Its shortest phase as a clock: the least width that `RUN` successive pulses of one level fit in.
    pub(crate) phase: Option<Nanos>,
    /// The shortest pulse, and how many were about that short.
    pub(crate) shortest: Option<(Nanos, u64)>,
    last_edge: Nanos,
    /// The latest pulse widths, alternately high and low.
    recent: [Nanos; 2 * RUN],
}

impl Pulses {
    fn note(&mut self, nanos: Nanos) {
        let width = nanos - std::mem::replace(&mut self.last_edge, nanos);
        self.digest = (self.digest.rotate_left(5) ^ nanos).wrapping_mul(0x0100_0000_01B3);
        self.edges += 1;
        if self.edges == 1 {
            return;
        }
        // Times are rounded to nanoseconds, so pulses of one length can differ by one.
        self.shortest = match self.shortest {
            Some((least, count)) if width.abs_diff(least) <= 1 => Some((least, count + 1)),
            Some((least, count)) if width > least => Some((least, count)),
            _ => Some((width, 1)),
        };
        let place = (self.edges % (2 * RUN as u64)) as usize;
        self.recent[place] = width;
        if self.edges >= 2 * RUN as u64 && self.phase.is_none_or(|phase| width < phase) {
            let longest = self.recent.iter().skip(place % 2).step_by(2).max();
            self.phase = longest.copied().into_iter().chain(self.phase).min();
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Statistics {
    channels: [Pulses; MOST_CHANNELS],
    last_change: Option<Nanos>,
    /// The longest time of which the gaps between changes are multiples: the sample period, or more.
    pub(crate) grid: Option<Nanos>,
}

impl Statistics {
    pub(crate) fn note(&mut self, change: Change) {
        if let Some(earlier) = self.last_change.replace(change.nanos) {
            let gap = change.nanos - earlier;
            let grid = self.grid.unwrap_or(gap);
            // Ignore a long gap: its rounding error can exceed the grid.
            let usable = gap != grid && gap / 64 < grid;
            self.grid = Some(if usable { common_step(grid, gap) } else { grid });
        }
        Channel::all_in(change.moved).for_each(|it| self.channels[it.0].note(change.nanos));
    }

    pub(crate) fn of(&self, channel: Channel) -> &Pulses {
        &self.channels[channel.0]
    }
}

/// Euclid's algorithm, for times that are each up to a nanosecond out.
fn common_step(first: Nanos, second: Nanos) -> Nanos {
    let (mut short, mut long) = (first.min(second), first.max(second));
    loop {
        let error = (long % short).min(short - long % short);
        if error <= long / short + 1 {
            return short;
        }
        (short, long) = (error, short);
    }
}
