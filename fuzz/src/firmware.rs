//! Firmware images.

use std::collections::BTreeMap;

use arbitrary::Unstructured;
use mtvctl::read::Image;

use crate::{plain_text, saved_on_windows, shown, sum};

fn read(bytes: &[u8]) -> Result<Image, String> {
    shown(mtvctl::read::firmware(bytes))
}

pub fn check(data: &[u8]) {
    let is_raw = |image: &Image, bytes: &[u8]| image.bytes().eq(bytes.iter().copied().enumerate());
    if let Ok(image) = read(data) {
        assert!(is_raw(&image, data) || data.iter().any(|byte| b":Ss".contains(byte)));
    }
    let Some(text) = plain_text(data) else {
        return check_records(Unstructured::new(data).arbitrary().unwrap_or_default());
    };
    let text: String = text.lines().map(|line| mended(line) + "\n").collect();
    if let Ok(image) = read(text.as_bytes())
        && !is_raw(&image, text.as_bytes())
    {
        let same = read(&saved_on_windows(&text)).unwrap();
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
        assert_eq!(image.map(|image| image.bytes().collect()), expected);
    }
}
