//! Values from our JSON, in edid-decode's words.

use serde_json::Value;

pub(super) fn each(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

pub(super) fn scan(mode: &Value) -> &'static str {
    if mode["interlaced"] == true { "i" } else { "" }
}

/// A null becomes a NUL, which no shown text can hold.
pub(super) fn plain(value: &Value) -> String {
    match value {
        Value::Null => "\0".to_owned(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// Replaces each `{path}` with that part of `from`.
pub(super) fn fill(template: &str, from: &Value) -> String {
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
pub(super) fn theirs(ours: &Value) -> String {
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
        other => return other[..1].to_uppercase() + &other[1..].replace('-', " "),
    }
    .to_owned()
}
