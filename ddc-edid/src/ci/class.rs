//! What the Monitor Control Command Set says about each code.

use super::VcpCode;

/// The value of [`VcpCode::POWER_MODE`] that stands for a press of the power button.
const POWER_BUTTON: u8 = 5;

/// The value of [`VcpCode::SETTINGS`] that restores the factory settings.
const RESTORE_SETTINGS: u8 = 2;

/// How a control takes its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum VcpClass {
    /// Anything from 0 to its maximum.
    Continuous,
    /// One of some codes, in the low byte. The maximum says nothing of them.
    OneByte,
    /// Setting it makes something happen.
    Action,
    /// A report, several fields in one, or a control of the maker's own.
    Other,
}

impl VcpCode {
    /// How this control takes its value.
    #[must_use]
    pub const fn class(self) -> VcpClass {
        match self.0 {
            0x01 | 0x03..=0x06 | 0x08 | 0x0A | 0x1E | 0x1F | 0x8B | 0xA2 | 0xB0 => VcpClass::Action,
            0x02
            | 0x14
            | 0x52
            | 0x60
            | 0x63
            | 0x66
            | 0x82
            | 0x84
            | 0x86
            | 0x8D
            | 0x94
            | 0xA5
            | 0xAA
            | 0xB2
            | 0xB6
            | 0xCA
            | 0xCC
            | 0xD0
            | 0xD6
            | 0xD7
            | 0xDA..=0xDC => VcpClass::OneByte,
            0x0C
            | 0x0E
            | 0x10
            | 0x12
            | 0x13
            | 0x16..=0x1C
            | 0x20..=0x2C
            | 0x30..=0x4C
            | 0x56..=0x5E
            | 0x62
            | 0x64
            | 0x6B..=0x71
            | 0x7A
            | 0x7C
            | 0x87..=0x93
            | 0x95..=0x98
            | 0x9A..=0xA0 => VcpClass::Continuous,
            _ => VcpClass::Other,
        }
    }

    /// Whether this is a setting that can be saved and put back. An action, a report, a power state,
    /// a window's control and a maker's own control are not.
    #[must_use]
    pub const fn is_setting(self) -> bool {
        match self.class() {
            VcpClass::Continuous => !matches!(self.0, 0x95..=0x9A),
            VcpClass::OneByte => !matches!(
                self.0,
                0x02 | 0x52 | 0xA5 | 0xAA | 0xB2 | 0xB6 | 0xD6 | 0xD7
            ),
            // MCCS 2.0 has these two for a tube's trapezoid and keystone.
            _ => matches!(self.0, 0x7E | 0x80),
        }
    }

    /// Whether MCCS leaves this code to each maker, as it does all from 0xE0 up.
    #[must_use]
    pub const fn is_makers_own(self) -> bool {
        self.0 >= 0xE0
    }

    /// Whether the high byte is a [second setting](super::VcpValue::second_setting), as MCCS 2.2 has
    /// it for 0x8D (the screen's blanking) and 0xCA (the power button).
    #[must_use]
    pub const fn has_second_setting(self) -> bool {
        self.highest_second_setting() > 0
    }

    pub(super) const fn highest_second_setting(self) -> u8 {
        match self.0 {
            0x8D => 2,
            0xCA => 3,
            _ => 0,
        }
    }

    /// Whether setting `value` makes something happen, and leaves nothing to read back.
    #[must_use]
    pub const fn is_action(self, value: u16) -> bool {
        matches!(self.class(), VcpClass::Action)
            || matches!((self, value as u8), (Self::POWER_MODE, POWER_BUTTON))
    }

    /// Whether setting `value` twice is known to do no more than setting it once. A maker's own
    /// control may be a toggle.
    #[must_use]
    pub const fn is_safe_to_repeat(self, value: u16) -> bool {
        !self.is_action(value) && !matches!(self.class(), VcpClass::Other)
    }

    /// Whether setting `value` replaces some of the user's settings with the factory's.
    #[must_use]
    pub const fn restores_factory_settings(self, value: u16) -> bool {
        matches!(self.0, 0x04..=0x06 | 0x08 | 0x0A)
            || matches!((self, value as u8), (Self::SETTINGS, RESTORE_SETTINGS))
    }
}
