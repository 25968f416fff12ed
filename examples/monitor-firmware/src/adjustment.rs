//! Names for the knobs of the default monitor.

use ddc_edid::ci::VcpCode;

use crate::Knob;
use crate::classic::KNOBS;

/// A setting of the [default monitor](crate::CLASSIC), from 0 to [`MAX`](Self::MAX), in the menu and on DDC/CI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Adjustment {
    /// On DA0.
    Brightness,
    /// On DA1.
    Contrast,
    /// On DA2, for each mode.
    Width,
    /// On XDA0, for each mode.
    HorizontalPosition,
    /// On XDA1, for each mode.
    Height,
    /// On XDA2, for each mode.
    VerticalPosition,
    /// On XDA3, for each mode.
    Pincushion,
    /// On XDA4, for each mode.
    Keystone,
    /// On the MTV121's PWM0.
    Red,
    /// On PWM1.
    Green,
    /// On PWM6, because the 20-pin package has no PWM2.
    Blue,
}

impl Adjustment {
    /// The highest value, which is a full-width pulse.
    pub const MAX: u8 = Knob::MAX;

    /// Every adjustment, in the order of the menu.
    pub const ALL: &[Self] = &[
        Self::Brightness,
        Self::Contrast,
        Self::Width,
        Self::HorizontalPosition,
        Self::Height,
        Self::VerticalPosition,
        Self::Pincushion,
        Self::Keystone,
        Self::Red,
        Self::Green,
        Self::Blue,
    ];

    /// Its code on DDC/CI.
    pub const fn vcp_code(self) -> VcpCode {
        self.knob().code()
    }

    /// Its value when new, and after a factory reset.
    pub const fn factory_value(self) -> u8 {
        self.knob().default_value()
    }

    #[allow(clippy::indexing_slicing, reason = "there is one for each")]
    const fn knob(self) -> Knob {
        const { assert!(KNOBS.len() == Self::ALL.len()) };
        KNOBS[self as usize]
    }
}
