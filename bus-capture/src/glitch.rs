//! The glitch filter, which drops pulses that are too short to be signals.

use std::io;

use crate::signal::{Change, Channel, MOST_CHANNELS, Mask, Nanos};
use crate::spool::Spool;

/// The most changes to buffer, since another channel may be far faster than the filtered ones.
const MOST_HELD: usize = 4096;

/// For each channel, the longest pulse that is a glitch.
pub(crate) type Widths = [Nanos; MOST_CHANNELS];

/// Which channels to read, their glitch widths, and how many changes to read.
#[derive(Clone, Copy)]
pub(crate) struct Filter {
    pub(crate) wanted: Mask,
    pub(crate) widths: Widths,
    pub(crate) most_changes: u64,
}

impl Filter {
    /// Returns how many glitches there were.
    pub(crate) fn run(&self, spool: &mut Spool, mut take: impl FnMut(Change)) -> io::Result<u64> {
        let longest = self.widths.iter().copied().max().unwrap_or(0);
        let (mut levels, mut glitches) = (spool.first_levels, 0);
        let mut release = |held: &mut Vec<(Nanos, Mask)>, count: usize| {
            for nth in 0..count {
                if held
                    .get(nth + 1)
                    .is_some_and(|next| next.0 - held[nth].0 <= longest)
                {
                    glitches += self.cancel(&mut held[nth..]);
                }
                let (nanos, moved) = held[nth];
                levels ^= moved;
                if moved != 0 {
                    take(Change {
                        nanos,
                        moved,
                        levels,
                    });
                }
            }
            held.drain(..count);
        };
        let mut held = Vec::new();
        spool.read(self.most_changes, |batch| {
            let ours = batch
                .iter()
                .map(|&(nanos, moved)| (nanos, moved & self.wanted));
            held.extend(ours.filter(|change| change.1 != 0));
            let now = batch.last().map_or(0, |last| last.0);
            let settled = held.partition_point(|change| now - change.0 > 2 * longest);
            let count = settled.max(held.len().saturating_sub(MOST_HELD));
            release(&mut held, count);
        })?;
        let count = held.len();
        release(&mut held, count);
        Ok(glitches)
    }

    /// Takes out each glitch that the first of `changes` begins, and counts them.
    fn cancel(&self, changes: &mut [(Nanos, Mask)]) -> u64 {
        let [(nanos, moved), later @ ..] = changes else {
            return 0;
        };
        let mut count = 0;
        for channel in Channel::all_in(*moved) {
            let width = self.widths[channel.0];
            let near = later.iter_mut().take_while(|it| it.0 - *nanos <= 2 * width);
            let mut edges = near.filter(|it| it.1 & channel.bit() != 0);
            // If the next pulse is shorter still, that is the glitch, and this edge is real.
            if let Some(end) = edges.next().filter(|end| end.0 - *nanos <= width)
                && edges
                    .next()
                    .is_none_or(|next| next.0 - end.0 >= end.0 - *nanos)
            {
                end.1 ^= channel.bit();
                *moved ^= channel.bit();
                count += 1;
            }
        }
        count
    }
}
