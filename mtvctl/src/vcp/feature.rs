//! Parsing and printing the names of controls and of their values.

use std::fmt;

use ddc_edid::ci::{VcpClass, VcpCode, VcpValue};

/// Every name, for `--help`.
pub(super) fn names() -> String {
    let names: Vec<_> = VcpCode::names().map(|(_, name)| name).collect();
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
        let digits = word.strip_prefix("0x").unwrap_or(&word);
        let code = VcpCode::from_name(&word)
            .map(|code| code.0)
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
        self.code().name()
    }

    /// The value that a word such as `hdmi-1` stands for.
    pub(super) fn value_named(self, word: &str) -> Result<u16, String> {
        let key = |name: &str| {
            let name = name.to_lowercase().replace("displayport", "dp");
            name.replace(|c: char| !c.is_alphanumeric(), "")
        };
        let code = self.code();
        let second = |high| {
            Some((
                u16::from_be_bytes([high, 0]),
                code.second_setting_name(high)?,
            ))
        };
        let choices = code.value_names().chain((1..=u8::MAX).map_while(second));
        if let Some((value, _)) = choices.clone().find(|(_, name)| key(name) == key(word)) {
            return Ok(value);
        }
        let names: Vec<_> = choices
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
        let second = value.second_setting.map(|high| {
            let name = self.code().second_setting_name(high).unwrap_or_default();
            format!("; high byte {high} ({high:#04x}) {name}")
        });
        let first = match (self.code().class(), self.code().value_name(current)) {
            (VcpClass::Continuous, _) => format!("{self}: {current} of {maximum}"),
            (_, Some(name)) => {
                format!("{self}: {current} ({current:#04x}) {name}, maximum {maximum}")
            }
            (_, None) => format!("{self}: {current} ({current:#04x}), maximum {maximum}"),
        };
        first + second.unwrap_or_default().trim_end()
    }
}

/// A control's value with its second setting, if it has one, and with no junk.
pub(super) fn both_settings(value: VcpValue) -> u16 {
    value.current | u16::from_be_bytes([value.second_setting.unwrap_or(0), 0])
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
