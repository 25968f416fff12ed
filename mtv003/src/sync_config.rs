//! The five settings that share one write-only register.

use crate::Polarity;

/// The input from which the chip makes VBLANK.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum VBlankSource {
    /// Whichever input carries vertical sync. The driver looks when the setting is written and at
    /// the start of each measurement, because the V count may follow this choice too.
    #[default]
    Automatic,
    /// The VS pin.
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
    /// As after a reset: input polarities detected, positive outputs, and VBLANK from the
    /// input that has vertical sync.
    pub const fn new() -> Self {
        Self {
            forced_h: None,
            forced_v: None,
            hblank: Polarity::Positive,
            vblank: Polarity::Positive,
            source: VBlankSource::Automatic,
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

    /// Sets the source of VBLANK. If that input has no vertical sync, the V count may fail too.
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

    pub(crate) fn bits(self) -> SyncBits {
        let force = |polarity| match polarity {
            None => 0b00,
            Some(Polarity::Positive) => 0b01,
            Some(Polarity::Negative) => 0b10,
        };
        let source = match self.source {
            VBlankSource::Automatic => SyncBits::AUTOMATIC,
            VBlankSource::Separate => 0,
            VBlankSource::Composite => SyncBits::COMPOSITE,
        };
        SyncBits(
            force(self.forced_v)
                + (force(self.forced_h) << 2)
                + (u8::from(self.vblank == Polarity::Negative) << 4)
                + (u8::from(self.hblank == Polarity::Negative) << 5)
                + source,
        )
    }
}

/// The register's value, with [`VBlankSource::Automatic`] noted in its one unused bit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SyncBits(u8);

impl SyncBits {
    const COMPOSITE: u8 = 0x40;
    const AUTOMATIC: u8 = 0x80;
    pub(crate) const AFTER_RESET: Self = Self(Self::AUTOMATIC);

    pub(crate) const fn is_automatic(self) -> bool {
        self.0 & Self::AUTOMATIC != 0
    }

    pub(crate) const fn to_write(self, chose_composite: bool) -> u8 {
        (self.0 & !Self::AUTOMATIC) + if chose_composite { Self::COMPOSITE } else { 0 }
    }
}

impl Default for SyncConfig {
    fn default() -> Self {
        Self::new()
    }
}
