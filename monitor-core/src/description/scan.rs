//! The rates that a tube can scan, and what it needs at each.

use core::ops::RangeInclusive;

use ddc_edid::edid::RangeLimits;

use super::Output;

/// A line rate and a frame rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rates {
    pub(crate) h_hz: u32,
    pub(crate) v_millihertz: u32,
}

impl Rates {
    /// The sum of the two relative differences, in thousandths.
    pub(crate) fn distance(self, other: Self) -> u32 {
        let relative = |ours: u32, theirs| ours.abs_diff(theirs).saturating_mul(1000) / ours.max(1);
        relative(self.h_hz, other.h_hz) + relative(self.v_millihertz, other.v_millihertz)
    }
}

/// The lowest and the highest rates, each with 1% of slack, so that a source which aims at a limit
/// is not refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Range {
    lowest: Rates,
    highest: Rates,
}

impl Range {
    pub(crate) const fn of(limits: &RangeLimits) -> Self {
        Self {
            lowest: Rates {
                h_hz: limits.min_horizontal_khz as u32 * 990,
                v_millihertz: limits.min_vertical_hz as u32 * 990,
            },
            highest: Rates {
                h_hz: limits.max_horizontal_khz as u32 * 1010,
                v_millihertz: limits.max_vertical_hz as u32 * 1010,
            },
        }
    }

    pub(crate) const fn contains(&self, rates: Rates) -> bool {
        self.has_line_rate(rates.h_hz)
            && self.lowest.v_millihertz <= rates.v_millihertz
            && rates.v_millihertz <= self.highest.v_millihertz
    }

    pub(super) const fn has_line_rate(&self, hz: u32) -> bool {
        self.lowest.h_hz <= hz && hz <= self.highest.h_hz
    }

    /// The intersection of the two ranges.
    pub(crate) fn narrowed(self, other: Self) -> Self {
        let pick = |choose: fn(u32, u32) -> u32, ours: Rates, theirs: Rates| Rates {
            h_hz: choose(ours.h_hz, theirs.h_hz),
            v_millihertz: choose(ours.v_millihertz, theirs.v_millihertz),
        };
        Self {
            lowest: pick(u32::max, self.lowest, other.lowest),
            highest: pick(u32::min, self.highest, other.highest),
        }
    }
}

/// The states of a board's S-correction and B+ switches, a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct BandSwitches(pub u8);

/// Line rates that share one setting of the board's switches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Band {
    pub(crate) lowest_hz: u32,
    pub(crate) highest_hz: u32,
    pub(crate) switches: BandSwitches,
}

impl Band {
    /// The rates are taken exactly, so leave room for sources that are a little off.
    pub const fn new(hz: RangeInclusive<u32>, switches: BandSwitches) -> Self {
        Self {
            lowest_hz: *hz.start(),
            highest_hz: *hz.end(),
            switches,
        }
    }

    /// Whether no band has just one of these two line rates.
    pub(crate) fn is_shared(bands: &[Self], ours: Rates, theirs: Rates) -> bool {
        (bands.iter()).all(|band| band.has(ours.h_hz) == band.has(theirs.h_hz))
    }

    const fn has(&self, hz: u32) -> bool {
        self.lowest_hz <= hz && hz <= self.highest_hz
    }

    /// The switches for a line rate, or `None` between bands. With no bands, all are off.
    pub(crate) const fn find(mut bands: &[Self], hz: u32) -> Option<BandSwitches> {
        if bands.is_empty() {
            return Some(BandSwitches(0));
        }
        while let [band, rest @ ..] = bands {
            if band.has(hz) {
                return Some(band.switches);
            }
            bands = rest;
        }
        None
    }
}

/// The factory's levels for one video mode. A mode that has none starts from the nearest in its
/// own band, or from the knobs' defaults if that band has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Preset {
    pub(crate) rates: Rates,
    pub(crate) levels: &'static [(Output, u8)],
}

impl Preset {
    /// Each output must be that of a knob [for each mode](crate::Knob::for_each_mode).
    /// `mtvctl decode` prints these from a capture of a monitor's original controller.
    pub const fn new(h_hz: u32, v_millihertz: u32, levels: &'static [(Output, u8)]) -> Self {
        Self {
            rates: Rates { h_hz, v_millihertz },
            levels,
        }
    }

    pub(crate) fn level(&self, output: Output) -> Option<u8> {
        let found = self.levels.iter().find(|(named, _)| named.is(output));
        found.map(|&(_, level)| level)
    }
}
