//! Identifying the video mode, debouncing and blanking.

use chip_models::mtv003::{Polarity, SyncSource};
use chip_models::{mtv003 as sync_model, mtv121 as osd_model};
use monitor_firmware::sim::{Monitor, source_for};
use monitor_firmware::{Adjustment, Input, Key};
use mtv003::VideoMode;

use crate::sampling::Cases;
use crate::support::*;

fn every_standard_mode_is_identified_or_refused_by_the_edids_range(cases: &Cases) {
    for &mode in cases.of(VideoMode::all()) {
        let mut monitor = vouching();
        change_to(&mut monitor, source_for(mode));
        let is_in_range = (30_000..=70_000).contains(&mode.h_hz());
        let input = *monitor.firmware().input();
        assert_eq!(matches!(input, Input::Picture(_)), is_in_range, "{mode}");
        // Some modes differ only in their pixel clock, which sync does not show.
        let signal = input.signal().unwrap();
        let found = signal.mode.unwrap();
        assert!(
            found.h_hz().abs_diff(mode.h_hz()) < mode.h_hz() / 100,
            "{mode}"
        );
        assert_eq!(
            (found.refresh_hz(), found.h_polarity(), found.v_polarity()),
            (mode.refresh_hz(), mode.h_polarity(), mode.v_polarity())
        );
        assert_eq!(monitor.take_faults(), []);
    }
}
sampled!(every_standard_mode_is_identified_or_refused_by_the_edids_range, 1 in 5);

#[test]
fn polarity_tells_the_vga_modes_apart() {
    let mut monitor = showing(source(VGA));
    for name in ["720x400@70", "640x350@70", VGA] {
        change_to(&mut monitor, source(name));
        assert_eq!(mode_name(&monitor).unwrap(), name);
    }
}

#[test]
fn a_source_that_is_a_little_off_is_still_identified() {
    // 25 MHz in place of 25.175 MHz.
    let slow = SyncSource::separate(31_250, Polarity::Negative, 59_524, Polarity::Negative);
    assert_eq!(mode_name(&showing(slow)).unwrap(), VGA);
}

#[test]
fn a_mode_outside_the_table_is_shown_with_its_rates() {
    let mut monitor = showing(custom(40_000, 66));
    monitor.press(Key::Menu);
    assert_eq!(mode_name(&monitor), None);
    assert_eq!(monitor.text()[1], "40.0 kHz 66 Hz");
}

#[test]
fn composite_sync_gives_a_picture() {
    let monitor = showing(SyncSource::composite(31_469, 59_940, Polarity::Negative));
    assert!(matches!(monitor.firmware().input(), Input::Picture(_)));
    assert_eq!(mode_name(&monitor).unwrap(), VGA);
}

#[test]
fn the_screen_is_blank_from_a_change_until_the_new_geometry_is_out() {
    // New polarities show at once, and a new rate when an H count ends.
    for (next, blank_within) in [(SVGA, 5), (XGA, 25)] {
        for phase in (0..100).step_by(11) {
            let is_vouched_for = phase % 2 == 0;
            let mut monitor = if is_vouched_for {
                vouching()
            } else {
                Monitor::builder().build()
            };
            change_to(&mut monitor, source(VGA));
            set(&mut monitor, Adjustment::Width, 100);
            monitor.run_for(millis(phase));
            monitor.set_sync(source(next));
            wait(&mut monitor, blank_within, |m| !m.switches().video);
            assert_eq!(monitor.switches().deflection, is_vouched_for);
            wait(&mut monitor, 600, |m| m.switches().video);
            assert_eq!(mode_name(&monitor).unwrap(), next);
            assert_eq!(outputs(&monitor), FACTORY_OUTPUTS);
            assert_eq!(monitor.take_faults(), []);
        }
    }
}

#[test]
fn a_passing_mode_or_a_gap_in_the_sync_is_never_taken_up() {
    for (passing, time) in [
        (source(SVGA), 80),
        (source(XGA), 80),
        (SyncSource::NONE, 400),
    ] {
        let mut monitor = showing(source(VGA));
        let moved = |monitor: &Monitor| mode_name(monitor).as_deref() != Some(VGA);
        monitor.set_sync(passing);
        assert_eq!(monitor.run_until(millis(time), moved), None);
        monitor.set_sync(source(VGA));
        assert_eq!(monitor.run_until(millis(700), moved), None);
        assert!(monitor.switches().video);
    }
}

#[test]
fn a_steady_picture_never_blanks_and_leaves_the_osd_bus_idle() {
    let mut monitor = showing(source(SVGA));
    let before = monitor.osd_bus().stats();
    assert_eq!(
        monitor.run_until(millis(3000), |m| !m.switches().video),
        None
    );
    assert_eq!(monitor.osd_bus().stats(), before);
}

#[test]
fn a_signal_that_never_settles_is_out_of_range_until_it_does() {
    let mut monitor = vouching();
    change_to(&mut monitor, source(VGA));
    for name in [SVGA, VGA].repeat(25) {
        monitor.set_sync(source(name));
        monitor.run_for(millis(50));
    }
    assert_eq!(monitor.text(), ["Out of range", "Choose another mode"]);
    change_to(&mut monitor, source(SVGA));
    assert_eq!(mode_name(&monitor).unwrap(), SVGA);
}

fn it_works_under_each_reading_of_the_datasheets(cases: &Cases) {
    // The drivers' own tests cover every combination. This takes a sample of them.
    let (sync, osd) = (sync_model::OpenPoints::all(), osd_model::OpenPoints::all());
    for points in cases.of(sync.step_by(93).zip(osd.step_by(3))) {
        let mut monitor = Monitor::builder()
            .with_open_points(points.0, points.1)
            .build();
        change_to(&mut monitor, source(XGA));
        monitor.press(Key::Menu);
        assert_eq!(monitor.text()[1], "1024x768 48.5 kHz 60 Hz", "{points:?}");
        assert_eq!(outputs(&monitor), FACTORY_OUTPUTS, "{points:?}");
        assert!(!monitor.osd_chip().rubbish_was_shown(), "{points:?}");
        assert_eq!(monitor.take_faults(), [], "{points:?}");
    }
}
sampled!(it_works_under_each_reading_of_the_datasheets, 1 in 5);
