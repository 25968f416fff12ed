//! EDIDs that are not written out as numbers: binary, base64, and firmware records.

use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use ddc_edid::edid::{BLOCK_LEN, HEADER};

use super::found::{Found, MOST_EDIDS, Problem, damage_at, declared_length, header_likeness};
use super::text::Line;
use crate::image::{Format, Image, ReadOptions};
use crate::{Error, ErrorKind};

const END_RECORD: &str = ":00000001FF";
const HEADER_IN_BASE64: &str = "AP///////w";

/// The file itself, or what is inside a binary property list from macOS.
pub(super) fn in_binary(contents: &[u8]) -> Option<Vec<Found>> {
    let found = |bytes: &[u8]| Found {
        lines: 0..=0,
        bytes: bytes.to_vec(),
        problem: None,
    };
    if header_likeness(contents).is_some() {
        return Some(vec![found(contents)]);
    }
    let list = contents.strip_prefix(b"bplist")?;
    let starts = (0..list.len())
        .map(|at| &list[at..])
        .filter(|rest| rest.starts_with(&HEADER));
    let edids = starts.filter_map(|rest| rest.get(..declared_length(rest)));
    Some(edids.take(MOST_EDIDS).map(found).collect())
}

pub(super) fn in_text(lines: &[Line<'_>]) -> impl Iterator<Item = Found> {
    let starts = lines.iter().enumerate().flat_map(move |(index, line)| {
        let places = line.text.match_indices(HEADER_IN_BASE64);
        let places = places.filter(move |&(at, _)| !is_beside_a_row(line.text, at));
        places.map(move |(at, _)| {
            (
                Line {
                    text: &line.text[at..],
                    ..*line
                },
                &lines[index + 1..],
            )
        })
    });
    let records = lines.chunk_by(|a, b| {
        record_format(a).is_some()
            && record_format(b).is_some()
            && !a.text.eq_ignore_ascii_case(END_RECORD)
    });
    let wrapped = starts
        .map(|(first, rest)| base64(first, rest))
        .chain(records.filter_map(firmware));
    wrapped.take(MOST_EDIDS)
}

/// Whether `at` is in the characters that a hex dump prints after a row of 16 bytes.
fn is_beside_a_row(line: &str, at: usize) -> bool {
    line.len() - at <= 17 && line[..at].bytes().filter(u8::is_ascii_hexdigit).count() >= 32
}

/// It goes on over the next lines until it ends with `=` or another mark, or has all of its blocks.
fn base64(first: Line<'_>, rest: &[Line<'_>]) -> Found {
    let (mut digits, mut bytes, mut last) = (String::new(), Vec::new(), first.number);
    for line in [&first].into_iter().chain(rest) {
        let end = line
            .text
            .find(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '+' | '/'));
        digits += &line.text[..end.unwrap_or(line.text.len())];
        last = line.number;
        // Four digits make three bytes, so up to three of them wait for the next line.
        let whole: String = digits.drain(..digits.len() / 4 * 4).collect();
        bytes.extend(BASE64_STANDARD_NO_PAD.decode(whole).unwrap_or_default());
        if end.is_some() || bytes.len() + digits.len() * 3 / 4 >= declared_length(&bytes) {
            break;
        }
    }
    bytes.extend(BASE64_STANDARD_NO_PAD.decode(digits).unwrap_or_default());
    let problem = (!bytes.len().is_multiple_of(BLOCK_LEN)).then(|| {
        let length = bytes.len();
        Problem::Broken(damage_at(
            last,
            format_args!("the base64 breaks off after {length} bytes of the EDID"),
        ))
    });
    Found {
        lines: first.number..=last,
        bytes,
        problem,
    }
}

fn record_format(line: &Line<'_>) -> Option<Format> {
    let (format, digits) = match line.text.as_bytes() {
        [b':', digits @ ..] => (Format::Hex, digits),
        [b'S' | b's', b'0'..=b'9', digits @ ..] => (Format::Srec, digits),
        _ => return None,
    };
    (digits.len() >= 8 && digits.iter().all(u8::is_ascii_alphanumeric)).then_some(format)
}

/// Intel HEX or S-records, as an EEPROM programmer saves them.
fn firmware(records: &[Line<'_>]) -> Option<Found> {
    let (first, format) = (records.first()?.number, record_format(records.first()?)?);
    // Blank lines keep each record on its line number, for the errors of the firmware reader.
    let mut text = String::new();
    let mut last = 1;
    for line in records {
        text.extend(std::iter::repeat_n('\n', line.number - last));
        (text, last) = (text + line.text, line.number);
    }
    text.to_uppercase()
        .contains(&hex::encode_upper(HEADER))
        .then_some(())?;
    let options = ReadOptions {
        format: Some(format),
        offset: None,
    };
    let (bytes, problem) = match Image::parse(text.as_bytes(), Path::new(""), options) {
        Ok((image, _)) => {
            let (addresses, bytes): (Vec<_>, Vec<_>) = image.bytes().unzip();
            let gap = addresses.windows(2).find(|pair| pair[1] > pair[0] + 1);
            let problem = gap.map(|pair| {
                let missing = pair[0] + 1;
                let why = format!("the records have no byte at {missing:#x}; a line is missing");
                Error::new(ErrorKind::Damaged, why)
            });
            (bytes, problem)
        }
        Err(error) => (HEADER.to_vec(), Some(error)),
    };
    header_likeness(&bytes)?;
    Some(Found {
        lines: first..=last,
        bytes,
        problem: problem.map(Problem::Broken),
    })
}
