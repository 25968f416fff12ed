//! EDID files, in whatever form a user has them.

mod array;
mod output;
mod plain;
mod scan;
mod table;

use std::path::Path;

use anyhow::{Context, Result, bail};
use ddc_edid::Edid;

pub(crate) use output::save;

use crate::files::{self, SizeLimit};
use crate::ui;

const LIMIT: SizeLimit = SizeLimit {
    mebibytes: 1,
    kind: "an EDID",
};

/// A stretch of text that starts like an EDID.
struct Found {
    /// Where it starts, counted from 1.
    line: usize,
    bytes: Vec<u8>,
    /// Why it could not be read to its end.
    problem: Option<String>,
}

/// The bytes of the one EDID in a file. [`Edid::new`] accepts them, but they may be damaged.
pub(crate) fn read(path: &Path, pick: Option<&str>) -> Result<Vec<u8>> {
    let bytes = read_unchecked(path, pick)?;
    Edid::new(&bytes).with_context(|| format!("{} is not an EDID", path.display()))?;
    Ok(bytes)
}

/// Like [`read`], but a binary file may hold anything, as a backup can.
pub(super) fn read_unchecked(path: &Path, pick: Option<&str>) -> Result<Vec<u8>> {
    let path = match path.to_str() {
        Some("-") if cfg!(unix) => Path::new("/dev/stdin"),
        _ => path,
    };
    decode(&files::read_bytes(path, LIMIT)?, pick).with_context(|| path.display().to_string())
}

pub(super) fn decode(contents: &[u8], pick: Option<&str>) -> Result<Vec<u8>> {
    if contents.is_empty() {
        bail!("the file is empty; a connector's `edid` file is empty while nothing is plugged in");
    }
    if header_likeness(contents).is_some() {
        return Ok(contents.to_vec());
    }
    let saved = files::decode_text_lossy(contents);
    // What a shell's redirection or an editor makes of the header.
    if saved.starts_with("\0\u{ff}\u{ff}") || contents.starts_with("\0\u{fffd}".as_bytes()) {
        bail!("a binary EDID was saved as text here, which changed its bytes; copy it again");
    }
    let text = without_terminal_codes(&saved);
    let mut found = array::find(&text);
    if found.is_empty() {
        found = scan::find(&text);
    }
    if found.is_empty() && is_binary(&saved) {
        return Ok(contents.to_vec());
    }
    match choose(&text, found, pick)? {
        Found {
            problem: Some(problem),
            ..
        } => bail!(problem),
        whole => Ok(whole.bytes),
    }
}

/// A captured session has the colours of xxd or hexdump in it, and a serial log has NULs.
fn without_terminal_codes(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let start = parts.next();
    let rest = parts.map(|part| {
        let code_end = part.trim_start_matches(|c| matches!(c, '0'..='?'));
        (code_end.strip_prefix(|c| matches!(c, '@'..='~'))).unwrap_or(part)
    });
    let kept = start.into_iter().chain(rest);
    kept.flat_map(|part| part.split('\0')).collect()
}

/// Text may have a few characters from a legacy code page.
fn is_binary(text: &str) -> bool {
    let foreign = text.matches(char::REPLACEMENT_CHARACTER).count();
    text.contains(|c| matches!(c, '\0'..='\x06')) || foreign * 4 > text.chars().count()
}

fn choose(text: &str, mut found: Vec<Found>, pick: Option<&str>) -> Result<Found> {
    if found.is_empty() {
        bail!(
            "no EDID header (00 ff ff ff ff ff ff 00) was found in this text; give a binary file, \
             plain hex, a C array, or the whole output of xrandr --verbose, edid-decode, xxd, \
             hexdump -C or od -tx1"
        );
    }
    let names = names(text, &found);
    let chosen = match pick {
        None => (found.iter().all(|one| one.bytes == found[0].bytes)).then_some(0),
        Some(pick) => (0..found.len()).find(|&index| {
            names[index].eq_ignore_ascii_case(pick) || pick.parse() == Ok(index + 1)
        }),
    };
    if let Some(index) = chosen {
        return Ok(found.swap_remove(index));
    }
    let list: Vec<_> = (names.iter().zip(1..))
        .map(|(name, number)| format!("{number} ({name})"))
        .collect();
    let list = list.join(", ");
    match pick {
        Some(pick) => bail!("there is no EDID '{pick}' here; the choices are {list}"),
        None => bail!(
            "there are {} EDIDs here: {list}; keep only one, or give `mtvctl edid` --pick with \
             its number or name",
            found.len()
        ),
    }
}

/// The xrandr output that each EDID belongs to, or else its line.
fn names(text: &str, found: &[Found]) -> Vec<String> {
    let (mut lines, mut output) = (text.lines().zip(1..).peekable(), None);
    let names = found.iter().map(|one| {
        while let Some((line, _)) = lines.next_if(|&(_, number)| number <= one.line) {
            output = output_name(line).or(output);
        }
        output.map_or_else(|| format!("line {}", one.line), excerpt)
    });
    names.collect()
}

fn output_name(line: &str) -> Option<&str> {
    let mut words = line.split_whitespace();
    let (name, status) = (words.next()?, words.next()?.to_lowercase());
    status.ends_with("connected").then_some(name)
}

/// How many of the header's bytes `bytes` starts with, if that is enough to be a damaged one.
fn header_likeness(bytes: &[u8]) -> Option<usize> {
    const HEADER: [u8; 8] = [0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0];
    let start: &[u8; 8] = bytes.first_chunk()?;
    let right = start.iter().zip(HEADER).filter(|(a, b)| **a == *b).count();
    (right >= 6 && *start != [0xFF; 8]).then_some(right)
}

/// The start of a word from the file, safe to print.
fn excerpt(word: &str) -> String {
    let start: String = word.chars().take(40).collect();
    ui::escape(start.as_bytes())
}

fn quoted(word: &str) -> String {
    format!("'{}'", excerpt(word))
}

#[cfg(test)]
mod tests;
