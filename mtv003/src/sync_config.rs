//! The five settings that share one write-only register.

use crate::Polarity::{self, Negative, Positive};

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
            hblank: Positive,
            vblank: Positive,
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

    pub(crate) fn flags(self) -> SyncFlags {
        let mut flags = SyncFlags::empty();
        flags.set(SyncFlags::FORCE_V_POSITIVE, self.forced_v == Some(Positive));
        flags.set(SyncFlags::FORCE_V_NEGATIVE, self.forced_v == Some(Negative));
        flags.set(SyncFlags::FORCE_H_POSITIVE, self.forced_h == Some(Positive));
        flags.set(SyncFlags::FORCE_H_NEGATIVE, self.forced_h == Some(Negative));
        flags.set(SyncFlags::VBLANK_NEGATIVE, self.vblank == Negative);
        flags.set(SyncFlags::HBLANK_NEGATIVE, self.hblank == Negative);
        flags.set(SyncFlags::COMPOSITE, self.source == VBlankSource::Composite);
        flags.set(SyncFlags::AUTOMATIC, self.source == VBlankSource::Automatic);
        flags
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug)]
    pub(crate) struct SyncFlags: u8 {
        const FORCE_V_POSITIVE = 0x01;
        const FORCE_V_NEGATIVE = 0x02;
        const FORCE_H_POSITIVE = 0x04;
        const FORCE_H_NEGATIVE = 0x08;
        const VBLANK_NEGATIVE = 0x10;
        const HBLANK_NEGATIVE = 0x20;
        const COMPOSITE = 0x40;
        /// Not a bit of the chip's register: the driver chooses `COMPOSITE` from the signal.
        const AUTOMATIC = 0x80;
    }
}

impl Default for SyncConfig {
    fn default() -> Self {
        Self::new()
    }
}
