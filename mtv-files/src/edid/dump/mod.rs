//! Finding the EDIDs in a file, in whatever form a user has them.
//!
//! Three kinds of reader look at a text. `array` and `scan` know an exact layout, and so can read a
//! damaged EDID and name any typing mistake. `encoded` and `literal` unwrap base64, firmware records
//! and strings. `blocks` knows no layout: it gathers rows of hex from among other words, and the
//! checksums confirm it.

mod array;
mod blanked;
mod blocks;
mod choice;
mod encoded;
mod found;
mod literal;
mod notation;
mod plain;
mod rows;
mod scan;
mod table;
mod text;

use ddc_edid::edid::BLOCK_LEN;

pub use found::{is_intact, right_header_bytes};

use crate::ErrorKind::{Damaged, Empty, WrongFormat};
use crate::Result;
use crate::text::decode_lossy;
use found::{Found, Problem};

/// A header with fewer bytes than this after it is a mention in prose, and not a dump.
const SHORTEST_DUMP: usize = 32;

/// Which of a file's bytes are wanted.
#[derive(Clone, Copy, Debug)]
pub enum Wanted<'a> {
    /// One display's. If there are several, this is its number, its name or its xrandr output.
    Display(Option<&'a str>),
    /// All that a chip held, even if that is two EDIDs.
    Memory,
}

pub(super) fn decode(contents: &[u8], wanted: Wanted<'_>) -> Result<Vec<u8>> {
    if contents.is_empty() {
        bail!(
            Empty,
            "the file is empty; a connector's `edid` file is empty while nothing is plugged in"
        );
    }
    let (text, found) = match encoded::in_binary(contents) {
        Some(found) => (String::new(), found),
        None => {
            let saved = decode_lossy(contents);
            // What a shell's redirection or an editor makes of the header.
            if saved.starts_with("\0\u{ff}\u{ff}") || contents.starts_with("\0\u{fffd}".as_bytes())
            {
                bail!(
                    Damaged,
                    "a binary EDID was saved as text here, which changed its bytes; copy it again"
                );
            }
            let text = text::without_terminal_codes(&saved);
            let found = find_in_text(&text);
            if found.is_empty() && is_binary(&saved) {
                return Ok(contents.to_vec());
            }
            (text, found)
        }
    };
    if found.is_empty() {
        bail!(
            WrongFormat,
            "no EDID header (00 ff ff ff ff ff ff 00) was found in this text; give a binary file, \
             or a dump that has all of the EDID's bytes"
        );
    }
    match wanted {
        Wanted::Memory => choice::choose(&text, &found, None),
        Wanted::Display(pick) => {
            let displays: Vec<_> = found.into_iter().flat_map(Found::split).collect();
            choice::choose(&text, &displays, pick)
        }
    }
}

fn find_in_text(text: &str) -> Vec<Found> {
    let (arrays, rest) = array::find(text);
    let rest = notation::with_leading_zeros(notation::without_bus_pirate_words(rest));
    let mut lines = text::useful_lines(&rest);
    let mut found: Vec<_> = encoded::in_text(&text::lines(text)).chain(arrays).collect();
    found.extend(literal::find(text));
    lines.retain(|line| !found.iter().any(|one| one.lines.contains(&line.number)));
    let mut gathered = blocks::find(&lines);
    for mut exact in scan::find(&lines) {
        // What stopped the reader may be the next display, in another layout.
        let next = lines.get(lines.partition_point(|line| line.number <= *exact.lines.end()));
        if (gathered.iter()).any(|other| Some(*other.lines.start()) == next.map(|line| line.number))
        {
            exact
                .problem
                .take_if(|problem| matches!(problem, Problem::Unreadable(_)));
        }
        let overlaps = |other: &mut Found| exact.lines.contains(other.lines.start());
        let overlapping: Vec<_> = gathered.extract_if(.., overlaps).collect();
        match is_better(&overlapping, &exact) {
            true => found.extend(overlapping),
            false => found.push(exact),
        }
    }
    found.extend(gathered);
    let with_comments = text::lines(&rest);
    found
        .iter_mut()
        .for_each(|one| blanked::explain(one, &with_comments));
    if found.iter().any(|one| one.bytes.len() >= BLOCK_LEN) {
        found.retain(|one| one.bytes.len() >= SHORTEST_DUMP || one.lines.clone().count() > 1);
    }
    found.sort_by_key(|one| *one.lines.start());
    found
}

/// Whether the `gathered` dumps explain some lines better than a reader of an exact layout did.
fn is_better(gathered: &[Found], exact: &Found) -> bool {
    let total = |count: fn(&Found) -> usize| gathered.iter().map(count).sum::<usize>();
    let confirm_more = gathered.iter().all(Found::is_confirmed)
        && total(Found::intact_blocks) > exact.intact_blocks();
    let go_further = |dump: &Found| {
        dump.bytes.starts_with(&exact.bytes)
            && (dump.bytes.len() > exact.bytes.len() || dump.problem.is_some())
    };
    match exact.problem {
        Some(Problem::Broken(_)) => false,
        Some(Problem::Unreadable(_)) => confirm_more,
        None => {
            confirm_more
                || exact.bytes.len() < found::declared_length(&exact.bytes)
                    && gathered.iter().any(go_further)
        }
    }
}

/// Text may have a few characters from a legacy code page.
fn is_binary(text: &str) -> bool {
    let foreign = text.matches(char::REPLACEMENT_CHARACTER).count();
    text.contains(|c| matches!(c, '\0'..='\x06')) || foreign * 4 > text.chars().count()
}
