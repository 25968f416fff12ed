//! Our detailed timings and range limits as the fields that edid-decode would print.

use serde_json::Value;

use super::fields::Fields;
use super::words::{each, fill, plain, scan, theirs};

impl Fields {
    pub(super) fn add_timing(&mut self, timing: &Value) {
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
            let porches = format!("{axis}front {front} {axis}sync {sync} {axis}back {back}");
            let border = border.unwrap_or_default();
            self.add(format!("{field}: {porches} {axis}pol {polarity} {border}"));
        }
    }

    pub(super) fn add_limits(&mut self, limits: &Value) {
        let rates = "{min_vertical_hz}-{max_vertical_hz} Hz V, \
                     {min_horizontal_khz}-{max_horizontal_khz} kHz H";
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
