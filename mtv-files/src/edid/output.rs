//! An EDID in the form that the file's name asks for.

use std::path::Path;

/// What the file at `path` should hold: hex if its name ends in `.hex` or `.txt`, a C array for `.c`
/// or `.h`, and otherwise binary.
#[must_use]
pub fn contents_for(path: &Path, edid: &[u8]) -> Vec<u8> {
    let rows = |length, start, word: fn(&u8) -> String| -> String {
        let rows = edid.chunks(length).map(|row| {
            let words: Vec<_> = row.iter().map(word).collect();
            format!("{start}{}\n", words.join(" "))
        });
        rows.collect()
    };
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    match extension.to_str() {
        Some("hex" | "txt") => rows(16, "", |byte| format!("{byte:02x}")).into_bytes(),
        Some("c" | "h") => {
            let rows = rows(8, "    ", |byte| format!("{byte:#04x},"));
            format!("const unsigned char edid[{}] = {{\n{rows}}};\n", edid.len()).into_bytes()
        }
        _ => edid.to_vec(),
    }
}
