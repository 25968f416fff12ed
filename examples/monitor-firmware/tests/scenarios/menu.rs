//! The keys and the menu.

use chip_models::mtv121::Color;
use monitor_firmware::sim::{Monitor, source_for};
use monitor_firmware::{Adjustment, Key, ddc};
use mtv003::VideoMode;

use crate::support::*;

fn adjusting_brightness() -> Monitor {
    let mut monitor = showing(source(VGA));
    press(&mut monitor, &[Key::Menu, Key::Menu]);
    monitor
}

fn brightness(monitor: &Monitor) -> u8 {
    monitor
        .firmware()
        .value_of(Adjustment::Brightness.vcp_code())
        .unwrap()
}

/// The highlighted row under the heading, and its colour.
fn highlight(monitor: &Monitor) -> (usize, Color) {
    let rows = monitor.cells().unwrap().map(|row| row[0].window.unwrap());
    let mut items = rows.into_iter().enumerate().skip(2);
    items.find(|&(_, color)| color != Color::Black).unwrap()
}

#[test]
fn the_menu_shows_the_name_the_mode_and_every_value() {
    let mut monitor = showing(source(VGA));
    press(&mut monitor, &[Key::Up, Key::Down, Key::Exit]);
    assert_eq!(monitor.text(), [""; 0]);
    monitor.press(Key::Menu);
    let expected = [
        "Classic 17",
        "640x480 31.5 kHz 60 Hz",
        "☀ Brightness █████▌───── 50",
        "◐ Contrast ████████▏── 75",
        "↔ Width █████▌───── 50",
        "↔ H position █████▌───── 50",
        "↕ Height █████▌───── 50",
        "↕ V position █████▌───── 50",
        "□ Pincushion █████▌───── 50",
        "□ Keystone █████▌───── 50",
        "• Red ████████▋── 80",
        "• Green ████████▋── 80",
        "• Blue ████████▋── 80",
        "⏻ Factory reset",
        "▲▼ Select MENU Adjust",
    ];
    assert_eq!(monitor.text(), expected);
    monitor.press(Key::Exit);
    assert_eq!(monitor.text(), [""; 0]);
}

#[test]
fn each_item_moves_its_own_output_and_no_other() {
    let mut monitor = showing(source(VGA));
    monitor.press(Key::Menu);
    let mut expected = FACTORY_OUTPUTS;
    for item in 0..expected.len() {
        assert_eq!(highlight(&monitor), (item + 2, Color::Blue));
        press(
            &mut monitor,
            &[Key::Menu, Key::Up, Key::Up, Key::Up, Key::Down],
        );
        assert_eq!(highlight(&monitor), (item + 2, Color::Red));
        // Two hundredths of 255.
        expected[item] += 5;
        assert_eq!(outputs(&monitor), expected);
        press(&mut monitor, &[Key::Exit, Key::Down]);
    }
    monitor.press(Key::Down);
    assert_eq!(highlight(&monitor).0, 2);
}

#[test]
fn a_held_key_repeats_and_stops_at_the_ends() {
    let mut monitor = adjusting_brightness();
    monitor.hold(&[Key::Up]);
    monitor.run_for(millis(400));
    assert_eq!(brightness(&monitor), 51);
    monitor.run_for(millis(3000));
    assert_eq!((brightness(&monitor), outputs(&monitor)[0]), (100, 255));
    assert_eq!(monitor.text()[2], "☀ Brightness ███████████ 100");
    monitor.hold(&[Key::Down]);
    monitor.run_for(millis(6000));
    assert_eq!((brightness(&monitor), outputs(&monitor)[0]), (0, 0));
}

#[test]
fn a_bouncing_key_counts_once_and_two_keys_not_at_all() {
    let mut monitor = adjusting_brightness();
    for (keys, time) in [(&[Key::Up][..], 60), (&[], 60)] {
        for bounce in [&[Key::Up][..], &[]].repeat(4) {
            monitor.hold(bounce);
            monitor.run_for(millis(4));
        }
        monitor.hold(keys);
        monitor.run_for(millis(time));
    }
    assert_eq!(brightness(&monitor), 51);
    monitor.hold(&[Key::Up, Key::Down]);
    monitor.run_for(millis(600));
    assert_eq!(brightness(&monitor), 51);
}

#[test]
fn the_menu_closes_fifteen_seconds_after_the_last_key_and_keeps_the_value() {
    let mut monitor = adjusting_brightness();
    monitor.run_for(millis(1000));
    monitor.press(Key::Up);
    monitor.run_for(millis(14_800));
    assert_eq!(monitor.text().len(), 15);
    monitor.run_for(millis(300));
    assert_eq!((monitor.text().len(), brightness(&monitor)), (0, 51));
}

#[test]
fn a_factory_reset_asks_first() {
    let mut monitor = showing(source(VGA));
    set(&mut monitor, Adjustment::Keystone, 0);
    press(&mut monitor, &[Key::Menu, Key::Up, Key::Menu]);
    assert_eq!(monitor.text()[14], "MENU Reset all EXIT Cancel");
    monitor.press(Key::Exit);
    assert_eq!(outputs(&monitor)[7], 0);
    press(&mut monitor, &[Key::Menu, Key::Menu]);
    assert_eq!(outputs(&monitor), FACTORY_OUTPUTS);
}

#[test]
fn the_menu_is_whole_and_near_the_centre_from_the_shortest_mode_to_the_tallest() {
    for id in [0xF2, 0xF0, 0x0F, 0x04, 0x0B, 0x13, 0x23, 0x52] {
        let mode = VideoMode::from_id(id).unwrap();
        let mut monitor = showing(source_for(mode));
        monitor.press(Key::Menu);
        let frame = monitor.render().unwrap();
        let column = frame.to_text(145..146, 0..frame.height()).concat();
        let above = column.len() - column.trim_start_matches('.').len();
        let below = column.len() - column.trim_end_matches('.').len();
        let is_centred = above.abs_diff(below) < column.len() / 8;
        assert!(
            above.min(below) > 0 && is_centred,
            "{mode}: {above}, {below}"
        );
    }
}

#[test]
fn the_title_comes_from_the_edid_whatever_that_holds() {
    let name_at = ddc::EDID.windows(7).position(|w| w == b"Classic").unwrap();
    for (name, title) in [
        (b"THIRTEEN LONG", "THIRTEEN LONG"),
        (b"A\x1b\xe9Z\n        ", "A??Z"),
        (b"\n            ", "MTV 0112"),
    ] {
        let mut edid = ddc::EDID;
        edid[name_at..][..13].copy_from_slice(name);
        let mut monitor = Monitor::builder().with_edid(&edid).build();
        change_to(&mut monitor, source(VGA));
        monitor.press(Key::Menu);
        assert_eq!(monitor.text()[0], title);
    }
}
