//! EDIDs, their text files and their specs.

mod dumps;
pub mod edit;

use ddc_edid::Edid;
use ddc_edid::edid::{BLOCK_LEN, MAX_LEN};
use mtvctl::read::{self, EdidReport as Report};
use serde_json::Value;

use crate::{assert_printable, plain_text, saved_on_windows, shown, sum};

const HEADER: [u8; 8] = [0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0];

pub fn check_view(data: &[u8]) {
    let Ok(edid) = Edid::new(data) else {
        assert!(data.len() < BLOCK_LEN || !data.starts_with(&HEADER));
        return;
    };
    let declared = edid.declared_blocks();
    let blocks: Vec<_> = data.chunks_exact(BLOCK_LEN).take(declared).collect();
    let damage = edid.warnings().find(|warning| warning.is_damage());
    assert_eq!(edid.check().err(), damage);
    if damage.is_none() {
        assert!(data.starts_with(&HEADER) && blocks.len() == declared);
        assert!(blocks.iter().all(|block| sum(block) == 0));
    }
    for extension in edid.extensions() {
        let data_blocks = extension.data_blocks().map(|data| 1 + data.payload.len());
        let used = data_blocks.sum::<usize>() + 18 * extension.detailed_timings().count();
        assert!(4 + used < BLOCK_LEN, "a block holds more than fits in it");
    }

    let report = Report::new(edid);
    let text = report.to_string() + &report.warnings().concat();
    assert_printable(&text);
    assert!(text.is_ascii() && !text.contains("NaN") && !text.contains("inf "));
    let json = serde_json::to_value(&report).unwrap();
    let listed = json["extensions"].as_array().unwrap().iter();
    let listed = listed.map(|block| hex::decode(block["data"].as_str().unwrap()).unwrap());
    assert_eq!(listed.collect::<Vec<_>>(), blocks[1..]);
}

pub fn check_text(data: &[u8]) {
    let read = |bytes: &[u8], pick| shown(read::edid(bytes, pick));
    let outcome = read(data, None);
    if let Ok(bytes) = &outcome {
        // Only a `*` makes bytes that the file does not spell out.
        assert!(bytes.len() <= data.len() + MAX_LEN);
        let right = bytes.iter().zip(HEADER).filter(|(a, b)| **a == *b).count();
        assert!(right >= 6);
        // The first may be a shorter copy.
        assert!(bytes.starts_with(&read(data, Some("1")).unwrap_or_default()));
    }
    if let Some(text) = plain_text(data) {
        assert_eq!(read(&saved_on_windows(text), None), outcome);
    } else {
        let mut edid = [&HEADER, data].concat();
        edid.resize(edid.len().next_multiple_of(BLOCK_LEN).min(512), 0);
        let dump = dumps::FORMS[data.len() % dumps::FORMS.len()](&edid);
        match read(dump.as_bytes(), None) {
            Err(message) if message.contains("several displays") => {
                assert!(edid.starts_with(&read(dump.as_bytes(), Some("1")).unwrap_or_default()));
            }
            outcome => assert_eq!(outcome, Ok(edid), "{dump}"),
        }
    }
}

pub fn check_spec(data: &[u8]) {
    let (Ok(bytes), Some(text)) = (shown(read::edid_spec(data)), plain_text(data)) else {
        return;
    };
    let edid = Edid::new(&bytes).unwrap();
    assert_eq!(edid.warnings().next(), None);
    let asked: Value = toml::from_str(text).unwrap();
    let built = serde_json::to_value(Report::new(edid)).unwrap();
    for key in ["product_code", "year", "week", "model_year", "screen_cm"] {
        assert!(asked[key].is_null() || asked[key] == built[key], "{key}");
    }
    let name = edid.name().and_then(|name| name.as_str());
    assert_eq!(name, asked["name"].as_str().map(str::trim_end));
    let count = |all: &Value, key| all[key].as_array().map_or(0, Vec::len);
    assert_eq!(count(&asked, "extensions"), count(&built, "extensions"));
    // A modeline among the modes is one more.
    assert!(count(&asked, "detailed_timings") <= count(&built, "detailed_timings"));
    let timings = asked["detailed_timings"].as_array().into_iter().flatten();
    for (index, timing) in timings.enumerate() {
        // A modeline has no keys to compare, and a slow timing is doubled.
        if timing["pixel_clock_khz"]
            .as_u64()
            .is_none_or(|khz| khz < 10_000)
        {
            continue;
        }
        // The clock is rounded to the EDID's steps.
        let exact = timing.as_object().into_iter().flatten();
        for (key, value) in exact.filter(|(key, _)| *key != "pixel_clock_khz") {
            // A word may be in any letter case.
            let [value, built] =
                [value, &built["detailed_timings"][index][key]].map(Value::to_string);
            assert!(value.eq_ignore_ascii_case(&built), "{key}: {value} {built}");
        }
    }
}
