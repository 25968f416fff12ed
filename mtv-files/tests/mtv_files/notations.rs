//! Bytes that are not printed as pairs of hex digits, and bytes that were blanked out.

use ddc_edid::edid::with_checksum;

use crate::dumps::{rows, spaced};
use crate::pasted::{LAYOUTS, edid, read};

fn joined(bytes: &[u8], gap: &str, word: fn(&u8) -> String) -> String {
    Vec::from_iter(bytes.iter().map(word)).join(gap)
}

fn unpadded(bytes: &[u8], gap: &str) -> String {
    joined(bytes, gap, |byte| format!("{byte:X}"))
}

fn acknowledged(bytes: &[u8], gap: &str) -> String {
    joined(bytes, gap, |byte| format!("0x{byte:02X}"))
}

fn pieces(bytes: &[u8], length: usize, piece: impl Fn(&[u8]) -> String) -> String {
    bytes.chunks(length).map(piece).collect()
}

const WORD_BY_WORD: &[fn(&[u8]) -> String] = &[
    |e| rows(e, |_, row| unpadded(row, " ")),
    |e| unpadded(e, "\n"),
    |e| format!("EDID: {},\ndone 1\n", unpadded(e, ",")),
    |e| format!("[{}]", unpadded(e, ", ")),
    |e| rows(e, |at, row| format!("{at:X}: {}", unpadded(row, "\t"))),
    |e| {
        pieces(e, 8, |row| {
            format!("12:01:02.345 -> {}\n", unpadded(row, " "))
        })
    },
    |e| format!("[{}]", joined(e, ", ", |byte| format!("'{byte:#x}'"))),
    |e| format!("READ: {}\nNACK\nI2C STOP BIT\n", acknowledged(e, "  ACK ")),
    |e| {
        format!(
            "WRITE: 0xA1 ACK\nREAD: {}\nNACK\n",
            acknowledged(e, "\nACK\nREAD: ")
        )
    },
    |e| format!("Sniffer\n[0xA0+0x00+[0xA1+{}-]\n", acknowledged(e, "+")),
    |e| {
        let start = "I2C>[0xa0 0 [0xa1 r:128]\nI2C START BIT\nWRITE: 0xA0 ACK\nWRITE: 0x80 ACK\n";
        pieces(e, 128, |block| {
            format!("{start}READ:  ACK {}\nNACK\n", acknowledged(block, " ACK "))
        })
    },
    |e| {
        let data = pieces(e, 8, |row| {
            format!("    {} ACK\n", acknowledged(row, " ACK "))
        });
        format!("TX: 0xA1 ACK\nRX: {data}I2C STOP\nTX: 0xA0 ACK 0x00 ACK\n    0x01 ACK 0x02 ACK\n")
    },
];

/// The case of their letters is part of their bytes.
const LITERALS: &[fn(&[u8]) -> String] = &[
    |e| format!("b'{}'", e.escape_ascii()),
    |e| format!(">>> it's\nbytearray(b\"{}\")\n>>> ", e.escape_ascii()),
    |e| {
        format!(
            "{{'name': 'x', 'edid': b'{}', 'z': b'a'}}",
            e.escape_ascii()
        )
    },
    |e| {
        format!(
            "({})",
            pieces(e, 20, |row| format!(" b'{}'\n", row.escape_ascii()))
        )
    },
    |e| {
        format!(
            "[{}]",
            pieces(e, 128, |block| format!("b'{}', ", block.escape_ascii()))
        )
    },
    |e| {
        let line = format!("b'{}'", e.escape_ascii());
        pieces(line.as_bytes(), 79, |part| {
            format!("{}\n", str::from_utf8(part).unwrap())
        })
    },
    |e| {
        format!(
            "char e[] = \"{}\";",
            joined(e, "", |byte| format!("\\{byte:o}"))
        )
    },
];

/// Its name has each character that a literal escapes, or that other readers take for a mark.
fn awkward(blocks: u8) -> Vec<u8> {
    edid("a'\"\\#/ [{x", blocks)
}

#[test]
fn every_notation_gives_the_bytes_however_it_was_saved() {
    for edid in [1, 2, 3].map(awkward) {
        let words = WORD_BY_WORD.iter().map(|layout| layout(&edid));
        let in_each_case = words.flat_map(|text| [text.to_uppercase(), text.to_lowercase()]);
        for text in in_each_case.chain(LITERALS.iter().map(|layout| layout(&edid))) {
            let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
            let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
            assert_eq!(read(&text, None), Ok(edid.clone()), "{text}");
            assert_eq!(read(utf16, None), Ok(edid.clone()), "{text}");
        }
    }
}

#[test]
fn a_second_display_is_still_seen_beside_each_notation() {
    let (one, two) = (edid("One", 1), edid("Two", 2));
    for layout in WORD_BY_WORD.iter().chain(LITERALS) {
        let text = format!("{}\nAnd the other:\n{}", layout(&one), hex::encode(&two));
        assert!(
            read(&text, None).unwrap_err().contains("several displays"),
            "{text}"
        );
        assert_eq!(read(&text, Some("two")), Ok(two.clone()), "{text}");
    }
}

#[test]
fn a_bus_pirates_words_in_a_text_column_are_only_text() {
    let mut edid = edid("One", 2);
    edid[144..176].copy_from_slice(b" WRITE: 1 ACK 2  ACK ACK ACK 34 ");
    let text = rows(&edid, |at, row| {
        let column = String::from_utf8_lossy(row).replace(|c| !matches!(c, ' '..='~'), ".");
        format!("{at:08x} {}  |{column}|", spaced(row))
    });
    assert_eq!(read(text, None), Ok(edid));
}

#[test]
fn a_spoiled_literal_is_refused_with_its_line() {
    let text = format!("\nb'{}'\n", edid("One", 1).escape_ascii());
    for (old, new, words) in [
        ("   ", " ", "no whole number of blocks"),
        ("\\xfc", "\\xfl", "is not a byte"),
        ("One", "Öne", "is not a byte"),
        ("'\n", "", "no closing quote"),
    ] {
        let refusal = read(text.replace(old, new), None).unwrap_err();
        assert!(
            refusal.starts_with("line 2: ") && refusal.contains(words),
            "{refusal}"
        );
    }
}

#[test]
fn one_lone_zero_does_not_make_a_padded_dump_an_unpadded_one() {
    let text = rows(&edid("One", 1), |_, row| spaced(row));
    let slips = text.replacen(" 00", " 0", 1).replacen(" 0a", " a", 1);
    assert!(read(slips, None).is_err());
}

#[test]
fn a_blanked_serial_number_is_refused_with_its_line() {
    let mut edid = edid("One", 2);
    for serial in [12..16, 95..107] {
        let kept = edid.clone();
        edid[serial].fill(0xCB);
        let base = with_checksum(*edid.first_chunk().unwrap());
        edid[..128].copy_from_slice(&base);
        for layout in LAYOUTS.iter().chain(WORD_BY_WORD) {
            let text = layout(&edid).to_lowercase();
            let line = 1 + text[..text.find("cb").unwrap()].matches('\n').count();
            // To the reader of Intel HEX, a line with these is no record, so it names the one before.
            let others = ["..", "[gone]"]
                .into_iter()
                .filter(|_| !text.starts_with(':'));
            for mark in ["xx", "XX", "??", "**", "--", "##", "__"]
                .into_iter()
                .chain(others)
            {
                let text = text.replace("cb", mark);
                let refusal = read(&text, None).expect_err(&text);
                assert!(
                    refusal.starts_with(&format!("line {line}:")),
                    "not {line}: {refusal}\n{text}"
                );
            }
        }
        edid = kept;
    }
}

#[test]
fn rows_are_not_joined_across_a_repeat_mark_when_a_checksum_fits_by_luck() {
    let mut damaged = [edid("One", 1), Vec::from_iter(0..128)].concat();
    damaged[0x30..0x60].fill(0xDE);
    // Without the two hidden rows, these stand where the block count and the checksum do.
    damaged[0x9E] = 0;
    let shown = damaged[..0x40].iter().chain(&damaged[0x60..0x9F]);
    damaged[0x9F] = shown.fold(0, |sum: u8, byte| sum.wrapping_sub(*byte));
    let dump = |label: &str| {
        let text = rows(&damaged, |at, row| match at {
            0x40 | 0x50 => "*".to_owned(),
            _ => format!("{label}{at:08x} {}", spaced(row)),
        });
        text.replace("*\n*", "*")
    };
    assert_eq!(read(dump(""), None), Ok(damaged.clone()));
    let unknown_layout = read(dump("row at "), None).unwrap_err();
    assert!(unknown_layout.contains("'*' hides"), "{unknown_layout}");
}
