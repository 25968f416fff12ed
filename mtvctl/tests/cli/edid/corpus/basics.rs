//! Our JSON as the fields that edid-decode would print.

use serde_json::Value;

use super::fields::Fields;
use super::words::{each, fill, plain, scan, theirs};

impl Fields {
    pub(super) fn from_json(shown: &Value) -> Self {
        let mut fields = Self::default();
        fields.add_identity(shown);
        fields.add_input(&shown["input"]);
        fields.add_picture(shown);
        for (list, key) in [
            ("Established", "established_timings"),
            ("Standard", "standard_timings"),
        ] {
            for mode in each(&shown[key]) {
                fields.add(fill(
                    &format!("{list}: {{width}}x{{height}}{} {{refresh_hz}}", scan(mode)),
                    mode,
                ));
            }
        }
        each(&shown["detailed_timings"]).for_each(|timing| fields.add_timing(timing));
        for warning in each(&shown["warnings"]).map(plain) {
            let left_out = warning.starts_with("block 0:") && warning.ends_with("left out");
            fields.add_if(left_out || warning.contains("is filler"), "Not a timing");
        }
        if !shown["range_limits"].is_null() {
            fields.add_limits(&shown["range_limits"]);
        }
        fields
    }

    /// Adds each template that names no null key.
    pub(super) fn add_filled(&mut self, from: &Value, templates: &[&str]) {
        let lines = templates.iter().map(|template| fill(template, from));
        lines
            .filter(|line| !line.contains('\0'))
            .for_each(|line| self.add(line));
    }

    pub(super) fn add_if(&mut self, condition: bool, line: &str) {
        if condition {
            self.add(line);
        }
    }

    fn add_identity(&mut self, shown: &Value) {
        let made = if shown["week"].is_null() {
            "Made in: {year}"
        } else {
            "Made in: week {week} of {year}"
        };
        self.add_filled(
            shown,
            &[
                "EDID Structure Version & Revision: {version}",
                "Manufacturer: {manufacturer}",
                "Model: {product_code}",
                "Serial Number: {serial_number}",
                made,
                "Model year: {model_year}",
                "Display Product Name: {name}",
                "Display Product Serial Number: {serial_text}",
            ],
        );
        for text in each(&shown["texts"]) {
            self.add(format!("Alphanumeric Data String: {}", plain(text)));
        }
        for other in each(&shown["other_descriptors"]) {
            let tag = other["tag"].as_u64().unwrap();
            self.add(format!(
                "Manufacturer-Specified Display Descriptor ({tag:#04x}): {}",
                plain(&other["data"])
            ));
        }
        let extensions = shown["declared_blocks"].as_u64().unwrap() - 1;
        self.add_if(extensions > 0, &format!("Extension blocks: {extensions}"));
    }

    fn add_input(&mut self, input: &Value) {
        if input["kind"] == "digital" {
            self.add("Digital display");
            self.add_filled(input, &["Bits per primary color channel: {bits_per_color}"]);
            self.add_if(input["dfp_compatible"] == true, "DFP 1.x compatible TMDS");
            self.add_if(
                !input["interface"].is_null(),
                &format!("{} interface", theirs(&input["interface"])),
            );
            return;
        }
        self.add("Analog display");
        let level = plain(&input["level"]);
        let [video, sync] = [&level[..5], &level[6..]].map(|volts| volts.parse::<f64>().unwrap());
        self.add(format!(
            "Signal Level Standard: {video:.3} : {sync:.3} : {:.3} V p-p",
            video + sync
        ));
        let setup = input["blank_to_black_setup"] == true;
        self.add(if setup {
            "Blank-to-black setup/pedestal"
        } else {
            "Blank level equals black level"
        });
        self.add_if(
            input["sync"][0].is_string(),
            &format!("Sync: {}", theirs(&input["sync"])),
        );
    }

    fn add_picture(&mut self, shown: &Value) {
        let is_1_4 = shown["version"] == "1.4";
        self.add_filled(
            shown,
            &[
                "Maximum image size: {screen_cm/0} cm x {screen_cm/1} cm",
                "Gamma: {gamma}",
            ],
        );
        self.add_if(shown["screen_cm"].is_null(), "Image size is variable");
        self.add_if(
            shown["power_states"][0].is_string(),
            &format!("DPMS levels: {}", theirs(&shown["power_states"])),
        );
        if is_1_4 && shown["input"]["kind"] == "digital" {
            let formats = theirs(&shown["color_formats"]).replace("RGB color display", "RGB 4:4:4");
            self.add(format!(
                "Supported color formats: {}",
                formats.replace(" Y", ", Y")
            ));
            self.add_if(
                shown["input"]["interface"].is_null(),
                "Digital interface is not defined",
            );
        } else {
            self.add(theirs(&shown["color_formats"][0]));
        }
        self.add_if(
            shown["srgb"] == true,
            "Default (sRGB) color space is primary color space",
        );
        let (flagged, native) = (
            shown["preferred_timing_flag"] == true,
            "the native pixel format and preferred refresh rate",
        );
        self.add_if(
            flagged && !is_1_4,
            "First detailed timing is the preferred timing",
        );
        self.add_if(
            flagged && is_1_4,
            &format!("First detailed timing includes {native}"),
        );
        self.add_if(
            !flagged && is_1_4,
            &format!("First detailed timing does not include {native}"),
        );
        let continuous = if is_1_4 {
            "Display is continuous frequency"
        } else {
            "Supports GTF timings within operating range"
        };
        self.add_if(shown["continuous_frequency"] == true, continuous);
        self.add_filled(
            &shown["chromaticity"],
            &[
                "Red: {red/0}, {red/1}",
                "Green: {green/0}, {green/1}",
                "Blue: {blue/0}, {blue/1}",
                "White: {white/0}, {white/1}",
            ],
        );
    }
}
