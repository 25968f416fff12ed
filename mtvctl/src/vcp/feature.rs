//! The MCCS features that have names here.

use std::fmt;

use ddc_edid::ci::VcpCode;

use Kind::{Action, Choice, Level, Reset};

/// How a feature takes its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Anything from 0 to the maximum.
    Level,
    /// One of some codes, of which the reported maximum says nothing.
    Choice,
    /// It does something, and cannot be read back.
    Action,
    /// An action that wipes the user's settings.
    Reset,
}

const FEATURES: [(u8, &str, Kind); 48] = [
    (0x01, "degauss", Action),
    (0x02, "new-control-value", Choice),
    (0x04, "restore-factory", Reset),
    (0x05, "restore-brightness-contrast", Reset),
    (0x06, "restore-geometry", Reset),
    (0x08, "restore-color", Reset),
    (0x0B, "color-temperature-step", Choice),
    (0x0C, "color-temperature", Level),
    (0x0E, "clock", Level),
    (0x10, "brightness", Level),
    (0x12, "contrast", Level),
    (0x14, "color-preset", Choice),
    (0x16, "red-gain", Level),
    (0x18, "green-gain", Level),
    (0x1A, "blue-gain", Level),
    (0x1C, "focus", Level),
    (0x1E, "auto-setup", Action),
    (0x20, "horizontal-position", Level),
    (0x22, "horizontal-size", Level),
    (0x24, "pincushion", Level),
    (0x26, "pincushion-balance", Level),
    (0x30, "vertical-position", Level),
    (0x32, "vertical-size", Level),
    (0x3E, "clock-phase", Level),
    (0x40, "parallelogram", Level),
    (0x42, "keystone", Level),
    (0x44, "rotation", Level),
    (0x52, "active-control", Choice),
    (0x56, "horizontal-moire", Level),
    (0x58, "vertical-moire", Level),
    (0x60, "input-source", Choice),
    (0x62, "volume", Level),
    (0x6C, "red-black-level", Level),
    (0x6E, "green-black-level", Level),
    (0x70, "blue-black-level", Level),
    (0x87, "sharpness", Level),
    (0x8D, "mute", Choice),
    (0xAC, "horizontal-frequency", Choice),
    (0xAE, "vertical-frequency", Choice),
    (0xB0, "settings", Action),
    (0xB6, "display-technology", Choice),
    (0xC0, "usage-hours", Choice),
    (0xC8, "controller-type", Choice),
    (0xC9, "firmware-level", Choice),
    (0xCA, "osd", Choice),
    (0xCC, "osd-language", Choice),
    (0xD6, "power-mode", Choice),
    (0xDF, "mccs-version", Choice),
];

/// Every name, for `--help`.
pub(super) fn names() -> String {
    FEATURES.map(|(_, name, _)| name).join(", ")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Feature(pub(super) u8);

impl Feature {
    /// A name, or a code. Codes are hex with or without `0x`, as in MCCS and capabilities strings.
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let word = text
            .to_lowercase()
            .replace('_', "-")
            .replace("colour", "color");
        let named = FEATURES.iter().find(|(_, name, _)| *name == word);
        let digits = word.strip_prefix("0x").unwrap_or(&word);
        let code = named
            .map(|(code, ..)| *code)
            .or(u8::from_str_radix(digits, 16).ok());
        code.map(Self).ok_or_else(|| {
            "give a code in hex, such as 0x10, or a name such as brightness; `mtvctl vcp \
             --help` lists the names, and `mtvctl vcp capabilities` a monitor's controls"
                .to_owned()
        })
    }

    fn entry(self) -> Option<&'static (u8, &'static str, Kind)> {
        FEATURES.iter().find(|(code, ..)| *code == self.0)
    }

    pub(super) fn code(self) -> VcpCode {
        VcpCode(self.0)
    }

    pub(super) fn name(self) -> Option<&'static str> {
        self.entry().map(|(_, name, _)| *name)
    }

    /// Nothing is assumed about the range of a feature with no name.
    pub(super) fn kind(self) -> Kind {
        self.entry().map_or(Choice, |(.., kind)| *kind)
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => write!(f, "{name} ({})", self.code()),
            None => write!(f, "feature {}", self.code()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_feature_is_a_name_or_a_hex_code() {
        for text in ["Color_Preset", "colour-preset", "14", "0X14"] {
            assert_eq!(Feature::parse(text), Ok(Feature(0x14)));
        }
        assert!(Feature::parse("100").is_err());
    }
}
