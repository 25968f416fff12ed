//! Screen and map files as people really save them.

use super::{MAP, SCREEN, shown, simulate, with_samples};
use crate::sampling::Cases;

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn notepad(text: &str) -> String {
    format!("\u{FEFF}{}", text.replace('\n', "\r\n"))
}

fn a_bom_crlf_or_utf16_gives_the_same_picture(cases: &Cases) {
    type Save = fn(&str) -> Vec<u8>;
    let ways: [Save; 5] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| utf16(&notepad(text), u16::to_le_bytes),
        |text| utf16(&notepad(text), u16::to_be_bytes),
        |text| utf16(text, u16::to_le_bytes),
    ];
    let sandbox = with_samples();
    let picture = || {
        let outcome = sandbox.mtvctl("osd show screen.toml --png out.png");
        outcome.succeeds();
        sandbox.read("out.png")
    };
    let clean = picture();
    for (nth, save) in cases.of(ways.into_iter().enumerate()) {
        sandbox.write("screen.toml", save(SCREEN));
        sandbox.write("map.toml", save(MAP));
        assert!(picture() == clean, "way {nth}");
    }
    sandbox.write("screen.toml", SCREEN.replace('°', "0"));
    assert!(picture() != clean, "the picture shows the text");
}
sampled!(a_bom_crlf_or_utf16_gives_the_same_picture, 1 in 5);

#[test]
fn a_mistake_in_a_utf16_file_has_the_same_line() {
    let sandbox = with_samples();
    let text = notepad(&SCREEN.replace("char_height = 19", "char_height = 9"));
    sandbox.write("screen.toml", utf16(&text, u16::to_le_bytes));
    let outcome = sandbox.mtvctl("osd show screen.toml --sim");
    outcome.fails_with(&["screen.toml: line 8: "]);
}

#[test]
fn an_accent_saved_apart_from_its_letter_takes_no_cell() {
    let sandbox = with_samples();
    for (in_map, in_text) in [("e\u{301}", "é"), ("é", "e\u{301}")] {
        sandbox.write("map.toml", format!("glyphs = {{ 5 = '{in_map}x' }}"));
        let line = format!("text --row 0 --col 0 {in_text}x --map map.toml");
        assert_eq!(simulate(&sandbox, &line).codes[0][..3], [5, 6, 0]);
    }
}

#[test]
fn british_spelling_and_capitals_mean_the_same() {
    let respelled = SCREEN
        .replace("color", "colour")
        .replace("col =", "column =")
        .replace("yellow", "YELLOW")
        .replace("double-width", "Double Width");
    assert_eq!(shown(&respelled), shown(SCREEN));
}

#[test]
fn a_file_that_is_not_a_screen_is_named() {
    let sandbox = with_samples();
    for (contents, phrase) in [
        (b"\n\n# 21\xB0".to_vec(), "line 3 is neither UTF-8"),
        (b" \r\n".to_vec(), "is empty"),
        (vec![b'#'; (1 << 20) + 1], "over 1 MiB"),
    ] {
        sandbox.write("screen.toml", contents);
        let outcome = sandbox.mtvctl("osd show screen.toml --sim");
        outcome.fails_with(&["screen.toml", phrase]);
    }
}
