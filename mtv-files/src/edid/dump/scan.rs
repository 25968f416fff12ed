//! Finding dumps of an exact layout among other text. The EDID header shows where one starts and how it is laid out.

use ddc_edid::edid::BLOCK_LEN;

use super::found::{Found, MOST_EDIDS, Problem, header_likeness};
use super::plain::{self, Labels};
use super::table::Layout;
use super::text::{Line, Reading};

/// At one byte a line.
const HEADER_LINES: usize = 8;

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

pub(super) fn find(lines: &[Line<'_>]) -> Vec<Found> {
    // Of two forms that fit equally well, the earlier is taken.
    let forms: Vec<_> = (Layout::all_with_offsets().map(Form::Table))
        .chain([Labels::None, Labels::Skipped].map(Form::Plain))
        .chain(Layout::all_without_offsets().map(Form::Table))
        .collect();
    let (mut found, mut rest) = (Vec::new(), lines);
    while let [first, ..] = rest
        && found.len() < MOST_EDIDS
    {
        let Some(form) = best_form(&forms, rest) else {
            rest = &rest[1..];
            continue;
        };
        let Reading {
            bytes,
            lines_used,
            problem,
        } = form.read(rest, usize::MAX);
        let (used, after) = rest.split_at(lines_used.max(1));
        let lines = first.number..=used[used.len() - 1].number;
        let problem = problem.map(match form {
            // Between blocks it may be a heading.
            Form::Table(layout) if layout.has_offsets && !bytes.len().is_multiple_of(BLOCK_LEN) => {
                Problem::Broken
            }
            _ => Problem::Unreadable,
        });
        found.push(Found {
            lines,
            bytes,
            problem,
        });
        rest = after;
    }
    found
}

fn best_form(forms: &[Form], lines: &[Line<'_>]) -> Option<Form> {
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
    scored
        .rev()
        .max_by_key(|(score, _)| *score)
        .map(|(_, form)| *form)
}
