//! Results that a user builds, against those that the driver reports from the chip's model.

use chip_models::{
    Level,
    mtv003::{
        OpenPoints,
        Polarity::{Negative, Positive},
        SyncSource, UnspecifiedBits,
    },
};
use mtv003::{
    HRate, Measurement, Polarity, RangeError, Reading, Status, SyncInput, VRate, VideoMode,
};

use crate::bench::{Bench, TIMEOUT};
use crate::flavour::{Flavour, call};

const INPUTS: [SyncInput; 4] = [
    SyncInput::Pulses(Polarity::Positive),
    SyncInput::Pulses(Polarity::Negative),
    SyncInput::Low,
    SyncInput::High,
];

/// `source`, with `v` on its VS pin.
fn with_v(source: SyncSource, v: SyncInput, millihertz: u32) -> SyncSource {
    match v {
        SyncInput::Pulses(Polarity::Positive) => source.with_v(millihertz, Positive),
        SyncInput::Pulses(Polarity::Negative) => source.with_v(millihertz, Negative),
        SyncInput::Low => source.with_static_v(Level::Low),
        SyncInput::High => source.with_static_v(Level::High),
    }
}

fn source(h: SyncInput, h_hz: u32, v: SyncInput, v_millihertz: u32) -> SyncSource {
    let source = match h {
        SyncInput::Pulses(Polarity::Positive) => SyncSource::h_only(h_hz, Positive),
        SyncInput::Pulses(Polarity::Negative) => SyncSource::h_only(h_hz, Negative),
        SyncInput::Low => SyncSource::NONE.with_static_h(Level::Low),
        SyncInput::High => SyncSource::NONE.with_static_h(Level::High),
    };
    with_v(source, v, v_millihertz)
}

fn measured(source: SyncSource) -> Measurement {
    let mut open = OpenPoints::default();
    // The polarity of an input with no pulses is undefined, and `Status::new` makes it negative.
    open.unspecified_bits = UnspecifiedBits::Zeros;
    let bench = Bench::warm(open);
    bench.model.set_sync(source);
    let mut chip = bench.on_pins(Flavour::Blocking);
    call!(chip, measure(&mut bench.clock(), TIMEOUT)).unwrap()
}

#[test]
fn every_pair_of_inputs_is_built_as_it_is_measured() {
    for (h, v) in INPUTS.into_iter().flat_map(|h| INPUTS.map(|v| (h, v))) {
        let built = Measurement::from_rates(Status::new(h, v), 48_363, 60_004);
        assert_eq!(built, measured(source(h, 48_363, v, 60_004)));
    }
}

#[test]
fn composite_sync_is_built_as_it_is_measured() {
    for v in INPUTS {
        let signal = with_v(SyncSource::composite(31_469, 59_940, Positive), v, 59_940);
        let status = Status::composite(Polarity::Positive, v);
        let built = Measurement::from_rates(status, 31_469, 59_940);
        assert_eq!(built, measured(signal));
    }
}

#[test]
fn a_frame_rate_that_wraps_is_out_of_range() {
    let status = Status::separate(Polarity::Positive, Polarity::Negative);
    let h = Reading::Valid(HRate::from_hz(31_469).unwrap());
    let built = Measurement::from_rates(status, 31_469, 20_000);
    assert_eq!(built, Measurement::new(status, h, Reading::OutOfRange));
    let signal = source(INPUTS[0], 31_469, INPUTS[1], 20_000);
    assert_eq!(built, measured(signal));
}

#[test]
fn a_measurement_from_a_mode_has_that_mode() {
    for &mode in VideoMode::all() {
        let mut modes = Measurement::from_mode(mode).modes();
        assert!(modes.any(|found| found == mode), "{mode}");
    }
}

#[test]
fn a_frequency_with_no_count_is_refused() {
    assert_eq!(HRate::from_hz(7_817), HRate::from_count(2046));
    assert_eq!(VRate::from_millihertz(30_578), VRate::from_count(510));
    // The count for 243 Hz would look valid if it were cut to 16 bits, as would that for 238 mHz.
    for hz in [0, 243, 7_816, 16_000_001] {
        assert_eq!(HRate::from_hz(hz), Err(RangeError::HCount));
    }
    for millihertz in [0, 238, 30_577, 15_625_001] {
        assert_eq!(VRate::from_millihertz(millihertz), Err(RangeError::VCount));
    }
}
