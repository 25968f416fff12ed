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
pub struct SelfTest(Flags);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Flags(u8);

bitflags::bitflags! {
    impl Flags: u8 {
        const VIDEO = 0x01;
        const RUNNING = 0x10;
    }
}

impl SelfTest {
    /// The generator and its STOUT pin are off.
    pub const OFF: Self = Self(Flags::empty());

    /// The generator runs at `rate` and draws `pattern` on STOUT.
    pub const fn new(pattern: Pattern, rate: LineRate) -> Self {
        let fields = Flags(((pattern as u8) << 1) + ((rate as u8) << 3));
        Self(fields.union(Flags::RUNNING).union(Flags::VIDEO))
    }

    /// Turns STOUT off and leaves the generator as it is.
    #[must_use]
    pub const fn without_video(self) -> Self {
        Self(self.0.difference(Flags::VIDEO))
    }

    pub(crate) const fn bits(self) -> u8 {
        self.0.bits()
    }
}
