//! EDID dumps in the layouts of the usual tools.

use ddc_edid::edid::HEADER;
use mtv_files::edid::{Wanted, parse_unchecked, right_header_bytes};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub(crate) fn decode(contents: &[u8], pick: Option<&str>) -> mtv_files::Result<Vec<u8>> {
    parse_unchecked(contents, Wanted::Display(pick))
}

/// A header, a version, and a tail with rows that repeat.
fn sample() -> Vec<u8> {
    let mut bytes = vec![0, 255, 255, 255, 255, 255, 255, 0];
    bytes.extend(8..144);
    bytes[18] = 1;
    bytes.resize(256, 0);
    bytes
}

pub(crate) fn rows(bytes: &[u8], row: impl Fn(usize, &[u8]) -> String) -> String {
    let rows = bytes.chunks(16).enumerate();
    rows.map(|(index, bytes)| row(index * 16, bytes) + "\n")
        .collect()
}

fn each(bytes: &[u8], word: fn(&u8) -> String) -> String {
    bytes.iter().map(word).collect()
}

pub(crate) fn spaced(bytes: &[u8]) -> String {
    each(bytes, |byte| format!(" {byte:02x}"))
}

fn xrandr(name: &str, bytes: &[u8]) -> String {
    let hex = rows(bytes, |_, row| format!("\t\t{}", hex::encode(row)));
    format!(
        "{name} connected 640x480+0+0 (0x48)\n\tGamma: 1.0:1.0:1.0\n\tEDID: \n{hex}\tmax bpc: 12\n"
    )
}

fn hexdump() -> String {
    let start = rows(&sample()[..160], |at, row| {
        format!("{at:08x} {}  |12 34 56 78 ab c|", spaced(row))
    });
    format!("$ hexdump -C edid\n{start}*\n00000100\n$ \n")
}

fn forms() -> Vec<String> {
    let bytes = sample();
    let swapped = |row: &[u8]| -> String {
        let pairs = row.chunks(2);
        pairs
            .map(|pair| format!(" {:02x}{:02x}", pair[1], pair[0]))
            .collect()
    };
    let list = rows(&bytes, |at, row| {
        each(row, |byte| format!("{byte:#x}, ")) + &format!("/* {at}, 0x01 }} */ // 7")
    });
    let plain = rows(&bytes, |_, row| spaced(row));
    vec![
        hex::encode(&bytes),
        format!("# my monitor\n\n{}", plain.replace('\n', " # row\n\n")),
        each(&bytes, |byte| format!("{byte:02x}\n")),
        each(&bytes, |byte| format!("{byte:02x}:")),
        format!("\"{}\"", each(&bytes, |byte| format!("\\x{byte:02x}"))),
        format!("\"IODisplayEDID\" = <{}>\n", hex::encode(&bytes)),
        format!(
            "Screen 0: minimum 8 x 8\nDP-1 disconnected\n{}",
            xrandr("VGA-1", &bytes)
        ),
        format!(
            "edid-decode (hex):\n\n{plain}\n----------------\n\nBlock 0, Base EDID:\n{}",
            &plain[..99]
        ),
        rows(&bytes, |_, row| {
            format!("[ 4.2] (II) modeset(0): \t{}", hex::encode(row))
        }) + "(II) id: 12\n",
        hexdump(),
        rows(&bytes, |at, row| format!("{at:07o}{}", swapped(row))) + "0000400\n",
        rows(&bytes, |_, row| swapped(row)),
        rows(&bytes, |_, row| format!("{}  >. 12 34<", spaced(row))),
        each(&bytes, |byte| match byte % 23 {
            12 => format!("{byte}\n"),
            _ => format!("{byte} "),
        }),
        format!(
            "     0  1  2  3\n{}",
            rows(&bytes, |at, row| format!("{at:02x}:{}    ..", spaced(row)))
        ),
        format!("#include <a/b.h>\nint n[2] = {{1, 2}};\nconst u8 edid[256] = {{\n{list}}};\n"),
        format!("static EDID: [u8; 256] = {bytes:?};"),
        format!(
            "u8 e[2][128] = {{{:?}, {:?}}};",
            &bytes[..128],
            &bytes[128..]
        ),
    ]
}

#[test]
fn every_form_gives_the_same_bytes_however_it_was_saved() {
    assert_eq!(decode(&sample(), None).unwrap(), sample());
    for text in forms() {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin1 = [b"// \xc9cran\n", text.as_bytes()].concat();
        let capitals = text.to_uppercase().into_bytes();
        let captured = text.replace("ff", "\x1b[1;34mff\x1b[0m") + "\0";
        for saved in [
            captured.into_bytes(),
            text.clone().into_bytes(),
            windows.into_bytes(),
            utf16,
            latin1,
            capitals,
        ] {
            let read = decode(&saved, None).map_err(|error| error.to_string());
            assert_eq!(read, Ok(sample()), "{}", String::from_utf8_lossy(&saved));
        }
    }
}

#[test]
fn a_slip_is_named_with_its_line() {
    let plain = rows(&sample(), |_, row| spaced(row));
    let array = format!("u8 e[] = {:#?};", sample());
    let without_row = |text: &str, row| text.replace(text.lines().nth(row).unwrap(), "");
    for (text, expected) in [
        (plain.replace(" 21 ", " 2l "), "line 3: '2l' is not"),
        (plain.replace(" 0c ", " 0l "), "line 1: '0l' does not fit"),
        (
            plain.replace(" 0f", " 0f 99 µm"),
            "line 1: '\\xc2\\xb5m' does not fit",
        ),
        (plain.replace(" 21 ", " 2 "), "line 3: '2' is not"),
        (plain.replace(" 81 ", " 8l "), "line 9: '8l' is not"),
        (
            plain.replacen(&spaced(&[0; 16]), "*", 1),
            "line 10: '*' hides",
        ),
        (
            hexdump().replace(" 21 ", " 2l "),
            "line 4: '2l' does not fit",
        ),
        (
            hexdump().replace("00000030", "0000003o"),
            "line 5: offset '0000003o'",
        ),
        (
            without_row(&hexdump(), 3),
            "line 5: offset '00000030' does not follow",
        ),
        (
            rows(&sample(), |at, row| format!("{at:07o}{}", spaced(row))).replace(" 14 ", " l4 "),
            "line 2: 'l4' does not fit",
        ),
        (hexdump().replace("00000100\n", ""), "line 12: '*' hides"),
        (hexdump().replace("00000100", "fffffff0"), "line 13: offset"),
        (
            array.replace(" 33,", " 333,"),
            "line 35: '333' is not a byte",
        ),
        ("Dear diary\n".to_owned(), "no EDID header"),
        (
            "\0\u{ff}\u{ff}\u{ff}".to_owned(),
            "a binary EDID was saved as text",
        ),
        (String::new(), "the file is empty"),
    ] {
        let outcome = decode(text.as_bytes(), None).map_err(|error| error.to_string());
        assert!(
            outcome
                .as_ref()
                .is_err_and(|error| error.starts_with(expected)),
            "{expected}: {outcome:?}"
        );
    }
}

#[test]
fn one_of_several_displays_must_be_picked() {
    let (first, mut second) = (sample(), sample()[..128].to_vec());
    second[10] = 0;
    let both = xrandr("eDP-1", &first) + &xrandr("HDMI-1", &second);
    let read = |pick| decode(both.as_bytes(), pick).map_err(|error| error.to_string());
    let refusal = read(None).unwrap_err();
    assert!(refusal.contains("1 (eDP-1) ") && refusal.contains("2 (HDMI-1) "));
    assert!(read(Some("3")).unwrap_err().contains("no EDID '3'"));
    assert_eq!(read(Some("1")), Ok(first));
    assert_eq!(read(Some("hdmi-1")), Ok(second));
}

#[test]
fn an_offset_after_the_first_row_repeats_takes_its_radix_from_the_later_ones() {
    let bytes = [&sample()[..16], &sample()[..112]].concat();
    let later = rows(&bytes[32..], |at, row| {
        format!("{:07o}{}", at + 32, spaced(row))
    });
    let dump = format!("0000000{}\n*\n{later}0000200\n", spaced(&bytes[..16]));
    assert_eq!(decode(dump.as_bytes(), None).unwrap(), bytes);
}

#[test]
fn a_damaged_header_is_still_found() {
    let mut bytes = sample();
    bytes[0] = 0x55;
    let dump = rows(&bytes, |at, row| format!("{at:02x}:{}", spaced(row)));
    for saved in [&bytes, hex::encode(&bytes).as_bytes(), dump.as_bytes()] {
        assert_eq!(decode(saved, None).unwrap(), bytes);
    }
}

#[test]
fn a_header_is_found_in_any_radix_with_any_two_bytes_damaged() {
    type Word = fn(u16) -> String;
    let words: [Word; 4] = [
        |word| format!(" {word:04X}"),
        |word| format!(" {word:06o}"),
        |word| format!(" {word}"),
        |word| format!(" {:08b} {:08b}", word & 0xFF, word >> 8),
    ];
    for (first, second) in (1..7).flat_map(|first| (0..first).map(move |second| (first, second))) {
        // Nothing after the header may pass for a part of it.
        let mut bytes = sample()[..8].to_vec();
        bytes.resize(128, 0);
        (bytes[first], bytes[second], bytes[18]) = (2, 2, 1);
        for word in words {
            let dump = rows(&bytes, |at, row| {
                let pairs = row.as_chunks().0.iter();
                let row: String = pairs.map(|&pair| word(u16::from_le_bytes(pair))).collect();
                format!("{at:07o}{row}")
            });
            assert_eq!(decode(dump.as_bytes(), None).unwrap(), bytes, "{dump}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_edited_file_gives_an_error_or_a_bounded_edid(
        text in prop::sample::select(forms()),
        edits in prop::collection::vec((any::<prop::sample::Index>(), "[0-9a-fx*:/{}é \n]{0,3}"), 1..4),
    ) {
        let mut characters: Vec<char> = text.chars().collect();
        for (place, new) in edits {
            let at = place.index(characters.len());
            characters.splice(at..=at, new.chars());
        }
        if let Ok(bytes) = decode(String::from_iter(characters).as_bytes(), None) {
            let start = bytes.first_chunk().unwrap();
            prop_assert!(right_header_bytes(start) >= 6 && *start != [0xFF; 8]);
            prop_assert!(bytes.len() <= 2 * ddc_edid::edid::MAX_LEN);
        }
    }
}

#[test]
fn base64_in_the_characters_beside_a_dump_is_not_another_edid() {
    let mut edid = [&HEADER[..], &[0; 8], b"AP///////wA2lhID"].concat();
    edid.resize(128, 0);
    let row = |(nth, row): (usize, &[u8])| {
        let digits: String = row.iter().map(|byte| format!(" {byte:02x}")).collect();
        let text = if nth == 1 {
            "AP///////wA2lhID"
        } else {
            "................"
        };
        format!("{:08x}{digits}  |{text}|\n", nth * 16)
    };
    let dump: String = edid.chunks(16).enumerate().map(row).collect();
    let read = parse_unchecked(dump.as_bytes(), Wanted::Display(None));
    assert_eq!(read.unwrap(), edid);
}
