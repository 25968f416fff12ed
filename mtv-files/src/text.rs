//! Text as editors and shells really save it.

use crate::{Error, ErrorKind, Result};

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Every line ends in `\n`
/// afterwards, and a final Ctrl-Z is gone.
///
/// # Errors
/// Anything else is an error, since guessing a code page would put wrong characters on a screen.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let (text, is_whole) = match wide_characters(bytes) {
        Some(wide) => (
            wide.iter().map_while(|&c| c).collect(),
            !wide.contains(&None),
        ),
        None => {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            (valid.to_owned(), valid.len() == bytes.len())
        }
    };
    let readable = tidy(&text);
    if !is_whole {
        let line = line_at(&readable, readable.len());
        let message =
            format!("line {line} is neither UTF-8 nor UTF-16 text; save the file as UTF-8");
        return Err(Error::new(ErrorKind::Encoding, message).about_line(line));
    }
    Ok(readable)
}

/// Like [`decode`], with U+FFFD for what cannot be decoded. It suits formats whose data is
/// ASCII, where only a comment can be in a legacy code page.
#[must_use]
pub fn decode_lossy(bytes: &[u8]) -> String {
    let or_replacement = |character: Option<char>| character.unwrap_or(char::REPLACEMENT_CHARACTER);
    tidy(&match wide_characters(bytes) {
        Some(wide) => wide.into_iter().map(or_replacement).collect(),
        None => String::from_utf8_lossy(bytes),
    })
}

/// The number, from 1, of the line that holds byte `offset` of `text`.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    let before = text.bytes().take(offset);
    before.filter(|&byte| byte == b'\n').count() + 1
}

fn tidy(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    // CR CR LF is what a CRLF file becomes after a second text-mode copy.
    let text = text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n");
    match text.trim_end().strip_suffix('\x1a') {
        Some(before) => before.trim_end_matches('\x1a').to_owned(),
        None => text,
    }
}

/// If the text is UTF-16 or UTF-32: each character, or `None` for a sequence that is not one.
fn wide_characters(bytes: &[u8]) -> Option<Vec<Option<char>>> {
    // Without a mark, wide text shows by the zero bytes of its first characters, which are ASCII.
    Some(match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        _ => return None,
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Vec<Option<char>> {
    let (units, rest) = bytes.as_chunks();
    let decoded = char::decode_utf16(units.iter().map(|&pair| unit(pair))).map(Result::ok);
    decoded.chain(rest.first().map(|_| None)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Vec<Option<char>> {
    let (units, rest) = bytes.as_chunks();
    let decoded = units.iter().map(|&quad| char::from_u32(unit(quad)));
    decoded.chain(rest.first().map(|_| None)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "a = \"é\"\n\nb = 2\n";

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        for mark in ["", "\u{feff}"] {
            for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
                for tail in ["", "\x1a", "\x1a\x1a\r\n"] {
                    let text = format!("{mark}{}{tail}", CLEAN.replace('\n', line_end));
                    let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
                    let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
                    for bytes in [text.clone().into_bytes(), little, big] {
                        assert_eq!(decode(&bytes).unwrap(), CLEAN, "{bytes:x?}");
                    }
                }
            }
        }
    }

    #[test]
    fn utf32_is_read_by_its_mark() {
        assert_eq!(decode(b"\xff\xfe\0\0a\0\0\0").unwrap(), "a");
        assert_eq!(decode(b"\0\0\xfe\xff\0\0\0a").unwrap(), "a");
    }

    #[test]
    fn a_legacy_code_page_is_named_with_its_line() {
        let latin1 = b"a\r\nb\r\ncaf\xe9\r\n";
        let error = decode(latin1).unwrap_err().to_string();
        assert!(error.starts_with("line 3 "), "{error}");
        assert_eq!(decode_lossy(latin1), "a\nb\ncaf\u{fffd}\n");
    }

    #[test]
    fn utf16_cut_in_mid_character_is_refused() {
        assert!(decode(b"\xff\xfea\0b").is_err());
    }
}
