use std::collections::HashSet;

use chip_models::mtv121::Font;

use super::Bench;

const VERSION_1: &str = "\
mtv121-font 1
; An arrow and a box.
glyph 0x41 66
.....##..... ############
....####.... #..........#
...######... #..........#
.....##..... ############
............ ............
............ ............
............ ............
............ ............
............ ............
............ ............
............ ............
............ ............
............ ............
............ ............
............ ............
............ ............
............ ............
#........... ...........#
";

fn glyph(font: &Font, code: u8, cfont: u8) -> Vec<String> {
    let mut bench = Bench::showing();
    bench.chip = bench.chip.with_font(font.clone());
    bench.cell(0, 0, code, 0x07);
    bench.control(20, &[cfont]);
    bench.text(0..12, 0..18)
}

#[test]
fn a_version_1_file_opens() {
    let font = Font::parse(VERSION_1).unwrap();
    assert_eq!(glyph(&font, 0x41, 0)[..2], [".....WW.....", "....WWWW...."]);
    assert_eq!(glyph(&font, 0x42, 0)[17], "...........W");
    assert_eq!(glyph(&font, 0x43, 0), ["............"; 18]);
}

#[test]
fn the_way_a_file_was_saved_does_not_matter() {
    for text in [
        format!("\u{FEFF}{VERSION_1}"),
        VERSION_1.replace('\n', "\r\n"),
        VERSION_1.replace('\n', "\r"),
        VERSION_1.replace('\n', " \n\n\t"),
        VERSION_1.to_uppercase(),
        VERSION_1.trim_end().to_owned(),
    ] {
        assert_eq!(Font::parse(&text), Ok(Font::parse(VERSION_1).unwrap()));
    }
}

#[test]
fn a_bad_file_is_refused_with_its_line() {
    for (from, to, line, words) in [
        (
            "mtv121-font 1",
            "STARTFONT 2.1",
            1,
            "starts with `mtv121-font 1`",
        ),
        ("font 1", "font 2", 1, "version 2"),
        ("glyph", "glif", 3, "expected `glyph CODE`"),
        (" 0x41 66", "", 3, "no code"),
        ("66", "256", 3, "not a code from 0x00"),
        ("66", "65", 3, "0x41 is drawn twice"),
        ("glyph", "color-glyph", 3, "not a code from 0xF0"),
        ("glyph 0x41 66", "color-glyph 240 241", 4, "RGBCMYW"),
        ("....####....", "....####...", 5, "12 dots"),
        ("...######...", "...###x##...", 6, "'x' is not a dot"),
        ("#........... ...........#\n", "", 3, "after 17"),
    ] {
        let error = Font::parse(&VERSION_1.replace(from, to)).unwrap_err();
        assert!(
            error.line == line && error.reason.contains(words),
            "{to}: {error}"
        );
    }
}

#[test]
fn the_stand_in_has_a_different_glyph_for_each_code_that_it_lists() {
    let font = Font::stand_in();
    let latin_1 = (0xA1..=0xFF).filter(|code| ![0xAD, 0xB0, 0xB1].contains(code));
    let codes = (0x10..=0x7E).chain(0x80..=0x97).chain(latin_1);
    let glyphs: HashSet<_> = codes.map(|code| glyph(&font, code, 1)).collect();
    assert_eq!(glyphs.len(), 95 + 24 + 92 + 16);
    for code in [0x00, b' '] {
        assert_eq!(glyph(&font, code, 0), ["............"; 18]);
    }
    assert_eq!(
        glyph(&font, b'L', 0)[12..15],
        ["..WW........", "..WWWWWWWW..", "............"]
    );
}

#[test]
fn an_accented_capital_keeps_its_accent_and_stands_on_the_same_line() {
    let [plain, umlaut] = [b'O', 0xD6].map(|code| glyph(&Font::stand_in(), code, 0));
    assert_eq!(
        umlaut[..3],
        ["...WW..WW...", "...WW..WW...", "............"]
    );
    assert_eq!(umlaut[11..], plain[11..]);
}

#[test]
fn the_stand_in_bars_grow_two_dots_at_a_time() {
    for (code, dots) in (0x80..=0x85).zip([2, 4, 6, 8, 10, 12]) {
        assert_eq!(
            glyph(&Font::stand_in(), code, 0)[9],
            format!("{:.<12}", "W".repeat(dots))
        );
    }
}

#[test]
fn a_copied_glyph_replaces_just_its_own_code() {
    let (source, mut font) = (Font::parse(VERSION_1).unwrap(), Font::stand_in());
    font.copy_glyph(b'a', &source, 0x42);
    assert_eq!(glyph(&font, b'a', 0), glyph(&source, 0x42, 0));
    assert_eq!(glyph(&font, 0x42, 0), glyph(&Font::stand_in(), 0x42, 0));
}
