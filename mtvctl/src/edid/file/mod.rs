//! EDID files, in whatever form a user has them.
//!
//! Three kinds of reader look at a text. `array` and `scan` know an exact layout, and so can read a
//! damaged EDID and name any slip. `encoded` unwraps base64 and firmware records. `blocks` knows no
//! layout: it gathers rows of hex from among other words, and the checksums confirm it.

mod array;
mod blocks;
mod choice;
mod encoded;
mod found;
mod output;
mod plain;
mod rows;
mod scan;
mod table;
mod text;

use std::path::Path;

use anyhow::{Context, Result, bail};
use ddc_edid::Edid;
use ddc_edid::edid::BLOCK_LEN;

pub(crate) use found::{HEADER, is_intact, right_header_bytes};
pub(crate) use output::contents_for;

use crate::files::{self, SizeLimit};
use found::{Found, Problem};

const LIMIT: SizeLimit = SizeLimit {
    mebibytes: 1,
    kind: "an EDID",
};

/// With fewer bytes than this, a header is only being talked about.
const SHORTEST_DUMP: usize = 32;

/// Which of a file's bytes are wanted.
#[derive(Clone, Copy)]
pub(crate) enum Wanted<'a> {
    /// One display's. If there are several, the word says which.
    Display(Option<&'a str>),
    /// All that a chip held, even if that is two EDIDs.
    Memory,
}

/// The bytes of the one EDID in a file. [`Edid::new`] accepts them, but they may be damaged.
pub(crate) fn read(path: &Path, pick: Option<&str>) -> Result<Vec<u8>> {
    let bytes = read_unchecked(path, Wanted::Display(pick))?;
    Edid::new(&bytes).with_context(|| format!("{} is not an EDID", path.display()))?;
    Ok(bytes)
}

/// Like [`read`], but a binary file may hold anything, as a backup can.
pub(super) fn read_unchecked(path: &Path, wanted: Wanted<'_>) -> Result<Vec<u8>> {
    let path = match path.to_str() {
        Some("-") if cfg!(unix) => Path::new("/dev/stdin"),
        _ => path,
    };
    decode(&files::read_bytes(path, LIMIT)?, wanted).with_context(|| path.display().to_string())
}

pub(crate) fn decode(contents: &[u8], wanted: Wanted<'_>) -> Result<Vec<u8>> {
    if contents.is_empty() {
        bail!("the file is empty; a connector's `edid` file is empty while nothing is plugged in");
    }
    let (text, found) = match encoded::in_binary(contents) {
        Some(found) => (String::new(), found),
        None => {
            let saved = files::decode_text_lossy(contents);
            // What a shell's redirection or an editor makes of the header.
            if saved.starts_with("\0\u{ff}\u{ff}") || contents.starts_with("\0\u{fffd}".as_bytes())
            {
                bail!(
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
    let mut lines = text::useful_lines(&rest);
    let mut found: Vec<_> = encoded::in_text(&text::lines(text)).chain(arrays).collect();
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
        let rivals: Vec<_> = gathered.extract_if(.., overlaps).collect();
        match outdo(&rivals, &exact) {
            true => found.extend(rivals),
            false => found.push(exact),
        }
    }
    found.extend(gathered);
    if found.iter().any(|one| one.bytes.len() >= BLOCK_LEN) {
        found.retain(|one| one.bytes.len() >= SHORTEST_DUMP || one.lines.clone().count() > 1);
    }
    found.sort_by_key(|one| *one.lines.start());
    found
}

/// Whether the gathered `rivals` make more of some lines than a reader of an exact layout did.
fn outdo(rivals: &[Found], exact: &Found) -> bool {
    let total = |count: fn(&Found) -> usize| rivals.iter().map(count).sum::<usize>();
    let confirm_more = rivals.iter().all(Found::is_confirmed)
        && total(Found::intact_blocks) > exact.intact_blocks();
    let go_further = |rival: &Found| {
        rival.bytes.starts_with(&exact.bytes)
            && (rival.bytes.len() > exact.bytes.len() || rival.problem.is_some())
    };
    match exact.problem {
        Some(Problem::Broken(_)) => false,
        Some(Problem::Unreadable(_)) => confirm_more,
        None => {
            confirm_more
                || exact.bytes.len() < found::declared_length(&exact.bytes)
                    && rivals.iter().any(go_further)
        }
    }
}

/// Text may have a few characters from a legacy code page.
fn is_binary(text: &str) -> bool {
    let foreign = text.matches(char::REPLACEMENT_CHARACTER).count();
    text.contains(|c| matches!(c, '\0'..='\x06')) || foreign * 4 > text.chars().count()
}

#[cfg(test)]
mod tests;
