//! The MCCS features that have names here.

use std::fmt;

use ddc_edid::ci::{VcpClass, VcpCode, VcpValue};

use super::choices;

const FEATURES: &[(u8, &str)] = &[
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

/// Every name, for `--help`.
pub(super) fn names() -> String {
    let names: Vec<_> = FEATURES.iter().map(|(_, name)| *name).collect();
    names.join(", ")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Feature(pub(crate) u8);

impl Feature {
    /// A name, or a code. Codes are hex with or without `0x`, as in MCCS and capabilities strings.
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let word = text
            .to_lowercase()
            .replace('_', "-")
            .replace("colour", "color");
        let named = FEATURES.iter().find(|(_, name)| *name == word);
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

    pub(super) fn code(self) -> VcpCode {
        VcpCode(self.0)
    }

    pub(crate) fn name(self) -> Option<&'static str> {
        let entry = FEATURES.iter().find(|(code, _)| *code == self.0);
        entry.map(|(_, name)| *name)
    }

    pub(super) fn value_name(self, value: u16) -> Option<&'static str> {
        let mut choices = choices::of(self.0);
        choices.find_map(|(number, name)| (number == value).then_some(name))
    }

    /// The value that a word such as `hdmi-1` stands for.
    pub(super) fn value_named(self, word: &str) -> Result<u16, String> {
        let key = |name: &str| {
            let name = name.to_lowercase().replace("displayport", "dp");
            name.replace(|c: char| !c.is_alphanumeric(), "")
        };
        if let Some((value, _)) = choices::of(self.0).find(|(_, name)| key(name) == key(word)) {
            return Ok(value);
        }
        let names: Vec<_> = (choices::of(self.0))
            .map(|(_, name)| name.to_lowercase().replace(' ', "-"))
            .collect();
        Err(match names[..] {
            [] => format!("{self} takes a number, and '{word}' is not one"),
            _ => format!(
                "{self} has no value '{word}'; give a number, or {}",
                names.join(", ")
            ),
        })
    }

    /// Such as `brightness (0x10): 50 of 100`.
    pub(super) fn describe(self, value: VcpValue) -> String {
        let (current, maximum) = (value.current, value.maximum);
        match (self.code().class(), self.value_name(current)) {
            (VcpClass::Continuous, _) => format!("{self}: {current} of {maximum}"),
            (_, Some(name)) => {
                format!("{self}: {current} ({current:#04x}) {name}, maximum {maximum}")
            }
            (_, None) => format!("{self}: {current} ({current:#04x}), maximum {maximum}"),
        }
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
