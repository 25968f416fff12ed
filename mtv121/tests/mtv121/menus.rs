//! Menus: layout, selection and scrolling.

use mtv121::{CharMap, Color, DrawError, Fit, Item, Level, Menu, RowSize, Screen, Style, Value};

use crate::support::{area, at, row, row_backgrounds, row_text};

const ITEMS: [Item; 5] = [
    Item::new("Brightness", Value::Bar(Level::new(50, 100))),
    Item::new("Colour", Value::Text("6500K")),
    Item::new("Horizontal position", Value::Number(-12)),
    Item::new("Back to the defaults", Value::None),
    Item::new("Exit", Value::None),
];

fn three_rows() -> Menu {
    Menu::new(area((1, 1), (3, 24)))
}

fn drawn(menu: &mut Menu, items: &[Item<'_>]) -> Screen<'static> {
    let mut screen = Screen::with_map(CharMap::ASCII.with_bar(&[0x80, 0x81]));
    screen.menu(menu, items).unwrap();
    screen
}

/// The first letter of each row, and which row is highlighted.
fn summary(menu: &mut Menu, items: &[Item<'_>]) -> (String, Option<u8>) {
    let screen = drawn(menu, items);
    let letters = (1..4).map(|nth| row_text(&screen, nth).remove(1)).collect();
    (
        letters,
        (0..3).find(|nth| screen.cell(at(nth + 1, 1)).style.background().is_some()),
    )
}

#[test]
fn labels_go_left_and_values_right() {
    let mut menu = three_rows();
    menu.select(1);
    let screen = drawn(&mut menu, &ITEMS);
    assert_eq!(
        [0, 1, 2, 3, 4].map(|nth| row_text(&screen, nth)),
        [
            "..............................",
            ".Brightness..2222......50.....",
            ".Colour.............6500K.....",
            ".Horizontal p.........-12.....",
            "..............................",
        ]
    );
    assert_eq!(
        [1, 2, 3].map(|nth| row_backgrounds(&screen, nth)),
        [
            ".............77777777.........",
            ".111111111111111111111111.....",
            "..............................",
        ]
    );
}

#[test]
fn the_look_can_be_changed() {
    let [normal, selected, bar] = [Color::Red, Color::Green, Color::Cyan].map(Style::new);
    let mut menu = Menu::new(area((0, 0), (3, 29)))
        .with_value_width(6)
        .with_style(normal)
        .with_selected_style(selected)
        .with_bar_style(bar);
    let screen = drawn(&mut menu, &ITEMS);
    assert_eq!(row_text(&screen, 0), "Brightness..............2...50");
    assert_eq!(
        [at(0, 0), at(0, 24), at(0, 29), at(1, 0)].map(|at| screen.cell(at).style),
        [selected, bar, selected, normal]
    );
}

#[test]
fn it_scrolls_no_more_than_it_must_and_wraps_at_both_ends() {
    let mut menu = three_rows();
    for (letters, highlighted) in [("BCH", 1), ("BCH", 2), ("CHB", 2), ("HBE", 2), ("BCH", 0)] {
        menu.select_next(ITEMS.len());
        assert_eq!(
            summary(&mut menu, &ITEMS),
            (letters.to_owned(), Some(highlighted))
        );
    }
    for (letters, highlighted) in [("HBE", 2), ("HBE", 1), ("HBE", 0), ("CHB", 0), ("BCH", 0)] {
        menu.select_previous(ITEMS.len());
        assert_eq!(
            summary(&mut menu, &ITEMS),
            (letters.to_owned(), Some(highlighted))
        );
    }
}

#[test]
fn it_copes_with_a_list_that_shrinks_or_is_empty() {
    let mut menu = three_rows();
    menu.select(usize::MAX);
    assert_eq!(summary(&mut menu, &ITEMS), ("HBE".to_owned(), Some(2)));
    assert_eq!(summary(&mut menu, &ITEMS[..2]), ("BC.".to_owned(), Some(1)));
    assert_eq!(menu.selected(), 1);
    assert_eq!(summary(&mut menu, &[]), ("...".to_owned(), None));

    for (from, count, next, previous) in [(0, 0, 0, 0), (3, 3, 0, 2), (usize::MAX, 3, 0, 2)] {
        menu.select(from);
        menu.select_next(count);
        assert_eq!(menu.selected(), next);
        menu.select(from);
        menu.select_previous(count);
        assert_eq!(menu.selected(), previous);
    }
}

#[test]
fn scroll_marks_show_where_there_is_more() {
    let mut menu = three_rows().with_scroll_marks("^", "v");
    for (selected, marks) in [(0, "..v"), (3, "^.v"), (4, "^..")] {
        menu.select(selected);
        let screen = drawn(&mut menu, &ITEMS);
        assert_eq!(
            (1..4)
                .map(|nth| row_text(&screen, nth).remove(24))
                .collect::<String>(),
            marks
        );
    }
    assert_eq!(
        row_text(&drawn(&mut menu, &ITEMS), 2),
        ".Back to the defaults........."
    );
}

#[test]
fn drawing_again_leaves_nothing_of_the_last_time() {
    let mut menu = three_rows();
    let mut screen = drawn(&mut menu, &ITEMS);
    screen.menu(&mut menu, &ITEMS[4..]).unwrap();
    assert_eq!(screen, drawn(&mut menu, &ITEMS[4..]));
}

#[test]
fn a_double_width_row_keeps_room_for_the_whole_number() {
    let mut screen = Screen::with_map(CharMap::ASCII.with_bar(&[0x80]));
    screen.set_row_size(row(0), RowSize::DoubleWidth);
    let mut menu = Menu::new(area((0, 0), (0, 29)))
        .with_value_width(16)
        .with_scroll_marks("^", "v");
    screen
        .menu(
            &mut menu,
            &[
                Item::new("Volume", Value::Bar(Level::new(100, 100))),
                ITEMS[4],
            ],
        )
        .unwrap();
    assert_eq!(row_text(&screen, 0), "V.o.l.u.m.e.1.1.1.1...1.0.0.v.");
}

#[test]
fn the_narrowest_menu_stays_inside_its_area() {
    let mut menu = Menu::new(area((0, 29), (14, 29)))
        .with_value_width(255)
        .with_scroll_marks("^", "v");
    let screen = drawn(&mut menu, &ITEMS);
    assert_eq!(
        row_backgrounds(&screen, 0),
        ".............................1"
    );
    assert!((1..15).all(|nth| row_backgrounds(&screen, nth) == ".".repeat(30)));
}

#[test]
fn a_missing_glyph_is_reported() {
    let result = Screen::new().menu(&mut three_rows(), &[Item::new("Größe", Value::None)]);
    assert_eq!(result, Err(DrawError::MissingGlyph('ö')));
}

#[test]
fn a_clipped_label_value_or_mark_is_reported() {
    // Three columns for the label, two for the value and one for the mark.
    let fit = |label, value, mark| {
        let mut menu = Menu::new(area((0, 0), (1, 5)))
            .with_value_width(2)
            .with_scroll_marks("^", mark);
        let items = [Item::new(label, value), ITEMS[4], ITEMS[3]];
        Screen::new().menu(&mut menu, &items).unwrap()
    };
    assert_eq!(fit("Red", Value::Number(99), "v"), Fit::Whole);
    for (label, value, mark) in [
        ("Blue", Value::Number(99), "v"),
        ("Red", Value::Number(100), "v"),
        ("Red", Value::Text("Off"), "v"),
        ("Red", Value::Bar(Level::new(100, 100)), "v"),
        ("Red", Value::None, "more"),
    ] {
        assert_eq!(fit(label, value, mark), Fit::Clipped, "{label} {value:?}");
    }
}
