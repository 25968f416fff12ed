//! Text from files, file names and devices, in a form that cannot act on a terminal.

use std::path::Path;

/// `text` with its control characters escaped as in Rust, such as `\n` and `\u{1b}`.
#[must_use]
pub fn line(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character.is_control() {
            true => shown.extend(character.escape_debug()),
            false => shown.push(character),
        }
    }
    shown
}

/// The same as [`line()`], but the line breaks stay.
#[must_use]
pub fn lines(text: &str) -> String {
    Vec::from_iter(text.split('\n').map(line)).join("\n")
}

/// A file's name, on one line.
#[must_use]
pub fn path(path: &Path) -> String {
    line(&path.to_string_lossy())
}

/// The same as [`lines`], cut to its first and last 500 characters. An error may quote a word of
/// any length from a file.
#[must_use]
pub fn message(text: &str) -> String {
    const KEPT_AT_EACH_END: usize = 500;
    let mut shown = Vec::from_iter(lines(text).chars());
    if shown.len() > 2 * KEPT_AT_EACH_END {
        shown.splice(KEPT_AT_EACH_END..shown.len() - KEPT_AT_EACH_END, ['…']);
    }
    shown.into_iter().collect()
}

/// Bytes from a device. All but printable ASCII is `\xNN`.
#[must_use]
pub fn bytes(bytes: &[u8]) -> String {
    let escaped = bytes.iter().map(|&byte| match byte {
        b'\\' => "\\\\".to_owned(),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\x{byte:02x}"),
    });
    escaped.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_codes_from_a_monitor_are_escaped() {
        assert_eq!(bytes(b"A\x1b[2J\x9b\\ 7\n"), r"A\x1b[2J\x9b\\ 7\x0a");
    }

    #[test]
    fn a_file_name_stays_on_one_line_and_a_message_keeps_its_lines() {
        assert_eq!(path(Path::new("é\n\u{9b}\x7f.bin")), r"é\n\u{9b}\u{7f}.bin");
        assert_eq!(message("a\n\tb\r"), "a\n\\tb\\r");
    }
}
