//! What the user should know about an edited EDID.

use ddc_edid::Edid;
use ddc_edid::edid::{Descriptor, DetailedTiming, Mode, RangeLimits, ScanRates, Warning};

use crate::edid::mode::name_of_timing;
use crate::video::ModeName;

/// A mode that an EDID offers.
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
    fn breaches(&self, limits: RangeLimits) -> Vec<String> {
        let Some([hz, khz, mhz]) = self.rates() else {
            return Vec::new();
        };
        let (low, high) = (limits.min_vertical_hz, limits.max_vertical_hz);
        let vertical = (hz, hz.round(), "Hz", "vertical_hz", low, high);
        let (low, high) = (limits.min_horizontal_khz, limits.max_horizontal_khz);
        let horizontal = (khz, khz.round(), "kHz", "horizontal_khz", low, high);
        let clock = (
            mhz,
            mhz,
            "MHz",
            "pixel_clock_mhz",
            0,
            limits.max_pixel_clock_mhz,
        );
        let breach = |(rate, rounded, unit, key, low, high): (f64, f64, _, _, u16, u16)| {
            let (side, limit, end, needed) = match (rounded < low.into(), rounded > high.into()) {
                (true, _) => ("under", low, "min", rate.floor()),
                // A limit of 0 is one that the EDID does not give.
                (_, true) if high > 0 => ("over", high, "max", rate.ceil()),
                _ => return None,
            };
            Some(format!(
                "{rate:.2} {unit} is {side} {limit} (range_limits.{end}_{key}={needed} would admit it)"
            ))
        };
        [vertical, horizontal, clock]
            .into_iter()
            .filter_map(breach)
            .collect()
    }
}

/// What was as odd before the edits is left to `edid show`, except for damage.
pub(super) fn after_edits(old: Edid<'_>, new: Edid<'_>, asked_for: &[Listed]) -> Vec<String> {
    let has = |edid: Edid<'_>, warning| edid.warnings().any(|found| found == warning);
    let damage = old
        .warnings()
        .filter(Warning::is_damage)
        .map(|damage| match has(new, damage) {
            true => format!("{damage}, which no checksum can mend"),
            false => format!("{damage}. That no longer shows, but any wrong byte is still wrong"),
        });
    let is_new = |warning: &Warning| {
        !has(old, *warning) && !matches!(warning, Warning::TrailingBytes { .. })
    };
    let oddities = new
        .warnings()
        .filter(is_new)
        .map(|oddity| format!("now {oddity}"));
    let mut warnings = Vec::from_iter(damage.chain(oddities));
    warnings.extend(beyond_limits(old, new, asked_for));
    if has_timings_first(old) && !has_timings_first(new) {
        warnings.push(
            "a timing now follows another kind of descriptor, since nothing was moved. The standard \
             and `edid-decode --check` want timings first, and --timings-first moves them"
                .to_owned(),
        );
    }
    warnings
}

fn beyond_limits(old: Edid<'_>, new: Edid<'_>, asked_for: &[Listed]) -> Vec<String> {
    let Some(limits) = new.range_limits() else {
        let unknown =
            "the EDID has no range limits, so nothing says whether the monitor can scan a new mode";
        return Vec::from_iter((!asked_for.is_empty()).then(|| unknown.to_owned()));
    };
    let was_beyond = |mode: &Listed| {
        let breaks = |limits| !mode.breaches(limits).is_empty();
        old.range_limits().is_some_and(breaks) && listed(old).any(|other| other.is_same(mode))
    };
    let matters =
        |mode: &Listed| asked_for.iter().any(|asked| asked.is_same(mode)) || !was_beyond(mode);
    let warning = |mode: Listed| {
        let breaches = Some(mode.breaches(limits)).filter(|breaches| !breaches.is_empty())?;
        Some(format!(
            "{} is outside the EDID's range limits: {}. A tube that cannot scan a mode may be harmed by it",
            mode.name(),
            breaches.join(", and ")
        ))
    };
    listed(new).filter(matters).filter_map(warning).collect()
}

fn has_timings_first(edid: Edid<'_>) -> bool {
    let is_other = |descriptor| !matches!(descriptor, Descriptor::Timing(_));
    edid.descriptors().map(is_other).is_sorted()
}
