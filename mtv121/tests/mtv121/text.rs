//! Text, numbers and the screen's plain operations.

use std::fmt;

use mtv121::{
    Align, Area, Cell, CharMap, Color, DrawError, Field, Fit, RowSize, Screen, Style, Window,
    WindowId,
};

use crate::support::{area, at, row, row_backgrounds, row_text};

const STYLE: Style = Style::new(Color::White).on(Color::Blue);

/// A screen whose row 0 is full of `#`, to show which cells a call leaves alone.
fn hatched(size: RowSize) -> Screen<'static> {
    let mut screen = Screen::new();
    screen
        .text(at(0, 0), &"#".repeat(30), Style::default())
        .unwrap();
    screen.set_row_size(row(0), size);
    screen
}

#[test]
fn text_covers_only_its_own_cells() {
    let mut screen = hatched(RowSize::DoubleHeight);
    assert_eq!(screen.text(at(0, 4), "A b", STYLE), Ok(Fit::Whole));
    assert_eq!(row_text(&screen, 0), "####A b#######################");
    assert_eq!(
        row_backgrounds(&screen, 0),
        "....111......................."
    );
}

#[test]
fn text_is_clipped_at_the_edge_and_does_not_wrap() {
    let mut screen = Screen::new();
    assert_eq!(screen.text(at(0, 27), "abc", STYLE), Ok(Fit::Whole));
    assert_eq!(screen.text(at(1, 27), "abcd", STYLE), Ok(Fit::Clipped));
    assert_eq!(
        screen.text(at(14, 0), &"x".repeat(1000), STYLE),
        Ok(Fit::Clipped)
    );
    assert_eq!(row_text(&screen, 1), "...........................abc");
    assert_eq!(row_text(&screen, 2), ".".repeat(30));
    assert_eq!(row_text(&screen, 14), "x".repeat(30));
}

#[test]
fn a_field_is_aligned_padded_and_clipped() {
    for (align, text, expected, fit) in [
        (Align::Left, "abc", "##abc.....##", Fit::Whole),
        (Align::Center, "abc", "##..abc...##", Fit::Whole),
        (Align::Center, "ab", "##...ab...##", Fit::Whole),
        (Align::Right, "abc", "##.....abc##", Fit::Whole),
        (Align::Right, "", "##........##", Fit::Whole),
        (Align::Right, "abcdefghi", "##abcdefgh##", Fit::Clipped),
    ] {
        let mut screen = hatched(RowSize::Normal);
        assert_eq!(
            screen.text_in(Field::new(at(0, 2), 8).aligned(align), text, STYLE),
            Ok(fit)
        );
        assert_eq!(&row_text(&screen, 0)[..12], expected);
        assert_eq!(&row_backgrounds(&screen, 0)[..12], "..11111111..");
    }
}

#[test]
fn a_field_ends_at_the_edge_of_the_screen() {
    assert_eq!(Field::new(at(3, 25), 255), Field::new(at(3, 25), 5));
    assert_eq!(Field::row(row(3)), Field::new(at(3, 0), 30));
    assert_eq!(
        Screen::new().text_in(Field::new(at(0, 0), 0), "a", STYLE),
        Ok(Fit::Clipped)
    );
}

#[test]
fn a_double_width_row_uses_its_even_columns() {
    for size in [RowSize::DoubleWidth, RowSize::Double] {
        let mut screen = hatched(size);
        screen.text(at(0, 0), "ab", STYLE).unwrap();
        screen.text(at(0, 5), "c", STYLE).unwrap();
        screen
            .text_in(Field::new(at(0, 9), 10).aligned(Align::Right), "de", STYLE)
            .unwrap();
        assert_eq!(screen.text(at(0, 26), "fgh", STYLE), Ok(Fit::Clipped));
        assert_eq!(screen.text(at(0, 29), "i", STYLE), Ok(Fit::Clipped));
        assert_eq!(row_text(&screen, 0), "a#b###c###.#.#.#d#e#######f#g#");
        assert_eq!(row_text(&screen, 1), ".".repeat(30));
    }
}

#[test]
fn a_missing_glyph_draws_nothing_even_if_it_would_be_clipped() {
    let mut screen = hatched(RowSize::Normal);
    assert_eq!(
        screen.text(at(0, 28), "abcé", STYLE),
        Err(DrawError::MissingGlyph('é'))
    );
    assert_eq!(
        screen.text_in(Field::row(row(0)), "a\n", STYLE),
        Err(DrawError::MissingGlyph('\n'))
    );
    assert_eq!(screen, hatched(RowSize::Normal));

    let mut screen = Screen::with_map(CharMap::ALPHANUMERIC);
    assert_eq!(
        screen.number(Field::row(row(0)), -1, STYLE),
        Err(DrawError::MissingGlyph('-'))
    );
}

#[test]
fn numbers_read_as_rust_formats_them() {
    for number in [0, 9, 10, -1, 100, 1024, -305, i32::MAX, i32::MIN] {
        let mut screen = Screen::new();
        let field = Field::row(row(0)).aligned(Align::Right);
        assert_eq!(screen.number(field, number, STYLE), Ok(Fit::Whole));
        assert_eq!(row_text(&screen, 0), format!("{number:.>30}"));
    }
    assert_eq!(
        Screen::new().number(Field::new(at(0, 0), 2), 100, STYLE),
        Ok(Fit::Clipped)
    );
}

#[test]
fn a_writer_keeps_its_pieces_aligned_as_a_whole() {
    fn describe(out: &mut impl fmt::Write) -> fmt::Result {
        write!(out, "{:.1}kHz {}Hz", 31.47, std::hint::black_box(60))
    }
    let mut screen = hatched(RowSize::Normal);
    let field = Field::new(at(0, 1), 16).aligned(Align::Center);
    screen.writer(field, STYLE);
    assert_eq!(&row_text(&screen, 0)[..18], "#................#");

    let mut writer = screen.writer(field, STYLE);
    describe(&mut writer).unwrap();
    assert_eq!(writer.fit(), Fit::Whole);
    assert_eq!(&row_text(&screen, 0)[..18], "#..31.5kHz 60Hz..#");
}

#[test]
fn a_writer_names_what_went_wrong_and_keeps_the_earlier_pieces() {
    struct Broken;
    impl fmt::Display for Broken {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            Err(fmt::Error)
        }
    }
    let mut screen = Screen::new();
    let mut writer = screen.writer(Field::new(at(0, 0), 6), STYLE);
    let unit = String::from("x°");
    assert_eq!(
        write!(writer, "20{unit}"),
        Err(DrawError::MissingGlyph('°'))
    );
    assert_eq!(write!(writer, "{Broken}"), Err(DrawError::Format));
    assert_eq!(fmt::Write::write_str(&mut writer, "°"), Err(fmt::Error));
    writer.text("C").unwrap();
    assert_eq!(&row_text(&screen, 0)[..6], "20C...");
}

#[test]
fn fill_and_clear_use_the_maps_blank() {
    let map = CharMap::ASCII.with_blank(b'_');
    let mut screen = Screen::with_map(map);
    screen.text(at(1, 0), "abcdef", Style::default()).unwrap();
    screen.fill(area((1, 2), (2, 4)), STYLE);
    assert_eq!(&row_text(&screen, 1)[..7], "ab___f_");
    let backgrounds = [0, 1, 2, 3].map(|nth| row_backgrounds(&screen, nth)[..6].to_owned());
    assert_eq!(backgrounds, ["......", "..111.", "..111.", "......"]);

    let window = Window::new(Area::FULL, Color::Black);
    screen.set_window(WindowId::Three, Some(window));
    screen.set_row_size(row(14), RowSize::Double);
    assert_eq!(
        WindowId::ALL.map(|id| screen.window(id)),
        [None, None, Some(window), None]
    );
    screen.clear();
    assert_eq!(screen, Screen::with_map(map));
    assert_eq!(Screen::default().cell(at(14, 29)), Cell::BLANK);
}

#[test]
fn a_field_is_padded_with_the_maps_own_blank() {
    let mut screen = Screen::with_map(CharMap::ASCII.with_blank(b'_'));
    screen
        .text_in(Field::new(at(0, 0), 4), "ab", STYLE)
        .unwrap();
    let glyphs = [0, 1, 2, 3].map(|column| screen.cell(at(0, column)).glyph);
    assert_eq!(&glyphs, b"ab__");
}
