//! Line endings in a `Writer`.

use std::fmt;

use mtv121::{Align, CharMap, Color, DrawError, Field, Fit, GlyphRun, RowSize, Screen, Style};

use crate::support::{at, row, row_text};

const STYLE: Style = Style::new(Color::White);

/// Rows 12 to 14 start with `#`, to show which cells are left alone.
fn hatched(map: CharMap<'_>) -> Screen<'_> {
    let mut screen = Screen::with_map(map);
    for row in 12..15 {
        screen.text(at(row, 0), "######", STYLE).unwrap();
    }
    screen
}

fn field() -> Field {
    Field::new(at(12, 1), 4)
}

fn rows(screen: &Screen<'_>) -> [String; 3] {
    [12, 13, 14].map(|row| row_text(screen, row)[..6].to_owned())
}

#[test]
fn each_line_replaces_the_field_one_row_further_down() {
    for (text, expected) in [
        ("a\nbc", ["#a...#", "#bc..#", "######"]),
        ("a\r\nbc\r\n", ["#a...#", "#bc..#", "######"]),
        ("a\n", ["#a...#", "######", "######"]),
        ("a\n\nb", ["#a...#", "#....#", "#b...#"]),
        ("a\r\n\r\n", ["#a...#", "#....#", "######"]),
        ("a\nb\nc\n\r\n\n", ["#a...#", "#b...#", "#c...#"]),
        ("abc\rd\ne", ["#d...#", "#e...#", "######"]),
    ] {
        let mut whole = hatched(CharMap::ASCII);
        write!(whole.writer(field(), STYLE), "{text}").unwrap();
        assert_eq!(rows(&whole), expected, "{text:?}");

        let mut in_pieces = hatched(CharMap::ASCII);
        let mut writer = in_pieces.writer(field(), STYLE);
        for character in text.chars() {
            fmt::Write::write_char(&mut writer, character).unwrap();
        }
        assert_eq!(in_pieces, whole, "{text:?}");
    }
}

#[test]
fn each_line_is_aligned_and_clipped_by_itself_in_its_rows_size() {
    let mut screen = hatched(CharMap::ASCII);
    screen.set_row_size(row(14), RowSize::DoubleWidth);
    let mut writer = screen.writer(field().aligned(Align::Right), STYLE);
    writeln!(writer, "a").unwrap();
    assert_eq!(writer.fit(), Fit::Whole);
    writeln!(writer, "bcdefg").unwrap();
    assert_eq!(writer.number(7).unwrap().fit(), Fit::Clipped);
    assert_eq!(rows(&screen), ["#...a#", "#bcde#", "##.#7#"]);
}

#[test]
fn text_below_the_last_row_is_an_error_and_draws_nothing() {
    let mut screen = hatched(CharMap::ASCII);
    let mut writer = screen.writer(field(), STYLE);
    assert_eq!(write!(writer, "a\nb\nc\nd"), Err(DrawError::PastLastRow));
    assert_eq!(write!(writer, "\re"), Err(DrawError::PastLastRow));
    assert_eq!(writer.number(1).err(), Some(DrawError::PastLastRow));
    assert_eq!(fmt::Write::write_str(&mut writer, "f"), Err(fmt::Error));
    writer.text("").unwrap();
    assert_eq!(rows(&screen), ["#a...#", "#b...#", "#c...#"]);
    assert!(DrawError::PastLastRow.to_string().contains("row 14"));
}

#[test]
fn a_glyph_for_the_newline_is_drawn_but_a_replacement_is_not() {
    let runs = [
        GlyphRun::new(' ', 0x20..=0x7E),
        GlyphRun::single('\n', b'N'),
    ];
    let replacing = CharMap::ASCII.with_replacement(b'?');
    for (map, expected) in [
        (CharMap::new(&runs), ["#aNb.#", "######", "######"]),
        (replacing, ["#a...#", "#b...#", "######"]),
    ] {
        let mut screen = hatched(map);
        write!(screen.writer(field(), STYLE), "a\nb").unwrap();
        assert_eq!(rows(&screen), expected);
    }
}
