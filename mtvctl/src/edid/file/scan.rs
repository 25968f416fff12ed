//! Finding dumps among other text. The EDID header shows where one starts and how it is laid out.

use super::plain::{self, Labels};
use super::table::Layout;
use super::{Found, header_likeness};

/// More than any computer has displays. It bounds the work that a strange file can cause.
pub(super) const MOST_EDIDS: usize = 32;

/// At one byte a line.
const HEADER_LINES: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) number: usize,
    pub(super) text: &'a str,
    may_hold_ff: bool,
}

/// What one way of reading made of some lines.
#[derive(Default)]
pub(super) struct Reading {
    pub(super) bytes: Vec<u8>,
    pub(super) lines_used: usize,
    pub(super) problem: Option<String>,
}

#[derive(Clone, Copy)]
enum Form {
    Plain(Labels),
    Table(Layout),
}

impl Form {
    /// Stops at the end of the line that brings it to `enough` bytes.
    fn read(self, lines: &[Line<'_>], enough: usize) -> Reading {
        match self {
            Self::Plain(labels) => plain::read(lines, labels, enough),
            Self::Table(layout) => layout.read(lines, enough),
        }
    }
}

pub(super) fn find(text: &str) -> Vec<Found> {
    let lines = useful_lines(text);
    // Of two forms that fit equally well, the earlier is taken.
    let forms: Vec<_> = (Layout::all_with_offsets().map(Form::Table))
        .chain([Labels::None, Labels::Skipped].map(Form::Plain))
        .chain(Layout::all_without_offsets().map(Form::Table))
        .collect();
    let (mut found, mut rest) = (Vec::new(), &lines[..]);
    while let [first, ..] = rest
        && found.len() < MOST_EDIDS
    {
        let reading = best_reading(&forms, rest).unwrap_or_default();
        rest = &rest[reading.lines_used.max(1)..];
        if !reading.bytes.is_empty() {
            found.push(Found {
                line: first.number,
                bytes: reading.bytes,
                problem: reading.problem,
            });
        }
    }
    found
}

fn best_reading(forms: &[Form], lines: &[Line<'_>]) -> Option<Reading> {
    const VERSION_BYTE: usize = 18;
    // Trying every form costs far more than these two tests, which most other text fails.
    if !lines.iter().take(HEADER_LINES).any(|line| line.may_hold_ff) {
        return None;
    }
    let row = lines.first()?.text.split_once(char::is_whitespace);
    let scored = forms.iter().filter_map(|form| {
        if let Form::Table(layout) = form
            && !layout.can_start_with(row?.0)
        {
            return None;
        }
        let likeness = header_likeness(&form.read(lines, 8).bytes)?;
        // The header reads the same backwards, so it cannot show the order of 8-byte words.
        let has_version = form.read(lines, VERSION_BYTE + 1).bytes.get(VERSION_BYTE) == Some(&1);
        Some(((likeness, has_version), form))
    });
    let (_, form) = scored.rev().max_by_key(|(score, _)| *score)?;
    Some(form.read(lines, usize::MAX))
}

/// Drops blank lines, comments, and edid-decode's description, which quotes parts of the EDID.
fn useful_lines(text: &str) -> Vec<Line<'_>> {
    let mut in_description = false;
    let lines = text.lines().zip(1..).map(|(text, number)| Line {
        number,
        text: text.trim(),
        may_hold_ff: may_hold_ff(text.as_bytes()),
    });
    let useful = lines.filter(|line| {
        let text = line.text.as_bytes();
        let is =
            |part: Option<&[u8]>, mark| part.is_some_and(|part| part.eq_ignore_ascii_case(mark));
        if is(text.get(..13), b"block 0, base") {
            in_description = true;
        } else if is(text.get(text.len().saturating_sub(6)..), b"(hex):") {
            in_description = false;
        }
        !(in_description || matches!(text, [] | [b'#', ..] | [b'/', b'/', ..]))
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
