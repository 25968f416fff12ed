//! Each mistake has a kind, a file and a line that a caller can match on.

use std::path::Path;
use std::{fs, io};

use mtv_files::ErrorKind::{self, *};
use mtv_files::image::{Image, ReadOptions};
use mtv_files::osd::{Design, Overrides, Panel, ScreenFile, Sources};
use mtv_files::{Result, edid, file, image};

#[track_caller]
fn fault<T: std::fmt::Debug>(outcome: Result<T>) -> (ErrorKind, Option<usize>) {
    let error = outcome.unwrap_err();
    (error.kind(), error.line())
}

fn dump(serial: u8) -> String {
    let mut block = [0; 128];
    block[..8].copy_from_slice(&ddc_edid::edid::HEADER);
    (block[12], block[18]) = (serial, 1);
    let bytes = ddc_edid::edid::with_checksum(block);
    String::from_utf8(edid::contents_for(Path::new("edid.hex"), &bytes)).unwrap()
}

#[test]
fn in_firmware() {
    let (given, computed) = (0xEF, 0xEE);
    let cases: [(&[u8], _); 7] = [
        (b"", (Empty, None)),
        (b"PK\x03\x04 and more", (WrongFormat, None)),
        (
            b"\n:0200100002FEEF\n",
            (Checksum { given, computed }, Some(2)),
        ),
        (b":0200100002FEEE\n:02001000\n", (Damaged, Some(2))),
        (b"\n\n:0200100002FEEE\n", (Damaged, Some(3))),
        (
            b":0200100002FEEE\n:0100110000EE\n",
            (Overlap { address: 0x11 }, Some(2)),
        ),
        (&[2; 0x1_0002], (PastFlash { address: 0x1_0001 }, None)),
    ];
    for (contents, expected) in cases {
        assert_eq!(fault(image::parse(contents)), expected);
    }
    let mut moved = ReadOptions::default();
    moved.offset = Some(1);
    let outcome = Image::parse(b":0200100002FEEE\n:00000001FF\n", Path::new(""), moved);
    assert_eq!(fault(outcome), (Invalid, None));
}

#[test]
fn in_an_edid_dump() {
    let parse = |text: &str, pick| edid::parse(text.as_bytes(), pick);
    assert_eq!(fault(parse("", None)), (Empty, None));
    assert_eq!(fault(parse("a letter\n", None)), (WrongFormat, None));

    let mut lines = Vec::from_iter(dump(1).lines().map(str::to_owned));
    lines[2] = lines[2].replacen("00", "0g", 1);
    assert_eq!(fault(parse(&lines.join("\n"), None)), (Damaged, Some(3)));

    let both = format!("{}\nand\n{}", dump(1), dump(2));
    for pick in [None, Some("3")] {
        assert_eq!(
            fault(parse(&both, pick)),
            (PickNeeded { displays: 2 }, None)
        );
    }
    assert_eq!(parse(&both, Some("2")).unwrap()[12], 2);
}

#[test]
fn in_an_edid_spec() {
    let cases: [(&[u8], _); 4] = [
        (b"version = 2", (NewerVersion(2), None)),
        (b"\nnam = 1", (Toml, Some(2))),
        (b"\n\nname = \"caf\xe9\"", (Encoding, Some(3))),
        (
            b"name = \"A\"\nproduct_code = 1\nmanufacturer = \"1\"",
            (Invalid, Some(3)),
        ),
    ];
    for (contents, expected) in cases {
        assert_eq!(fault(edid::spec::parse(contents)), expected);
    }
}

#[test]
fn in_a_screen() {
    for (contents, expected) in [
        (" \n", (Empty, None)),
        ("\nversion = 7", (NewerVersion(7), Some(2))),
        ("\ntext = [{ row = 15 }]", (Toml, Some(2))),
        ("\n\ntext = [{ row = 1 }]", (Invalid, Some(3))),
        (
            "text = [{ row = 1, text = 'ß' }]",
            (MissingGlyph('ß'), Some(1)),
        ),
    ] {
        assert_eq!(fault(Panel::parse(contents.as_bytes(), None)), expected);
    }
}

#[test]
fn the_map_is_the_file_at_fault_when_a_screen_names_it() {
    let folder = tempfile::tempdir().unwrap();
    let (screen, map) = (folder.path().join("s.toml"), folder.path().join("m.toml"));
    fs::write(&screen, "map = 'm.toml'").unwrap();

    let absent = Panel::open(&screen).unwrap_err();
    assert_eq!(absent.kind(), Io(io::ErrorKind::NotFound));
    assert_eq!((absent.path(), absent.line()), (Some(&*map), None));

    fs::write(&map, "[glyphs]\n\n300 = 'A'").unwrap();
    let wrong = Panel::open(&screen).unwrap_err();
    assert_eq!((wrong.path(), wrong.line()), (Some(&*map), Some(3)));
    let message = wrong.to_string();
    assert!(message.contains("s.toml: line 1: ") && message.contains("m.toml: line 3: "));

    // A build script must run again when the map is mended.
    let sources = &mut Sources::default();
    let file = ScreenFile::read(&screen, sources).unwrap();
    assert!(Design::blank(Some(&file), &Overrides::default(), sources).is_err());
    assert_eq!(Vec::from_iter(sources.paths()), [&screen, &map]);
}

#[test]
fn in_reading_and_writing() {
    let folder = tempfile::tempdir().unwrap();
    let big = folder.path().join("big.bin");
    fs::write(&big, vec![0; (1 << 20) + 1]).unwrap();
    assert_eq!(fault(edid::read(&big, None)), (TooLarge, None));

    let nowhere = folder.path().join("no\nfolder\x1b").join("out.bin");
    let error = file::write_whole(&nowhere, b"x").unwrap_err();
    assert_eq!(error.kind(), Io(io::ErrorKind::NotFound));
    assert_eq!(error.path(), Some(&*nowhere));
    assert!(
        format!("{error:?}").contains(r"no\nfolder\u{1b}"),
        "{error}"
    );
}

#[test]
fn what_is_cut_off_is_a_warning_and_no_error() {
    let file = b"\ntext = [{ row = 1, col = 28, text = 'long' }]";
    let panel = Panel::parse(file, None).unwrap();
    let warning = "screen: line 2: the text does not fit, so its end is cut off";
    assert_eq!(panel.warnings(), [warning]);
}
