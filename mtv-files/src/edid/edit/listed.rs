//! The modes that an EDID offers, in either form.

use ddc_edid::Edid;
use ddc_edid::edid::{DetailedTiming, Mode, RangeLimits, ScanRates};

use crate::edid::mode::{SLOWEST_CLOCK_KHZ, name_of_timing};
use crate::video::ModeName;

#[derive(Clone, Copy)]
pub(super) enum Listed {
    Coded(Mode),
    Timing(DetailedTiming),
}

pub(super) fn listed(edid: Edid<'_>) -> impl Iterator<Item = Listed> {
    let in_extensions = edid.extensions().flat_map(|block| block.detailed_timings());
    let timings = edid
        .detailed_timings()
        .chain(in_extensions)
        .map(Listed::Timing);
    timings.chain(edid.modes().map(Listed::Coded))
}

impl Listed {
    pub(super) fn timing(self) -> Option<DetailedTiming> {
        match self {
            Self::Timing(timing) => Some(timing),
            Self::Coded(_) => None,
        }
    }

    pub(super) fn name(&self) -> ModeName {
        match self {
            Self::Coded(mode) => ModeName::from(*mode),
            Self::Timing(timing) => name_of_timing(timing),
        }
    }

    pub(super) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Coded(one), Self::Coded(other)) => one == other,
            (Self::Timing(one), Self::Timing(other)) => one.is_same_signal(other),
            _ => false,
        }
    }

    /// Whether `name` stands for this mode, or for a slow one that is stored as this, doubled.
    pub(super) fn answers_to(&self, name: ModeName) -> bool {
        let khz = self
            .timing()
            .map_or(u32::MAX, |timing| timing.pixel_clock_khz);
        let factors: &[u16] = if khz < 2 * SLOWEST_CLOCK_KHZ {
            &[1, 2, 4]
        } else {
            &[1]
        };
        factors.iter().any(|&factor| {
            ModeName {
                width: name.width.saturating_mul(factor),
                ..name
            }
            .covers(self.name())
        })
    }

    /// The frame rate in Hz, the line rate in kHz and the clock in MHz.
    fn rates(&self) -> Option<[f64; 3]> {
        let thousandths = match self {
            Self::Timing(t) => [t.refresh_millihertz(), t.line_rate_hz(), t.pixel_clock_khz],
            Self::Coded(mode) => {
                let rates = ScanRates::of_mode(mode)?;
                [
                    rates.refresh_hz * 1000,
                    rates.line_khz * 1000,
                    rates.pixel_clock_khz,
                ]
            }
        };
        Some(thousandths.map(|rate| f64::from(rate) / 1e3))
    }

    /// A clause for each limit that the mode breaks, with the value that would admit it.
    pub(super) fn breaches(&self, limits: RangeLimits) -> Vec<String> {
        let Some([hz, khz, mhz]) = self.rates() else {
            return Vec::new();
        };
        let vertical = [limits.min_vertical_hz, limits.max_vertical_hz];
        let horizontal = [limits.min_horizontal_khz, limits.max_horizontal_khz];
        let breaches = [
            breach(hz, "Hz", "vertical_hz", vertical),
            breach(khz, "kHz", "horizontal_khz", horizontal),
            breach(
                mhz,
                "MHz",
                "pixel_clock_mhz",
                [0, limits.max_pixel_clock_mhz],
            ),
        ];
        breaches.into_iter().flatten().collect()
    }
}

/// The limits are whole numbers, so the rate is rounded first. A maximum of 0 is one that is not given.
fn breach(rate: f64, unit: &str, key: &str, [low, high]: [u16; 2]) -> Option<String> {
    let (side, limit, end, needed) = match rate.round() {
        rounded if rounded < low.into() => ("under", low, "min", rate.floor()),
        rounded if rounded > high.into() && high > 0 => ("over", high, "max", rate.ceil()),
        _ => return None,
    };
    Some(format!(
        "{rate:.2} {unit} is {side} {limit} (range_limits.{end}_{key}={needed} would admit it)"
    ))
}
