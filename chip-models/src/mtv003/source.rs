//! The signals on HS and VS.

use crate::Level;

/// Which way a pulse goes from its resting level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Polarity {
    /// Pulses are high.
    Positive,
    /// Pulses are low.
    Negative,
}

/// The signal on one sync input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyncInput {
    /// No pulses.
    Static(Level),
    /// Regular pulses.
    Pulses {
        /// How many there are in a thousand seconds.
        millihertz: u32,
        /// Which way they go.
        polarity: Polarity,
    },
}

impl SyncInput {
    /// A rate of zero is a line at rest.
    fn pulses(millihertz: u32, polarity: Polarity) -> Self {
        match millihertz {
            0 => Self::Static(Level::from(polarity == Polarity::Negative)),
            _ => Self::Pulses {
                millihertz,
                polarity,
            },
        }
    }

    pub(super) fn millihertz(self) -> Option<u32> {
        match self {
            Self::Pulses { millihertz, .. } => Some(millihertz),
            Self::Static(_) => None,
        }
    }
}

/// What a video source puts on HS and VS.
///
/// ```
/// use chip_models::Level;
/// use chip_models::mtv003::{Polarity, SyncSource};
///
/// let vga = SyncSource::separate(31_469, Polarity::Negative, 59_940, Polarity::Negative);
/// let standby = vga.with_static_h(Level::Low);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SyncSource {
    pub(super) hs: SyncInput,
    pub(super) vs: SyncInput,
    pub(super) composite_millihertz: Option<u32>,
}

impl SyncSource {
    /// Nothing connected: the chip's pull-ups hold both inputs high.
    pub const NONE: Self = Self {
        hs: SyncInput::Static(Level::High),
        vs: SyncInput::Static(Level::High),
        composite_millihertz: None,
    };

    /// Line sync on HS and frame sync on VS.
    #[must_use]
    pub fn separate(h_hz: u32, h: Polarity, v_millihertz: u32, v: Polarity) -> Self {
        Self::h_only(h_hz, h).with_v(v_millihertz, v)
    }

    /// Both syncs on HS, and nothing on VS.
    #[must_use]
    pub fn composite(h_hz: u32, v_millihertz: u32, polarity: Polarity) -> Self {
        Self {
            composite_millihertz: (h_hz > 0 && v_millihertz > 0).then_some(v_millihertz),
            ..Self::h_only(h_hz, polarity)
        }
    }

    /// Line sync alone, which is VESA's Suspend.
    #[must_use]
    pub fn h_only(hz: u32, polarity: Polarity) -> Self {
        Self {
            hs: SyncInput::pulses(hz.saturating_mul(1_000), polarity),
            ..Self::NONE
        }
    }

    /// Frame sync alone, which is VESA's Standby.
    #[must_use]
    pub fn v_only(millihertz: u32, polarity: Polarity) -> Self {
        Self::NONE.with_v(millihertz, polarity)
    }

    /// Puts frame sync on VS, whatever HS carries.
    #[must_use]
    pub fn with_v(self, millihertz: u32, polarity: Polarity) -> Self {
        Self {
            vs: SyncInput::pulses(millihertz, polarity),
            ..self
        }
    }

    /// Holds HS at `level`.
    #[must_use]
    pub fn with_static_h(self, level: Level) -> Self {
        Self {
            hs: SyncInput::Static(level),
            composite_millihertz: None,
            ..self
        }
    }

    /// Holds VS at `level`.
    #[must_use]
    pub fn with_static_v(self, level: Level) -> Self {
        Self {
            vs: SyncInput::Static(level),
            ..self
        }
    }

    /// The signal on HS.
    #[must_use]
    pub fn hs(self) -> SyncInput {
        self.hs
    }

    /// The signal on VS.
    #[must_use]
    pub fn vs(self) -> SyncInput {
        self.vs
    }

    /// The frame rate that HS carries, if its sync is composite.
    #[must_use]
    pub fn composite_millihertz(self) -> Option<u32> {
        self.composite_millihertz
    }
}
