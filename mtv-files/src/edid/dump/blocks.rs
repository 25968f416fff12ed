//! Gathering an EDID's blocks from rows of hex, in a layout that is not known.
//!
//! The row with the header shows where the bytes stand in a row, and the base block how many blocks
//! follow. Other lines may come between blocks, and within one if its checksum is right.

use ddc_edid::edid::{BLOCK_LEN, HEADER};

use super::found::{
    Found, MOST_EDIDS, Problem, damage_at, declared_length, header_likeness, is_intact,
};
use super::rows::{self, Row};
use super::text::{Line, is_ruler, quoted};
use crate::Error;

/// A shorter run is a time or an address, unless it just finishes a block.
const SHORTEST_ROW: usize = 8;

/// An offset, or a few flags, may come before the header in its row.
const LONGEST_LEAD: usize = 4;

/// After more lines than this, hex is part of the EDID only if its checksum says so.
const LONGEST_HEADING: usize = 8;

/// The rows of each line, with the line's place among those that are not blank.
type Rows<'a> = [(usize, Row<'a>)];

pub(super) fn find(lines: &[Line<'_>]) -> Vec<Found> {
    let repeats = lines.iter().filter(|line| line.text == "*");
    let repeats = Vec::from_iter(repeats.map(|line| line.number));
    // An INF file's comments may hold an older EDID.
    let lines = lines.iter().filter(|line| !line.text.starts_with(';'));
    let placed = |(place, line)| rows::of(line).into_iter().map(move |row| (place, row));
    let rows: Vec<_> = lines.enumerate().flat_map(placed).collect();
    let dumps = rows.chunk_by(|_, (_, next)| header_place(next).is_none());
    let found = dumps.filter_map(gather).take(MOST_EDIDS);
    found
        .map(|found| with_repeat_refused(found, &repeats))
        .collect()
}

/// Rows that were joined across a `*` lack those that it stands for, even if a checksum fits by luck.
fn with_repeat_refused(mut found: Found, repeats: &[usize]) -> Found {
    let later = &repeats[repeats.partition_point(|line| line < found.lines.start())..];
    let repeat = later.first().filter(|line| found.lines.contains(line));
    let why = "'*' hides repeated lines; dump it again with -v (or xxd without -a)";
    found.problem =
        (found.problem).or(repeat.map(|&line| Problem::Unreadable(damage_at(line, why))));
    found
}

fn header_place(row: &Row<'_>) -> Option<usize> {
    let starts = || (0..=LONGEST_LEAD).filter_map(|at| Some((at, row.bytes.get(at..)?)));
    let exact = starts().find(|(_, bytes)| bytes.starts_with(&HEADER));
    // A damaged header passes for one only with the version, 1, in its place.
    let damaged = || {
        starts().find(|(_, bytes)| header_likeness(bytes).is_some() && bytes.get(18) == Some(&1))
    };
    exact.or_else(damaged).map(|(at, _)| at)
}

/// Where the bytes stand in a row like the first.
struct Shape {
    is_labelled: bool,
    lead: usize,
    /// Known if a text column follows, which may start with what looks like hex.
    length: Option<usize>,
}

impl Shape {
    fn data<'r>(&self, row: &'r Row<'_>) -> &'r [u8] {
        if row.is_labelled != self.is_labelled {
            return &row.bytes;
        }
        let end = self
            .length
            .map_or(row.bytes.len(), |length| length.min(row.bytes.len()));
        row.bytes.get(self.lead..end).unwrap_or_default()
    }
}

/// Reads the dump that starts with the first of `rows`, if that has a header.
fn gather<'a>(mut rows: &'a Rows<'a>) -> Option<Found> {
    let (mut place, first) = rows.first().map(|(place, row)| (*place, row))?;
    let after_first = first
        .tail
        .trim_start_matches(|c: char| c != '.' && !c.is_alphanumeric());
    let has_text_column = after_first.starts_with("....") && !first.tail.starts_with('.');
    let shape = Shape {
        is_labelled: first.is_labelled,
        lead: header_place(first)?,
        length: has_text_column.then_some(first.bytes.len()),
    };
    let mut found = Found {
        lines: first.line..=first.line,
        bytes: Vec::new(),
        problem: None,
    };
    while found.problem.is_none() && found.bytes.len() < declared_length(&found.bytes) {
        let taken = BlockRows::take(&mut rows, &shape);
        let (Some(&(start, ..)), Some(&(end, last, _))) = (taken.rows.first(), taken.rows.last())
        else {
            break;
        };
        let is_stray = start > place + LONGEST_HEADING || taken.bytes.len() < 2 * SHORTEST_ROW;
        if is_stray && !found.bytes.is_empty() && !taken.is_intact() {
            break;
        }
        (place, found.lines) = (end, first.line..=last.line);
        found.problem = taken.fault().map(Problem::Unreadable);
        found.bytes.extend(taken.bytes);
    }
    Some(found)
}

/// Rows up to the first that ends where a block does.
struct BlockRows<'r> {
    /// Each with its place, and how many bytes it gave.
    rows: Vec<(usize, &'r Row<'r>, usize)>,
    bytes: Vec<u8>,
    /// The line right after them, if it has a few bytes but too few for a row.
    short_line: Option<usize>,
}

impl<'r> BlockRows<'r> {
    fn take(rows: &mut &'r Rows<'r>, shape: &Shape) -> Self {
        let mut taken = Self {
            rows: Vec::new(),
            bytes: Vec::new(),
            short_line: None,
        };
        while let Some((place, row)) = rows.split_off_first() {
            let data = shape.data(row);
            let finishes =
                !data.is_empty() && (taken.bytes.len() + data.len()).is_multiple_of(BLOCK_LEN);
            if is_ruler(&row.bytes) && taken.bytes.is_empty()
                || data.len() < SHORTEST_ROW && !finishes
            {
                if taken.rows.last().is_some_and(|last| last.0 + 1 == *place) {
                    taken.short_line = Some(row.line);
                }
                continue;
            }
            taken.short_line = None;
            taken.rows.push((*place, row, data.len()));
            taken.bytes.extend(data);
            if finishes {
                break;
            }
        }
        taken
    }

    fn is_intact(&self) -> bool {
        self.bytes.chunks(BLOCK_LEN).all(is_intact)
    }

    /// Whole blocks in unbroken rows are taken even with a wrong checksum, since that is how a kernel
    /// logs a damaged EDID.
    fn fault(&self) -> Option<Error> {
        if let Some((line, word)) =
            (self.rows.iter()).find_map(|(_, row, _)| Some((row.line, row.mistyped_word?)))
        {
            return Some(damage_at(
                line,
                format_args!("{} is not pairs of hex digits", quoted(word)),
            ));
        }
        let gap = self.rows.windows(2).find(|pair| pair[1].0 > pair[0].0 + 1);
        let widest = self.rows.iter().map(|&(.., length)| length).max()?;
        let last = self.short_line.unwrap_or(self.rows.last()?.1.line);
        // A label may leave less room in the first row, but then no word follows its bytes.
        let may_be_short = |index: usize, row: &Row<'_>| {
            index == 0 && row.tail.trim_matches([' ', ',', '\\']).is_empty()
        };
        let odd = (self.rows.iter().enumerate()).find(|&(index, &(_, row, length))| {
            row.is_interrupted || length < widest && !may_be_short(index, row)
        });
        let is_unbroken = gap.is_none() && !matches!(odd, Some((0, _)));
        if self.is_intact() || is_unbroken && self.bytes.len().is_multiple_of(BLOCK_LEN) {
            return None;
        }
        let likely_lines = [
            odd.map(|(_, (_, row, _))| row.line),
            gap.map(|pair| pair[0].1.line + 1),
        ];
        let line = likely_lines.into_iter().flatten().fold(last, usize::min);
        let why = format!(
            "the EDID's bytes break off here, short of a whole block of {BLOCK_LEN}; look for a \
             mistyped digit, or a missing line"
        );
        Some(damage_at(line, why))
    }
}
