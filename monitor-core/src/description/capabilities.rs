//! What a description offers over DDC/CI: the table of controls, and the string that lists them.

use ddc_edid::ci::VcpCode;
use ddc_edid::monitor::Control;

use super::check::each;
use super::{Access, Knob, MAX_KNOBS, Parts};

const MCCS_VERSION: Control = Control::read_only(VcpCode::VERSION, 0x0201);
/// The knobs, the factory reset, degaussing, the power mode and the version.
const MAX_CONTROLS: usize = MAX_KNOBS + 4;

const HEAD: &[u8] = b"(prot(monitor)type(crt)cmds(01 02 03 07 0C F3)vcp";
const POWER_MODES: &[u8] = b"(01 02 03 04 05)";
const TAIL: &[u8] = b")mccs_ver(2.1))";
const LONGEST: usize = HEAD.len() + 3 * MAX_CONTROLS + POWER_MODES.len() + TAIL.len();

/// The controls of one [`Description`](crate::Description).
#[derive(Clone, Debug)]
pub struct ControlTable {
    controls: [Control; MAX_CONTROLS],
    len: usize,
}

impl ControlTable {
    pub(super) const fn of(parts: &Parts) -> Self {
        let mut table = Self {
            controls: [MCCS_VERSION; MAX_CONTROLS],
            len: 0,
        };
        // First, so that a host's reset is taken before the changes that followed it.
        table.push(Control::momentary(VcpCode::RESTORE_FACTORY_DEFAULTS));
        each!(knob, _later in parts.knobs, {
            if matches!(knob.access, Access::User) {
                table.push(Control::continuous(knob.code, knob.default as u16, Knob::MAX as u16));
            }
        });
        if parts.degauss.is_some() {
            table.push(Control::momentary(VcpCode::DEGAUSS));
        }
        if parts.has_power_key {
            table.push(Control::choice(VcpCode::POWER_MODE, 1, 5));
        }
        table.push(MCCS_VERSION);
        table
    }

    /// Each control, at its default.
    pub const fn as_slice(&self) -> &[Control] {
        match self.controls.split_at_checked(self.len) {
            Some((controls, _)) => controls,
            None => &[],
        }
    }

    const fn push(&mut self, control: Control) {
        if let Some((_, [slot, ..])) = self.controls.split_at_mut_checked(self.len) {
            *slot = control;
            self.len += 1;
        }
    }
}

impl AsRef<[Control]> for ControlTable {
    fn as_ref(&self) -> &[Control] {
        self.as_slice()
    }
}

impl AsMut<[Control]> for ControlTable {
    fn as_mut(&mut self) -> &mut [Control] {
        self.controls.get_mut(..self.len).unwrap_or_default()
    }
}

#[derive(Clone, Debug)]
pub(super) struct Capabilities {
    bytes: [u8; LONGEST],
    len: usize,
}

impl Capabilities {
    pub(super) const fn of(parts: &Parts) -> Self {
        let table = ControlTable::of(parts);
        let mut text = Self {
            bytes: [0; LONGEST],
            len: 0,
        };
        text.push(HEAD);
        let (mut separator, mut next) = (b'(', Some(0_u8));
        while let Some(code) = next {
            each!(control, _later in table.as_slice(), {
                if control.code().0 == code {
                    text.push(&[separator, hex_digit(code >> 4), hex_digit(code & 0x0F)]);
                    if code == VcpCode::POWER_MODE.0 {
                        text.push(POWER_MODES);
                    }
                    separator = b' ';
                }
            });
            next = code.checked_add(1);
        }
        text.push(TAIL);
        text
    }

    pub(super) const fn as_bytes(&self) -> &[u8] {
        match self.bytes.split_at_checked(self.len) {
            Some((bytes, _)) => bytes,
            None => &[],
        }
    }

    const fn push(&mut self, bytes: &[u8]) {
        each!(byte, _later in bytes, {
            if let Some((_, [slot, ..])) = self.bytes.split_at_mut_checked(self.len) {
                *slot = *byte;
                self.len += 1;
            }
        });
    }
}

const fn hex_digit(value: u8) -> u8 {
    match value {
        0..10 => b'0' + value,
        _ => b'A' + value - 10,
    }
}
