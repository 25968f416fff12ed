//! A base block as named fields, from edid-decode's output.

use std::collections::BTreeMap;

/// The values of each field, in order. A flag is a field with an empty value.
#[derive(Default)]
pub(super) struct Fields(pub(super) BTreeMap<String, Vec<String>>);

pub(super) const FREE_TEXT: &str = "Alphanumeric Data String";

/// Lines that only head others, or stand for an unused descriptor.
const HEADINGS: [&str; 9] = [
    "Vendor & Product Identification",
    "Basic Display Parameters & Features",
    "Color Characteristics",
    "Detailed Timing Descriptors",
    "Display Range Limits",
    "GTF Secondary Curve Block",
    "Supported display scaling",
    "Dummy Descriptor",
    "Empty Descriptor",
];

impl Fields {
    pub(super) fn add(&mut self, line: impl AsRef<str>) {
        let (field, value) = line.as_ref().split_once(':').unwrap_or((line.as_ref(), ""));
        let value: Vec<_> = value.split_whitespace().collect();
        self.0
            .entry(field.trim().to_owned())
            .or_default()
            .push(value.join(" "));
    }

    /// Our JSON lists a second name or serial number with the free text, and no empty free text.
    fn add_text(&mut self, field: &str, text: &str) {
        if field != FREE_TEXT && !self.0.contains_key(field) {
            self.add(format!("{field}: {text}"));
        } else if !text.trim().is_empty() {
            self.add(format!("{FREE_TEXT}: {text}"));
        }
    }

    /// Keeps every line of the base block. Only what edid-decode works out from its own tables (the
    /// rates and porches of coded modes, and aspect ratios) is dropped.
    pub(super) fn from_edid_decode(output: &str) -> Self {
        let (mut fields, mut list) = (Self::default(), "");
        let lines = output
            .lines()
            .map(str::trim)
            .skip_while(|line| !line.starts_with("Block 0"))
            .skip(1);
        for line in lines.take_while(|line| !line.starts_with("Checksum")) {
            let (name, rest) = line.split_once(':').unwrap_or((line, ""));
            let words: Vec<_> = rest.split_whitespace().collect();
            match name.split_whitespace().next().unwrap_or_default() {
                _ if HEADINGS.contains(&name) => {}
                "Established" => list = "Established",
                "Standard" => list = "Standard",
                "DMT" | "IBM" | "Apple" | "GTF" | "Unknown" if words.get(2) == Some(&"Hz") => {
                    fields.add(format!("{list}: {} {}", words[0], words[1]));
                }
                "DTD" => {
                    let notes = rest
                        .split_once('(')
                        .map_or("", |(_, notes)| notes)
                        .replace([',', ')'], "");
                    fields.add(format!(
                        "DTD: {} {} Hz {} kHz {} MHz {notes}",
                        words[0], words[1], words[4], words[6]
                    ));
                }
                "Hfront" => fields.add(format!("Horizontal: {line}")),
                "Vfront" if line.ends_with("Even Field") => {}
                "Vfront" => fields.add(format!(
                    "Vertical: {}",
                    line.trim_end_matches("Vfront +0.5 Odd Field")
                )),
                "Alphanumeric" | "Display" if rest.contains('\'') => {
                    fields.add_text(name, rest.trim().trim_matches('\''));
                }
                "Manufacturer-Specified" => {
                    fields.add(format!("{name}: {}", words[3..16].concat()))
                }
                "Detailed" => fields.add("Not a timing"),
                "Monitor" if name.contains("Unknown") => {
                    fields.add(format!("Monitor ranges (Unknown): {rest}"));
                }
                // The bytes of a doubtful timing, after its figures.
                _ if line.ends_with('\'') && words.is_empty() => {}
                _ => fields.add(line),
            }
        }
        fields
    }
}
