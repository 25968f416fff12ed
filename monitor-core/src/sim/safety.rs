//! What can happen to a tube.

use std::time::Duration;

/// Something that must never happen to a tube.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hazard {
    /// The input was switched to the deflection when it was out of range, or too new to be known.
    UnmeasuredSync,
    /// The band's switches moved while the video or the deflection was on.
    BandChangedLive,
    /// The video was on with no deflection, which burns the screen.
    BeamWithoutDeflection,
    /// An output was given a level outside its safe ones.
    UnsafeLevel,
    /// A switch went on before the wait of an earlier step, up or down, was over.
    WaitCutShort,
}

/// The worst that has happened to the tube. It is updated after each change of a switch and each
/// access to the MTV003.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Safety {
    /// The longest that a line rate outside the range or the selected band was on the deflection.
    pub bad_line_rate: Duration,
    /// The longest that the deflection ran with an output that had not been set, or with a DAC that
    /// a reset had put outside its safe levels.
    pub reset_level: Duration,
    /// Each kind that has happened.
    pub hazards: Vec<Hazard>,
}

impl Safety {
    pub(super) fn note(&mut self, hazard: Hazard, happened: bool) {
        if happened && !self.hazards.contains(&hazard) {
            self.hazards.push(hazard);
        }
    }
}

/// Keeps `longest` up to date with a period that began at `since` and may have ended.
pub(super) fn extend(
    longest: &mut Duration,
    since: &mut Option<Duration>,
    now: Duration,
    continues: bool,
) {
    *longest = since.map_or(*longest, |start| (now - start).max(*longest));
    *since = continues.then(|| since.unwrap_or(now));
}
