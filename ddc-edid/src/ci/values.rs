//! Controls and timing reports.

use core::fmt;

use super::VcpClass;
use crate::edid::Polarity;

/// The number of a control, from the VESA Monitor Control Command Set. `Display` prints `0x10`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct VcpCode(pub u8);

impl VcpCode {
    /// Degauss.
    pub const DEGAUSS: Self = Self(0x01);
    /// Restore the factory defaults.
    pub const RESTORE_FACTORY_DEFAULTS: Self = Self(0x04);
    /// Brightness.
    pub const BRIGHTNESS: Self = Self(0x10);
    /// Contrast.
    pub const CONTRAST: Self = Self(0x12);
    /// The colour preset.
    pub const COLOR_PRESET: Self = Self(0x14);
    /// Red video gain.
    pub const RED_GAIN: Self = Self(0x16);
    /// Green video gain.
    pub const GREEN_GAIN: Self = Self(0x18);
    /// Blue video gain.
    pub const BLUE_GAIN: Self = Self(0x1A);
    /// Horizontal position.
    pub const HORIZONTAL_POSITION: Self = Self(0x20);
    /// Horizontal size.
    pub const HORIZONTAL_SIZE: Self = Self(0x22);
    /// Horizontal pincushion.
    pub const PINCUSHION: Self = Self(0x24);
    /// Vertical position.
    pub const VERTICAL_POSITION: Self = Self(0x30);
    /// Vertical size.
    pub const VERTICAL_SIZE: Self = Self(0x32);
    /// Horizontal keystone.
    pub const KEYSTONE: Self = Self(0x42);
    /// The input source.
    pub const INPUT_SOURCE: Self = Self(0x60);
    /// Speaker volume.
    pub const VOLUME: Self = Self(0x62);
    /// The settings: 1 stores them, and 2 restores the factory's.
    pub const SETTINGS: Self = Self(0xB0);
    /// The power mode: 1 on, 2 standby, 3 suspend, 4 off.
    pub const POWER_MODE: Self = Self(0xD6);
    /// The MCCS version: major in the high byte, minor in the low.
    pub const VERSION: Self = Self(0xDF);
}

impl fmt::Display for VcpCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#04x}", self.0)
    }
}

impl From<u8> for VcpCode {
    fn from(code: u8) -> Self {
        Self(code)
    }
}

/// Whether a control keeps its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum VcpKind {
    /// It keeps the value that is set.
    Setting,
    /// Setting it starts an action, such as degaussing.
    Momentary,
}

/// A control's state, as the monitor reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct VcpValue {
    /// The present value, without the junk that some monitors put in a byte that it does not use.
    pub current: u16,
    /// The highest value, likewise.
    pub maximum: u16,
    /// Whether the control keeps its value.
    pub kind: VcpKind,
    /// The present value as the monitor sent it.
    pub raw_current: u16,
    /// The highest value as the monitor sent it.
    pub raw_maximum: u16,
    /// The high byte, if the control [keeps a setting there](VcpCode::has_second_setting) and the
    /// monitor reports one. A value that neither MCCS nor the monitor's maximum allows is junk.
    pub second_setting: Option<u8>,
}

impl VcpValue {
    /// A [setting](VcpKind::Setting) whose raw values are the same as these.
    #[must_use]
    pub const fn new(current: u16, maximum: u16) -> Self {
        Self {
            current,
            maximum,
            kind: VcpKind::Setting,
            raw_current: current,
            raw_maximum: maximum,
            second_setting: None,
        }
    }

    /// What to send for `value` so that the other of two settings stays as it is here. A byte of 0
    /// in `value` is the one to keep. For a control with one setting it is just `value`.
    #[must_use]
    pub const fn keeping_other_setting(&self, code: VcpCode, value: u16) -> u16 {
        match (value.to_be_bytes(), self.second_setting) {
            ([0, low], Some(high)) => u16::from_be_bytes([high, low]),
            ([high @ 1..=0xFF, 0], _) if code.has_second_setting() => {
                u16::from_be_bytes([high, self.current as u8])
            }
            _ => value,
        }
    }

    /// `None` for 0 of 0 from a continuous control, which is how some monitors say "unsupported".
    pub(crate) fn decode(
        code: VcpCode,
        [kind, max_high, max_low, high, low]: [u8; 5],
    ) -> Option<Self> {
        let raw_current = u16::from_be_bytes([high, low]);
        let raw_maximum = u16::from_be_bytes([max_high, max_low]);
        let (current, maximum) = match code.class() {
            VcpClass::Continuous if (raw_current, raw_maximum) == (0, 0) => return None,
            VcpClass::Continuous if max_high == 0 && low <= max_low => (low.into(), raw_maximum),
            VcpClass::OneByte => (low.into(), max_low.into()),
            _ => (raw_current, raw_maximum),
        };
        let kind = match kind {
            1 => VcpKind::Momentary,
            _ => VcpKind::Setting,
        };
        let is_second = code.has_second_setting()
            && (1..=code.highest_second_setting().max(max_high)).contains(&high);
        Some(Self {
            current,
            maximum,
            kind,
            raw_current,
            raw_maximum,
            second_setting: is_second.then_some(high),
        })
    }
}

/// Whether [`change_vcp`](crate::Ddc::change_vcp) has the monitor store its settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Saving {
    /// No save is sent.
    Skip,
    /// A save is sent before the value is checked, since some monitors apply a set only then.
    Save,
}

/// The result of [`change_vcp`](crate::Ddc::change_vcp).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SetOutcome {
    /// The control reads as it was set.
    Confirmed(VcpValue),
    /// It changed, but reads as something else: the monitor rounds it, or has two codes for it.
    Differs(VcpValue),
    /// The monitor kept the old value. It may need [`Saving::Save`].
    Kept(VcpValue),
    /// The value was sent, but the control cannot be read.
    Unconfirmed,
    /// It is an action, and was sent once.
    Triggered,
}

/// The sync that a monitor is receiving. This is all that the reply defines, so it will not grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct TimingReport {
    /// The line rate, which is sent in steps of 10 Hz up to 655,350.
    pub horizontal_hz: u32,
    /// The field rate, which is sent in steps of 10 mHz up to 655,350.
    pub vertical_millihertz: u32,
    /// H polarity.
    pub horizontal_polarity: Polarity,
    /// V polarity.
    pub vertical_polarity: Polarity,
    /// The monitor cannot follow this sync.
    pub out_of_range: bool,
    /// The count has not settled.
    pub unstable: bool,
}

bitflags::bitflags! {
    struct SyncStatus: u8 {
        const OUT_OF_RANGE = 0x80;
        const UNSTABLE = 0x40;
        const H_POSITIVE = 0x02;
        const V_POSITIVE = 0x01;
    }
}

impl TimingReport {
    pub(crate) fn decode([status, h_high, h_low, v_high, v_low]: [u8; 5]) -> Self {
        let status = SyncStatus::from_bits_truncate(status);
        let polarity = |flag| match status.contains(flag) {
            true => Polarity::Positive,
            false => Polarity::Negative,
        };
        Self {
            horizontal_hz: u32::from(u16::from_be_bytes([h_high, h_low])) * 10,
            vertical_millihertz: u32::from(u16::from_be_bytes([v_high, v_low])) * 10,
            horizontal_polarity: polarity(SyncStatus::H_POSITIVE),
            vertical_polarity: polarity(SyncStatus::V_POSITIVE),
            out_of_range: status.contains(SyncStatus::OUT_OF_RANGE),
            unstable: status.contains(SyncStatus::UNSTABLE),
        }
    }

    pub(crate) fn encode(&self) -> [u8; 5] {
        let steps = |rate: u32| u16::try_from(rate.saturating_add(5) / 10).unwrap_or(u16::MAX);
        let [h_high, h_low] = steps(self.horizontal_hz).to_be_bytes();
        let [v_high, v_low] = steps(self.vertical_millihertz).to_be_bytes();
        let is_positive = |polarity| polarity == Polarity::Positive;
        let mut status = SyncStatus::empty();
        status.set(SyncStatus::OUT_OF_RANGE, self.out_of_range);
        status.set(SyncStatus::UNSTABLE, self.unstable);
        status.set(
            SyncStatus::H_POSITIVE,
            is_positive(self.horizontal_polarity),
        );
        status.set(SyncStatus::V_POSITIVE, is_positive(self.vertical_polarity));
        [status.bits(), h_high, h_low, v_high, v_low]
    }
}
