//! An I²C bus whose SCL is held low. The simulated controller gives up after 100 ms.

use chip_models::Level;
use ddc_edid::ci::VcpCode;
use embedded_hal::digital::OutputPin;
use monitor_core::sim::{Builder, Monitor};
use monitor_core::{EepromPart, Fault, Key};

use crate::sampling::Cases;
use crate::support::*;

fn with_eeprom(contents: &[u8]) -> Builder {
    board(DACS).with_eeprom(EepromPart::C04, contents)
}

fn stored_brightness(monitor: &Monitor) -> Option<u8> {
    let restarted = showing(with_eeprom(&monitor.eeprom().unwrap().contents()));
    restarted.firmware().value_of(VcpCode::BRIGHTNESS)
}

fn only_the_first_time_out_is_under_a_running_deflection(cases: &Cases) {
    let boards = [
        with_eeprom(&[]),
        on_i2c(board(DACS)),
        on_i2c(board(REGISTERS)),
    ];
    for (seed, builder) in cases.of((0..).zip(boards.iter().cycle().take(9))) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut monitor = showing(builder.clone());
        monitor.press(Key::Menu);
        set_vcp(&mut monitor, 0x10, 1);
        scl_holder(&monitor).set_after(millis(random.u64(..2100)), Level::Low);
        assert!(blind_polls(&mut monitor, millis(6000)) <= 1);
        assert!(!monitor.take_faults().is_empty(), "seed {seed}");
        // The user and the host go on asking for things that need the bus.
        for _ in 0..24 {
            Rig::hold(&mut monitor, random.choice([Key::Menu, Key::Up, Key::Exit]));
            set_vcp(&mut monitor, 0x10, random.u8(..100));
            let source = *random.choice(&[31_469, 31_469, 31_469, 63_981]).unwrap();
            monitor.set_sync_after(millis(random.u64(..1000)), signal(source, 60));
            assert_eq!(blind_polls(&mut monitor, millis(random.u64(..3000))), 0);
        }
        WITH_CHIP.assert_safe(&monitor);
        drop(monitor.sim().take_violations());
    }
}
sampled!(only_the_first_time_out_is_under_a_running_deflection, 1 in 9);

#[test]
fn held_from_power_on_it_gives_a_picture_on_the_presets_and_loses_no_settings() {
    let mut earlier = showing(with_eeprom(&[]));
    set_vcp(&mut earlier, 0x10, 100);
    earlier.run_for(millis(2300));
    let contents = earlier.eeprom().unwrap().contents();

    let mut monitor = on_i2c(board(DACS))
        .with_eeprom(EepromPart::C04, &contents)
        .build();
    let mut holder = scl_holder(&monitor);
    holder.set_low().unwrap();
    show(&mut monitor, WITH_CHIP.source(0));
    assert!(monitor.sim().now() < millis(1500));
    let levels = |monitor: &Monitor| [DACS[0], DACS[3]].map(|it| monitor.tube().level(it).unwrap());
    assert_eq!(levels(&monitor), [110, B_PLUS_LEVELS[0]]);
    assert_eq!(monitor.take_faults(), [Fault::Storage, Fault::Osd]);
    set_vcp(&mut monitor, 0x04, 1);
    assert_stays(&mut monitor, millis(12_000), |m| m.switches().video);

    // The next time that the deflection is off, the bus is tried again.
    holder.set_high().unwrap();
    show(&mut monitor, WITH_CHIP.source(2));
    monitor.press(Key::Menu);
    wait(&mut monitor, millis(500), Rig::shows_menu);
    assert_eq!(levels(&monitor), [200, B_PLUS_LEVELS[2]]);
    assert_eq!(monitor.eeprom().unwrap().contents(), contents);
    assert_eq!(monitor.take_faults(), []);
    WITH_CHIP.assert_safe(&monitor);
    drop(monitor.sim().take_violations());
}

#[test]
fn a_bus_that_is_let_go_comes_back_by_itself_and_the_change_is_saved() {
    let mut monitor = showing(on_i2c(board(DACS)));
    let mut holder = scl_holder(&monitor);
    holder.set_low().unwrap();
    set_vcp(&mut monitor, 0x10, 7);
    assert_eq!(blind_polls(&mut monitor, millis(4000)), 1);
    holder.set_high().unwrap();
    assert_eq!(blind_polls(&mut monitor, millis(12_000)), 0);
    assert_eq!(stored_brightness(&monitor), Some(7));
    monitor.press(Key::Menu);
    wait(&mut monitor, millis(500), Rig::shows_menu);
    drop(monitor.sim().take_violations());
}

#[test]
fn an_osd_on_spi_goes_on_while_the_eeprom_is_held() {
    let mut monitor = with_eeprom(&[]).build();
    scl_holder(&monitor).set_low().unwrap();
    show(&mut monitor, WITH_CHIP.source(0));
    monitor.press(Key::Menu);
    assert_eq!(monitor.text().last().unwrap(), "Changes will not be saved");
    drop(monitor.sim().take_violations());
}

#[test]
fn a_key_does_not_work_a_menu_that_cannot_be_seen() {
    let mut monitor = on_i2c(board(DACS)).build();
    scl_holder(&monitor).set_low().unwrap();
    show(&mut monitor, WITH_CHIP.source(0));
    press(&mut monitor, &[Key::Menu, Key::Menu, Key::Up]);
    assert_eq!(monitor.firmware().value_of(VcpCode::BRIGHTNESS), Some(50));
    drop(monitor.sim().take_violations());
}

#[test]
fn with_knobs_on_a_held_bus_the_deflection_stays_off() {
    let mut monitor = board(REGISTERS).build();
    let mut holder = scl_holder(&monitor);
    holder.set_low().unwrap();
    monitor.set_sync(WITH_CHIP.source(0));
    assert_stays(&mut monitor, millis(3000), |m| !m.switches().deflection);
    assert_eq!(monitor.take_faults(), [Fault::Register]);
    holder.set_high().unwrap();
    wait(&mut monitor, millis(10_000), |m| m.switches().video);
    WITH_CHIP.assert_safe(&monitor);
}

#[test]
fn no_poll_of_a_repaint_at_100_khz_takes_over_one_and_a_half_milliseconds() {
    let mut monitor = on_i2c(board(REGISTERS)).build();
    monitor.set_sync(WITH_CHIP.source(0));
    wait(&mut monitor, millis(2000), |m| m.switches().deflection);
    set_vcp(&mut monitor, 0x10, 7);
    let longest = (0..2000).map(|_| monitor.step()).max().unwrap();
    assert!(longest.as_micros() < 1500, "{longest:?}");
    assert_eq!(monitor.osd_chip().unknown_registers(), []);
    assert_eq!(stored_brightness(&monitor), Some(7));
}
