//! A base block as fields in edid-decode's words: from its own output, and from our JSON.

use std::collections::BTreeMap;

use serde_json::Value;

/// The values of each field, in order. A flag is a field with an empty value.
#[derive(Default)]
pub(super) struct Fields(pub(super) BTreeMap<String, Vec<String>>);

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
    fn add(&mut self, line: impl AsRef<str>) {
        let (field, value) = line.as_ref().split_once(':').unwrap_or((line.as_ref(), ""));
        let value: Vec<_> = value.split_whitespace().collect();
        self.0
            .entry(field.trim().to_owned())
            .or_default()
            .push(value.join(" "));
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
                    fields.add(format!("{name}: {}", rest.trim().trim_matches('\'')));
                }
                "Manufacturer-Specified" => {
                    fields.add(format!("{name}: {}", words[3..16].concat()))
                }
                _ if line.ends_with('\'') && words.is_empty() => {
                    fields.add(format!("Raw timing: {line}"))
                }
                _ => fields.add(line),
            }
        }
        fields
    }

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
        if !shown["range_limits"].is_null() {
            fields.add_limits(&shown["range_limits"]);
        }
        fields
    }

    /// Adds each template that names no null key.
    fn add_filled(&mut self, from: &Value, templates: &[&str]) {
        let lines = templates.iter().map(|template| fill(template, from));
        lines
            .filter(|line| !line.contains('\0'))
            .for_each(|line| self.add(line));
    }

    fn add_if(&mut self, condition: bool, line: &str) {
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

    fn add_timing(&mut self, timing: &Value) {
        let thousands = |key: &str| timing[key].as_f64().unwrap() / 1000.0;
        let mut line = fill(
            &format!(
                "DTD: {{h_active}}x{{v_active}}{} {{refresh_hz}} Hz",
                scan(timing)
            ),
            timing,
        );
        line += &format!(
            " {} kHz {} MHz ",
            thousands("line_rate_hz"),
            thousands("pixel_clock_khz")
        );
        for word in each(&timing["sync"]).chain([&timing["stereo"]]) {
            line += match word.as_str() {
                None | Some("separate") => "",
                Some("analog-composite") => "analog composite ",
                Some("serrated") => "serrate ",
                Some("on-green") => "sync-on-green ",
                Some("side-by-side") => "side by side interleaved ",
                Some(other) => other,
            };
        }
        if each(&timing["image_mm"]).any(|mm| mm != 0) {
            line += &fill("{image_mm/0} mm x {image_mm/1} mm", timing);
        }
        self.add(line);
        for (field, axis, key) in [("Horizontal", 'H', 'h'), ("Vertical", 'V', 'v')] {
            let part = |name| &timing[format!("{key}_{name}")];
            // edid-decode says N for an analog composite sync, which has no polarity.
            let polarity = if part("polarity") == "positive" {
                'P'
            } else {
                'N'
            };
            let (front, sync, back) = (part("front_porch"), part("sync_width"), part("back_porch"));
            let border = (part("border") != 0).then(|| format!("{axis}border {}", part("border")));
            self.add(format!("{field}: {axis}front {front} {axis}sync {sync} {axis}back {back} {axis}pol {polarity} {}", border.unwrap_or_default()));
        }
    }

    fn add_limits(&mut self, limits: &Value) {
        let rates = "{min_vertical_hz}-{max_vertical_hz} Hz V, {min_horizontal_khz}-{max_horizontal_khz} kHz H";
        let name = theirs(&limits["formula"]);
        self.add_filled(
            limits,
            &[
                &format!(
                    "Monitor ranges ({name}): {rates}, max dotclock {{max_pixel_clock_mhz}} MHz"
                ),
                "Start frequency: {secondary_gtf/start_khz} kHz",
                "C: {secondary_gtf/c}%",
                "M: {secondary_gtf/m}%/kHz",
                "K: {secondary_gtf/k}",
                "J: {secondary_gtf/j}%",
                "CVT version {cvt/version}",
                "Max active pixels per line: {cvt/max_width}",
                "Preferred aspect ratio: {cvt/preferred_aspect_ratio}",
            ],
        );
        let cvt = &limits["cvt"];
        if let Some(khz) = cvt["max_pixel_clock_khz"].as_f64() {
            self.add_if(
                khz % 10_000.0 != 0.0,
                &format!("Real max dotclock: {} MHz", khz / 1000.0),
            );
            self.add(format!(
                "Supported aspect ratios: {}",
                theirs(&cvt["aspect_ratios"])
            ));
            self.add_if(
                cvt["preferred_refresh_hz"] != 0,
                &fill("Preferred vertical refresh: {preferred_refresh_hz} Hz", cvt),
            );
            each(&cvt["blanking"])
                .for_each(|kind| self.add(format!("Supports CVT {} blanking", plain(kind))));
            each(&cvt["scaling"]).for_each(|kind| self.add(theirs(kind)));
        }
    }
}

fn each(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

fn scan(mode: &Value) -> &'static str {
    if mode["interlaced"] == true { "i" } else { "" }
}

/// A null becomes a NUL, which no shown text can hold.
fn plain(value: &Value) -> String {
    match value {
        Value::Null => "\0".to_owned(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// Replaces each `{path}` with that part of `from`.
fn fill(template: &str, from: &Value) -> String {
    let parts = template
        .split(['{', '}'])
        .enumerate()
        .map(|(index, part)| match index % 2 {
            0 => part.to_owned(),
            _ => plain(from.pointer(&format!("/{part}")).unwrap_or(&Value::Null)),
        });
    parts.collect()
}

/// edid-decode's word for one of ours, or for each of a list.
fn theirs(ours: &Value) -> String {
    let word = match ours {
        Value::Array(list) => return list.iter().map(theirs).collect::<Vec<_>>().join(" "),
        Value::String(word) => word,
        _ => "no colour type",
    };
    match word {
        "on-green" => "SyncOnGreen",
        "serrated" => "Serration",
        "displayport" => "DisplayPort",
        "monochrome" => "Monochrome or grayscale display",
        "rgb" => "RGB color display",
        "non-rgb" => "Non-RGB color display",
        "no colour type" => "Undefined display color type",
        "ycbcr444" => "YCrCb 4:4:4",
        "ycbcr422" => "YCrCb 4:2:2",
        "gtf" => "GTF",
        "secondary-gtf" => "Secondary GTF",
        "cvt" => "CVT",
        "limits-only" => "Bare Limits",
        // The corpus has one reserved code.
        "unknown" => "Unknown (0x0a)",
        other => return other[..1].to_uppercase() + &other[1..].replace('-', " "),
    }
    .to_owned()
}
