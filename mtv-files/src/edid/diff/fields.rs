//! Comparing the JSON of two blocks.

use std::collections::BTreeSet;

use serde_json::Value;

use super::Difference;

/// A timing with another of these is another mode, so its other keys are not compared one by one.
/// The same goes for an extension of another kind.
const IDENTITY: [&str; 4] = ["h_active", "v_active", "interlaced", "tag"];

pub(super) fn compare(block: usize, old: &Value, new: &Value) -> Vec<Difference> {
    let path = block
        .checked_sub(1)
        .map(|index| format!("extensions[{index}]"));
    let mut found = Vec::new();
    compare_at(&path.unwrap_or_default(), old, new, &mut found);
    found
}

/// Whether two fields are the same, or one is a part of the other.
pub(super) fn overlap(one: &str, other: &str) -> bool {
    let is_in = |part: &str, whole| {
        part.strip_prefix(whole)
            .is_some_and(|rest| rest.starts_with(['.', '[']))
    };
    one == other || is_in(one, other) || is_in(other, one)
}

fn compare_at(path: &str, old: &Value, new: &Value, found: &mut Vec<Difference>) {
    match (old, new) {
        _ if old == new => {}
        (Value::Object(a), Value::Object(b))
            if IDENTITY.iter().all(|&key| old[key] == new[key]) =>
        {
            for key in a.keys().chain(b.keys()).collect::<BTreeSet<_>>() {
                let path = format!("{path}.{key}");
                compare_at(path.trim_start_matches('.'), &old[key], &new[key], found);
            }
        }
        (Value::Array(a), Value::Array(b)) if a.iter().chain(b).all(is_mode) => {
            let lists = [unshared_modes(a, b), unshared_modes(b, a)];
            found.extend((lists[0] != lists[1]).then(|| Difference::of(path, lists)));
        }
        (Value::Array(a), Value::Array(b)) if a.iter().chain(b).all(Value::is_object) => {
            for index in 0..a.len().max(b.len()) {
                compare_at(&format!("{path}[{index}]"), &old[index], &new[index], found);
            }
        }
        _ => found.push(Difference::of(path, [old, new].map(words))),
    }
}

fn is_mode(value: &Value) -> bool {
    value.get("width").is_some()
}

/// The modes that `others` lacks, and how many more there are.
fn unshared_modes(modes: &[Value], others: &[Value]) -> String {
    let (shared, own): (Vec<_>, Vec<_>) = modes
        .iter()
        .cloned()
        .partition(|mode| others.contains(mode));
    match (own.is_empty(), shared.len()) {
        (_, 0) => words(&own.into()),
        (true, count) => format!("{count} in common"),
        (false, count) => format!("{} and {count} in common", words(&own.into())),
    }
}

fn words(value: &Value) -> String {
    let scan = if value["interlaced"] == true { "i" } else { "" };
    let thousands = |key: &str| value[key].as_f64().unwrap_or_default() / 1e3;
    match value {
        Value::Null => "none".to_owned(),
        // Text from the EDID is escaped already.
        Value::String(text) => format!("\"{text}\""),
        Value::Number(number) => match number.as_f64() {
            Some(fraction) if number.is_f64() => ((fraction * 1e4).round() / 1e4).to_string(),
            _ => number.to_string(),
        },
        Value::Bool(flag) => flag.to_string(),
        Value::Array(items) if items.is_empty() => "none".to_owned(),
        Value::Array(items) => Vec::from_iter(items.iter().map(words)).join(", "),
        Value::Object(_) if is_mode(value) => {
            let blanking = if value["reduced_blanking"] == true {
                " RB"
            } else {
                ""
            };
            format!(
                "{}x{}{scan}@{}{blanking}",
                value["width"],
                value["height"],
                words(&value["refresh_hz"])
            )
        }
        Value::Object(keys) if keys.contains_key("h_active") => format!(
            "{}x{}{scan} at {:.2} Hz, {:.2} kHz, {:.2} MHz{}",
            value["h_active"],
            value["v_active"],
            thousands("refresh_hz") * 1e3,
            thousands("line_rate_hz"),
            thousands("pixel_clock_khz"),
            if value["preferred"] == true {
                ", preferred"
            } else {
                ""
            }
        ),
        Value::Object(keys) if keys.contains_key("data_blocks") => words(&value["kind"]),
        Value::Object(keys) => {
            let given = keys.iter().filter(|(_, value)| !value.is_null());
            let parts = Vec::from_iter(given.map(|(key, value)| format!("{key} {}", words(value))));
            format!("{{{}}}", parts.join("; "))
        }
    }
}
