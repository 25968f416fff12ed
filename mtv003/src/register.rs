//! The register map, for a program that decodes the chip's traffic. Each value is its register's
//! number. A number names one register when it is read, and another when it is written.

use crate::Dac;

/// The registers that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Readable {
    /// The presence, polarity and level of each sync input.
    Status = 0,
    /// HCFF, and the H count's high bits.
    HCountHigh = 1,
    /// The H count's low bits.
    HCountLow = 2,
    /// VCFF, and the V count's high bit.
    VCountHigh = 3,
    /// The V count's low bits.
    VCountLow = 4,
}

impl Readable {
    pub(crate) const ALL: [Self; 5] = [
        Self::Status,
        Self::HCountHigh,
        Self::HCountLow,
        Self::VCountHigh,
        Self::VCountLow,
    ];

    /// The register with this number, unless it is reserved.
    #[must_use]
    pub fn from_number(number: u8) -> Option<Self> {
        Self::ALL.get(usize::from(number)).copied()
    }
}

/// The registers that may be written. The reserved ones have no name, so nothing can reach them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Writable {
    /// Any write starts the H count.
    StartHCount = 0,
    /// The polarities, and the source of VBLANK.
    SyncConfig = 1,
    /// Any write starts the V count.
    StartVCount = 2,
    /// TEST and CLK4M.
    Clock = 3,
    /// When HBLANK starts.
    HBlankDelay = 6,
    /// How long HBLANK lasts.
    HBlankWidth = 7,
    /// How long VBLANK lasts.
    VBlankWidth = 9,
    /// The level of DA0.
    Da0 = 10,
    /// The level of DA1.
    Da1 = 11,
    /// The level of DA2.
    Da2 = 12,
    /// The self-test generator.
    SelfTest = 16,
    /// Any write resets the chip.
    Reset = 17,
    /// The level of XDA0.
    Xda0 = 26,
    /// The level of XDA1.
    Xda1 = 27,
    /// The level of XDA2.
    Xda2 = 28,
    /// The level of XDA3.
    Xda3 = 29,
    /// The level of XDA4.
    Xda4 = 30,
}

impl Writable {
    const SETTINGS: [Self; 9] = [
        Self::StartHCount,
        Self::SyncConfig,
        Self::StartVCount,
        Self::Clock,
        Self::HBlankDelay,
        Self::HBlankWidth,
        Self::VBlankWidth,
        Self::SelfTest,
        Self::Reset,
    ];

    /// The register with this number, unless it is reserved.
    #[must_use]
    pub fn from_number(number: u8) -> Option<Self> {
        let mut all = Self::SETTINGS
            .into_iter()
            .chain(Dac::ALL.map(Dac::register));
        all.find(|&register| register as u8 == number)
    }

    /// The DAC whose level it holds, if any.
    #[must_use]
    pub fn dac(self) -> Option<Dac> {
        Dac::ALL.into_iter().find(|dac| dac.register() == self)
    }
}
