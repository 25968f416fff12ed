//! `mtvctl vcp capabilities`.

use anyhow::Result;
use mccs_caps::{Cap, Value};
use serde::Serialize;

use super::feature::Feature;
use crate::ui;

#[derive(Default, Serialize)]
struct Report {
    model: Option<String>,
    mccs_version: Option<String>,
    commands: Vec<u8>,
    features: Vec<Entry>,
    raw: String,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct Entry {
    code: u8,
    name: Option<&'static str>,
    values: Vec<u8>,
}

impl Report {
    /// Many monitors send a malformed string. Its other entries are still worth seeing.
    fn new(text: &[u8]) -> Self {
        let mut report = Self {
            raw: ui::escape(text),
            ..Self::default()
        };
        for entry in Value::parse_capabilities(text) {
            // The parser does not move on from unbalanced brackets.
            let Ok(entry) = entry else {
                report.warn("the end");
                break;
            };
            match Cap::parse_entry(entry) {
                Ok(known) => report.add(known),
                Err(_) => report.warn(&format!("'{}'", ui::escape(entry.tag().as_bytes()))),
            }
        }
        report
    }

    fn add(&mut self, entry: Cap<'_>) {
        match entry {
            Cap::Model(model) => self.model = Some(ui::escape(model.as_bytes())),
            Cap::MccsVersion(major, minor) => self.mccs_version = Some(format!("{major}.{minor}")),
            Cap::Commands(commands) => self.commands = commands,
            Cap::Vcp(features) => self.features.extend(features.iter().map(|vcp| Entry {
                code: vcp.feature,
                name: Feature(vcp.feature).name(),
                values: vcp.values().iter().map(|choice| choice.value).collect(),
            })),
            _ => {}
        }
    }

    fn warn(&mut self, part: &str) {
        (self.warnings).push(format!(
            "{part} of the capabilities is malformed, so it is only shown as sent"
        ));
    }
}

pub(super) fn print_json(text: &[u8]) -> Result<()> {
    say!("{}", serde_json::to_string_pretty(&Report::new(text))?);
    Ok(())
}

pub(super) fn print(text: &[u8]) {
    let report = Report::new(text);
    for (label, value) in [
        ("Model", &report.model),
        ("MCCS version", &report.mccs_version),
    ] {
        value.iter().for_each(|value| say!("{label}: {value}"));
    }
    if !report.features.is_empty() {
        say!("Features:");
    }
    for Entry { code, name, values } in &report.features {
        let values: Vec<_> = values.iter().map(|value| format!("{value:#04x}")).collect();
        let row = format!(
            "  {code:#04x}  {:28}{}",
            name.unwrap_or("-"),
            values.join(" ")
        );
        say!("{}", row.trim_end());
    }
    say!("As sent: {}", report.raw);
    report
        .warnings
        .iter()
        .for_each(|warning| warn!("{warning}"));
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn a_malformed_entry_spoils_only_itself() {
        let report = Report::new(b"(mccs_ver(2.2a)vcp(1012 14(05 0b))model(X1");
        let codes: Vec<_> = report.features.iter().map(|entry| entry.code).collect();
        assert_eq!(codes, [0x10, 0x12, 0x14]);
        assert_eq!(report.features[2].values, [0x05, 0x0B]);
        assert!(report.warnings[0].starts_with("'mccs_ver' of"));
    }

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
            let report = Report::new(text.as_bytes());
            let mut shown = report.model.iter().chain([&report.raw]).chain(&report.warnings);
            prop_assert!(shown.all(|text| !text.contains(char::is_control)));
        }
    }
}
