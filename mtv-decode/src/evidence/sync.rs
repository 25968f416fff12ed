//! What shows an MTV003. Sixteen clocks do not: most chips with registers take that many.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::time::Duration;

use bus_capture::{Access, Direction};
use mtv003::register::{Readable, Writable};

use super::{Hint, Verdict};
use crate::messages::sync_reading::{CountReader, register_read, register_written};

/// The H counts for 250 to 10 kHz, and the V counts for 250 to 31 Hz.
const VIDEO_COUNTS: [RangeInclusive<u16>; 2] = [64..=1600, 62..=510];
/// The status describes whole frames, so it cannot keep changing faster than this.
const ONE_FRAME: Duration = Duration::from_millis(10);
const TEST: u8 = 0x02;

/// A transfer's bits. Repeats are counted once, so that polling cannot outweigh the rest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Word {
    Read(u8, u8),
    Write(u8, u8, u8),
    Clocks(usize),
}

#[derive(Default)]
pub(super) struct SyncEvidence {
    fitting: BTreeSet<Word>,
    misfitting: BTreeSet<Word>,
    counts: CountReader,
    was_started: [bool; 2],
    /// Whether each count was started, was flagged as finished, and was that of a video signal.
    was_measured: [bool; 2],
    /// The DACs and other outputs that were written.
    outputs: BTreeSet<u8>,
    last_status: Option<u8>,
    /// When the status last changed, unless the host has written since.
    last_change: Option<Duration>,
    has_steady_status: bool,
}

impl SyncEvidence {
    pub(super) fn count_fragment(&mut self, clocks: usize) {
        self.misfitting.insert(Word::Clocks(clocks.min(256)));
    }

    pub(super) fn count(&mut self, access: &Access) {
        let (register, value) = (access.register, access.value);
        let (word, fits) = match access.direction {
            Direction::Read => (Word::Read(register, value), self.count_read(access)),
            Direction::Write => {
                let word = Word::Write(register, access.reserved_bits, value);
                (word, access.reserved_bits == 0 && self.count_write(access))
            }
        };
        let counts = self.counts.read(access).unwrap_or_default().counts;
        for (nth, count) in counts.into_iter().enumerate() {
            self.was_measured[nth] |=
                self.was_started[nth] && count.is_some_and(|it| VIDEO_COUNTS[nth].contains(&it));
        }
        match fits {
            true => self.fitting.insert(word),
            false => self.misfitting.insert(word),
        };
    }

    fn count_read(&mut self, access: &Access) -> bool {
        if register_read(access) != Some(Readable::Status) {
            return register_read(access).is_some();
        }
        // The lowest three bits follow the inputs' levels, or mean nothing.
        let flags = access.value & 0xF8;
        match self.last_status.replace(access.value) {
            Some(last) if last & 0xF8 != flags => (self.last_change.replace(access.start))
                .is_none_or(|it| access.start - it > ONE_FRAME),
            last => {
                // A wire with no chip on it is steady too.
                self.has_steady_status |= last == Some(access.value) && !matches!(flags, 0 | 0xF8);
                true
            }
        }
    }

    fn count_write(&mut self, access: &Access) -> bool {
        self.last_change = None;
        match register_written(access) {
            None => return false,
            Some(Writable::Clock) => return access.value & TEST == 0,
            Some(Writable::StartHCount) => self.was_started[0] = true,
            Some(Writable::StartVCount) => self.was_started[1] = true,
            Some(Writable::SyncConfig) => {}
            Some(_) => _ = self.outputs.insert(access.register),
        }
        true
    }

    pub(super) fn verdict(&self, hint: Hint) -> Verdict {
        let fits_by = |ratio: usize| {
            !self.fitting.is_empty() && self.fitting.len() >= ratio * self.misfitting.len()
        };
        let signs = self.outputs.len() + 2 * usize::from(self.has_steady_status);
        match self.was_measured {
            [true, true] if fits_by(2) => Verdict::Shown("it counts H and V when asked"),
            [true, _] | [_, true] if fits_by(10) => Verdict::Shown("it counts a sync when asked"),
            _ if signs >= 3 && fits_by(20) => {
                Verdict::Shown("several of its registers are used, and only as its datasheet says")
            }
            _ if hint == Hint::Given && fits_by(3) => {
                Verdict::Shown("the select is named CMDB, and the accesses follow its datasheet")
            }
            _ if signs > 0 && self.misfitting.is_empty() => Verdict::Possible,
            _ => Verdict::Absent,
        }
    }
}
