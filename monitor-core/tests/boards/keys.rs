//! Each kind of front panel, and keys that stick.

use std::cell::Cell;

use chip_models::{Level, Pin, Sim};
use ddc_edid::ci::VcpCode;
use embedded_hal::digital::OutputPin;
use monitor_core::sim::{Monitor, OsdWiring};
use monitor_core::{BoardError, EepromPart, Encoder, Fault, Key, KeySource, Ladder};

use crate::support::*;

fn presses(keys: &mut impl KeySource, time_millis: u32) -> Vec<Key> {
    (0..time_millis)
        .filter_map(|_| keys.poll(millis(1)).unwrap())
        .collect()
}

fn brightness(monitor: &Monitor) -> u8 {
    monitor.firmware().value_of(VcpCode::BRIGHTNESS).unwrap()
}

#[test]
#[ignore = "slow"]
fn a_stuck_key_does_not_hold_the_menu_open() {
    a_stuck_key_lets_the_menu_close(&mut board(DACS).build(), &WITH_CHIP);
}

#[test]
fn a_stuck_key_is_saved_once_and_the_others_still_work() {
    let mut monitor = showing(board(DACS).with_eeprom(EepromPart::C04, &[]));
    press(&mut monitor, &[Key::Menu, Key::Menu]);
    monitor.hold(&[Key::Up]);
    monitor.run_for(millis(10_100));
    let cycles = monitor.eeprom().unwrap().write_cycles();
    assert!(
        brightness(&monitor) == 100 && (1..=4).contains(&cycles),
        "{cycles}"
    );

    // It does not fight a host that turns the knob down.
    set_vcp(&mut monitor, 0x10, 30);
    for held in [&[Key::Up, Key::Down][..], &[Key::Up]] {
        monitor.hold(held);
        monitor.run_for(millis(100));
    }
    assert_stays(&mut monitor, millis(1000), |m| brightness(m) == 29);
    monitor.hold(&[]);
    monitor.run_for(millis(50));
    monitor.press(Key::Up);
    assert_eq!(brightness(&monitor), 30);
}

#[test]
fn a_service_key_that_is_stuck_gives_no_service_menu_for_long() {
    let mut monitor = board(DACS).build();
    monitor.hold(&[Key::Exit]);
    show(&mut monitor, WITH_CHIP.source(0));
    assert_eq!(monitor.text()[0], "Service");
    monitor.run_for(millis(10_000));
    monitor.hold(&[Key::Exit, Key::Menu]);
    monitor.run_for(millis(100));
    assert_eq!(monitor.text()[0], "Multisync");
}

#[test]
fn with_no_osd_the_keys_select_a_knob_and_adjust_it() {
    let mut monitor = showing(board(DACS).with_osd(OsdWiring::Absent));
    let selected = |monitor: &Monitor| monitor.firmware().selected_knob().map(|knob| knob.code().0);
    press(&mut monitor, &[Key::Up, Key::Menu, Key::Down, Key::Down]);
    assert_eq!((selected(&monitor), brightness(&monitor)), (Some(0x10), 48));
    // The service knob is passed over.
    for expected in [Some(0x12), Some(0x22), None, Some(0x10)] {
        monitor.press(Key::Menu);
        assert_eq!(selected(&monitor), expected);
    }
    monitor.press(Key::Exit);
    assert_eq!(selected(&monitor), None);
    monitor.press(Key::Menu);
    monitor.sim().advance(millis(15_000));
    monitor.step();
    assert_eq!(
        (selected(&monitor), monitor.osd_bus().stats().transfers),
        (None, 0)
    );
}

const RUNGS: &[(Key, std::ops::RangeInclusive<u16>)] = &[
    (Key::Menu, 0..=300),
    (Key::Up, 800..=1200),
    (Key::Down, 1800..=2200),
    (Key::Exit, 2200..=3000),
];

#[test]
fn a_ladder_gives_a_key_only_for_a_steady_reading_that_fits_one() {
    let reading = Cell::new(Ok(4095));
    let mut ladder = Ladder::new(|| reading.get(), RUNGS);
    for (value, time, expected) in [
        // On its way down, the voltage passes the other keys'.
        (2900, 5, &[][..]),
        (2000, 5, &[]),
        (100, 600, &[Key::Menu]),
        (500, 100, &[]),
        (2200, 100, &[]),
        (4095, 50, &[]),
        (1000, 490, &[Key::Up; 3]),
    ] {
        reading.set(Ok(value));
        assert_eq!(presses(&mut ladder, time), expected, "{value}");
    }
    reading.set(Err(BoardError));
    assert_eq!(ladder.poll(millis(1)), Err(Fault::Keys));
}

#[test]
fn a_stuck_key_on_a_ladder_is_not_pressed_again_when_another_has_hidden_it() {
    let reading = Cell::new(2000);
    let mut ladder = Ladder::new(|| Ok(reading.get()), RUNGS);
    presses(&mut ladder, 10_100);
    for (value, expected) in [
        (0, &[Key::Menu][..]),
        (2000, &[]),
        (4095, &[]),
        (2000, &[Key::Down]),
    ] {
        reading.set(value);
        assert_eq!(presses(&mut ladder, 100), expected, "{value}");
    }
}

fn encoder() -> (Encoder<Pin>, [Pin; 3]) {
    let sim = Sim::new();
    let pins = ["a", "b", "button"].map(|name| sim.open_drain_pin(sim.wire(name)));
    let [a, b, button] = pins.clone();
    (Encoder::new(a, b, button), pins)
}

#[test]
fn an_encoder_gives_a_key_for_each_click_through_bounce_and_a_missed_state() {
    let (mut encoder, [mut a, mut b, _]) = encoder();
    // Each word names the contacts that are closed.
    for (states, expected) in [
        ("- a ab b -", &[Key::Up][..]),
        ("b ab a - b ab a -", &[Key::Down; 2]),
        ("a - a ab a ab b - b -", &[Key::Up]),
        ("a b -", &[Key::Up]),
        ("a ab a -", &[]),
    ] {
        let keys = states.split(' ').flat_map(|closed| {
            a.set_state((!closed.contains('a')).into()).unwrap();
            b.set_state((!closed.contains('b')).into()).unwrap();
            presses(&mut encoder, 1)
        });
        assert_eq!(keys.collect::<Vec<_>>(), expected, "{states}");
    }
}

#[test]
fn an_encoders_button_is_menu_when_short_and_exit_once_when_long() {
    let (mut encoder, [.., mut button]) = encoder();
    for (time, expected) in [(5, &[][..]), (200, &[Key::Menu]), (30_000, &[Key::Exit])] {
        button.set_state(Level::Low).unwrap();
        let mut keys = presses(&mut encoder, time);
        assert_eq!(encoder.is_down(Key::Menu), time > 20);
        button.set_state(Level::High).unwrap();
        keys.extend(presses(&mut encoder, 100));
        assert_eq!(keys, expected);
    }
}
