//! The video modes that an MTV003 measured, and the DAC values that each was given.
//!
//! Firmware learns of a new mode only by reading the chip, so whatever it wrote before the first
//! reading that differs belongs to the old one.

use std::collections::BTreeMap;
use std::time::Duration;

use bus_capture::Access;
use mtv003::register::Writable;
use mtv003::{Dac, VideoMode};
use serde::Serialize;

use crate::messages::sync_reading::{CountReader, Reading, register_written};

/// Two counts this close together, with no DAC written between, are one measurement.
const ONE_MEASUREMENT: Duration = Duration::from_millis(150);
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
    /// The last level of each DAC whose level is known, by the name of its pin.
    pub dacs: BTreeMap<&'static str, u8>,
}

#[derive(Default)]
pub(crate) struct Modes {
    counts: CountReader,
    dacs: BTreeMap<&'static str, u8>,
    current: Reading,
    /// How often each count has been read in the current mode.
    reads: [u32; 2],
    was_given_levels: bool,
    /// When a count was last read, unless a DAC has been written since.
    last_count: Option<Duration>,
    found: Vec<(Reading, MeasuredMode)>,
}

impl Modes {
    pub(super) fn add(&mut self, access: &Access) {
        if let Some(news) = self.counts.read(access) {
            if !news.agrees_with(self.current) {
                self.keep(2);
                let is_recent = self
                    .last_count
                    .is_some_and(|time| access.start - time < ONE_MEASUREMENT);
                if !is_recent || news.status.is_some() {
                    self.current.counts = [None; 2];
                }
                (self.reads, self.was_given_levels) = ([0; 2], false);
            }
            self.current.merge(news);
            for nth in (0..2).filter(|&nth| news.counts[nth].is_some()) {
                (self.reads[nth], self.last_count) =
                    (self.reads[nth].saturating_add(1), Some(access.start));
            }
        } else if let Some(register) = register_written(access) {
            if let Some(dac) = register.dac() {
                self.dacs.insert(dac.pin_name(), access.value);
                self.was_given_levels |= self.current.rates().is_some();
                self.last_count = None;
            } else if register == Writable::Reset {
                self.dacs = Dac::ALL
                    .map(|dac| (dac.pin_name(), LEVEL_AFTER_RESET))
                    .into();
            }
        }
    }

    /// A reading that was neither acted on nor repeated may have been taken during a change of mode.
    fn keep(&mut self, least_reads: u32) {
        let is_real = self.was_given_levels || self.reads.iter().all(|&reads| reads >= least_reads);
        let Some((h, v)) = self
            .current
            .rates()
            .filter(|_| is_real && self.found.len() < MOST_MODES)
        else {
            return;
        };
        let polarities = self.current.polarities();
        let mut fitting = VideoMode::all().iter().filter(|mode| mode.has_rates(h, v));
        let standard = fitting
            .find(|mode| polarities.is_none_or(|it| it == [mode.h_polarity(), mode.v_polarity()]));
        let mode = MeasuredMode {
            name: standard.map(ToString::to_string),
            h_hz: standard.map_or(h.hz(), |mode| mode.h_hz()),
            v_millihertz: standard.map_or(v.millihertz(), |mode| mode.v_millihertz()),
            dacs: self.dacs.clone(),
        };
        match self
            .found
            .iter_mut()
            .find(|earlier| earlier.0.agrees_with(self.current))
        {
            Some(earlier) => earlier.1 = mode,
            None => self.found.push((self.current, mode)),
        }
    }

    pub(crate) fn finish(mut self) -> Vec<MeasuredMode> {
        self.keep(1);
        self.found.into_iter().map(|(_, mode)| mode).collect()
    }
}
