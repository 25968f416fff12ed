//! Firmware images.

use std::collections::BTreeMap;
use std::path::Path;

use arbitrary::Unstructured;

use crate::image::{Format, Image, ReadOptions};
use crate::{plain_text, saved_on_windows, shown, sum};

fn read(bytes: &[u8]) -> Result<(Image, Format), String> {
    let name = Path::new("firmware");
    shown(Image::parse(bytes, name, ReadOptions::default()))
}

pub fn check(data: &[u8]) {
    if let Ok((image, Format::Binary)) = read(data) {
        assert!(image.bytes().eq(data.iter().copied().enumerate()));
    }
    let Some(text) = plain_text(data) else {
        return check_records(Unstructured::new(data).arbitrary().unwrap_or_default());
    };
    let text: String = text.lines().map(|line| mended(line) + "\n").collect();
    if let Ok((image, Format::Hex | Format::Srec)) = read(text.as_bytes()) {
        let (same, _) = read(&saved_on_windows(&text)).unwrap();
        assert!(same == image);
    }
}

/// The line with a right checksum, which a fuzzer would hardly ever find for itself.
fn mended(line: &str) -> String {
    let mark_length = if line.starts_with(':') { 1 } else { 2 };
    let (mark, digits) = line.split_at_checked(mark_length).unwrap_or_default();
    match hex::decode(digits).as_deref() {
        Ok([fields @ .., _]) => record(mark, fields),
        _ => line.to_owned(),
    }
}

fn record(mark: &str, fields: &[u8]) -> String {
    let checksum = (!sum(fields)).wrapping_add(u8::from(mark == ":"));
    format!("{mark}{}{checksum:02X}", hex::encode_upper(fields))
}

/// The same data in either format gives exactly that data, or an error if it clashes or overflows.
fn check_records(records: Vec<(u16, Vec<u8>)>) {
    let (mut hex, mut srec) = (String::new(), String::new());
    let (mut expected, mut is_sound) = (BTreeMap::new(), true);
    for (start, bytes) in records.iter().filter(|(_, bytes)| bytes.len() <= 252) {
        let ([high, low], length) = (start.to_be_bytes(), bytes.len() as u8);
        hex += &(record(":", &[&[length, high, low, 0], &bytes[..]].concat()) + "\n");
        srec += &(record("S1", &[&[length + 3, high, low], &bytes[..]].concat()) + "\n");
        for (address, &byte) in (usize::from(*start)..).zip(bytes) {
            is_sound &= address <= 0xFFFF && *expected.entry(address).or_insert(byte) == byte;
        }
    }
    let expected = (is_sound && !expected.is_empty()).then_some(expected);
    for text in [hex + ":00000001FF", srec + "S9030000FC"] {
        let image = read(text.as_bytes()).ok();
        assert_eq!(image.map(|(image, _)| image.bytes().collect()), expected);
    }
}
