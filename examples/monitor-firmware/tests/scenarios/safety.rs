//! What reaches the tube, whatever the source, the user, the host and the power do.

use std::time::Duration;

use chip_models::ViolationKind;
use chip_models::mtv003::{CountOverlap, Crystal, OpenPoints, Polarity, SyncSource};
use ddc_edid::ci::VcpCode;
use monitor_firmware::sim::{Flash, Monitor, Tear};
use monitor_firmware::{CLASSIC, Description, EepromPart, Fault, Input, Key, Output};

use crate::sampling::Cases;
use crate::support::*;

/// A poll, and the wait before it.
const ONE_POLL: Duration = millis(4);

fn limit(overlap: CountOverlap) -> Duration {
    millis(if overlap == CountOverlap::Together {
        25
    } else {
        150
    })
}

/// Each monitor with sources that it can show.
fn monitors() -> [(&'static Description, [SyncSource; 3]); 2] {
    let arcade = [15_720, 24_960, 31_469].map(|hz| composite(hz, 60));
    [(&CLASSIC, [VGA, SVGA, XGA].map(source)), (&ARCADE, arcade)]
}

/// These have the status of a good source, so only a count shows them. 6.25 kHz wraps to 31.25.
fn bad_like(good: SyncSource, hz: u32, v_hz: u32) -> SyncSource {
    match good.composite_millihertz() {
        Some(_) => composite(hz, v_hz),
        None => SyncSource::separate(hz, Polarity::Negative, v_hz * 1000, Polarity::Negative),
    }
}
const BAD_RATES: [(u32, u32); 5] = [
    (93_750, 75),
    (20_000, 60),
    (6_250, 60),
    (12_000, 20),
    (75_000, 31),
];

fn a_bad_line_rate_is_off_the_deflection_in_time_at_any_phase(cases: &Cases) {
    let mut random = fastrand::Rng::with_seed(0);
    let readings: Vec<_> = OpenPoints::all().collect();
    for turn in 0..cases.count(16) as usize {
        let (description, [good, ..]) = monitors()[turn % 2];
        let open = random.choice(&readings).copied().unwrap();
        let builder = Monitor::builder().with_description(description);
        let mut monitor = builder.with_open_points(open, Default::default()).build();
        for (hz, v_hz) in BAD_RATES {
            change_to(&mut monitor, good);
            monitor.run_for(millis(random.u64(..135)));
            monitor.set_sync(bad_like(good, hz, v_hz));
            monitor.run_for(millis(170));
        }
        let safety = monitor.safety();
        assert!(safety.bad_line_rate > millis(2), "nothing was tried");
        assert!(
            safety.bad_line_rate <= limit(open.count_overlap),
            "{open:?}: {safety:?}"
        );
        assert_eq!(safety.hazards, [], "{open:?}");
    }
}
sampled!(a_bad_line_rate_is_off_the_deflection_in_time_at_any_phase, 1 in 8);

/// Does one thing that a monitor may meet.
fn disturb(
    monitor: &mut Monitor,
    flash: &Flash,
    good: [SyncSource; 3],
    random: &mut fastrand::Rng,
) {
    let knobs = CLASSIC.knobs().iter().chain(ARCADE.knobs());
    let others = [VcpCode::DEGAUSS, VcpCode::RESTORE_FACTORY_DEFAULTS];
    let codes: Vec<_> = knobs.map(|knob| knob.code()).chain(others).collect();
    match random.u8(..16) {
        0..4 => monitor.set_sync(random.choice(good).unwrap()),
        4 | 5 => {
            let (hz, v_hz) = random.choice(BAD_RATES).unwrap();
            monitor.set_sync(bad_like(good[0], hz, v_hz));
        }
        6 => monitor.set_sync(
            random
                .choice([
                    SyncSource::NONE,
                    SyncSource::h_only(93_750, Polarity::Negative),
                    SyncSource::v_only(60_000, Polarity::Negative),
                ])
                .unwrap(),
        ),
        7..10 => monitor.hold(&[random
            .choice([Key::Menu, Key::Up, Key::Down, Key::Exit])
            .unwrap()]),
        // The host's waits pass in the firmware's own time.
        10..13 => {
            let code = random.choice(&codes).unwrap().0;
            let request = [0x51, 0x84, 0x03, code, 0, random.u8(..120)];
            let checksum = request.iter().fold(0x6E, |sum, byte| sum ^ byte);
            let mut bus = monitor.ddc_bus().controller(100_000);
            embedded_hal::i2c::I2c::write(&mut bus, 0x37, &[&request[..], &[checksum]].concat())
                .unwrap();
        }
        13 => monitor.sync_chip().power_cycle(),
        14 => monitor.osd_chip().power_cycle(),
        _ if random.bool() => flash.cut_power_after(random.usize(..4), Tear::Bits(random.u32(..))),
        _ => flash.restore_power(),
    }
}

fn the_invariants_hold_in_random_scenarios_and_the_picture_comes_back(cases: &Cases) {
    let readings: Vec<_> = OpenPoints::all().collect();
    let seeds = std::env::var("MTV_SEEDS").map_or(12, |count| count.parse().unwrap());
    for seed in 0..u64::from(cases.count(seeds)) {
        let mut random = fastrand::Rng::with_seed(seed);
        let (description, good) = monitors()[seed as usize % 2];
        let (open, flash) = (random.choice(&readings).copied().unwrap(), Flash::blank(2));
        let mut builder = (Monitor::builder().with_description(description))
            .with_open_points(open, Default::default())
            .with_crystal(random.choice([Crystal::Mhz4, Crystal::Mhz8]).unwrap())
            .with_flash(flash.clone());
        if seed % 3 == 2 {
            builder = builder.with_eeprom(EepromPart::C04, &[]);
        }
        let mut monitor = builder.build();
        change_to(&mut monitor, good[0]);
        for _ in 0..40 {
            disturb(&mut monitor, &flash, good, &mut random);
            let longest = random.choice([20, 300, 1200]).unwrap();
            monitor.run_for(millis(random.u64(1..longest)));
        }
        monitor.hold(&[]);
        monitor.set_sync(good[1]);
        monitor.run_for(millis(4000));

        let (safety, firmware) = (monitor.safety(), monitor.firmware());
        assert_eq!(safety.hazards, [], "seed {seed}");
        assert!(
            safety.bad_line_rate <= limit(open.count_overlap),
            "seed {seed}: {safety:?}"
        );
        assert!(safety.reset_level <= ONE_POLL, "seed {seed}: {safety:?}");
        assert!(matches!(firmware.input(), Input::Picture(_)), "seed {seed}");
        assert!(monitor.switches().video, "seed {seed}");
        assert_eq!(monitor.osd_chip().unknown_registers(), [], "seed {seed}");
        for knob in description.knobs() {
            let level = match knob.output() {
                Output::Dac(dac) => monitor.sync_chip().dacs()[dac as usize],
                Output::Pwm(channel) => monitor.osd_chip().pwm()[channel as usize],
                _ => continue,
            };
            let wanted = knob.level(firmware.value_of(knob.code()).unwrap());
            assert!(level.abs_diff(wanted) <= 1, "seed {seed}: {knob:?}");
        }
        // Nothing but a failed access tells the firmware that the chip is starting again.
        for violation in monitor.sim().take_violations() {
            assert_eq!(
                violation.kind,
                ViolationKind::AccessWhileBusy,
                "seed {seed}"
            );
        }
    }
}
sampled!(the_invariants_hold_in_random_scenarios_and_the_picture_comes_back, 1 in 4);

#[test]
fn the_simulator_sees_a_tube_that_is_not_protected() {
    let mut monitor = Monitor::builder().with_description(&ARCADE).build();
    change_to(&mut monitor, composite(15_720, 60));
    monitor.set_sync(composite(31_469, 60));
    monitor.sync_chip().power_cycle();
    assert_eq!(monitor.safety().bad_line_rate, Duration::ZERO);
    monitor.sim().advance(millis(300));
    let safety = monitor.safety();
    assert_eq!([safety.bad_line_rate, safety.reset_level], [millis(300); 2]);
}

#[test]
fn an_osd_that_loses_its_power_comes_back_by_itself_with_no_rubbish() {
    let mut monitor = showing(source(VGA));
    monitor.press(Key::Menu);
    let (text, levels) = (monitor.text(), outputs(&monitor));
    monitor.osd_chip().power_cycle();
    wait(&mut monitor, 3600, |m| {
        m.text() == text && outputs(m) == levels
    });
    assert!(!monitor.osd_chip().rubbish_was_shown());
}

#[test]
fn a_sync_chip_on_4_mhz_reads_right_again_after_a_brown_out() {
    let mut monitor = Monitor::builder().with_crystal(Crystal::Mhz4).build();
    change_to(&mut monitor, source(XGA));
    monitor.sync_chip().power_cycle();
    change_to(&mut monitor, source(XGA));
    assert_eq!(mode_name(&monitor).unwrap(), XGA);
    assert_eq!(monitor.take_faults(), [Fault::SyncProcessor]);
    drop(monitor.sim().take_violations());
}
