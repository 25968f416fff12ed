//! Telling a dump whose serial number was blanked out before it was posted.

use ddc_edid::edid::BLOCK_LEN;

use super::found::{Found, Problem, damage_at};
use super::text::{Line, quoted};

/// What people write in place of a digit. Dots are left out, since a text column is full of them.
const MARKS: [char; 7] = ['x', 'X', '?', '*', '#', '_', '-'];

/// Gives a dump that cannot be read whole its true cause, if a line has bytes blanked out. A reader
/// may pass over such a word, and then notice only at the dump's end.
pub(super) fn explain(found: &mut Found, lines: &[Line<'_>]) {
    let last = match &found.problem {
        Some(Problem::Unreadable(error) | Problem::Broken(error)) => error.line().unwrap_or(0),
        None if found.bytes.len().is_multiple_of(BLOCK_LEN) => return,
        None => *found.lines.end(),
    };
    let lines = &lines[lines.partition_point(|line| line.number < *found.lines.start())..];
    let end = lines.partition_point(|line| line.number <= last);
    // A row that is blanked nearly whole is no row to the reader, so the dump seems to end before it.
    let mut suspects = lines
        .iter()
        .take(end + usize::from(last >= *found.lines.end()));
    if let Some((line, word)) =
        suspects.find_map(|line| Some((line.number, blanked_word(line.text)?)))
    {
        let why = format!(
            "{} is not hex, so bytes seem to be blanked out here, as a serial number often is; get \
             the whole dump, or write 00 for each and mend it with `mtvctl edid edit --fix-checksum`",
            quoted(word)
        );
        found.problem = Some(Problem::Broken(damage_at(line, why)));
    }
}

fn blanked_word(line: &str) -> Option<&str> {
    let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | ':' | '=' | '\\' | '"');
    let words = line
        .split(is_gap)
        .map(|word| word.strip_prefix("0x").unwrap_or(word));
    let is_hex_or_marks = |word: &&str| {
        word.chars()
            .all(|c| c.is_ascii_hexdigit() || MARKS.contains(&c))
    };
    let words = Vec::from_iter(words.filter(|word| word.len() > 1).filter(is_hex_or_marks));
    let digits = words
        .iter()
        .flat_map(|word| word.matches(|c: char| c.is_ascii_hexdigit()))
        .count();
    // Dashes also stand around headings, which have few digits and are more than one byte.
    let is_row = digits >= 8 || words.len() >= 8 || line.trim_start_matches("0x").len() == 2;
    let widest = words
        .iter()
        .filter(|word| !word.contains(MARKS))
        .map(|word| word.len())
        .max();
    words.into_iter().find(|word| {
        let is_text_column = word.contains('?') && widest.is_some_and(|widest| word.len() > widest);
        let mut pairs = word.as_bytes().windows(2);
        let mark = pairs.find(|pair| pair[0] == pair[1] && MARKS.contains(&pair[0].into()));
        mark.is_some_and(|mark| mark.eq_ignore_ascii_case(b"xx") || is_row) && !is_text_column
    })
}
