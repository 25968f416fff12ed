//! Telling what a file is. Any bytes at all are valid raw binary, so that is the last resort.

use std::path::Path;

use super::Format;
use crate::ErrorKind::{Damaged, WrongFormat};
use crate::{Error, Result};

const IF_BINARY: &str = "if it really is raw firmware, add --format binary";

/// The digits of the shortest record of either format.
const SHORTEST_RECORD: usize = 8;

const CONTAINERS: [(&[u8], &str); 5] = [
    (b"\x7fELF", "an ELF file"),
    (b"\x1f\x8b\x08", "a gzip archive"),
    (b"PK\x03\x04", "a zip archive"),
    (b"Rar!\x1a", "a RAR archive"),
    (b"7z\xbc\xaf", "a 7-Zip archive"),
];

/// The format of `bytes`, which decode as `text`.
pub(super) fn format(bytes: &[u8], text: &str, name: &Path) -> Result<Format> {
    let container = CONTAINERS.iter().find(|(mark, _)| bytes.starts_with(mark));
    if let Some((_, kind)) = container {
        bail!(
            WrongFormat,
            "this is {kind}; extract the firmware from it, or {IF_BINARY}"
        );
    }
    if is_omf(bytes) {
        bail!(
            WrongFormat,
            "this is an OMF-51 object file; have the linker write Intel HEX, or {IF_BINARY}"
        );
    }
    let record = first_record(text);
    // A file of records may be padded at its end.
    let is_text = is_text(if record.is_some() { trim(text) } else { text });
    match record {
        Some((_, format)) if is_text => return Ok(format),
        Some((line, format)) => {
            let why = format!(
                "line {line} looks like {format}, but the file is damaged or not text; {IF_BINARY}"
            );
            return Err(Error::new(Damaged, why).about_line(line));
        }
        None => {}
    }
    // Wide text that lost or gained a byte no longer decodes, but its records still show.
    let narrowed: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != 0).collect();
    let narrowed = String::from_utf8_lossy(&narrowed);
    let hidden = first_record(&narrowed).map(|(_, format)| format);
    if let Some(format) = hidden.or(Format::promised_by(name)) {
        let why = format!("the file should hold {format}, but has no readable record; {IF_BINARY}");
        return Err(Error::new(Damaged, why).at_line(1));
    }
    let readable = trim(text.trim_end_matches(char::REPLACEMENT_CHARACTER));
    let only_a_byte_order_mark =
        readable.is_empty() && matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    if bytes.starts_with("\u{feff}".as_bytes())
        || only_a_byte_order_mark
        || [readable, &narrowed].into_iter().any(is_cut_record)
        || is_text && (text.contains('\n') || is_headless_record(text))
    {
        let why = format!("this is text, but neither Intel HEX nor S-records; {IF_BINARY}");
        return Err(Error::new(WrongFormat, why).at_line(1));
    }
    Ok(Format::Binary)
}

/// A line without the spaces, padding and byte-order marks that tools leave around it.
pub(super) fn trim(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\x1a' | '\u{feff}'))
}

/// A record whose first character is damaged is not a comment: `;` is one bit from `:`.
pub(super) fn is_comment(line: &str) -> bool {
    let body = [";", "#", "//"].iter().find_map(|m| line.strip_prefix(m));
    body.is_some_and(|body| leading_digits(body) < SHORTEST_RECORD)
}

/// The number and format of the first line that starts as a record does.
fn first_record(text: &str) -> Option<(usize, Format)> {
    let format = |line| {
        let mut characters = trim(line).chars();
        let format = match characters.next()? {
            ':' => Format::Hex,
            'S' | 's' => Format::Srec,
            _ => return None,
        };
        (leading_digits(characters.as_str()) >= SHORTEST_RECORD).then_some(format)
    };
    (1..)
        .zip(text.lines())
        .find_map(|(number, line)| Some((number, format(line)?)))
}

fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_hexdigit).count()
}

/// Allows for some damage, and for comments in other alphabets.
fn is_text(text: &str) -> bool {
    let is_plain = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    text.bytes().filter(is_plain).count() * 4 >= text.chars().count() * 3
}

/// What is left of a file that was cut within its first few characters.
fn is_cut_record(text: &str) -> bool {
    let digits = text.strip_prefix([':', 'S', 's']);
    digits.is_some_and(|digits| leading_digits(digits) == digits.len())
}

/// A record that lost its first character. One repeated character is only a fill pattern.
fn is_headless_record(text: &str) -> bool {
    leading_digits(text) >= SHORTEST_RECORD && text.chars().any(|c| !text.starts_with(c))
}

/// Keil's linker writes these beside the HEX file. They start with the same byte as most firmware,
/// and are a chain of records: a type, a 16-bit length, and bytes that bring the sum to zero.
fn is_omf(mut bytes: &[u8]) -> bool {
    let mut last_type = None;
    while let [kind, low, high, ..] = *bytes {
        let length = 3 + usize::from(u16::from_le_bytes([low, high]));
        let sum = |record: &[u8]| record.iter().fold(0, |sum: u8, &b| sum.wrapping_add(b));
        match bytes.split_at_checked(length) {
            Some((record, rest)) if length > 3 && sum(record) == 0 => bytes = rest,
            _ => return false,
        }
        last_type = Some(kind);
    }
    const MODULE_END: u8 = 0x04;
    bytes.is_empty() && last_type == Some(MODULE_END)
}
