//! The names of MCCS controls.

use super::VcpCode;

const NAMES: &[(u8, &str)] = &[
    (0x01, "degauss"),
    (0x02, "new-control-value"),
    (0x04, "restore-factory"),
    (0x05, "restore-brightness-contrast"),
    (0x06, "restore-geometry"),
    (0x08, "restore-color"),
    (0x0A, "restore-tv"),
    (0x0B, "color-temperature-step"),
    (0x0C, "color-temperature"),
    (0x0E, "clock"),
    (0x10, "brightness"),
    (0x12, "contrast"),
    (0x14, "color-preset"),
    (0x16, "red-gain"),
    (0x18, "green-gain"),
    (0x1A, "blue-gain"),
    (0x1C, "focus"),
    (0x1E, "auto-setup"),
    (0x20, "horizontal-position"),
    (0x22, "horizontal-size"),
    (0x24, "pincushion"),
    (0x26, "pincushion-balance"),
    (0x30, "vertical-position"),
    (0x32, "vertical-size"),
    (0x3E, "clock-phase"),
    (0x40, "parallelogram"),
    (0x42, "keystone"),
    (0x44, "rotation"),
    (0x52, "active-control"),
    (0x56, "horizontal-moire"),
    (0x58, "vertical-moire"),
    (0x60, "input-source"),
    (0x62, "volume"),
    (0x6C, "red-black-level"),
    (0x6E, "green-black-level"),
    (0x70, "blue-black-level"),
    (0x86, "scaling"),
    (0x87, "sharpness"),
    (0x8D, "mute"),
    (0xAA, "orientation"),
    (0xAC, "horizontal-frequency"),
    (0xAE, "vertical-frequency"),
    (0xB0, "settings"),
    (0xB6, "display-technology"),
    (0xC0, "usage-hours"),
    (0xC8, "controller-type"),
    (0xC9, "firmware-level"),
    (0xCA, "osd"),
    (0xCC, "osd-language"),
    (0xD6, "power-mode"),
    (0xDC, "display-mode"),
    (0xDF, "mccs-version"),
];

impl VcpCode {
    /// Every control that has a name here, in order of code.
    pub fn names() -> impl Iterator<Item = (Self, &'static str)> + Clone {
        NAMES.iter().map(|&(code, name)| (Self(code), name))
    }

    /// A short name in lower case with hyphens, such as `input-source`.
    #[must_use]
    pub fn name(self) -> Option<&'static str> {
        Self::names().find_map(|(code, name)| (code == self).then_some(name))
    }

    /// The control with exactly this [`name`](Self::name).
    #[must_use]
    pub fn from_name(name: &str) -> Option<Self> {
        Self::names().find_map(|(code, known)| (known == name).then_some(code))
    }
}
