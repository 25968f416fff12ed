//! Bar graphs.

use mtv121::{CharMap, Color, Field, Level, RowSize, Screen, Style};

use crate::support::{at, row, row_backgrounds, row_text};

const SIX_STEPS: CharMap = CharMap::ASCII.with_bar(&[0x80, 0x81, 0x82, 0x83, 0x84, 0x85]);
const GREEN_ON_BLUE: Style = Style::new(Color::Green).on(Color::Blue);

/// A bar of four cells, from column 1.
fn bar(map: CharMap<'static>, value: u16, max: u16) -> Screen<'static> {
    let mut screen = Screen::with_map(map);
    screen.bar(
        Field::new(at(0, 1), 4),
        Level::new(value, max),
        GREEN_ON_BLUE,
    );
    screen
}

#[test]
fn bar_glyphs_give_part_cell_steps() {
    for (value, expected) in [
        (0, "......"),
        (1, ".1...."),
        (6, ".6...."),
        (7, ".61..."),
        (23, ".6665."),
        (24, ".6666."),
    ] {
        let screen = bar(SIX_STEPS, value, 24);
        assert_eq!(&row_text(&screen, 0)[..6], expected);
        assert_eq!(&row_backgrounds(&screen, 0)[..6], ".1111.");
        assert_eq!(screen.cell(at(0, 1)).style, GREEN_ON_BLUE);
    }
}

#[test]
fn with_no_bar_glyphs_it_is_made_of_backgrounds() {
    for (value, expected) in [
        (0, ".1111."),
        (1, ".2111."),
        (50, ".2211."),
        (99, ".2221."),
        (100, ".2222."),
    ] {
        let screen = bar(CharMap::ASCII, value, 100);
        assert_eq!(&row_backgrounds(&screen, 0)[..6], expected);
        assert_eq!(row_text(&screen, 0), ".".repeat(30));
    }
}

#[test]
fn only_the_ends_of_the_range_look_empty_or_full() {
    for (value, max, expected) in [
        (1, u16::MAX, ".1...."),
        (u16::MAX - 1, u16::MAX, ".6665."),
        (u16::MAX, u16::MAX, ".6666."),
        (300, 255, ".6666."),
        (5, 0, "......"),
    ] {
        assert_eq!(&row_text(&bar(SIX_STEPS, value, max), 0)[..6], expected);
    }
    let level = Level::new(300, 255);
    assert_eq!((level.value(), level.max()), (255, 255));
}

#[test]
fn a_double_width_row_has_half_the_cells() {
    let mut screen = Screen::with_map(SIX_STEPS);
    screen.set_row_size(row(0), RowSize::DoubleWidth);
    screen.bar(Field::new(at(0, 0), 8), Level::new(15, 24), GREEN_ON_BLUE);
    assert_eq!(&row_text(&screen, 0)[..9], "6.6.3....");
}
