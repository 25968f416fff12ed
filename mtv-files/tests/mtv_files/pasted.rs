//! The layouts that people paste, in which the EDID's own structure has to show where it is.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use ddc_edid::edid::{Axis, Builder, Date, DetailedTiming, Version, with_checksum};
use mtv_files::edid::{Wanted, parse_unchecked};

use crate::dumps::{decode, rows, spaced};
use crate::sampling::Cases;

pub(crate) fn edid(name: &str, blocks: u8) -> Vec<u8> {
    let timings = [DetailedTiming::new(
        25_180,
        Axis::new(640, 16, 96, 48),
        Axis::new(480, 10, 2, 33),
    )];
    let base = (Builder::new("MTV", 1)
        .with_name(name)
        .with_version(Version::V1_4))
    .with_date(Date::ModelYear(2010))
    .with_timings(&timings)
    .with_extension_count(blocks - 1);
    let mut bytes = base.build().unwrap().to_vec();
    for block in 1..blocks {
        // The second row's text column looks like hex.
        let start = [&[2, 3, block][..], &[0x5A; 13], b"ab 12 cd ef 0123"].concat();
        bytes.extend(with_checksum(std::array::from_fn(|at| {
            *start.get(at).unwrap_or(&0)
        })));
    }
    bytes
}

fn blocks(bytes: &[u8], block: impl Fn(usize, &[u8]) -> String) -> String {
    bytes
        .chunks(128)
        .enumerate()
        .map(|(n, bytes)| block(n, bytes))
        .collect()
}

fn wrapped(bytes: &[u8], width: usize, prefix: &str) -> String {
    let row = |row: &[u8]| {
        row.iter()
            .map(|byte| format!("{prefix}{byte:02x}"))
            .collect::<Vec<_>>()
            .join(",")
    };
    bytes
        .chunks(width)
        .map(row)
        .collect::<Vec<_>>()
        .join(",\\\n  ")
}

fn text_column(row: &[u8]) -> String {
    row.iter()
        .map(|&byte| {
            if (32..127).contains(&byte) {
                char::from(byte)
            } else {
                '.'
            }
        })
        .collect()
}

fn table(bytes: &[u8], step: usize) -> String {
    let ruler: Vec<u8> = (0..16).collect();
    let body = rows(bytes, |at, row| {
        format!("{:02X} |{}", at / step % 256, spaced(row))
    });
    format!("\n0x  {}\n   --------\n{body}", spaced(&ruler))
}

pub(crate) const LAYOUTS: &[fn(&[u8]) -> String] = &[
    |e| rows(e, |_, row| spaced(row)),
    |e| format!("I got `{}` from it\n", spaced(e).trim()),
    |e| format!("`{}`\n", rows(e, |_, row| spaced(row)).trim()),
    |e| rows(e, |_, row| format!("> {}", spaced(row))),
    |e| {
        blocks(e, |n, b| {
            format!("Block {n}\n{}\n", rows(b, |_, row| spaced(row)))
        })
    },
    |e| {
        blocks(e, |n, b| {
            format!(
                "-- EDID block {n:02} --\n{}",
                rows(b, |at, row| format!("{at:04x}:{}", spaced(row)))
            )
        })
    },
    |e| format!("MODEL  X\nEDID   {}\nVCP 10 75\n", hex::encode(e)),
    |e| {
        rows(e, |at, row| {
            format!("   +{at:04x}  {}   {}", spaced(row), text_column(row))
        })
    },
    |e| {
        rows(e, |at, row| {
            format!(
                "Dec 21 17:00:{:02} pc kernel: [ 1.{at:06}] \t[{:02}] BAD {}",
                at / 16,
                at / 128,
                spaced(row)
            )
        })
    },
    |e| {
        blocks(e, |n, b| {
            format!("HKR,EDID_OVERRIDE,\"{n}\",0x01,{}\n", wrapped(b, 14, "0x"))
        })
    },
    |e| {
        blocks(e, |n, b| {
            format!(
                "HKR,EDID_OVERRIDE,\"{n}\",0x00000001,\\\n{}\n",
                wrapped(b, 21, "0x")
            )
        })
    },
    |e| {
        blocks(e, |n, b| {
            format!("HKR, EDID_OVERRIDE, {n}, 0x01, {}\n", wrapped(b, 128, "0x"))
        })
    },
    |e| {
        blocks(e, |n, b| format!("\"{n}\"=hex:{}\n", wrapped(b, 25, "")))
            + "\"Name\"=hex:01,41,42,43,44,45,46,47,48\n"
    },
    |e| format!("\"EDID\"=hex:{}\n", wrapped(e, 25, "")),
    |e| {
        format!(
            "HKEY_LOCAL_MACHINE\\5&1a2b3c4d\n    EDID    REG_BINARY    {}\n",
            hex::encode(e)
        )
    },
    |e| format!("  | |   \"IODisplayEDID\" = <{}>\n", hex::encode(e)),
    |e| format!("{{\"id\":7,\"edid\":\"{}\"}},", hex::encode(e)),
    |e| {
        blocks(e, |n, b| {
            format!("<BLOCK{n}>{}</BLOCK{n}>\n", hex::encode(b))
        })
    },
    |e| blocks(e, |n, b| format!("<BLOCK{n}>{}</BLOCK{n}>", hex::encode(b))),
    |e| table(e, 1),
    |e| blocks(e, |_, block| table(block, 16)),
    |e| mtv_files::image::to_intel_hex((0..).zip(e.iter().copied())),
];

fn plist(bytes: &[u8], width: usize) -> String {
    let digits = BASE64_STANDARD.encode(bytes).into_bytes();
    let lines: Vec<_> = digits
        .chunks(width)
        .map(|line| str::from_utf8(line).unwrap())
        .collect();
    format!(
        "<key>IODisplayEDID</key>\n<data>{}</data>\n",
        lines.join("\n\t")
    )
}

pub(crate) fn read(text: impl AsRef<[u8]>, pick: Option<&str>) -> Result<Vec<u8>, String> {
    decode(text.as_ref(), pick).map_err(|error| error.to_string())
}

#[test]
fn every_layout_gives_the_bytes_at_any_length_case_indentation_and_encoding() {
    for edid in [1, 2, 3, 5].map(|blocks| edid("One", blocks)) {
        let hex_layouts = LAYOUTS.iter().map(|layout| layout(&edid));
        let in_each_case = hex_layouts.flat_map(|text| [text.to_uppercase(), text.to_lowercase()]);
        for text in in_each_case.chain([44, 70, 9999].map(|width| plist(&edid, width))) {
            let windows = format!("\u{feff}{}", text.replace('\n', "\r\n\r\n\t  "));
            let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
            assert_eq!(read(&text, None), Ok(edid.clone()), "{text}");
            assert_eq!(read(utf16, None), Ok(edid.clone()), "{text}");
        }
        let list = [b"bplist00\xd1\x01O\x11\x01\x00", &edid[..], b"\x08\x0b"].concat();
        assert_eq!(read(list, None), Ok(edid));
    }
}

sampled!(two_displays_are_refused_by_name_in_any_two_layouts, 1 in 20);
fn two_displays_are_refused_by_name_in_any_two_layouts(cases: &Cases) {
    let base64: fn(&[u8]) -> String = |edid| plist(edid, 68);
    let array: fn(&[u8]) -> String = |edid| format!("u8 e[] = {edid:?};\n");
    let layouts = || LAYOUTS.iter().copied().chain([base64, array]);
    for blocks in [[1, 2], [2, 1]] {
        let (one, two) = (edid("One", blocks[0]), edid("Two", blocks[1]));
        let mut files = vec![[&one[..], &two[..]].concat()];
        for first in layouts() {
            files.push((first(&one) + &first(&two)).into_bytes());
            files.extend(
                layouts().map(|second| format!("{}\n{}", first(&one), second(&two)).into_bytes()),
            );
        }
        for file in cases.of(files) {
            let text = String::from_utf8_lossy(&file);
            let refusal = read(&file, None).expect_err(&text);
            assert!(
                ["several displays", "\"One\"", "\"Two\""]
                    .iter()
                    .all(|words| refusal.contains(words)),
                "{refusal}\n{text}"
            );
            assert_eq!(read(&file, Some("1")), Ok(one.clone()), "{text}");
            assert_eq!(read(&file, Some("two")), Ok(two.clone()), "{text}");
        }
    }
}

#[test]
fn a_memory_that_wraps_is_one_display_and_a_backup_keeps_every_byte() {
    let twice = edid("One", 1).repeat(2);
    assert_eq!(read(hex::encode(&twice), None), Ok(twice));
    let backup = [edid("One", 1), edid("Two", 1)].concat();
    assert_eq!(parse_unchecked(&backup, Wanted::Memory).unwrap(), backup);
}

#[test]
fn a_mistyped_or_missing_digit_is_refused_with_its_line() {
    // These bytes are the name's last letter, and the extension's fourth.
    for (layout, byte) in LAYOUTS
        .iter()
        .flat_map(|layout| [(layout, "7e"), (layout, "5a")])
    {
        let text = layout(&edid("One~", 2)).to_lowercase();
        let at = text.find(byte).unwrap();
        let line = format!("line {}", 1 + text[..at].matches('\n').count());
        // After 0x, one digit is still a byte, which only the checksum can fault.
        for typo in ["l", ""]
            .into_iter()
            .take(if text[..at].ends_with("0x") { 1 } else { 2 })
        {
            let text = format!("{}{typo}{}", &text[..=at], &text[at + 2..]);
            let refusal = read(&text, None).expect_err(&text);
            assert!(
                refusal.starts_with(&format!("{line}:")),
                "not {line}: {refusal}\n{text}"
            );
        }
    }
}

#[test]
fn a_kernel_log_gives_a_damaged_edid_as_it_was_and_may_be_interrupted() {
    let log = |bytes: &[u8]| {
        rows(bytes, |at, row| {
            format!("[ 12.3] [{:02}] BAD {}", at / 128, spaced(row))
        })
    };
    let mut edid = edid("One", 2);
    let interrupted = log(&edid).replacen('\n', "\n[ 12.345678] usb 1-2: new device\n", 3);
    assert_eq!(read(interrupted, None), Ok(edid.clone()));
    edid[20] ^= 1;
    assert_eq!(read(log(&edid), None), Ok(edid));
}
