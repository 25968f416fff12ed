//! The eight PWM outputs.

use crate::register::Writable;

/// One of the PWM D/A converters, by the name of its pin.
///
/// `Da0` to `Da2` are open-drain and may be pulled up to 12 V. `Xda0` to `Xda4` are 5 V CMOS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Dac {
    /// Pin 2.
    Da0,
    /// Pin 3.
    Da1,
    /// Pin 4.
    Da2,
    /// Pin 19.
    Xda0,
    /// Pin 18.
    Xda1,
    /// Pin 17.
    Xda2,
    /// Pin 16.
    Xda3,
    /// Pin 15.
    Xda4,
}

impl Dac {
    /// Every converter, in register order.
    pub const ALL: [Self; 8] = [
        Self::Da0,
        Self::Da1,
        Self::Da2,
        Self::Xda0,
        Self::Xda1,
        Self::Xda2,
        Self::Xda3,
        Self::Xda4,
    ];

    /// The name of its pin in the datasheet, such as `XDA0`.
    #[must_use]
    pub const fn pin_name(self) -> &'static str {
        match self {
            Self::Da0 => "DA0",
            Self::Da1 => "DA1",
            Self::Da2 => "DA2",
            Self::Xda0 => "XDA0",
            Self::Xda1 => "XDA1",
            Self::Xda2 => "XDA2",
            Self::Xda3 => "XDA3",
            Self::Xda4 => "XDA4",
        }
    }

    pub(crate) const fn register(self) -> Writable {
        match self {
            Self::Da0 => Writable::Da0,
            Self::Da1 => Writable::Da1,
            Self::Da2 => Writable::Da2,
            Self::Xda0 => Writable::Xda0,
            Self::Xda1 => Writable::Xda1,
            Self::Xda2 => Writable::Xda2,
            Self::Xda3 => Writable::Xda3,
            Self::Xda4 => Writable::Xda4,
        }
    }
}
