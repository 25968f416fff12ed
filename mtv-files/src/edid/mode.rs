//! A mode that a user names or pastes, as an EDID can list it.

use std::fmt;
use std::str::FromStr;

use ddc_edid::edid::{Axis, DetailedTiming};

use crate::ErrorKind::Invalid;
use crate::video::{self, ModeName, Modeline, Scan};
use crate::{Error, Result};

/// edid-decode takes a detailed timing with a slower clock for invalid data. 9,995 is stored as 10 MHz.
pub(super) const SLOWEST_CLOCK_KHZ: u32 = 9_995;

/// No video mode is slower than this. Such a clock is a mistake in its unit, and is not doubled.
const SLOWEST_DOUBLED_KHZ: u32 = 2_500;

/// A video mode, parsed from a name such as `800x600@75` or `576i`, or from an X modeline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VideoMode {
    /// A modeline has none, and stands only for its own timing.
    pub(super) name: Option<ModeName>,
    /// A name has none unless it is a standard mode's.
    pub(super) modeline: Option<Modeline>,
}

impl FromStr for VideoMode {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, modeline) = if Modeline::is_meant(text) {
            (None, Some(Modeline::parse(text)?))
        } else if let Some(name) = ModeName::parse(text) {
            (Some(name), video::candidates(name).first().copied())
        } else if let Some(mode) = video::alias(text) {
            (Some(name_of(&mode)), Some(mode))
        } else {
            bail!(
                Invalid,
                "{text:?} is not a mode; write one like \"800x600@60\" or \"576i\", or a whole \
                 modeline in quotes"
            );
        };
        ensure!(
            modeline.is_none_or(|mode| mode.scan != Scan::Doubled),
            Invalid,
            "an EDID has no doublescan flag; leave it out, and double the four vertical numbers"
        );
        Ok(Self { name, modeline })
    }
}

impl fmt::Display for VideoMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name.or(self.modeline.as_ref().map(name_of));
        name.map_or(Ok(()), |name| name.fmt(f))
    }
}

impl VideoMode {
    /// The mode as a detailed timing. `remarks` gets a sentence for each way in which that differs.
    pub(super) fn timing(&self, remarks: &mut Vec<String>) -> Result<DetailedTiming> {
        let Some(mode) = self.modeline else {
            bail!(
                Invalid,
                "{self} is not a standard mode whose timing is known here; give a modeline, such \
                 as `cvt` prints"
            );
        };
        let axis = |[active, sync, sync_end, total]: [u16; 4]| {
            Axis::new(active, sync - active, sync_end - sync, total - sync_end)
        };
        let [horizontal, vertical] = mode.polarities;
        let mut timing = DetailedTiming::new(clock_khz(&mode), axis(mode.h), axis(mode.field()))
            .with_polarities(horizontal, vertical);
        timing.interlaced = mode.scan == Scan::Interlaced;
        let stored = [mode.v[0] & !1, mode.v[3] | 1];
        if timing.interlaced && stored != [mode.v[0], mode.v[3]] {
            remarks.push(format!(
                "{self} has {} of {} lines, and an EDID stores an interlaced mode as two equal \
                 fields with half a line between, so it becomes {} of {}",
                mode.v[0], mode.v[3], stored[0], stored[1]
            ));
        }
        Ok(with_valid_clock(timing, remarks))
    }
}

/// `timing`, with its pixels doubled until its clock is fast enough to pass for valid.
pub(super) fn with_valid_clock(given: DetailedTiming, remarks: &mut Vec<String>) -> DetailedTiming {
    let mut timing = given;
    while (SLOWEST_DOUBLED_KHZ..SLOWEST_CLOCK_KHZ).contains(&timing.pixel_clock_khz) {
        timing.pixel_clock_khz *= 2;
        let h = &mut timing.horizontal;
        for figure in [
            &mut h.active,
            &mut h.blanking,
            &mut h.front_porch,
            &mut h.sync_width,
        ] {
            *figure = figure.saturating_mul(2);
        }
    }
    if timing != given {
        let [from, to] = [given, timing].map(|timing| ModeName {
            hz: None,
            ..name_of_timing(&timing)
        });
        let [slow, fast] = [given, timing].map(|timing| f64::from(timing.pixel_clock_khz) / 1e3);
        remarks.push(format!(
            "edid-decode takes a clock under 10 MHz for invalid data, so the clock and horizontal \
             figures are doubled: {from} at {slow} MHz becomes {to} at {fast} MHz, with the same \
             line and frame rates"
        ));
    }
    timing
}

/// Its rate has the two decimals that `edid show` prints.
pub(super) fn name_of_timing(timing: &DetailedTiming) -> ModeName {
    ModeName {
        width: timing.horizontal.active,
        height: timing
            .vertical
            .active
            .saturating_mul(1 + u16::from(timing.interlaced)),
        hz: Some((timing.refresh_millihertz() as f32 / 10.0).round() / 100.0),
        is_interlaced: timing.interlaced,
        is_reduced: false,
    }
}

fn name_of(mode: &Modeline) -> ModeName {
    ModeName {
        width: mode.h[0],
        height: mode.v[0],
        hz: Some(mode.field_hz().round()),
        is_interlaced: mode.scan == Scan::Interlaced,
        is_reduced: false,
    }
}

pub(super) fn clock_khz(mode: &Modeline) -> u32 {
    (f64::from(mode.mhz) * 1e3).round() as u32
}
