//! The bytes of `show`, worked out from the datasheet's formats.

use mtv121::{Cell, Color, MessageLimit, RowSize, Screen, Style, Window, WindowId};

use crate::support::mocks::{for_both_drivers, i2c_mock, init_transfers, spi_mock};
use crate::support::{area, at, row};

fn after_init(transfers: &[&[u8]]) -> Vec<Vec<u8>> {
    init_transfers()
        .into_iter()
        .chain(transfers.iter().map(|bytes| bytes.to_vec()))
        .collect()
}

/// White text at each row and column.
fn screen_of(texts: &[(u8, u8, &str)]) -> Screen<'static> {
    let mut screen = Screen::new();
    for &(row, column, text) in texts {
        screen
            .text(at(row, column), text, Style::default())
            .unwrap();
    }
    screen
}

for_both_drivers! {
    fn assert_spi(screen: &Screen<'_>, transfers: &[&[u8]]) {
        let mut osd = Osd::new_spi(spi_mock(&after_init(transfers))).buffered();
        run(osd.init()).unwrap();
        run(osd.show(screen)).unwrap();
        run(osd.show(screen)).unwrap();
        osd.release().done();
    }

    fn assert_i2c(limit: MessageLimit, screen: &Screen<'_>, transfers: &[&[u8]]) {
        let mut osd = Osd::new_i2c(i2c_mock(0x3D, &after_init(transfers))).buffered();
        run(osd.init()).unwrap();
        let mut osd = osd.with_message_limit(limit);
        run(osd.show(screen)).unwrap();
        osd.release().done();
    }

    #[test]
    fn one_character_is_three_bytes_of_format_a() {
        assert_spi(&screen_of(&[(2, 4, "A")]), &[&[0x82, 0x04, b'A']]);
    }

    #[test]
    fn cells_of_one_row_use_format_b() {
        let screen = screen_of(&[(2, 4, "A"), (2, 20, "B"), (9, 0, "C")]);
        assert_spi(&screen, &[&[0x82, 0x04, b'A', 0x14, b'B', 0x89, 0x00, b'C']]);
    }

    #[test]
    fn a_burst_bridges_a_short_gap_but_not_a_long_one() {
        let short = screen_of(&[(1, 0, "abc"), (1, 5, "def")]);
        assert_spi(&short, &[b"\x81\x40abc\0\0def"]);
        let longer = screen_of(&[(1, 0, "abc"), (1, 6, "def")]);
        assert_spi(&longer, &[b"\x81\x40abc", b"\x81\x46def"]);
        // On I²C a second transfer costs its address too.
        assert_i2c(MessageLimit::NONE, &longer, &[b"\x81\x40abc\0\0\0def"]);
    }

    #[test]
    fn single_writes_from_both_sides_go_ahead_of_the_burst_which_repeats_the_row_byte() {
        let screen = screen_of(&[(3, 0, "<"), (3, 10, "menu"), (3, 29, ">"), (12, 5, "!")]);
        let transfer = b"\x83\x00<\x1D>\x8C\x05!\x83\x4Amenu";
        assert_spi(&screen, &[transfer]);
        assert_i2c(MessageLimit::NONE, &screen, &[transfer]);
    }

    #[test]
    fn the_manuals_example() {
        let screen = screen_of(&[(12, 5, "!"), (3, 10, "menu")]);
        assert_spi(&screen, &[&[0x8C, 0x05, 0x21, 0x83, 0x4A, 0x6D, 0x65, 0x6E, 0x75]]);
    }

    #[test]
    fn a_burst_passes_column_30_with_the_row_size_in_both_planes() {
        let mut screen = Screen::new();
        screen.set_row_size(row(0), RowSize::DoubleHeight);
        for position in [at(0, 28), at(0, 29), at(1, 0), at(1, 1)] {
            screen.set_cell(position, Cell::new(9, Style::new(Color::Red)));
        }
        assert_spi(&screen, &[&[0x80, 0x5C, 9, 9, 0x02, 0x00, 9, 9], &[0xA0, 0x5C, 4, 4, 0x02, 0x00, 4, 4]]);
    }

    #[test]
    fn a_burst_runs_on_into_row_15() {
        let mut screen = screen_of(&[(14, 28, "ok")]);
        screen.set_window(WindowId::One, Some(Window::new(area((1, 2), (3, 4)), Color::Cyan)));
        assert_spi(&screen, &[&[0x8E, 0x5C, b'o', b'k', 0, 0, 0x13, 0x14, 0x23], &[0xAF, 0x40, 0x13, 0x14, 0x23]]);
    }

    #[test]
    fn a_message_limit_cuts_a_burst_at_a_gap_and_not_to_fill_a_transfer() {
        let limit = MessageLimit::new(7).unwrap();
        let screen = screen_of(&[(0, 0, "x"), (1, 0, "abc"), (1, 5, "defghi")]);
        assert_i2c(limit, &screen, &[b"\x80\x00x", b"\x81\x40abc", b"\x81\x45defgh", b"\x81\x4Ai"]);
        let screen = screen_of(&[(0, 0, "v"), (0, 5, "w"), (0, 10, "x"), (0, 15, "y"), (1, 0, "ab")]);
        assert_i2c(limit, &screen, &[b"\x80\x00v\x05w\x0Ax", b"\x80\x0Fy\x81\x40ab"]);
    }

    #[test]
    fn the_first_show_writes_everything_with_the_display_off() {
        let control = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 20, 60, 0];
        let rest = [0, 0x40, 0x40, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
        let attribute_row = [&[0x07; 30][..], &[0, 0]].concat();
        let mut osd = Osd::new_spi(spi_mock(&[
            vec![0x8F, 17, 0x40, 31, 0x00, 0xAF, 17, 0x40, 31, 0x00],
            [&[0x80, 0x40][..], &[0; 480], &control].concat(),
            [&[0x8F, 0x50][..], &rest].concat(),
            [&[0xA0, 0x40][..], &attribute_row.repeat(15), &control].concat(),
            [&[0xAF, 0x50][..], &rest].concat(),
            vec![0x8F, 17, 0xC0, 0xAF, 17, 0xC0],
        ]))
        .buffered();
        run(osd.show(&Screen::new())).unwrap();
        osd.release().done();
    }
}
