//! The levels that were set while one video mode lasted.
//!
//! Firmware may learn of a change before the capture does, so a level is sure to belong to a mode only
//! once that mode has been measured again.

use std::collections::BTreeMap;
use std::time::Duration;

/// Firmware has set all of a mode's levels within this long of measuring it.
const SETTLED_AFTER: Duration = Duration::from_secs(2);
/// Or within this long of setting one.
const BURST: Duration = Duration::from_millis(50);

/// Something that holds a level.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Output {
    /// By the name of its pin.
    Dac(&'static str),
    /// Of a chip that is not known.
    Register {
        bus: usize,
        address: u8,
        register: u8,
    },
}

pub(super) type Levels = BTreeMap<Output, u8>;

/// Whether a level was set while the chip had a count that it had not finished, as when the sync has gone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Counting {
    Finished,
    Unfinished,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leaving {
    SyncChanged,
    CaptureEnded,
}

struct Unconfirmed {
    level: u8,
    counting: Counting,
    /// Whether H and V have each been counted since.
    is_counted: [bool; 2],
}

/// What is known of one mode, over all of its visits.
#[derive(Default)]
pub(super) struct Preset {
    pub(super) levels: Levels,
    confirmed: Levels,
    /// Levels that were set during it, and may be for what came next.
    pub(super) left_out: Levels,
}

/// The time from a mode's first whole measurement to the next that differs.
pub(super) struct Visit {
    since: Duration,
    last_write: Option<Duration>,
    /// The levels as it began, which are another mode's until the firmware has had time to set them.
    inherited: Levels,
    /// Whether no other state of the sync came before it.
    is_first: bool,
    confirmed: Levels,
    unconfirmed: BTreeMap<Output, Unconfirmed>,
}

impl Visit {
    pub(super) fn new(since: Duration, inherited: Levels, is_first: bool) -> Self {
        Self {
            since,
            last_write: None,
            inherited,
            is_first,
            confirmed: Levels::new(),
            unconfirmed: BTreeMap::new(),
        }
    }

    pub(super) fn was_given_levels(&self) -> bool {
        self.last_write.is_some()
    }

    pub(super) fn set(&mut self, time: Duration, output: Output, level: u8, counting: Counting) {
        self.last_write = Some(time);
        let unconfirmed = Unconfirmed {
            level,
            counting,
            is_counted: [false; 2],
        };
        // Firmware that keeps sending the same level must not keep it from being confirmed.
        if self
            .unconfirmed
            .get(&output)
            .is_none_or(|it| it.level != level)
        {
            self.unconfirmed.insert(output, unconfirmed);
        }
    }

    /// `axis` is 0 for H and 1 for V.
    pub(super) fn was_counted(&mut self, axis: usize) {
        self.unconfirmed.retain(|&output, it| {
            it.is_counted[axis] = true;
            let is_confirmed = it.is_counted == [true; 2];
            self.confirmed
                .extend(is_confirmed.then_some((output, it.level)));
            !is_confirmed
        });
    }

    pub(super) fn leave(self, time: Duration, leaving: Leaving, preset: &mut Preset) {
        let is_done = |last: Duration| {
            self.unconfirmed.is_empty()
                || leaving == Leaving::SyncChanged
                || time.saturating_sub(last) > BURST
        };
        let is_settled = self.is_first
            || time.saturating_sub(self.since) > SETTLED_AFTER
            || self.last_write.is_some_and(is_done);
        preset
            .left_out
            .retain(|output, _| !self.confirmed.contains_key(output));
        preset.confirmed.extend(&self.confirmed);
        preset.levels.extend(&self.confirmed);
        for (&output, it) in &self.unconfirmed {
            // With no sign of a change, it is the user's adjustment of a level that is the mode's.
            let is_adjustment =
                leaving == Leaving::CaptureEnded && self.confirmed.contains_key(&output);
            if it.counting == Counting::Finished
                && (is_adjustment || !preset.confirmed.contains_key(&output))
            {
                preset.levels.insert(output, it.level);
            } else if preset.levels.get(&output) != Some(&it.level) {
                preset.left_out.insert(output, it.level);
            }
        }
        for (output, level) in self.inherited.into_iter().filter(|_| is_settled) {
            if !preset.left_out.contains_key(&output) || self.is_first {
                preset.levels.entry(output).or_insert(level);
            }
        }
    }
}
