//! The lines of a dump, and words from them in messages.

use crate::{Error, printable};

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// Counted from 1.
    pub(super) number: usize,
    pub(super) text: &'a str,
    pub(super) may_hold_ff: bool,
}

/// What one way of reading made of some lines.
#[derive(Default)]
pub(super) struct Reading {
    pub(super) bytes: Vec<u8>,
    pub(super) lines_used: usize,
    pub(super) problem: Option<Error>,
}

/// The lines that are not blank.
pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    let lines = text.lines().zip(1..).map(|(text, number)| Line {
        number,
        text: text.trim(),
        may_hold_ff: may_hold_ff(text.as_bytes()),
    });
    lines.filter(|line| !line.text.is_empty()).collect()
}

/// Drops comments too, and edid-decode's description, which quotes parts of the EDID.
pub(super) fn useful_lines(text: &str) -> Vec<Line<'_>> {
    let mut in_description = false;
    let useful = lines(text).into_iter().filter(|line| {
        let text = line.text.as_bytes();
        let is =
            |part: Option<&[u8]>, mark| part.is_some_and(|part| part.eq_ignore_ascii_case(mark));
        if is(text.get(..13), b"block 0, base") {
            in_description = true;
        } else if is(text.get(text.len().saturating_sub(6)..), b"(hex):") {
            in_description = false;
        }
        !(in_description || matches!(text, [b'#', ..] | [b'/', b'/', ..]))
    });
    useful.collect()
}

/// Even a damaged header has a byte of FF, which shows in hex, octal and binary, or a whole decimal
/// word of 255, 65280 or 65535.
fn may_hold_ff(mut text: &[u8]) -> bool {
    loop {
        match text {
            [b'f' | b'F', b'f' | b'F', ..]
            | [b'7', b'7', ..]
            | [b'1', b'1', b'1', b'1', ..]
            | [b'2' | b'6', b'5', b'5' | b'2', ..] => return true,
            [_, rest @ ..] => text = rest,
            [] => return false,
        }
    }
}

/// A captured session has the colours of xxd or hexdump in it, and a serial log has NULs.
pub(super) fn without_terminal_codes(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let start = parts.next();
    let rest = parts.map(|part| {
        let code_end = part.trim_start_matches(|c| matches!(c, '0'..='?'));
        (code_end.strip_prefix(|c| matches!(c, '@'..='~'))).unwrap_or(part)
    });
    let kept = start.into_iter().chain(rest);
    kept.flat_map(|part| part.split('\0')).collect()
}

/// The start of a word from the file, safe to print.
pub(super) fn excerpt(word: &str) -> String {
    let start: String = word.chars().take(40).collect();
    printable::bytes(start.as_bytes())
}

pub(super) fn quoted(word: &str) -> String {
    format!("'{}'", excerpt(word))
}

/// Whether `bytes` are the column numbers over a table.
pub(super) fn is_ruler(bytes: &[u8]) -> bool {
    matches!(bytes.len(), 8 | 10 | 16 | 32) && bytes.iter().copied().eq(0..bytes.len() as u8)
}
