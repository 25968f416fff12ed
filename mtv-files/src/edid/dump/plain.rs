//! Hex with no offsets: by itself, or inside the output of xrandr, edid-decode or a log.

use ddc_edid::edid::BLOCK_LEN;

use super::found::damage_at;
use super::text::{Line, Reading, is_ruler, quoted};
use crate::Error;

/// Whether a line may start with something like `header:` or `(II) modeset(0):`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Labels {
    None,
    Skipped,
}

pub(super) fn read(lines: &[Line<'_>], labels: Labels, enough: usize) -> Reading {
    let mut reading = Reading::default();
    for line in lines {
        let between_blocks = reading.bytes.len().is_multiple_of(BLOCK_LEN);
        let shortest_row = (reading.bytes.len() / reading.lines_used.max(1)).clamp(8, 16);
        let after_label = match labels {
            Labels::None => None,
            Labels::Skipped => line.text.rsplit_once([':', '=']),
        };
        let text = after_label.map_or(line.text, |(_, rest)| rest);
        match row(text) {
            // After the last block, a line such as `Brightness: 50` is something else.
            Ok(bytes) if after_label.is_some() && between_blocks && bytes.len() < shortest_row => {
                break;
            }
            Ok(bytes) if (bytes.is_empty() || is_ruler(&bytes)) && between_blocks => break,
            Ok(bytes) => reading.bytes.extend(bytes),
            Err(word) => {
                if !between_blocks || is_mostly_hex(text) {
                    reading.problem = Some(not_hex(line.number, word, reading.bytes.len()));
                }
                break;
            }
        }
        reading.lines_used += 1;
        if reading.bytes.len() >= enough {
            break;
        }
    }
    reading
}

fn not_hex(line: usize, word: &str, bytes: usize) -> Error {
    let word = quoted(word);
    if word == "'*'" {
        let why = "'*' hides repeated lines, and there are no offsets to say how many; dump it \
                   again with -v";
        return damage_at(line, why);
    }
    let why = format!("{word} is not pairs of hex digits, after {bytes} bytes of the EDID");
    damage_at(line, why)
}

/// The bytes of a line, or its first word that is not hex.
fn row(text: &str) -> Result<Vec<u8>, &str> {
    if let Ok(bytes) = hex::decode(text) {
        return Ok(bytes);
    }
    let data = text.split(['#', '/']).next().unwrap_or(text);
    let words = data.split(|c: char| {
        c.is_whitespace() || matches!(c, ',' | ';' | ':' | '-' | '"' | '\'' | '\\' | '<' | '>')
    });
    let mut bytes = Vec::new();
    for word in words.filter(|word| !word.is_empty()) {
        let decoded = match word.as_bytes() {
            [b'0', b'x' | b'X', digits @ ..] | [b'x' | b'X', digits @ ..] => match *digits {
                [digit] => hex::decode([b'0', digit]),
                _ => hex::decode(digits),
            },
            digits => hex::decode(digits),
        };
        bytes.extend(decoded.map_err(|_| word)?);
    }
    Ok(bytes)
}

/// Tells a row with a typing mistake in it from the text that follows a dump.
fn is_mostly_hex(text: &str) -> bool {
    let digits = text.chars().filter(char::is_ascii_hexdigit).count();
    let others = text
        .chars()
        .filter(|c| c.is_alphabetic() && !matches!(c, 'x' | 'X'));
    digits >= 14 && others.filter(|c| !c.is_ascii_hexdigit()).count() <= 2
}
