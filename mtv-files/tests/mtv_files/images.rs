//! Firmware files.

use std::path::Path;

use isp_client::FLASH_SIZE;
use mtv_files::image::{Format, Image, ReadOptions, to_intel_hex};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Out of order, with every record type and an overlap that agrees.
const HEX: &str = "\
:020000040000FA
:02100000AABB89
:020000020100FB
:01000100BB43
:0400000300000000F9
:020000020000FC
:03000000020003F8
:0400000500000000F7
:00000001FF
";

const SREC: &str = "\
S00600004844521B
S206001000AABB84
S1060000020003F4
S30600001001BB2D
S5030003F9
S9030000FC
";

const BYTES: [(usize, u8); 5] = [(0, 2), (1, 0), (2, 3), (0x1000, 0xAA), (0x1001, 0xBB)];

fn options(format: Option<Format>, offset: Option<u16>) -> ReadOptions {
    let mut options = ReadOptions::default();
    (options.format, options.offset) = (format, offset);
    options
}

fn parse_with(bytes: &[u8], name: &str, options: ReadOptions) -> Result<Vec<(usize, u8)>, String> {
    match Image::parse(bytes, Path::new(name), options) {
        Ok((image, _)) => Ok(image.bytes().collect()),
        Err(error) => Err(error.to_string()),
    }
}

/// Under a name that gives no help.
fn parse(bytes: impl AsRef<[u8]>) -> Result<Vec<(usize, u8)>, String> {
    parse_with(bytes.as_ref(), "firmware.bin", ReadOptions::default())
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, start: &str, words: &str) {
    let message = parse(bytes).unwrap_err();
    assert!(message.starts_with(start), "{message}");
    assert!(message.contains(words), "{message}");
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn text_images_read_the_same_however_they_were_saved() {
    for clean in [HEX, SREC] {
        for text in [
            clean.to_owned(),
            clean.to_lowercase(),
            clean.trim_end().to_owned(),
            format!("\u{feff}{}\x1a", clean.replace('\n', "\r\n")),
            format!("\n\n{}", clean.replace('\n', " \t\n\n  ")),
            format!("; built by Zoë\n{clean}# end\n"),
            format!("{clean}{}", "\0".repeat(500)),
        ] {
            assert_eq!(parse(&text).unwrap(), BYTES, "{text:?}");
            assert_eq!(parse(utf16(&text)).unwrap(), BYTES, "{text:?}");
        }
    }
}

#[test]
fn a_bad_hex_file_is_refused_with_its_line() {
    let edited = |from, to| HEX.replace(from, to);
    let checksum = "checksum is 0x88 and should be 0x89";
    assert_refused(edited("BB89", "BB88"), "line 2: ", checksum);
    assert_refused(edited("BB43", "BC42"), "line 4: 0x1001", "conflicts");
    assert_refused(edited(":00000001FF", ""), "line 8: ", "no end record");
    assert_refused(edited("040000FA", "040001F9"), "line 2: ", "0x11001, past");
    assert_refused(edited(":0300", ";0300"), "line 7: ", "not an Intel HEX");
    assert_refused(HEX.repeat(2), "line 10: ", "after the end record");
    assert_refused(":02FFFF000102FD\n:00000001FF", "line 1: ", "64 KiB");
    assert_refused(":00000001FF\n", "the file holds no data", "");
}

#[test]
fn an_offset_wraps_within_a_segment() {
    let text = ":020000020000FC\n:02FFFF000102FD\n:00000001FF";
    assert_eq!(parse(text).unwrap(), [(0, 2), (0xFFFF, 1)]);
}

#[test]
fn a_bad_srecord_file_is_refused_with_its_line() {
    let edited = |from, to| SREC.replace(from, to);
    let checksum = "checksum is 0x85 and should be 0x84";
    assert_refused(edited("BB84", "BB85"), "line 2: ", checksum);
    assert_refused(edited("BB2D", "BC2C"), "line 4: 0x1001", "conflicts");
    assert_refused(edited("001000AABB84", "011000AABB83"), "line 2: ", "64 KiB");
    assert_refused(edited("S1060000020003F4", ""), "line 5: ", "there are 2");
    assert_refused(edited("S106", "S107"), "line 3: ", "length");
    assert_refused(edited("S106", "S406"), "line 3: ", "unknown type");
    assert_refused(edited("S5030003F9\nS9030000FC", ""), "line 4: ", "no end");
    assert_eq!(parse(edited("S9030000FC", "")).unwrap(), BYTES);
}

#[test]
fn raw_binary_goes_at_its_offset_and_must_fit() {
    let at = |offset| options(None, Some(offset));
    let last_two = parse_with(b"v1", "patch", at(0xFFFE));
    assert_eq!(last_two.unwrap(), [(0xFFFE, b'v'), (0xFFFF, b'1')]);
    let too_far = parse_with(b"v1", "patch", at(0xFFFF)).unwrap_err();
    assert!(too_far.contains("reaches 0x10000"), "{too_far}");
    let not_binary = parse_with(HEX.as_bytes(), "a", at(0)).unwrap_err();
    assert!(not_binary.contains("--offset is for raw binary"));
}

#[test]
fn binary_that_resembles_text_is_still_binary() {
    let strings = [
        &[0x02, 0x00, 0x03, 0x00][..],
        b"Hex:0123456789ABCDEF\n",
        &[0x80; 64],
    ]
    .concat();
    let mostly_zeros = [&b"OK\n"[..], &[0; 64]].concat();
    for bytes in [&strings[..], &mostly_zeros, &[b'A'; 512], b":\x01\x02"] {
        assert_eq!(parse(bytes).unwrap().len(), bytes.len());
    }
}

#[test]
fn other_files_are_not_taken_for_binary_unless_the_user_insists() {
    let omf = b"\x02\x02\x00\x00\xfc\x04\x02\x00\x00\xfa";
    let hex_in_noise = [&[0x80; 900][..], b"\n", HEX.as_bytes()].concat();
    let insisting = options(Some(Format::Binary), None);
    for (bytes, words) in [
        (&b"\x7fELF\x01\x01"[..], "an ELF file"),
        (omf, "OMF-51"),
        (b"<html>\n404\n</html>\n", "this is text"),
        (HEX.replace(':', "").as_bytes(), "this is text"),
        (&hex_in_noise, "line 2 looks like Intel HEX"),
        (&utf16(&format!("\u{feff}{HEX}"))[1..], "Intel HEX"),
    ] {
        assert_refused(bytes, "", words);
        assert_refused(bytes, "", "--format binary");
        assert!(parse_with(bytes, "a", insisting).is_ok());
    }
    let zeroed = parse_with(&[0; 64], "FIRMWARE.HEX", ReadOptions::default());
    assert!(zeroed.unwrap_err().contains("should hold Intel HEX"));
    assert_refused(b"", "the file is empty", "");
}

#[test]
fn no_cut_and_no_changed_byte_turns_a_text_image_into_another_image() {
    let marked = format!("\u{feff}{HEX}");
    let saved = [
        HEX.into(),
        SREC.into(),
        utf16(HEX),
        utf16(&marked),
        marked.into(),
    ];
    for clean in saved {
        let cuts = (3..clean.len()).map(|length| clean[..length].to_vec());
        // An S-record's checksum leaves out its type digit, so a change there can be a sound file.
        let is_covered = |bit: &usize| !clean[..bit / 8].ends_with(b"S");
        let flips = (0..clean.len() * 8).filter(is_covered).map(|bit| {
            let mut bytes = clean.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            bytes
        });
        for bytes in cuts.chain(flips) {
            let read = parse(&bytes).ok();
            assert!(read.is_none_or(|read| read == BYTES), "{bytes:x?}");
        }
    }
}

#[test]
fn unnamed_bytes_come_from_the_base_and_then_are_erased() {
    let (image, _) = Image::parse(&[0xAB], Path::new(""), options(None, Some(1))).unwrap();
    let flash = image.over(&[1, 2, 3]);
    assert_eq!(flash.len(), FLASH_SIZE);
    assert_eq!(flash[..4], [1, 0xAB, 3, 0xFF]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        cases: 64,
        ..ProptestConfig::default()
    })]

    #[test]
    fn bytes_survive_as_binary_and_as_hex(bytes in prop::collection::vec(any::<u8>(), 64..600)) {
        let expected: Vec<_> = bytes.iter().copied().enumerate().collect();
        prop_assert_eq!(&parse(&bytes).unwrap(), &expected);
        prop_assert_eq!(&parse(to_intel_hex((0..=u16::MAX).zip(bytes.iter().copied()))).unwrap(), &expected);
    }
}
