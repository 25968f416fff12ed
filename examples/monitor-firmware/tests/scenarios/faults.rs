//! Broken buses, and a user and a source that do anything at any time.

use chip_models::ViolationKind;
use chip_models::mtv003::{Polarity, SyncSource};
use monitor_firmware::sim::Monitor;
use monitor_firmware::{Adjustment, Fault, Key};

use crate::sampling::Cases;
use crate::support::*;

fn a_failed_write_to_the_osd_is_made_good(cases: &Cases) {
    let mut reference = showing(source(VGA));
    let before = reference.osd_bus().stats();
    reference.press(Key::Menu);
    for transfer in cases.of(0..(reference.osd_bus().stats() - before).transfers) {
        let mut monitor = showing(source(VGA));
        monitor.osd_bus().abort(transfer, 0);
        monitor.press(Key::Menu);
        assert_eq!(monitor.take_faults(), [Fault::Osd]);
        assert_eq!(
            monitor.osd_chip().registers(),
            reference.osd_chip().registers()
        );
        assert!(monitor.switches().video);
    }
}
sampled!(a_failed_write_to_the_osd_is_made_good, 1 in 5);

#[test]
fn a_dead_osd_bus_still_leaves_a_picture() {
    let mut monitor = Monitor::builder().build();
    (0..1000).for_each(|transfer| monitor.osd_bus().abort(transfer, 0));
    change_to(&mut monitor, source(VGA));
    assert!(monitor.take_faults().contains(&Fault::Osd));
    assert_eq!(outputs(&monitor)[..8], FACTORY_OUTPUTS[..8]);
}

fn a_failed_access_to_the_sync_chip_is_made_good(cases: &Cases) {
    // Enough for a poll's reads and for every output that it then writes.
    for access in cases.of(0..30) {
        let mut monitor = showing(source(VGA));
        host(&monitor)
            .set_vcp(Adjustment::Keystone.vcp_code(), 0)
            .unwrap();
        monitor.step();
        monitor.sync_pins().cmdb.fail_after(access);
        wait(&mut monitor, 50, |m| !m.switches().deflection);
        wait(&mut monitor, 600, |m| m.switches().video);
        assert_eq!(monitor.take_faults(), [Fault::SyncProcessor]);
        assert_eq!(outputs(&monitor)[7], 0);
    }
}
sampled!(a_failed_access_to_the_sync_chip_is_made_good, 1 in 5);

#[test]
fn deflection_stops_while_the_sync_chip_is_silent_and_its_outputs_come_back() {
    let mut monitor = showing(source(VGA));
    set(&mut monitor, Adjustment::Width, 0);
    for _ in 0..30 {
        // It then answers nothing for 200 ms.
        monitor.sync_chip().power_cycle();
        wait(&mut monitor, 10, |m| !m.switches().deflection);
        assert_eq!(
            monitor.run_until(millis(100), |m| m.switches().deflection),
            None
        );
    }
    wait(&mut monitor, 1000, |m| m.switches().deflection);
    assert_eq!(outputs(&monitor)[..3], [128, 191, 0]);
    assert!(monitor.take_faults().contains(&Fault::SyncProcessor));
    for violation in monitor.sim().take_violations() {
        assert_eq!(violation.kind, ViolationKind::AccessWhileBusy);
    }
}

fn any_series_of_sources_and_keys_breaks_no_rule_and_ends_in_a_picture(cases: &Cases) {
    let sources = [
        source(VGA),
        source(SVGA),
        source(XGA),
        source(TOO_FAST),
        custom(48_000, 20),
        SyncSource::composite(31_469, 59_940, Polarity::Negative),
        SyncSource::v_only(59_940, Polarity::Negative),
        SyncSource::h_only(31_469, Polarity::Negative),
        SyncSource::NONE,
    ];
    for seed in cases.of(0..8) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut monitor = Monitor::builder().build();
        for _ in 0..40 {
            monitor.set_sync(random.choice(sources).unwrap());
            monitor.hold(&[random
                .choice([Key::Menu, Key::Up, Key::Down, Key::Exit])
                .unwrap()]);
            let longest = random.choice([20, 200, 1000]).unwrap();
            monitor.run_for(millis(random.u64(..longest)));
        }
        monitor.hold(&[]);
        change_to(&mut monitor, source("1280x1024@60"));
        monitor.run_for(millis(600));
        assert_eq!(mode_name(&monitor).unwrap(), "1280x1024@60", "seed {seed}");
        assert!(monitor.switches().video, "seed {seed}");
        assert!(!monitor.osd_chip().rubbish_was_shown(), "seed {seed}");
        assert_eq!(monitor.take_faults(), [], "seed {seed}");
    }
}
sampled!(any_series_of_sources_and_keys_breaks_no_rule_and_ends_in_a_picture, 1 in 8);
