//! The parts of a name such as `800x600@75`.

use std::fmt;

use ddc_edid::edid::Mode;

/// A size, and what else a name says of the mode.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ModeName {
    pub(crate) width: u16,
    pub(crate) height: u16,
    pub(crate) hz: Option<f32>,
    pub(crate) is_interlaced: bool,
    pub(crate) is_reduced: bool,
}

impl ModeName {
    /// Such as `800x600`, `1024x768i@87`, `640×480 @ 59.94 Hz` or `1280x800@60 RB`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let name: String = text.to_lowercase().split_whitespace().collect();
        let name = name.replace('_', "");
        let (name, is_reduced) = without_suffix(name.trim_matches('"'), "rb");
        let (size, rate) = name.split_once('@').unzip();
        let (size, is_interlaced) = without_suffix(size.unwrap_or(name), "i");
        let (width, height) = without_suffix(size, "p").0.split_once(['x', '×'])?;
        let hz = rate.map(|rate| without_suffix(rate, "hz").0.parse());
        Some(Self {
            width: width.parse().ok()?,
            height: height.parse().ok()?,
            hz: hz.transpose().ok()?,
            is_interlaced,
            is_reduced,
        })
    }

    /// The mode as an EDID names it, which takes a whole rate.
    pub(crate) fn coded(self) -> Option<Mode> {
        let hz = self.hz.filter(|&hz| f32::from(hz as u8) == hz)?;
        let mut mode = Mode::new(self.width, self.height, hz as u8);
        (mode.interlaced, mode.reduced_blanking) = (self.is_interlaced, self.is_reduced);
        Some(mode)
    }

    /// Whether a user who writes this name means the `listed` mode too. A whole rate stands for
    /// those that round to it or start with it, as 60 does for 59.94 and 72 for 72.81.
    #[cfg(feature = "report")]
    pub(crate) fn covers(self, listed: Self) -> bool {
        let stands_for = |whole: f32, exact: f32| whole == exact.round() || whole == exact.floor();
        let has_rate = match (self.hz, listed.hz) {
            (Some(wanted), Some(hz)) => stands_for(wanted, hz) || (wanted - hz).abs() < 0.011,
            _ => true,
        };
        let size = |name: Self| (name.width, name.height, name.is_interlaced);
        size(self) == size(listed) && has_rate && (listed.is_reduced || !self.is_reduced)
    }
}

impl From<Mode> for ModeName {
    fn from(mode: Mode) -> Self {
        Self {
            width: mode.width,
            height: mode.height,
            hz: Some(mode.refresh_hz.into()),
            is_interlaced: mode.interlaced,
            is_reduced: mode.reduced_blanking,
        }
    }
}

impl fmt::Display for ModeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scan = if self.is_interlaced { "i" } else { "" };
        let rate = self.hz.map(|hz| format!("@{hz}")).unwrap_or_default();
        let blanking = if self.is_reduced { " RB" } else { "" };
        write!(f, "{}x{}{scan}{rate}{blanking}", self.width, self.height)
    }
}

fn without_suffix<'a>(text: &'a str, suffix: &str) -> (&'a str, bool) {
    (text.strip_suffix(suffix)).map_or((text, false), |rest| (rest, true))
}
