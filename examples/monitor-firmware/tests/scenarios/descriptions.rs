//! The rules of a description, and settings that outlive a change to one.

use std::time::Duration;

use chip_models::mtv003::Dac as Pin;
use ddc_edid::ci::VcpCode;
use ddc_edid::edid::{Axis, Builder, Date, DetailedTiming, RangeLimits};
use monitor_firmware::sim::{Flash, Monitor};
use monitor_firmware::{
    Adjustment, Band, BandSwitches, CLASSIC, Description, DescriptionBuilder, DescriptionError,
    Fault, FlashStorage, Input, Knob, Output, Preset, Record, Storage, Switch, ddc, describe,
};
use mtv003::Dac;

use crate::support::*;

const RANGE: RangeLimits = RangeLimits {
    max_horizontal_khz: 54,
    ..CLASSIC.range()
};
const EDID: Builder<'static> = Builder::new("MTV", 1)
    .with_name("Small")
    .with_date(Date::Manufactured {
        year: 1995,
        week: None,
    })
    .with_timings(&[DetailedTiming::new(
        25_175,
        Axis::new(640, 16, 96, 48),
        Axis::new(480, 10, 2, 33),
    )]);
const DA0: Output = Output::Dac(Dac::Da0);
const ONE: Knob = Knob::new("Thirteen ☀☀☀☀", VcpCode(0x20), DA0)
    .within(10, 20)
    .for_each_mode();

fn with(knobs: &[Knob]) -> DescriptionBuilder {
    Description::builder(RANGE, EDID, knobs.to_vec().leak())
}

#[test]
fn each_rule_has_its_error() {
    use DescriptionError as E;
    let knob = |label, code, number| Knob::new(label, VcpCode(code), Output::Board(number));
    let many = |count: u8| Vec::from_iter((0..count).map(|nth| knob("", 0xE0 + nth, nth)));
    let ranged = |range| Description::builder(range, EDID, &[ONE]);
    let promising = |max_horizontal_khz| {
        let edid = EDID.with_range_limits(RangeLimits {
            max_horizontal_khz,
            ..RANGE
        });
        Description::builder(RANGE, edid, &[ONE])
    };
    let preset = |hz, output, level| {
        with(&[ONE, knob("", 1 + 0x20, 0)])
            .with_presets(vec![Preset::new(hz, 60_000, vec![(output, level)].leak())].leak())
    };
    let banded = |builder: DescriptionBuilder, bands: &[(u32, u32)]| {
        let bands = bands
            .iter()
            .map(|&(low, high)| Band::new(low..=high, BandSwitches(0)));
        builder.with_bands(Vec::from_iter(bands).leak(), Duration::ZERO)
    };
    let [heater, supply, deflection, video] = [
        Switch::Heater,
        Switch::Supply,
        Switch::Deflection,
        Switch::Video,
    ]
    .map(Switch::step);
    for (builder, error) in [
        (
            ranged(RangeLimits {
                min_horizontal_khz: 14,
                ..RANGE
            }),
            Some(E::Range),
        ),
        (
            ranged(RangeLimits {
                max_vertical_hz: 120,
                ..RANGE
            }),
            Some(E::Range),
        ),
        (promising(54), None),
        (promising(53), Some(E::EdidRange)),
        (promising(55), Some(E::EdidRange)),
        (with(&[]), Some(E::KnobCount)),
        (
            with(&many(24))
                .with_power_key()
                .with_degauss(Duration::MAX, Duration::MAX),
            None,
        ),
        (with(&many(25)), Some(E::KnobCount)),
        (with(&[knob("Fourteen chars", 0x10, 0)]), Some(E::Label)),
        (with(&[ONE.within(20, 20)]), Some(E::Levels)),
        (with(&[ONE.with_default(101)]), Some(E::Default)),
        (with(&[knob("", 0xD6, 0)]), Some(E::Code)),
        (with(&[ONE, knob("", 0x20, 0)]), Some(E::Code)),
        (
            with(&[knob("", 0x10, 7), knob("", 0x12, 7)]),
            Some(E::Output),
        ),
        (with(&[ONE.for_service()]), Some(E::NoServiceKey)),
        (preset(40_000, DA0, 20), None),
        (preset(60_000, DA0, 20), Some(E::PresetRates)),
        (
            banded(preset(40_000, DA0, 20), &[(30_000, 39_000)]),
            Some(E::PresetRates),
        ),
        (preset(40_000, Output::Board(0), 20), Some(E::PresetOutput)),
        (preset(40_000, Output::Board(1), 20), Some(E::PresetOutput)),
        (preset(40_000, DA0, 21), Some(E::PresetLevel)),
        (
            banded(with(&[ONE]), &[(30_000, 40_000), (40_000, 50_000)]),
            Some(E::Bands),
        ),
        (banded(with(&[ONE]), &[(30_000, 56_000)]), Some(E::Bands)),
        (
            with(&[ONE]).with_power_up([heater, supply, video, deflection]),
            Some(E::PowerUp),
        ),
        (
            with(&[ONE]).with_power_up([heater, heater, deflection, video]),
            Some(E::PowerUp),
        ),
        (
            with(&[ONE]).with_power_down([heater, supply, deflection, video]),
            Some(E::PowerDown),
        ),
    ] {
        let built = builder.build();
        assert_eq!(built.as_ref().err().copied(), error, "{builder:?}");
        assert!(built.is_err() || built.unwrap().capabilities().ends_with("mccs_ver(2.1))"));
    }
}

#[test]
fn a_mode_of_the_edid_must_be_in_range() {
    let range = RangeLimits {
        min_horizontal_khz: 40,
        ..RANGE
    };
    let built = Description::builder(range, EDID, &[ONE]).build();
    assert!(matches!(built, Err(DescriptionError::Edid(_))));
}

#[test]
fn an_edid_that_promises_less_is_a_fault_and_its_limits_hold() {
    static SMALL: Description = describe!(Description::builder(RANGE, EDID, &[ONE]));
    let classic = Monitor::builder().with_edid(SMALL.edid());
    let small = Monitor::builder().with_description(&SMALL);
    for (builder, faults) in [
        (classic, &[Fault::EdidRange][..]),
        (small.clone().with_edid(&ddc::EDID), &[Fault::EdidRange]),
        (small, &[]),
    ] {
        let mut monitor = builder.build();
        change_to_bad(&mut monitor, source("1024x768@85"));
        change_to(&mut monitor, source("800x600@85"));
        assert!(matches!(monitor.firmware().input(), Input::Picture(_)));
        assert_eq!(monitor.take_faults(), faults);
    }
}

/// Another order and other outputs, one knob added, most gone, and two that change their scope.
static CHANGED: Description = describe!(Description::builder(
    RANGE,
    EDID,
    &[
        Knob::new("New", VcpCode(0xE0), Output::Dac(Dac::Da0))
            .with_default(7)
            .for_each_mode(),
        Knob::new("Height", VcpCode::VERTICAL_SIZE, Output::Dac(Dac::Da1)).for_each_mode(),
        Knob::new("Width", VcpCode::HORIZONTAL_SIZE, Output::Dac(Dac::Da2)),
        Knob::new("Contrast", VcpCode::CONTRAST, Output::Dac(Dac::Xda0)).for_each_mode(),
        Knob::new("Brightness", VcpCode::BRIGHTNESS, Output::Dac(Dac::Xda1)),
    ]
));

#[test]
fn settings_survive_a_change_of_the_list_there_and_back() {
    let flash = Flash::blank(2);
    let mut classic = start_with(&flash, source(VGA));
    set(&mut classic, Adjustment::Height, 11);
    change_to(&mut classic, source(XGA));
    for (adjustment, value) in [
        (Adjustment::Height, 22),
        (Adjustment::Width, 33),
        (Adjustment::Contrast, 44),
    ] {
        set(&mut classic, adjustment, value);
    }
    save(&mut classic);

    let mut changed = Monitor::builder()
        .with_description(&CHANGED)
        .with_flash(flash.clone())
        .build();
    change_to(&mut changed, source(VGA));
    let values = |m: &Monitor| {
        Vec::from_iter(
            CHANGED
                .knobs()
                .iter()
                .flat_map(|k| m.firmware().value_of(k.code())),
        )
    };
    assert_eq!(values(&changed), [7, 11, 33, 44, 50]);
    set(&mut changed, Adjustment::Brightness, 100);
    save(&mut changed);
    change_to(&mut changed, source(XGA));
    assert_eq!(values(&changed), [7, 22, 33, 44, 100]);
    assert_eq!(changed.sync_chip().dac(Pin::Xda1), 255);

    let mut record = Record::EMPTY;
    FlashStorage::<_, 2>::new(flash.clone())
        .load(&mut record)
        .unwrap();
    let version_2 = [
        &[2, 2, 3, 0x22, 0x10, 0xE0, 0x32, 0x12, 33, 100][..],
        &[0, 0, 0x10, 0, 0xFF, 22, 44],
        &[0, 0, 0x04, 0, 0xFF, 11, 44],
    ];
    assert_eq!(record.as_bytes(), version_2.concat());

    let mut classic = start_with(&flash, source(VGA));
    assert_eq!(values(&classic), [11, 33, 44, 100]);
    assert_eq!(classic.take_faults(), []);
}
