//! The whole interface on the model, under every reading of the datasheet.

use std::time::Duration;

use chip_models::{
    Delay, Level, ViolationKind,
    mtv003::{self as model, OpenPoints, SyncSource, Timing},
};
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3};
use mtv003::{
    Crystal, Dac, Dpms, Error, HBlankTime, HRate, Interface, InterfaceAsync, LineRate, Pattern,
    Polarity, Reading, SelfTest, SyncConfig, VBlankSource, VBlankWidth, VRate,
};

use crate::{
    bench::{Bench, TIMEOUT, documented_spi_mode, signal},
    flavour::{Driver, FLAVOURS, Flavour, call},
    sampling::Cases,
    tables::{H_TABLE, V_TABLE},
};

trait Bus: Interface<Error: PartialEq> + InterfaceAsync<Error = <Self as Interface>::Error> {}
impl<B: Interface<Error: PartialEq> + InterfaceAsync<Error = <B as Interface>::Error>> Bus for B {}

fn writes_everything(bench: &Bench, chip: &mut Driver<impl Bus, Delay>) {
    call!(*chip, init()).unwrap();
    let levels = [0, 1, 0x35, 0x7F, 0x81, 0xCA, 0xFE, 0xFF];
    for (dac, level) in Dac::ALL.into_iter().zip(levels) {
        call!(*chip, set_dac(dac, level)).unwrap();
    }
    let (delay, width) = (Duration::from_nanos(1_250), Duration::from_micros(520));
    call!(*chip, set_hblank_delay(HBlankTime::new(delay).unwrap())).unwrap();
    call!(*chip, set_hblank_width(HBlankTime::BYPASS)).unwrap();
    call!(*chip, set_vblank_width(VBlankWidth::new(width).unwrap())).unwrap();
    let config = SyncConfig::new().with_vblank_source(VBlankSource::Composite);
    call!(
        *chip,
        set_sync_config(config.with_vblank_polarity(Polarity::Negative))
    )
    .unwrap();
    call!(
        *chip,
        set_self_test(SelfTest::new(Pattern::White, LineRate::High))
    )
    .unwrap();

    assert_eq!(bench.model.dacs(), levels);
    let blanking = bench.model.blanking();
    assert_eq!(
        [blanking.h_delay, blanking.h_width, blanking.v_width],
        [Timing::Time(delay), Timing::Bypass, Timing::Time(width)]
    );
    assert_eq!(blanking.h_polarity, model::Polarity::Positive);
    assert_eq!(blanking.v_polarity, model::Polarity::Negative);
    assert_eq!(blanking.v_source, model::VerticalBlankSource::Hs);
    assert_eq!(
        bench.model.self_test().showing(),
        Some(model::Pattern::White)
    );
    assert_eq!(bench.model.self_test().line_rate, model::LineRate::High);

    call!(*chip, reset()).unwrap();
    assert_eq!(bench.model.dacs(), [0x80; 8]);
    assert_eq!(bench.model.clock_hz(), 4_000_000);
}

fn reads_everything(bench: &Bench, chip: &mut Driver<impl Bus, Delay>) {
    let vga = signal(31_469, 59_940);
    let h = Reading::Valid(HRate::from_count(508).unwrap());
    let v = Reading::Valid(VRate::from_count(260).unwrap());
    let composite = SyncSource::composite(31_469, 59_940, model::Polarity::Positive);
    for (source, expected) in [
        (composite, (Dpms::On, h, v)),
        (vga, (Dpms::On, h, v)),
        (signal(31_469, 20_000), (Dpms::On, h, Reading::OutOfRange)),
        (
            vga.with_static_h(Level::Low),
            (Dpms::Standby, Reading::Absent, v),
        ),
        (
            vga.with_static_v(Level::Low),
            (Dpms::Suspend, h, Reading::Absent),
        ),
        (
            SyncSource::NONE,
            (Dpms::Off, Reading::Absent, Reading::Absent),
        ),
    ] {
        bench.model.set_sync(source);
        let found = call!(*chip, measure(&mut bench.clock(), TIMEOUT)).unwrap();
        assert_eq!(
            (found.status.dpms(), found.h, found.v),
            expected,
            "{source:?}"
        );
        assert_eq!(found.status.is_composite(), source == composite);
    }

    bench.model.set_sync(vga.with_static_v(Level::Low));
    let forced = SyncConfig::new().with_forced_v_polarity(Some(Polarity::Positive));
    call!(*chip, set_sync_config(forced)).unwrap();
    let status = call!(*chip, status()).unwrap();
    assert_eq!(
        (status.h_polarity(), status.v_polarity()),
        (Polarity::Negative, Polarity::Positive)
    );
    assert_eq!(
        (status.h_level(), status.v_level()),
        (None, Some(Level::Low))
    );
}

fn on_every_chip(cases: &Cases, test: impl Fn(&Bench, OpenPoints, Flavour, Crystal)) {
    // The generator's sync never reaches the driver, and link.rs has the tests of forced polarities.
    let usual = OpenPoints::default();
    let readings = || {
        OpenPoints::all().filter(move |open| {
            (open.self_test_sync, open.forced_polarity)
                == (usual.self_test_sync, usual.forced_polarity)
        })
    };
    let readings_of_the_rest = readings().count() / 4;
    for (turn, open) in readings().enumerate() {
        // The edges bear only on the wires, so each reading of the rest takes one pair of them.
        let (edges, rest) = (turn / readings_of_the_rest, turn % readings_of_the_rest);
        if rest.count_ones() as usize % 4 != edges || !cases.takes_next() {
            continue;
        }
        // The two readings of this point differ only with 4 MHz, so each takes one crystal.
        let (crystal, fitted) = match open.initialisation {
            model::Initialisation::CountsClocks => (Crystal::Mhz4, model::Crystal::Mhz4),
            _ => (Crystal::Mhz8, model::Crystal::Mhz8),
        };
        let flavour = FLAVOURS[rest / 3 % 2];
        println!("{open:?}, {flavour:?}");
        let mut bench = Bench::cold(open);
        bench.model = bench.model.with_crystal(fitted).with_dck_idle(Level::Low);
        test(&bench, open, flavour, crystal);
        bench.sim.assert_no_violations();
    }
}

fn pins_work_under_every_reading(cases: &Cases) {
    on_every_chip(cases, |bench, _, flavour, crystal| {
        let mut chip = bench.on_pins(flavour).with_crystal(crystal);
        writes_everything(bench, &mut chip);
        reads_everything(bench, &mut chip);
    });
}
sampled!(pins_work_under_every_reading, 1 in 8);

fn spi_works_under_every_reading_as_far_as_documented(cases: &Cases) {
    on_every_chip(cases, |bench, open, flavour, crystal| {
        let (mode, can_read) = documented_spi_mode(open);
        let mut chip = bench.on_spi(flavour, mode).with_crystal(crystal);
        writes_everything(bench, &mut chip);
        if can_read {
            reads_everything(bench, &mut chip);
        }
    });
}
sampled!(spi_works_under_every_reading_as_far_as_documented, 1 in 8);

#[test]
fn no_spi_mode_reads_a_chip_that_samples_and_drives_on_the_rising_edge() {
    let open = OpenPoints::all()
        .find(|&open| !documented_spi_mode(open).1)
        .unwrap();
    for mode in [MODE_0, MODE_1, MODE_2, MODE_3] {
        let bench = Bench::warm(open);
        bench.model.set_sync(signal(31_469, 59_940));
        let found = call!(
            bench.on_spi(Flavour::Blocking, mode),
            measure(&mut bench.clock(), TIMEOUT)
        );
        let right = found.is_ok_and(|found| found.mode().is_some_and(|mode| mode.id() == 0x04));
        let has_no_violations = bench.sim.take_violations().is_empty();
        assert!(!(right && has_no_violations), "{mode:?}");
    }
}

#[test]
fn the_tables_frequencies_give_the_tables_counts() {
    for flavour in FLAVOURS {
        let bench = Bench::warm(OpenPoints::default());
        let mut chip = bench.on_pins(flavour);
        for ((hz, h, _), (millihertz, v, _)) in H_TABLE.into_iter().zip(V_TABLE.into_iter().cycle())
        {
            bench.model.set_sync(signal(hz, millihertz));
            let found = call!(chip, measure(&mut bench.clock(), TIMEOUT)).unwrap();
            assert_eq!(found.h.valid().map(HRate::count), Some(h), "{hz}");
            assert_eq!(found.v.valid().map(VRate::count), Some(v), "{millihertz}");
        }
        bench.sim.assert_no_violations();
    }
}

#[test]
fn a_weak_pull_up_needs_the_slower_clock() {
    let rise = Duration::from_micros(3);
    let rig = |open| {
        let bench = Bench::cold(open);
        bench.sim.set_rise_time(bench.model.wires().dio, rise);
        bench
    };
    let mut edges = Vec::new();
    for open in OpenPoints::all() {
        if edges.contains(&(open.sample_edge, open.drive_edge)) {
            continue;
        }
        edges.push((open.sample_edge, open.drive_edge));
        for flavour in FLAVOURS {
            let bench = rig(open);
            let mut chip = bench.on_pins(flavour).with_dio_rise_time(rise);
            writes_everything(&bench, &mut chip);
            reads_everything(&bench, &mut chip);
            bench.sim.assert_no_violations();
        }
    }

    let bench = rig(OpenPoints::default());
    bench.sim.advance(Duration::from_secs(1));
    call!(bench.on_pins(Flavour::Blocking), set_dac(Dac::Da0, 0x55)).unwrap();
    assert_ne!(bench.model.dac(model::Dac::Da0), 0x55);
    drop(bench.sim.take_violations());
}

#[test]
fn the_default_rise_time_is_40_ns() {
    let access_time = |rise: Option<Duration>| {
        let bench = Bench::warm(OpenPoints::default());
        let mut chip = bench.on_pins(Flavour::Blocking);
        if let Some(rise) = rise {
            chip = chip.with_dio_rise_time(rise);
        }
        let start = bench.sim.now();
        call!(chip, set_dac(Dac::Da0, 0x55)).unwrap();
        bench.sim.now() - start
    };
    assert_eq!(
        access_time(Some(Duration::from_nanos(40))),
        access_time(None)
    );
}

#[test]
fn the_default_clock_allows_40_ns_for_dio_to_rise() {
    for (rise_ns, allowed) in [(40, true), (41, false)] {
        let bench = Bench::warm(OpenPoints::default());
        bench
            .sim
            .set_rise_time(bench.model.wires().dio, Duration::from_nanos(rise_ns));
        call!(bench.on_pins(Flavour::Blocking), set_dac(Dac::Da0, 0x55)).unwrap();
        let violations = bench.sim.take_violations();
        assert_eq!(violations.is_empty(), allowed);
        assert!(
            violations
                .iter()
                .all(|v| matches!(v.kind, ViolationKind::TooShort { .. }))
        );
    }
}

#[test]
fn a_missing_chip_is_an_error_and_not_a_rate() {
    for flavour in FLAVOURS {
        let bench = Bench::warm(OpenPoints::default());
        let [cmdb, dck, dio] =
            ["a", "b", "c"].map(|name| bench.sim.open_drain_pin(bench.sim.wire(name)));
        let mut chip = Driver::on_pins(flavour, [cmdb, dck, dio], bench.sim.delay());
        assert_eq!(
            call!(chip, measure(&mut bench.clock(), TIMEOUT)),
            Err(Error::Implausible)
        );
    }
}

#[test]
fn the_first_measurement_after_a_reset_finds_sync_that_the_chip_is_slow_to_notice() {
    let mut open = OpenPoints::default();
    open.presence_after_reset = model::PresenceAfterReset::AfterTwoPeriods;
    open.composite_count = model::CompositeCount::FollowsVblankSource;
    let composite = SyncSource::composite(31_469, 59_940, model::Polarity::Negative);
    for source in [signal(31_469, 59_940), composite] {
        let bench = Bench::cold(open);
        bench.model.set_sync(source);
        let mut chip = bench.on_pins(Flavour::Blocking);
        call!(chip, init()).unwrap();
        assert_ne!(call!(chip, status()).unwrap().dpms(), Dpms::On);
        let found = call!(chip, measure(&mut bench.clock(), TIMEOUT)).unwrap();
        assert_eq!(found.mode().unwrap().to_string(), "640x480@60");

        bench.model.set_sync(SyncSource::NONE);
        let before = bench.sim.now();
        call!(chip, measure(&mut bench.clock(), TIMEOUT)).unwrap();
        assert!(bench.sim.now() - before < Duration::from_millis(1));
    }
}

#[test]
fn a_stopped_clock_is_named_once_a_count_has_finished() {
    let bench = Bench::warm(OpenPoints::default());
    bench.model.set_sync(signal(31_469, 59_940));
    let mut chip = bench.on_pins(Flavour::Blocking);
    let stopped = call!(chip, measure(&mut || 7, TIMEOUT));
    assert_eq!(stopped, Err(Error::Implausible));
    let impatient = call!(
        chip,
        measure(&mut bench.clock(), Duration::from_millis(100))
    );
    assert_eq!(impatient, Err(Error::Timeout));
}

#[test]
fn a_time_out_counts_real_time_when_the_delay_oversleeps() {
    for flavour in FLAVOURS {
        let bench = Bench::warm(OpenPoints::default());
        bench.model.set_sync(signal(31_469, 31_000));
        let delay = bench.sim.delay().with_overshoot(Duration::from_micros(60));
        let mut chip = Driver::on_pins(flavour, bench.pins(), delay);
        let result = call!(chip, measure(&mut bench.clock(), Duration::from_millis(40)));
        assert_eq!(result, Err(Error::Timeout));
        assert!(
            (40..70).contains(&bench.sim.now().as_millis()),
            "{:?}",
            bench.sim.now()
        );
        assert!(call!(chip, measure(&mut bench.clock(), Duration::MAX)).is_ok());
    }
}

#[test]
fn each_dac_is_a_pwm_channel_in_256ths() {
    use embedded_hal::pwm::SetDutyCycle;

    let bench = Bench::warm(OpenPoints::default());
    let [cmdb, dck, dio] = bench.pins();
    let mut chip = mtv003::Mtv003::new_pins(cmdb, dck, dio, bench.sim.delay());
    for (nth, dac) in Dac::ALL.into_iter().enumerate() {
        let (mut output, mut expected) = (chip.dac_output(dac), bench.model.dacs());
        for (duty, level) in [(0, 0), (255, 255), (1, 1), (256, 255)] {
            output.set_duty_cycle(duty).unwrap();
            expected[nth] = level;
            assert_eq!(bench.model.dacs(), expected);
        }
        output.set_duty_cycle_percent(25).unwrap();
        assert_eq!(output.set_duty_cycle(257), Err(Error::Duty));
        assert_eq!(bench.model.dacs()[nth], 64);
    }
    assert!(Error::<()>::Duty.to_string().contains("0 to 256"));
}

#[test]
fn the_first_measurement_after_a_reset_ends_if_no_sync_ever_shows() {
    let bench = Bench::cold(OpenPoints::default());
    bench.model.set_sync(SyncSource::NONE);
    let mut chip = bench.on_pins(Flavour::Blocking);
    call!(chip, init()).unwrap();
    let found = call!(chip, measure(&mut bench.clock(), TIMEOUT)).unwrap();
    assert_eq!((found.h, found.v), (Reading::Absent, Reading::Absent));
}
