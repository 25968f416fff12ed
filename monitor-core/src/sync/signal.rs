//! What a measurement of the sync inputs means to this monitor.

use mtv003::{Dpms, HRate, LineRate, Measurement, Reading, Status, VRate, VideoMode};

use crate::description::{Range, Rates};
use crate::osd::Lines;
use crate::{Band, BandSwitches};

/// Two counts of the same signal differ by one at most. One more allows for drift.
pub(crate) const COUNT_TOLERANCE: u16 = 2;

/// The rates that the deflection can safely scan.
#[derive(Debug)]
pub(crate) struct Scan {
    pub(crate) range: Range,
    pub(crate) bands: &'static [Band],
    pub(crate) has_generator: bool,
}

/// A setting of the MTV003's generator that the deflection can follow.
#[derive(Clone, Copy)]
pub(crate) struct Generator {
    pub(crate) rate: LineRate,
    pub(crate) rates: Rates,
    pub(crate) lines: Lines,
    pub(crate) band: BandSwitches,
}

impl Scan {
    /// `None` if the rates are out of range.
    pub(crate) fn band(&self, rates: Rates) -> Option<BandSwitches> {
        Band::find(self.bands, rates.h_hz).filter(|_| self.range.contains(rates))
    }

    /// `None` if the board has none, or the tube can scan neither of its rates.
    pub(crate) fn generator(&self) -> Option<Generator> {
        let at = |rate, times: u16| {
            let (h_hz, v_millihertz) = (31_750 * u32::from(times), 60_000);
            let (total, visible) = (529 * times, 497 * times);
            let rates = Rates { h_hz, v_millihertz };
            let band = self.band(rates).filter(|_| self.has_generator)?;
            Some(Generator {
                rate,
                rates,
                lines: Lines { total, visible },
                band,
            })
        };
        at(LineRate::Low, 1).or_else(|| at(LineRate::High, 2))
    }
}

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
    pub(crate) const fn rates(&self) -> Rates {
        Rates {
            h_hz: self.h.hz(),
            v_millihertz: self.v.millihertz(),
        }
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
    /// A signal outside the range or the bands. There are no rates if it could not be counted, or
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
    pub(crate) fn of(measurement: Measurement, scan: &Scan) -> Option<Self> {
        let Measurement { status, h, v, .. } = measurement;
        Some(match (status.dpms(), h, v) {
            (Dpms::Off, ..) => Self::NoSignal,
            (Dpms::Standby, ..) => Self::Standby,
            (Dpms::Suspend, ..) => Self::Suspend,
            (Dpms::On, Reading::Inconclusive, _) | (Dpms::On, _, Reading::Inconclusive) => {
                return None;
            }
            (Dpms::On, Reading::Valid(h), Reading::Valid(v)) => {
                let mode = measurement.mode();
                let signal = Signal { h, v, status, mode };
                if scan.band(signal.rates()).is_some() {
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
