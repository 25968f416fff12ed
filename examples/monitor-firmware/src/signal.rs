//! What a measurement of the sync inputs means to this monitor.

use mtv003::{Dpms, HRate, Measurement, Reading, Status, VRate, VideoMode};

use crate::ddc::RANGE;
use crate::display::Lines;

/// Two counts of the same signal differ by one at most. One more allows for drift.
pub(crate) const COUNT_TOLERANCE: u16 = 2;

/// Horizontal and vertical sync, counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Signal {
    /// The line rate.
    pub h: HRate,
    /// The frame rate.
    pub v: VRate,
    /// The polarities.
    pub status: Status,
    /// The standard mode, if it is one.
    pub mode: Option<VideoMode>,
}

impl Signal {
    /// The limits have 1% of slack, so that a source which aims at one is not refused.
    fn is_in_range(&self) -> bool {
        const H_HZ: core::ops::RangeInclusive<u32> =
            RANGE.min_horizontal_khz as u32 * 990..=RANGE.max_horizontal_khz as u32 * 1010;
        const V_MILLIHERTZ: core::ops::RangeInclusive<u32> =
            RANGE.min_vertical_hz as u32 * 990..=RANGE.max_vertical_hz as u32 * 1010;
        H_HZ.contains(&self.h.hz()) && V_MILLIHERTZ.contains(&self.v.millihertz())
    }

    /// The mode is left out, so that a signal on the edge of a mode's tolerance still settles.
    fn agrees_with(&self, other: &Self) -> bool {
        self.status == other.status
            && self.h.count().abs_diff(other.h.count()) <= COUNT_TOLERANCE
            && self.v.count().abs_diff(other.v.count()) <= COUNT_TOLERANCE
    }

    /// An H count is 64 lines in steps of 4 µs, and a V count four frames in steps of 256 µs.
    pub(crate) fn lines(&self) -> Lines {
        let total = (u32::from(self.v.count()) * 1024 / u32::from(self.h.count())) as u16;
        let visible = match self.mode {
            Some(mode) => mode.height() >> u8::from(mode.is_interlaced()),
            None => total - total / 16,
        };
        Lines { total, visible }
    }
}

/// What the video source is sending.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Input {
    /// Not known yet.
    Unknown,
    /// A signal that the monitor can show.
    Picture(Signal),
    /// A signal outside the range in the EDID. There are no rates if it could not be counted, or
    /// never holds still.
    OutOfRange(Option<Signal>),
    /// Vertical sync only.
    Standby,
    /// Horizontal sync only.
    Suspend,
    /// No sync: DPMS Off, or no cable.
    NoSignal,
}

impl Input {
    /// `None` if the measurement was collected too late to tell.
    pub(crate) fn of(measurement: Measurement) -> Option<Self> {
        let Measurement { status, h, v, .. } = measurement;
        Some(match (status.dpms(), h, v) {
            (Dpms::Off, ..) => Self::NoSignal,
            (Dpms::Standby, ..) => Self::Standby,
            (Dpms::Suspend, ..) => Self::Suspend,
            (Dpms::On, _, Reading::Inconclusive) => return None,
            (Dpms::On, Reading::Valid(h), Reading::Valid(v)) => {
                let mode = measurement.mode();
                let signal = Signal { h, v, status, mode };
                if signal.is_in_range() {
                    Self::Picture(signal)
                } else {
                    Self::OutOfRange(Some(signal))
                }
            }
            (Dpms::On, ..) => Self::OutOfRange(None),
        })
    }

    /// The counted signal, in range or not.
    pub const fn signal(&self) -> Option<&Signal> {
        match self {
            Self::Picture(signal) | Self::OutOfRange(Some(signal)) => Some(signal),
            _ => None,
        }
    }

    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        match (self.signal(), other.signal()) {
            (Some(ours), Some(theirs)) => ours.agrees_with(theirs),
            (None, None) => core::mem::discriminant(self) == core::mem::discriminant(other),
            _ => false,
        }
    }
}
