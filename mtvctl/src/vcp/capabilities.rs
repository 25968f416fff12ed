//! `mtvctl vcp capabilities`.

use anyhow::Result;
use serde::Serialize;

use super::feature::Feature;
use crate::ui;

#[derive(Serialize)]
struct Report {
    model: Option<String>,
    mccs_version: Option<String>,
    commands: Vec<u8>,
    features: Vec<Entry>,
    raw: String,
}

#[derive(Serialize)]
struct Entry {
    code: u8,
    name: Option<&'static str>,
    values: Vec<u8>,
}

impl Report {
    /// Many monitors send a malformed string, which is still worth seeing.
    fn new(text: &[u8]) -> Self {
        let parsed = mccs_caps::parse_capabilities(text).unwrap_or_else(|_| {
            warn!("the monitor's capabilities string is malformed, so it is only shown as sent");
            Default::default()
        });
        let features = parsed.vcp_features.iter().map(|(&code, feature)| Entry {
            code,
            name: Feature(code).name(),
            values: feature.values.keys().copied().collect(),
        });
        Self {
            features: features.collect(),
            model: parsed.model.map(|model| ui::escape(model.as_bytes())),
            mccs_version: parsed.mccs_version.map(|version| version.to_string()),
            commands: parsed.commands,
            raw: ui::escape(text),
        }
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
}
