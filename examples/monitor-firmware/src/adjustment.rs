//! What the user can adjust, and the output that each adjustment drives.

use ddc_edid::ci::VcpCode;
use mtv003::Dac;
use mtv121::PwmChannel;

/// A setting from 0 to [`MAX`](Self::MAX), in the menu and on DDC/CI.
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

pub(crate) const COUNT: usize = 11;

impl Adjustment {
    /// The highest value, which is a full-width pulse.
    pub const MAX: u8 = 100;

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
        match self {
            Self::Brightness => VcpCode::BRIGHTNESS,
            Self::Contrast => VcpCode::CONTRAST,
            Self::Width => VcpCode::HORIZONTAL_SIZE,
            Self::HorizontalPosition => VcpCode::HORIZONTAL_POSITION,
            Self::Height => VcpCode::VERTICAL_SIZE,
            Self::VerticalPosition => VcpCode::VERTICAL_POSITION,
            Self::Pincushion => VcpCode::PINCUSHION,
            Self::Keystone => VcpCode::KEYSTONE,
            Self::Red => VcpCode::RED_GAIN,
            Self::Green => VcpCode::GREEN_GAIN,
            Self::Blue => VcpCode::BLUE_GAIN,
        }
    }

    /// Its value when new, and after a factory reset.
    pub const fn factory_value(self) -> u8 {
        match self {
            Self::Contrast => 75,
            Self::Red | Self::Green | Self::Blue => 80,
            _ => 50,
        }
    }
}

/// The MTV003's outputs.
pub(crate) const DACS: [(Adjustment, Dac); 8] = [
    (Adjustment::Brightness, Dac::Da0),
    (Adjustment::Contrast, Dac::Da1),
    (Adjustment::Width, Dac::Da2),
    (Adjustment::HorizontalPosition, Dac::Xda0),
    (Adjustment::Height, Dac::Xda1),
    (Adjustment::VerticalPosition, Dac::Xda2),
    (Adjustment::Pincushion, Dac::Xda3),
    (Adjustment::Keystone, Dac::Xda4),
];

/// The MTV121's outputs. They stop with XIN, so nothing that deflection needs may be among them.
pub(crate) const PWMS: [(Adjustment, PwmChannel); 3] = [
    (Adjustment::Red, PwmChannel::Pwm0),
    (Adjustment::Green, PwmChannel::Pwm1),
    (Adjustment::Blue, PwmChannel::Pwm6),
];

/// A value's pulse width, in 256ths.
pub(crate) const fn pulse_width(value: u8) -> u8 {
    let max = Adjustment::MAX as u32;
    ((value as u32 * 255 + max / 2) / max) as u8
}
