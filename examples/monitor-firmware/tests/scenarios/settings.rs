//! Keeping the settings, and their stored format.

use monitor_firmware::sim::{Flash, Monitor, Tear};
use monitor_firmware::{Adjustment, Fault, FlashStorage, Key, Record, Storage};

use crate::support::*;

/// The start of a flash that the first release wrote. Every later release must read it.
#[rustfmt::skip]
const VERSION_1_FLASH: &[u8] = &[
    // The page's seal, and the tag that would retire it.
    b'M', b'O', b'N', b'I', b'T', b'O', b'R', b'1', 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF,
    // sequential-storage's page marker, then the record's CRC, its length and the length's CRC.
    0x00, 0x99, 0xDE, 0xF1, 0xFB, 26, 0, 0x46, 0xE7,
    // The version; brightness, contrast, red, green and blue.
    1, 10, 20, 90, 95, 100,
    // The mode with counts of 400 and 236, then DMT mode 0x10, each with its geometry.
    0x90, 0x01, 0xEC, 0x00, 0, 50, 50, 50, 50, 50,
    0x00, 0x00, 0x10, 0x00, 30, 40, 55, 60, 70, 80,
];
const VERSION_1_XGA: [u8; 11] = [10, 20, 30, 40, 55, 60, 70, 80, 90, 95, 100];

fn values(monitor: &Monitor) -> Vec<u8> {
    let value =
        |adjustment: &Adjustment| monitor.firmware().value_of(adjustment.vcp_code()).unwrap();
    Adjustment::ALL.iter().map(value).collect()
}

fn version_1_flash() -> Vec<u8> {
    let mut bytes = VERSION_1_FLASH.to_vec();
    bytes.resize(8192, 0xFF);
    bytes
}

#[test]
fn a_version_1_flash_is_read() {
    let mut monitor = start_with(&Flash::holding(&version_1_flash()), source(XGA));
    assert_eq!(values(&monitor), VERSION_1_XGA);
    let widths = [26, 51, 77, 102, 140, 153, 179, 204, 230, 242, 255];
    assert_eq!(outputs(&monitor), widths);
    change_to(&mut monitor, custom(40_000, 66));
    assert_eq!(
        values(&monitor),
        [10, 20, 0, 50, 50, 50, 50, 50, 90, 95, 100]
    );
}

#[test]
fn the_flash_is_written_as_version_1() {
    let flash = Flash::blank(2);
    let mut monitor = start_with(&flash, source(XGA));
    for (&adjustment, value) in Adjustment::ALL.iter().zip(VERSION_1_XGA) {
        set(&mut monitor, adjustment, value.into());
    }
    change_to(&mut monitor, custom(40_000, 66));
    set(&mut monitor, Adjustment::Width, 0);
    save(&mut monitor);
    let contents = flash.contents();
    assert_eq!(contents[..VERSION_1_FLASH.len()], *VERSION_1_FLASH);
    assert!(contents == version_1_flash());
}

#[test]
fn geometry_belongs_to_a_mode_and_the_rest_to_all_even_after_a_restart() {
    let flash = Flash::blank(2);
    let mut monitor = start_with(&flash, source(VGA));
    set(&mut monitor, Adjustment::Height, 0);
    change_to(&mut monitor, source(SVGA));
    set(&mut monitor, Adjustment::Height, 100);
    set(&mut monitor, Adjustment::Contrast, 20);
    monitor.run_for(millis(2100));

    for mut monitor in [monitor, start_with(&flash, source(SVGA))] {
        for (mode, height) in [(VGA, 0), (SVGA, 255), (XGA, 128)] {
            change_to(&mut monitor, source(mode));
            assert_eq!((outputs(&monitor)[4], outputs(&monitor)[1]), (height, 51));
        }
    }
}

#[test]
fn a_run_of_changes_is_saved_once_and_the_picture_stays_lit() {
    let flash = Flash::blank(2);
    let mut monitor = start_with(&flash, source(VGA));
    press(&mut monitor, &[Key::Menu, Key::Menu]);
    monitor.hold(&[Key::Down]);
    monitor.run_for(millis(2500));
    monitor.hold(&[]);
    monitor.run_for(millis(1800));
    assert_eq!(flash.operations(), 0);
    wait(&mut monitor, 300, |_| flash.operations() > 0);
    let operations = flash.operations();
    assert_eq!(
        monitor.run_until(millis(3000), |m| !m.switches().video),
        None
    );
    assert_eq!(flash.operations(), operations);
    assert_eq!(values(&start_with(&flash, source(VGA))), values(&monitor));
}

#[test]
fn a_thirty_third_mode_takes_the_place_of_the_one_adjusted_longest_ago() {
    let nth = |index: u16| custom(33_000 + 1000 * u32::from(index), 92);
    let flash = Flash::blank(2);
    let mut monitor = start_with(&flash, source(VGA));
    for index in (0..32).chain([0, 32]) {
        change_to(&mut monitor, nth(index));
        set(&mut monitor, Adjustment::Width, 100);
        set(&mut monitor, Adjustment::Width, index);
    }
    save(&mut monitor);
    let mut monitor = start_with(&flash, source(VGA));
    for (index, width) in [(0, 0), (1, 50), (2, 2), (31, 31), (32, 32)] {
        change_to(&mut monitor, nth(index));
        assert_eq!(
            monitor
                .firmware()
                .value_of(Adjustment::Width.vcp_code())
                .unwrap(),
            width
        );
    }
}

#[test]
fn settings_from_newer_firmware_are_left_alone_until_a_factory_reset() {
    let flash = Flash::blank(2);
    let mut newer = Record::EMPTY;
    newer.set(&[2, 0, 0, 0, 0, 0, 0]);
    FlashStorage::<_, 2>::new(flash.clone())
        .save(&newer)
        .unwrap();
    let before = flash.contents();

    let mut monitor = start_with(&flash, source(VGA));
    assert!(monitor.take_faults().contains(&Fault::UnknownSettings));
    assert_eq!(outputs(&monitor), FACTORY_OUTPUTS);
    set(&mut monitor, Adjustment::Brightness, 100);
    save(&mut monitor);
    monitor.press(Key::Menu);
    assert_eq!(monitor.text()[14], "Changes will not be saved");
    assert!(flash.contents() == before);

    press(&mut monitor, &[Key::Up, Key::Menu, Key::Menu]);
    save(&mut monitor);
    assert_eq!(start_with(&flash, source(VGA)).take_faults(), []);
}

#[test]
fn a_flash_that_holds_something_else_starts_afresh() {
    let noise: Vec<u8> = (0..8192_u32)
        .map(|index| (index * index % 251) as u8)
        .collect();
    for contents in [noise, vec![0; 8192]] {
        let flash = Flash::holding(&contents);
        let mut monitor = start_with(&flash, source(VGA));
        assert_eq!(outputs(&monitor), FACTORY_OUTPUTS);
        set(&mut monitor, Adjustment::Blue, 0);
        save(&mut monitor);
        assert_eq!(outputs(&start_with(&flash, source(VGA)))[10], 0);
    }
}

#[test]
fn a_failed_save_is_reported_and_tried_again() {
    let flash = Flash::blank(2);
    let mut monitor = start_with(&flash, source(VGA));
    set(&mut monitor, Adjustment::Blue, 0);
    flash.cut_power_after(3, Tear::Start(1));
    save(&mut monitor);
    assert_eq!(monitor.take_faults(), [Fault::Storage]);
    flash.restore_power();
    monitor.run_for(millis(2100));
    assert_eq!(outputs(&start_with(&flash, source(VGA)))[10], 0);
}
