//! DPMS, "No signal" and "Out of range".

use chip_models::mtv003::{Pattern, Polarity, SyncSource};
use monitor_firmware::sim::Monitor;
use monitor_firmware::{Input, Key, Power};

use crate::support::*;

/// The heater, the supply, deflection and video.
fn switches(monitor: &Monitor) -> [bool; 4] {
    let pins = monitor.switches();
    [pins.heater, pins.supply, pins.deflection, pins.video]
}

fn pattern(monitor: &Monitor) -> Option<Pattern> {
    monitor.sync_chip().self_test().showing()
}

#[test]
fn it_follows_dpms_and_wakes_up_with_everything_restored() {
    let v_only = SyncSource::v_only(59_940, Polarity::Negative);
    let h_only = SyncSource::h_only(31_469, Polarity::Negative);
    let mut monitor = showing(source(VGA));
    for (sync, power, pins) in [
        (v_only, Power::Standby, [true, true, false, false]),
        (h_only, Power::Suspend, [true, false, false, false]),
        (SyncSource::NONE, Power::Off, [false; 4]),
    ] {
        monitor.set_sync(sync);
        wait(&mut monitor, 11_000, |m| m.firmware().power() == power);
        assert_eq!((switches(&monitor), pattern(&monitor)), (pins, None));
        let moved = monitor.run_until(millis(500), |m| switches(m) != pins);
        assert_eq!(moved, None);

        change_to(&mut monitor, source(VGA));
        assert_eq!(switches(&monitor), [true; 4]);
        assert_eq!(outputs(&monitor), FACTORY_OUTPUTS);
        assert_eq!(monitor.osd_chip().unknown_registers(), []);
    }
    assert_eq!(monitor.take_faults(), []);
}

#[test]
fn no_signal_shows_on_the_generator_for_ten_seconds_and_again_at_a_key() {
    let mut monitor = showing(SyncSource::NONE);
    for _ in 0..2 {
        assert_eq!(monitor.text(), ["No signal", "Check the video cable"]);
        assert_eq!(pattern(&monitor), Some(Pattern::PositiveCrossHatch));
        let shown = wait(&mut monitor, 10_000, |m| switches(m) == [false; 4]);
        assert!(shown > millis(9500), "{shown:?}");
        assert_eq!(pattern(&monitor), None);
        monitor.press(Key::Exit);
        wait(&mut monitor, 300, |m| m.switches().video);
    }
    assert!(!monitor.osd_chip().rubbish_was_shown());
}

#[test]
fn out_of_range_shows_on_a_generator_that_is_vouched_for_and_gives_way_to_a_good_mode() {
    let mut monitor = vouching();
    change_to(&mut monitor, source(VGA));
    change_to(&mut monitor, source(TOO_FAST));
    let notice = [
        "Out of range",
        "Choose another mode",
        "1600x1200 94.1 kHz 75 Hz",
    ];
    assert_eq!(monitor.text(), notice);
    assert_eq!(pattern(&monitor), Some(Pattern::PositiveCrossHatch));

    change_to(&mut monitor, source(VGA));
    assert_eq!((monitor.text().len(), pattern(&monitor)), (0, None));
}

#[test]
fn the_range_is_the_edids_and_deflection_never_starts_outside_it() {
    for (h_hz, v_hz, is_in_range) in [
        (30_000, 50, true),
        (70_000, 100, true),
        (29_000, 60, false),
        (72_000, 60, false),
        (48_000, 48, false),
        (48_000, 103, false),
        (15_734, 60, false),
        // The V count wraps, and reads as 58 Hz.
        (48_000, 20, false),
    ] {
        let mut monitor = Monitor::builder().build();
        monitor.set_sync(custom(h_hz, v_hz));
        wait(&mut monitor, 1500, |m| {
            *m.firmware().input() != Input::Unknown
        });
        monitor.run_for(millis(50));
        let is_picture = matches!(monitor.firmware().input(), Input::Picture(_));
        assert_eq!(is_picture, is_in_range, "{h_hz} Hz, {v_hz} Hz");
        assert_eq!(monitor.switches().deflection, is_in_range);
    }
}
