//! What we say of undamaged extension blocks, held against edid-decode.

use serde_json::Value;

use super::words::{each, fill, scan};

/// Each thing that we show and edid-decode's `output` does not bear out.
pub(super) fn unconfirmed(shown: &Value, output: &str) -> Vec<String> {
    let mut missing = Vec::new();
    for extension in each(&shown["extensions"]).filter(|block| block["intact"] == true) {
        let heading = fill("\nBlock {block}, ", extension);
        let (_, rest) = output.split_once(&heading).unwrap();
        let words: Vec<_> = rest
            .split("\nBlock ")
            .next()
            .unwrap()
            .split_whitespace()
            .collect();
        // A code that it does not know is in brackets.
        let text = words.join(" ").replace(')', ":");
        missing.extend(
            phrases(extension)
                .into_iter()
                .filter(|one| !text.contains(one)),
        );
        let timings = each(&extension["detailed_timings"])
            .map(|timing| (fill("{h_active}x{v_active}", timing), timing, 0.002));
        let modes =
            each(&extension["modes"]).map(|mode| (fill("{width}x{height}", mode), mode, 0.95));
        for (size, mode, tolerance) in timings.chain(modes) {
            let (size, ours) = (size + scan(mode), mode["refresh_hz"].as_f64().unwrap());
            let is_close = |hz: f64| (hz - ours).abs() <= tolerance;
            if !(words.windows(2))
                .any(|pair| pair[0] == size && pair[1].parse().is_ok_and(is_close))
            {
                missing.push(format!("{size} at {ours} Hz"));
            }
        }
    }
    missing
}

fn phrases(extension: &Value) -> Vec<String> {
    let mut phrases = Vec::new();
    for timing in each(&extension["detailed_timings"]) {
        phrases.extend(
            [
                "Hfront {h_front_porch} Hsync {h_sync_width} Hback {h_back_porch} ",
                "Vfront {v_front_porch} Vsync {v_sync_width} Vback {v_back_porch} ",
            ]
            .map(|template| fill(template, timing)),
        );
    }
    let cta = &extension["cta"];
    if !cta.is_null() {
        phrases.extend(each(&cta["vics"]).map(|vic| format!("VIC {vic}:")));
        phrases.extend(each(&cta["audio"]).map(|audio| fill("Max channels: {channels}", audio)));
        phrases.extend(
            [
                "Source physical address: {hdmi_address}",
                ": {max_tmds_mhz} MHz",
                "VRRmin: {variable_refresh_hz/0} Hz",
                "VRRmax: {variable_refresh_hz/1} Hz",
            ]
            .map(|template| fill(template, cta)),
        );
    }
    phrases.retain(|phrase| !phrase.contains('\0'));
    phrases
}
