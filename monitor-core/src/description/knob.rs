//! One thing that can be adjusted, and the output that it drives.

use ddc_edid::ci::VcpCode;
use mtv003::Dac;
use mtv121::{Color, PwmChannel};

/// Where a level goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Output {
    /// One of the MTV003's DACs.
    Dac(Dac),
    /// One of the MTV121's PWMs. They stop with XIN, and hold rubbish after a brown-out until the
    /// next refresh, so nothing that deflection needs may be among them.
    Pwm(PwmChannel),
    /// The board's own output of this number: see [`Extras::set_output`](crate::Extras::set_output).
    Board(u8),
    /// The board's `SetDutyCycle` of this number: see [`Extras::duty_output`](crate::Extras::duty_output).
    Duty(u8),
    /// A register of an I²C chip, on [`Extras::register_bus`](crate::Extras::register_bus). The
    /// level is the whole byte, so `within(0x80, 0xFF)` suits seven bits below a bit that must be set.
    Register {
        /// The chip's 7-bit address.
        address: u8,
        /// The register's number, which is sent before the level.
        register: u8,
    },
}

impl Output {
    pub(super) const fn is(self, other: Self) -> bool {
        match (self, other) {
            (Self::Dac(ours), Self::Dac(theirs)) => ours as u8 == theirs as u8,
            (Self::Pwm(ours), Self::Pwm(theirs)) => ours.get() == theirs.get(),
            (Self::Board(ours), Self::Board(theirs)) | (Self::Duty(ours), Self::Duty(theirs)) => {
                ours == theirs
            }
            (
                Self::Register { address, register },
                Self::Register {
                    address: their_address,
                    register: their_register,
                },
            ) => address == their_address && register == their_register,
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    AllModes,
    EachMode,
}

/// An access level: the one that a knob needs, or the one that the menu is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Access {
    User,
    Service,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Direction {
    Rising,
    Falling,
}

/// An adjustment, in the menu and on DDC/CI.
///
/// Its *value* runs from 0 to 100. Its *level* is what the output gets, in 256ths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Knob {
    pub(crate) label: &'static str,
    pub(crate) code: VcpCode,
    pub(crate) output: Output,
    pub(crate) lowest: u8,
    pub(crate) highest: u8,
    pub(crate) default: u8,
    pub(crate) scope: Scope,
    pub(crate) access: Access,
    pub(crate) color: Color,
    direction: Direction,
}

impl Knob {
    /// The highest value.
    pub const MAX: u8 = 100;

    /// A user's knob that all modes share, with the full range of levels and a default of 50.
    ///
    /// The label has up to 13 characters. Settings are stored under `code`, so they survive a change
    /// to the list of knobs. MCCS leaves 0xE0 to 0xFF to the maker.
    pub const fn new(label: &'static str, code: VcpCode, output: Output) -> Self {
        Self {
            label,
            code,
            output,
            lowest: 0,
            highest: u8::MAX,
            default: Self::MAX / 2,
            scope: Scope::AllModes,
            access: Access::User,
            color: Color::Cyan,
            direction: Direction::Rising,
        }
    }

    /// Keeps the output within these safe levels.
    pub const fn within(mut self, lowest: u8, highest: u8) -> Self {
        (self.lowest, self.highest) = (lowest, highest);
        self
    }

    /// Makes a higher value a lower level.
    pub const fn reversed(mut self) -> Self {
        self.direction = Direction::Falling;
        self
    }

    /// Sets the value that it has when new, where no [`Preset`](crate::Preset) gives one.
    pub const fn with_default(mut self, value: u8) -> Self {
        self.default = value;
        self
    }

    /// Keeps a value for each video mode.
    pub const fn for_each_mode(mut self) -> Self {
        self.scope = Scope::EachMode;
        self
    }

    /// Keeps it out of the user's menu, DDC/CI and the user's factory reset.
    pub const fn for_service(mut self) -> Self {
        self.access = Access::Service;
        self
    }

    /// Sets the colour of its bar, in place of cyan.
    pub const fn with_color(mut self, color: Color) -> Self {
        self.color = color;
        self
    }

    /// Its code on DDC/CI.
    pub const fn code(&self) -> VcpCode {
        self.code
    }

    /// Its value when new, where no [`Preset`](crate::Preset) gives one.
    pub const fn default_value(&self) -> u8 {
        self.default
    }

    /// What it drives.
    pub const fn output(&self) -> Output {
        self.output
    }

    /// The level for a value. It is within the safe levels whatever the value.
    pub fn level(&self, value: u8) -> u8 {
        let (value, max) = (u16::from(value.min(Self::MAX)), u16::from(Self::MAX));
        let travel = ((value * self.span() + max / 2) / max) as u8;
        match self.direction {
            Direction::Rising => self.lowest + travel,
            Direction::Falling => self.highest - travel,
        }
    }

    /// Whether a level is among its safe ones.
    pub const fn is_safe(&self, level: u8) -> bool {
        self.lowest <= level && level <= self.highest
    }

    /// The value whose level is nearest.
    pub(crate) fn value(&self, level: u8) -> u8 {
        let travel = match self.direction {
            Direction::Rising => level.saturating_sub(self.lowest),
            Direction::Falling => self.highest.saturating_sub(level),
        };
        let scaled = u16::from(travel) * u16::from(Self::MAX) + self.span() / 2;
        scaled.checked_div(self.span()).unwrap_or(0) as u8
    }

    fn span(&self) -> u16 {
        self.highest.saturating_sub(self.lowest).into()
    }
}
