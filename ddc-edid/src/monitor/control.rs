//! One row of a monitor's table of controls.

use crate::ci::VcpCode;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Flags(u8);

bitflags::bitflags! {
    impl Flags: u8 {
        const WRITABLE = 0x01;
        const CLAMPS = 0x02;
        const MOMENTARY = 0x04;
        const SET_BY_HOST = 0x08;
    }
}

const LEVEL: Flags = Flags::WRITABLE.union(Flags::CLAMPS);

/// A control that a [`CiResponder`](super::CiResponder) offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Control {
    code: VcpCode,
    flags: Flags,
    value: u16,
    maximum: u16,
}

impl Control {
    /// A level from 0 to `maximum`, such as brightness. A higher value becomes `maximum`.
    pub const fn continuous(code: VcpCode, value: u16, maximum: u16) -> Self {
        Self::new(code, LEVEL, value, maximum)
    }

    /// One of several choices, such as the input. A host's value over `maximum` is ignored.
    pub const fn choice(code: VcpCode, value: u16, maximum: u16) -> Self {
        Self::new(code, Flags::WRITABLE, value, maximum)
    }

    /// An action, such as degaussing. Any value but 0 asks for it, and it reads as 1 until the
    /// firmware takes the change.
    pub const fn momentary(code: VcpCode) -> Self {
        Self::new(code, LEVEL.union(Flags::MOMENTARY), 0, 1)
    }

    /// A value that only the firmware sets, such as the MCCS version.
    pub const fn read_only(code: VcpCode, value: u16) -> Self {
        Self::new(code, Flags::empty(), value, u16::MAX)
    }

    /// Its code.
    pub const fn code(&self) -> VcpCode {
        self.code
    }

    /// Its present value.
    pub const fn value(&self) -> u16 {
        self.value
    }

    /// Its highest value.
    pub const fn maximum(&self) -> u16 {
        self.maximum
    }

    /// Sets the value from the firmware's side, up to the maximum. It replaces a host's change
    /// that has not been taken yet.
    pub const fn set_value(&mut self, value: u16) {
        self.value = if value < self.maximum {
            value
        } else {
            self.maximum
        };
        self.flags = self.flags.difference(Flags::SET_BY_HOST);
    }

    const fn new(code: VcpCode, flags: Flags, value: u16, maximum: u16) -> Self {
        let mut control = Self {
            code,
            flags,
            value,
            maximum,
        };
        control.set_value(value);
        control
    }

    pub(super) const fn is_momentary(&self) -> bool {
        self.flags.contains(Flags::MOMENTARY)
    }

    pub(super) fn set_by_host(&mut self, value: u16) {
        let in_range = value <= self.maximum || self.flags.contains(Flags::CLAMPS);
        if self.flags.contains(Flags::WRITABLE) && in_range && !(self.is_momentary() && value == 0)
        {
            self.set_value(value);
            self.flags.insert(Flags::SET_BY_HOST);
        }
    }

    pub(super) fn take_change(&mut self) -> Option<(VcpCode, u16)> {
        self.flags.contains(Flags::SET_BY_HOST).then(|| {
            let value = self.value;
            self.set_value(if self.is_momentary() { 0 } else { value });
            (self.code, value)
        })
    }
}
