//! What each key of a screen or map file does to the chip.

use super::{SCREEN, shown, simulate};
use crate::support::Sandbox;

const BLANK: u8 = 0x3F;

#[test]
fn a_version_1_screen_and_map_set_these_registers() {
    let chip = shown(SCREEN);
    assert_eq!(chip.row_control[..3], [0, 1, 0]);
    assert_eq!([4, 6, 8].map(|at| chip.codes[1][at]), [11, 12, BLANK]);
    assert_eq!(chip.codes[2][4..9], [BLANK, BLANK, 3, 2, 0x28]);
    assert_eq!(chip.attributes[2][4..9], [0x1E; 5]);
    assert_eq!(chip.codes[3][8], 0x27, "the replacement");
    assert_eq!(chip.codes[4][4..6], [0xF0, 7]);
    assert_eq!(chip.codes[5][4..9], [0x32, 0x31, 0x25, 0x25, BLANK]);
    assert_eq!(chip.attributes[5][4..8], [0x42; 4]);

    assert_eq!(chip.control[..3], [0x16, 2 << 3 | 0b101, 21 << 3 | 0b011]);
    assert_eq!(chip.control[12..15], [3, 8, 1]);
    assert_eq!(chip.control[16..21], [1, 0xF1, 0xAA, 0x14, 1]);
    assert_eq!([chip.control[21] & 3, chip.control[22] & 3], [3, 1]);
}

#[test]
fn windows_are_numbered_in_order_and_later_items_cover_earlier_ones() {
    let chip = shown(
        "window = [
           { row = 0, col = 0, width = 1, height = 1, color = 'red' },
           { row = 14, col = 29, width = 1, height = 1, color = 'blue', shadow = 6 },
         ]
         [[text]]
         row = 0
         text = 'abcd'
         [[bar]]
         row = 0
         col = 1
         width = 2
         value = 50
         [[text]]
         row = 0
         col = 2
         text = 'X'",
    );
    assert_eq!(chip.control[..6], [0x00, 0x04, 0x04, 0xEE, 0xED, 0xE9]);
    assert_eq!(&chip.codes[0][..4], b"a\0Xd");
    assert_eq!(chip.attributes[0][..4], [0x07, 0x77, 0x07, 0x07]);
}

#[test]
fn a_resized_display_stays_in_the_middle_of_its_mode() {
    // 1024x768 starts 296 clocks and 35 lines after its sync edges.
    for (keys, width, height) in [
        ("", 720, 15 * 28),
        ("char_height = 40\nrow_spacing = 7", 720, 15 * 47),
        ("char_height = 18\ndouble_width = false", 360, 15 * 18),
    ] {
        let control = shown(&format!("[frame]\nmode = '1024x768'\n{keys}")).control;
        let left = i32::from(control[13]) * 6 + 49 - 296;
        let top = i32::from(control[12]) * 4 + 1 - 35;
        assert!((left + width / 2 - 512).abs() <= 6, "{keys}: {left}");
        assert!((top + height / 2 - 384).abs() <= 4, "{keys}: {top}");
    }
}

#[test]
fn a_map_is_found_beside_its_screen_and_the_flag_overrides_it() {
    let sandbox = Sandbox::new();
    let screen = "map = 'rom.toml'\ntext = [{ row = 0, text = 'A' }]";
    sandbox.write("menus/screen.toml", screen);
    sandbox.write("menus/rom.toml", "glyphs = { 90 = 'A', 200 = 'A' }");
    sandbox.write("rom.toml", "glyphs = { 5 = 'A' }");
    for (flag, code) in [("", 90), ("--map rom.toml", 5), ("--map ASCII", b'A')] {
        let chip = simulate(&sandbox, &format!("show menus/screen.toml {flag}"));
        assert_eq!(chip.codes[0][0], code);
    }
}

#[test]
fn a_symbol_takes_one_cell_however_it_was_typed() {
    let chip = shown("map = 'stand-in'\ntext = [{ row = 0, text = '☀\u{FE0F}☀🔴' }]");
    assert_eq!(chip.codes[0][..4], [0x90, 0x90, 0xF0, 0]);
    assert_eq!(chip.control[20], 1, "that map asks for the colour font");
}

#[test]
fn text_that_is_cut_off_gets_a_warning_with_its_line() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "[[text]]\nrow = 0\nwidth = 2\ntext = 'abc'");
    let outcome = sandbox.mtvctl("osd show s.toml --sim");
    outcome.succeeds();
    let warning = "warning: s.toml: line 4: the text does not fit";
    assert!(outcome.stderr.starts_with(warning), "{outcome:#?}");
}
