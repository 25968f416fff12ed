//! What a description can add: bands, presets, a service menu, a power sequence and the panel.

use chip_models::mtv003::{self as model, Dac, SyncSource};
use ddc_edid::ci::VcpCode;
use monitor_firmware::sim::{Flash, Monitor};
use monitor_firmware::{BandSwitches, Key, Power};

use crate::support::*;

const SCREEN: VcpCode = VcpCode(0xE1);

fn start(flash: &Flash, held: &[Key], source: SyncSource) -> Monitor {
    let builder = Monitor::builder().with_description(&ARCADE);
    let mut monitor = builder.with_flash(flash.clone()).build();
    monitor.hold(held);
    monitor.run_for(millis(100));
    monitor.hold(&[]);
    change_to(&mut monitor, source);
    monitor
}

fn standard() -> Monitor {
    start(&Flash::blank(2), &[], composite(15_720, 60))
}

/// Width, phase, height and B+.
fn geometry(monitor: &Monitor) -> [u8; 4] {
    [Dac::Da0, Dac::Da1, Dac::Da2, Dac::Xda0].map(|dac| monitor.sync_chip().dac(dac))
}

fn send(monitor: &mut Monitor, code: VcpCode, value: u16) {
    host(monitor).set_vcp(code, value).unwrap();
    monitor.run_for(millis(10));
}

/// Each change of the heater, supply, deflection and video, with the milliseconds since the last.
fn switching(monitor: &mut Monitor, time: u64) -> Vec<(String, u128)> {
    let state = |monitor: &Monitor| {
        let on = monitor.switches();
        let letters = [on.heater, on.supply, on.deflection, on.video]
            .into_iter()
            .zip("HSDV".chars());
        letters
            .filter_map(|(is_on, letter)| is_on.then_some(letter))
            .collect::<String>()
    };
    let mut changes = Vec::new();
    loop {
        let before = state(monitor);
        match monitor.run_until(millis(time), |m| state(m) != before) {
            Some(took) => changes.push((state(monitor), took.as_millis() / 10 * 10)),
            None => return changes,
        }
    }
}

#[test]
fn each_mode_gets_its_band_and_the_nearest_presets_exact_levels() {
    let mut monitor = standard();
    for (source, band, levels) in [
        (composite(31_469, 60), 0b100, [110, 140, 150, 98]),
        (composite(24_960, 60), 0b001, [150, 122, 135, 72]),
        (composite(15_625, 50), 0b011, [190, 101, 120, 45]),
        // The notice shows on the generator.
        (SyncSource::NONE, 0b100, [110, 140, 150, 98]),
    ] {
        change_to(&mut monitor, source);
        assert_eq!(monitor.board().band(), Some(BandSwitches(band)));
        assert_eq!(geometry(&monitor), levels);
    }
    // Between bands.
    change_to_bad(&mut monitor, composite(20_000, 60));
    assert_eq!(
        monitor.sync_chip().blanking().h_polarity,
        model::Polarity::Negative
    );
    assert_eq!(monitor.safety().hazards, []);
    assert_eq!(monitor.take_faults(), []);
}

#[test]
fn knobs_keep_to_their_levels_and_directions() {
    let mut monitor = standard();
    for (value, brightness, width, volume) in [(0, 20, 220, 0), (999, 200, 60, 255)] {
        for code in [
            VcpCode::BRIGHTNESS,
            VcpCode::HORIZONTAL_SIZE,
            VcpCode::VOLUME,
        ] {
            send(&mut monitor, code, value);
        }
        assert_eq!(monitor.sync_chip().dac(Dac::Xda1), brightness);
        assert_eq!(
            (geometry(&monitor)[0], monitor.board().output(0)),
            (width, Some(volume))
        );
    }
}

#[test]
fn a_host_is_offered_the_users_knobs_degaussing_and_power_and_no_more() {
    let monitor = standard();
    let mut buffer = [0; 256];
    let mut host = host(&monitor);
    let listed = String::from_utf8_lossy(host.capabilities(&mut buffer).unwrap()).into_owned();
    assert!(
        listed.contains("vcp(01 04 10 12 20 22 32 62 D6(01 02 03 04 05) DF)"),
        "{listed}"
    );
    assert!(host.get_vcp(SCREEN).is_err());
    let limits = host.read_edid(&mut buffer).unwrap().range_limits();
    assert_eq!(limits, Some(ARCADE.range()));
}

#[test]
fn the_switches_follow_the_sequences_and_their_waits() {
    let mut monitor = Monitor::builder().with_description(&ARCADE).build();
    monitor.set_sync(composite(31_469, 60));
    let named =
        |steps: &[(&str, u128)]| Vec::from_iter(steps.iter().map(|&(on, ms)| (on.to_owned(), ms)));
    let up = [("S", 0), ("HS", 100), ("HSD", 1000), ("HSDV", 200)];
    // It may have just restarted, so it begins with the wait after turning the video off.
    assert_eq!(
        switching(&mut monitor, 1100),
        named(&[&[("S", 50)], &up[1..]].concat())
    );
    host(&monitor).set_vcp(VcpCode::POWER_MODE, 4).unwrap();
    assert_eq!(
        switching(&mut monitor, 1100),
        named(&[("HSD", 0), ("HS", 50), ("", 20)])
    );
    assert_eq!(
        host(&monitor).get_vcp(VcpCode::POWER_MODE).unwrap().current,
        4
    );
    host(&monitor).set_vcp(VcpCode::POWER_MODE, 1).unwrap();
    assert_eq!(switching(&mut monitor, 1100), named(&up));

    // A bad line rate in a band with no generator waits for nothing.
    change_to(&mut monitor, composite(15_720, 60));
    monitor.set_sync(composite(70_000, 60));
    assert_eq!(switching(&mut monitor, 25)[0].0, "HS");
}

#[test]
fn the_power_key_and_the_led() {
    let mut monitor = standard();
    let led_changes = |monitor: &mut Monitor| {
        let before = monitor.board().is_led_lit();
        let changed = monitor.run_until(millis(600), |m| m.board().is_led_lit() != before);
        changed.map_or(Err(before), |_| Ok(()))
    };
    assert_eq!(led_changes(&mut monitor), Err(true));
    monitor.press_power_key();
    monitor.press(Key::Menu);
    assert_eq!(
        (monitor.firmware().power(), led_changes(&mut monitor)),
        (Power::Off, Err(false))
    );
    monitor.press_power_key();
    assert_eq!(led_changes(&mut monitor), Ok(()));
    wait(&mut monitor, 1500, |m| m.switches().video);
    assert_eq!(monitor.text(), [""; 0]);
}

#[test]
fn degaussing_runs_at_power_up_and_on_request_but_rests_between() {
    let mut monitor = Monitor::builder().with_description(&ARCADE).build();
    monitor.set_sync(composite(15_720, 60));
    wait(&mut monitor, 60, |m| m.board().is_degaussing());
    let pulse = wait(&mut monitor, 810, |m| !m.board().is_degaussing());
    assert!(pulse > millis(790));
    for ask_from_menu in [false, true] {
        monitor.run_for(millis(1000));
        send(&mut monitor, VcpCode::DEGAUSS, 1);
        assert!(!monitor.board().is_degaussing());
        // The rest passes in one poll, which keeps the test short.
        monitor.sim().advance(millis(60_000));
        monitor.run_for(millis(1000));
        match ask_from_menu {
            true => press(&mut monitor, &[Key::Menu, Key::Up, Key::Up, Key::Menu]),
            false => send(&mut monitor, VcpCode::DEGAUSS, 1),
        }
        assert!(monitor.board().is_degaussing());
    }
}

#[test]
fn the_highlight_stays_on_the_selected_item_as_the_menu_scrolls() {
    let mut monitor = standard();
    monitor.press(Key::Menu);
    for (row, label) in [(8, "⏻ Factory reset"), (7, "± Degauss")] {
        monitor.press(Key::Up);
        let windows = monitor.cells().unwrap().map(|cells| cells[0].window);
        let blue = Some(chip_models::mtv121::Color::Blue);
        assert_eq!(windows.iter().rposition(|&it| it == blue), Some(row));
        assert_eq!(monitor.text()[row], label);
    }
}

#[test]
fn the_menu_scrolls_within_a_240_line_picture() {
    let mut monitor = standard();
    monitor.press(Key::Menu);
    let text = monitor.text();
    assert_eq!(
        (&*text[0], &*text[1], text.len()),
        ("Arcade 29", "15.7 kHz 60 Hz", 10)
    );
    assert_eq!(text[8], "± Degauss ▼");

    let mut monitor = start(&Flash::blank(2), &[Key::Menu], composite(15_720, 60));
    assert!(monitor.text()[8].starts_with("B+ trim") && monitor.text()[8].ends_with('▼'));
    monitor.press(Key::Up);
    assert!(monitor.text()[2].starts_with("↔ H position") && monitor.text()[2].ends_with('▲'));
    let frame = monitor.render().unwrap();
    let column = frame.to_text(145..146, 0..frame.height()).concat();
    assert!(
        column.starts_with("....") && column.ends_with("...."),
        "{column}"
    );
}

#[test]
fn what_is_set_in_the_service_menu_outlives_the_users_factory_reset() {
    let flash = Flash::blank(2);
    let mut user = start(&flash, &[Key::Exit], composite(15_720, 60));
    send(&mut user, VcpCode::HORIZONTAL_POSITION, 0);
    save(&mut user);

    let mut service = start(&flash, &[Key::Menu], composite(15_720, 60));
    assert_eq!(
        (&*service.text()[0], geometry(&service)[1]),
        ("Service", 101)
    );
    let step_up = [Key::Menu, Key::Up, Key::Menu];
    press(
        &mut service,
        &[&[Key::Down; 6][..], &step_up, &[Key::Down], &step_up].concat(),
    );
    save(&mut service);
    let state = |monitor: &Monitor| (geometry(monitor), monitor.firmware().value_of(SCREEN));
    assert_eq!(state(&service).0[3], 46);

    // A new mode starts from the corrected preset.
    let mut user = start(&flash, &[], composite(15_625, 50));
    assert_eq!((state(&user).0[3], state(&user).1), (46, Some(51)));
    change_to(&mut user, composite(15_720, 60));
    send(&mut user, VcpCode::VERTICAL_SIZE, 0);
    assert_eq!(geometry(&user)[2], 40);
    send(&mut user, VcpCode::RESTORE_FACTORY_DEFAULTS, 1);
    assert_eq!(state(&user), state(&service));
    change_to(&mut user, composite(24_960, 60));
    assert_eq!(geometry(&user)[3], 72);

    press(&mut service, &[Key::Down, Key::Down, Key::Menu, Key::Menu]);
    assert_eq!(state(&service), ([190, 101, 120, 45], Some(50)));
}
