//! The monitor as a host sees it.

use std::fs;
use std::process::Command;

use ddc_edid::ci::VcpCode;
use ddc_edid::edid::Polarity;
use monitor_firmware::sim::Monitor;
use monitor_firmware::{Adjustment, Key, ddc};

use crate::support::*;

#[test]
fn the_edid_is_served_from_power_on_and_has_no_oddity() {
    let monitor = Monitor::builder().build();
    let mut buffer = [0; 256];
    let edid = host(&monitor).read_edid(&mut buffer).unwrap();
    assert_eq!(edid.as_bytes(), ddc::EDID);
    assert_eq!(edid.name().unwrap().as_str(), Some("Classic 17"));
    assert_eq!(edid.warnings().collect::<Vec<_>>(), []);
}

#[test]
#[ignore = "needs edid-decode"]
fn edid_decode_finds_the_edid_conforming() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/monitor-firmware.edid");
    fs::write(path, ddc::EDID).unwrap();
    let output = Command::new("edid-decode").args(["--check", path]).output();
    let report = String::from_utf8(output.expect("edid-decode runs").stdout).unwrap();
    assert!(report.contains("EDID conformity: PASS"), "{report}");
}

#[test]
fn the_host_and_the_menu_share_one_brightness() {
    let mut monitor = showing(source(VGA));
    press(&mut monitor, &[Key::Menu, Key::Menu]);
    set(&mut monitor, Adjustment::Brightness, 20);
    assert_eq!(outputs(&monitor)[0], 51);
    assert_eq!(monitor.text()[2], "☀ Brightness ██▏──────── 20");

    monitor.press(Key::Up);
    assert_eq!(outputs(&monitor)[0], 54);
    let value = host(&monitor).get_vcp(VcpCode(0x10)).unwrap();
    assert_eq!((value.current, value.maximum), (21, 100));
}

#[test]
fn each_mccs_code_moves_its_own_output_and_stops_at_the_maximum() {
    let mut monitor = showing(source(VGA));
    let mut expected = FACTORY_OUTPUTS;
    let codes = [
        0x10, 0x12, 0x22, 0x20, 0x32, 0x30, 0x24, 0x42, 0x16, 0x18, 0x1A,
    ];
    for (index, code) in codes.into_iter().enumerate() {
        host(&monitor).set_vcp(VcpCode(code), 0x0101).unwrap();
        monitor.run_for(millis(10));
        expected[index] = 255;
        assert_eq!(outputs(&monitor), expected);
    }
    host(&monitor).set_vcp(VcpCode(0x04), 1).unwrap();
    monitor.run_for(millis(10));
    assert_eq!(outputs(&monitor), FACTORY_OUTPUTS);
}

#[test]
fn the_capabilities_list_exactly_the_codes_that_answer() {
    let monitor = showing(source(VGA));
    let mut host = host(&monitor);
    let answering = (0..=255).filter(|&code| host.get_vcp(VcpCode(code)).is_ok());
    let codes: Vec<_> = answering.map(|code| format!("{code:02X}")).collect();
    let mut buffer = [0; 256];
    let capabilities = String::from_utf8_lossy(host.capabilities(&mut buffer).unwrap());
    let list = format!("vcp({})", codes.join(" "));
    assert!(capabilities.contains(&list), "{capabilities} lacks {list}");
}

#[test]
fn the_timing_report_gives_what_was_measured() {
    let mut monitor = showing(source("720x400@70"));
    let report = host(&monitor).timing_report().unwrap();
    assert!(report.horizontal_hz.abs_diff(31_469) < 70, "{report:?}");
    assert!(
        report.vertical_millihertz.abs_diff(70_087) < 350,
        "{report:?}"
    );
    assert_eq!(
        (report.horizontal_polarity, report.vertical_polarity),
        (Polarity::Negative, Polarity::Positive)
    );
    assert!(!report.out_of_range && !report.unstable);
    change_to_bad(&mut monitor, source(TOO_FAST));
    assert!(host(&monitor).timing_report().unwrap().out_of_range);
}

#[test]
fn with_no_picture_a_host_can_change_colour_but_not_geometry() {
    let mut monitor = Monitor::builder().build();
    monitor.step();
    set(&mut monitor, Adjustment::Red, 0);
    set(&mut monitor, Adjustment::Width, 0);
    let width = host(&monitor).get_vcp(VcpCode::HORIZONTAL_SIZE).unwrap();
    assert_eq!(width.current, 50);
    change_to(&mut monitor, source(VGA));
    assert_eq!((outputs(&monitor)[8], outputs(&monitor)[2]), (0, 128));
}
