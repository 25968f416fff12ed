//! The five settings that share one write-only register.

use crate::Polarity;

/// The input from which the chip makes VBLANK.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum VBlankSource {
    /// The VS pin.
    #[default]
    Separate,
    /// Composite sync on the HS pin.
    Composite,
}

/// Input polarities, output polarities and the source of VBLANK.
///
/// They share a register that cannot be read, so they are always written together. To change one,
/// keep the value and send it again:
///
/// ```
/// use mtv003::{Polarity, SyncConfig, VBlankSource};
///
/// const BOARD: SyncConfig = SyncConfig::new().with_hblank_polarity(Polarity::Negative);
/// let composite = BOARD.with_vblank_source(VBlankSource::Composite);
/// assert_eq!(composite.hblank_polarity(), Polarity::Negative);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SyncConfig {
    forced_h: Option<Polarity>,
    forced_v: Option<Polarity>,
    hblank: Polarity,
    vblank: Polarity,
    source: VBlankSource,
}

impl SyncConfig {
    /// As after a reset: input polarities detected, positive outputs, and VBLANK from VS.
    pub const fn new() -> Self {
        Self {
            forced_h: None,
            forced_v: None,
            hblank: Polarity::Positive,
            vblank: Polarity::Positive,
            source: VBlankSource::Separate,
        }
    }

    /// Makes the chip take HS to have this polarity, and report it. With `None` it detects it.
    #[must_use]
    pub const fn with_forced_h_polarity(self, forced_h: Option<Polarity>) -> Self {
        Self { forced_h, ..self }
    }

    /// Makes the chip take VS to have this polarity, and report it. With `None` it detects it.
    #[must_use]
    pub const fn with_forced_v_polarity(self, forced_v: Option<Polarity>) -> Self {
        Self { forced_v, ..self }
    }

    /// Sets the polarity of the HBLANK output.
    #[must_use]
    pub const fn with_hblank_polarity(self, hblank: Polarity) -> Self {
        Self { hblank, ..self }
    }

    /// Sets the polarity of the VBLANK output.
    #[must_use]
    pub const fn with_vblank_polarity(self, vblank: Polarity) -> Self {
        Self { vblank, ..self }
    }

    /// Sets the source of VBLANK. [`Status::vblank_source`](crate::Status::vblank_source) says
    /// which one suits the signal.
    #[must_use]
    pub const fn with_vblank_source(self, source: VBlankSource) -> Self {
        Self { source, ..self }
    }

    /// The polarity forced on HS, if any.
    pub const fn forced_h_polarity(self) -> Option<Polarity> {
        self.forced_h
    }

    /// The polarity forced on VS, if any.
    pub const fn forced_v_polarity(self) -> Option<Polarity> {
        self.forced_v
    }

    /// The polarity of the HBLANK output.
    pub const fn hblank_polarity(self) -> Polarity {
        self.hblank
    }

    /// The polarity of the VBLANK output.
    pub const fn vblank_polarity(self) -> Polarity {
        self.vblank
    }

    /// The source of VBLANK.
    pub const fn vblank_source(self) -> VBlankSource {
        self.source
    }

    pub(crate) fn bits(self) -> u8 {
        let force = |polarity| match polarity {
            None => 0b00,
            Some(Polarity::Positive) => 0b01,
            Some(Polarity::Negative) => 0b10,
        };
        force(self.forced_v)
            + (force(self.forced_h) << 2)
            + (u8::from(self.vblank == Polarity::Negative) << 4)
            + (u8::from(self.hblank == Polarity::Negative) << 5)
            + (u8::from(self.source == VBlankSource::Composite) << 6)
    }
}

impl Default for SyncConfig {
    fn default() -> Self {
        Self::new()
    }
}
