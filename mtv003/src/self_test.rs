//! The self-test pattern generator.

/// A picture that the generator can draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Pattern {
    /// A positive cross-hatch of 8 by 8 blocks.
    CrossHatch = 0,
    /// The negative of [`CrossHatch`](Self::CrossHatch).
    InverseCrossHatch = 1,
    /// All white.
    White = 2,
    /// All black.
    Black = 3,
}

/// The generator's line rate. Its frame rate is always 60 Hz.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum LineRate {
    /// 31.75 kHz.
    #[default]
    Low = 0,
    /// 63.5 kHz. Choose it only if the monitor's deflection can scan that fast.
    High = 1,
}

/// The whole setting of the generator. The default is [`OFF`](Self::OFF), as after a reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct SelfTest(u8);

impl SelfTest {
    /// The generator and its STOUT pin are off.
    pub const OFF: Self = Self(0);

    const VIDEO: u8 = 0x01;
    const PATTERN_SHIFT: u32 = 1;
    const RATE_SHIFT: u32 = 3;
    const RUNNING: u8 = 0x10;

    /// The generator runs at `rate` and draws `pattern` on STOUT.
    pub const fn new(pattern: Pattern, rate: LineRate) -> Self {
        let choice = ((pattern as u8) << Self::PATTERN_SHIFT) + ((rate as u8) << Self::RATE_SHIFT);
        Self(Self::RUNNING + Self::VIDEO + choice)
    }

    /// Turns STOUT off and leaves the generator as it is.
    #[must_use]
    pub const fn without_video(self) -> Self {
        Self(self.0 & !Self::VIDEO)
    }

    pub(crate) const fn bits(self) -> u8 {
        self.0
    }
}
