//! The video modes that an MTV003 measured, and the levels that each was given.

use std::collections::BTreeMap;
use std::time::Duration;

use bus_capture::Access;
use mtv003::register::{Readable, Writable};
use mtv003::{Dac, VideoMode};
use serde::Serialize;

use super::levels::{Counting, Leaving, Levels, Output, Preset, Visit};
use crate::messages::sync_reading::{
    CountReader, H_FINISHED, Reading, V_FINISHED, register_read, register_written,
};

/// Two counts this close together, with no level set between, are one measurement.
const ONE_MEASUREMENT: Duration = Duration::from_millis(150);
/// A count of H or of V that has run this long has no sync to count: four times the datasheet's limit.
const OVERDUE: [Duration; 2] = [Duration::from_millis(40), Duration::from_millis(480)];
const MOST_MODES: usize = 256;
const LEVEL_AFTER_RESET: u8 = 128;

/// A video mode that the monitor measured.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MeasuredMode {
    /// The standard mode that fits, such as `1024x768@60`.
    pub name: Option<String>,
    /// The line rate: the standard's, or else as counted.
    pub h_hz: u32,
    /// The frame rate, likewise.
    pub v_millihertz: u32,
    /// The level of each DAC whose level in this mode is known, by the name of its pin.
    pub dacs: BTreeMap<&'static str, u8>,
}

/// A mode, with the levels of the DACs and of other chips' registers.
pub(crate) struct FoundMode {
    reading: Reading,
    mode: MeasuredMode,
    pub(super) preset: Preset,
}

impl FoundMode {
    fn new(reading: Reading) -> Option<Self> {
        let ((h, v), polarities) = (reading.rates()?, reading.polarities());
        let mut fitting = VideoMode::all().iter().filter(|mode| mode.has_rates(h, v));
        let standard = fitting
            .find(|mode| polarities.is_none_or(|it| it == [mode.h_polarity(), mode.v_polarity()]));
        let mode = MeasuredMode {
            name: standard.map(ToString::to_string),
            h_hz: standard.map_or(h.hz(), |mode| mode.h_hz()),
            v_millihertz: standard.map_or(v.millihertz(), |mode| mode.v_millihertz()),
            dacs: BTreeMap::new(),
        };
        let preset = Preset::default();
        Some(Self {
            reading,
            mode,
            preset,
        })
    }

    pub(crate) fn measured(&self) -> MeasuredMode {
        MeasuredMode {
            dacs: dacs(&self.preset.levels).collect(),
            ..self.mode.clone()
        }
    }

    pub(crate) fn warning(&self) -> Option<String> {
        let levels = dacs(&self.preset.left_out).map(|(name, level)| format!("{name} {level}"));
        let (levels, khz) = (
            Vec::from_iter(levels).join(", "),
            f64::from(self.mode.h_hz) / 1e3,
        );
        (!levels.is_empty()).then(|| {
            format!(
                "the preset for {khz:.2} kHz leaves out {levels}: the mode was not measured again \
                 after that was set, so the sync may already have changed or gone"
            )
        })
    }
}

fn dacs(levels: &Levels) -> impl Iterator<Item = (&'static str, u8)> {
    levels.iter().filter_map(|(output, &level)| match *output {
        Output::Dac(name) => Some((name, level)),
        Output::Register { .. } => None,
    })
}

/// One of the two counts.
#[derive(Clone, Copy, Default)]
struct Axis {
    /// When it was last started, unless it has finished since.
    started: Option<Duration>,
    is_unfinished: bool,
    /// How often it has been read in the current mode.
    reads: u32,
}

#[derive(Default)]
pub(crate) struct Modes {
    counts: CountReader,
    axes: [Axis; 2],
    /// The last count's axis and time, if it may be the first half of a measurement.
    first_half: Option<(usize, Duration)>,
    levels: Levels,
    current: Reading,
    has_changed: bool,
    visit: Option<Visit>,
    found: Vec<FoundMode>,
}

impl Modes {
    pub(super) fn add(&mut self, access: &Access) {
        let (time, value) = (access.start, access.value);
        match (register_read(access), register_written(access)) {
            (Some(Readable::HCountHigh), _) => self.note_flag(0, time, value & H_FINISHED != 0),
            (Some(Readable::VCountHigh), _) => self.note_flag(1, time, value & V_FINISHED != 0),
            (_, Some(Writable::StartHCount)) => self.axes[0].started = Some(time),
            (_, Some(Writable::StartVCount)) => self.axes[1].started = Some(time),
            (_, Some(Writable::Reset)) => {
                (Dac::ALL.iter())
                    .for_each(|it| self.set(time, Output::Dac(it.pin_name()), LEVEL_AFTER_RESET));
            }
            (_, Some(register)) => {
                (register.dac().iter())
                    .for_each(|it| self.set(time, Output::Dac(it.pin_name()), value));
            }
            _ => {}
        }
        match self.counts.read(access) {
            Some(news) if news.lacks_sync() => self.lose_sync(time),
            Some(news) => self.add_reading(time, news),
            None => {}
        }
    }

    pub(super) fn set(&mut self, time: Duration, output: Output, level: u8) {
        // Many firmwares send every register again and again, whatever the sync does.
        if self.levels.insert(output, level) == Some(level) && !matches!(output, Output::Dac(_)) {
            return;
        }
        self.first_half = None;
        let counting = match self.axes.iter().any(|it| it.is_unfinished) {
            true => Counting::Unfinished,
            false => Counting::Finished,
        };
        (self.visit.iter_mut()).for_each(|it| it.set(time, output, level, counting));
    }

    fn note_flag(&mut self, axis: usize, time: Duration, is_finished: bool) {
        let Axis {
            started,
            is_unfinished,
            ..
        } = &mut self.axes[axis];
        *is_unfinished = !is_finished;
        if started
            .take_if(|it| is_finished || time - *it > OVERDUE[axis])
            .is_some()
            && !is_finished
        {
            self.lose_sync(time);
        }
    }

    fn lose_sync(&mut self, time: Duration) {
        self.leave(time, Leaving::SyncChanged);
        self.current = Reading::default();
    }

    fn add_reading(&mut self, time: Duration, news: Reading) {
        let axis = news.counts.iter().position(Option::is_some);
        let first_half = self
            .first_half
            .filter(|it| Some(it.0) != axis && time - it.1 < ONE_MEASUREMENT);
        if !news.agrees_with(self.current) {
            self.leave(time, Leaving::SyncChanged);
            if first_half.and(axis).is_none() {
                self.current.counts = [None; 2];
            }
        }
        self.current.merge(news);
        if let Some(axis) = axis {
            // H is the quick count, which a host may make many times for each of V.
            self.first_half = (axis == 0 || first_half.is_none()).then_some((axis, time));
            self.axes[axis].reads = self.axes[axis].reads.saturating_add(1);
            self.visit.iter_mut().for_each(|it| it.was_counted(axis));
        }
        if self.visit.is_none() && self.current.rates().is_some() {
            self.visit = Some(Visit::new(time, self.levels.clone(), !self.has_changed));
        }
    }

    fn leave(&mut self, time: Duration, leaving: Leaving) {
        // A reading that was neither acted on nor repeated may have been taken during a change of mode.
        let reads = self.axes.each_mut().map(|it| std::mem::take(&mut it.reads));
        let least_reads = if leaving == Leaving::SyncChanged {
            2
        } else {
            1
        };
        let is_real =
            |it: &Visit| it.was_given_levels() || reads.iter().all(|&it| it >= least_reads);
        self.has_changed = true;
        let Some(visit) = self.visit.take().filter(is_real) else {
            return;
        };
        let is_this = |it: &FoundMode| it.reading.agrees_with(self.current);
        if !self.found.iter().any(is_this) && self.found.len() < MOST_MODES {
            self.found.extend(FoundMode::new(self.current));
        }
        if let Some(found) = self.found.iter_mut().find(|it| is_this(it)) {
            visit.leave(time, leaving, &mut found.preset);
        }
    }

    /// `end` is the capture's.
    pub(crate) fn finish(mut self, end: Duration) -> Vec<FoundMode> {
        self.leave(end, Leaving::CaptureEnded);
        self.found
    }
}
