//! `mtvctl vcp capabilities`.

use std::fmt;

use ddc_edid::ci::{self, VcpCode};
use mtv_files::printable;
use serde::Serialize;

/// What a monitor's capabilities string lists. It serializes as `mtvctl vcp capabilities --json`
/// prints it, and displays as the text.
#[derive(Clone, Debug, Serialize)]
pub struct Capabilities {
    model: Option<String>,
    mccs_version: Option<String>,
    commands: Vec<u8>,
    features: Vec<Entry>,
    raw: String,
    warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
struct Entry {
    code: u8,
    name: Option<&'static str>,
    values: Vec<u8>,
}

impl Capabilities {
    /// Reads as much of `text` as makes sense.
    #[must_use]
    pub fn new(text: &[u8]) -> Self {
        let parsed = ci::Capabilities::new(text);
        let entry = |feature: ci::Feature<'_>| Entry {
            code: feature.code().0,
            name: feature.code().name(),
            values: feature.values().collect(),
        };
        let malformed = parsed.malformed_parts().map(ci::CapabilitiesPart::keyword);
        let warning = |part| format!("'{part}' of the capabilities is malformed; see it as sent");
        Self {
            model: parsed.model().map(printable::bytes),
            mccs_version: parsed.mccs_version().map(|version| version.to_string()),
            commands: parsed.commands().collect(),
            features: parsed.features().map(entry).collect(),
            raw: printable::bytes(text),
            warnings: malformed.map(warning).collect(),
        }
    }

    /// The codes of the controls.
    pub fn codes(&self) -> impl Iterator<Item = u8> {
        self.features.iter().map(|entry| entry.code)
    }

    /// A sentence for each part that is malformed.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl fmt::Display for Capabilities {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (label, value) in [("Model", &self.model), ("MCCS version", &self.mccs_version)] {
            value
                .iter()
                .try_for_each(|value| writeln!(f, "{label}: {value}"))?;
        }
        if !self.features.is_empty() {
            writeln!(f, "Features:")?;
        }
        for Entry { code, name, values } in &self.features {
            let describe = |&value: &u8| match VcpCode(*code).value_name(value.into()) {
                Some(name) => format!("{value:#04x} ({name})"),
                None => format!("{value:#04x}"),
            };
            let values: Vec<_> = values.iter().map(describe).collect();
            let row = format!(
                "  {code:#04x}  {:28}{}",
                name.unwrap_or("-"),
                values.join(" ")
            );
            writeln!(f, "{}", row.trim_end())?;
        }
        write!(f, "As sent: {}", self.raw)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(4),
            failure_persistence: None,
            cases: 1000,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_string_gives_printable_text(
            text in r"(model|type|cmds|vcp|vcpname|mccs_ver| bin|[()]{1,2}|[0-9]{1,2}|[ .\\\x00\x1b\x9b]){0,24}",
        ) {
            let report = Capabilities::new(text.as_bytes());
            let mut shown = report.model.iter().chain([&report.raw]).chain(&report.warnings);
            prop_assert!(shown.all(|text| !text.contains(char::is_control)));
        }
    }
}
