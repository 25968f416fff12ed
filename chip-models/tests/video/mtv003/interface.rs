use std::collections::HashSet;
use std::time::Duration;

use chip_models::ViolationKind::{Contention, MalformedTransfer, Reserved};
use chip_models::mtv003::{ClockEdge, Dac, Mtv003Model, OpenPoints, Polarity, SyncSource};
use chip_models::{Level, Sim};
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::{MODE_0, MODE_1, SpiDevice};

use super::{Bench, FASTEST};
use crate::support::{Waits, broken_limits, kinds};

/// Hpol, `HSpre` and `VSpre`.
const STATUS: u8 = 0b1011_0000;
const STATUS_BITS: u8 = 0b1111_1000;

fn source() -> SyncSource {
    SyncSource::separate(31_500, Polarity::Positive, 60_000, Polarity::Negative)
}

#[test]
fn every_combination_of_readings_is_listed_once() {
    let all: Vec<_> = OpenPoints::all().collect();
    assert_eq!(all.len(), 2 * 2 * 3 * 2_usize.pow(9));
    assert_eq!(all.iter().collect::<HashSet<_>>().len(), all.len());
    assert_eq!(all[0], OpenPoints::default());
}

#[test]
fn the_three_bit_orders_hold_under_every_reading() {
    for open in OpenPoints::all() {
        let mut bench = Bench::with(|chip| chip.with_open_points(open).with_sync(source()));
        bench.host.send("01010 1 00 10000000");
        assert_eq!(bench.chip.dac(Dac::Da0), 0x01);
        assert_eq!(&bench.host.send("00000 0 11 11111111")[8..13], "10110");
    }
}

#[test]
fn each_timing_limit_is_enforced_to_the_nanosecond() {
    type Shorten = fn(&mut Waits);
    let cases: [(Shorten, _); 7] = [
        (|waits| waits.lead = 199, ("tCDSU", 200)),
        (|waits| waits.trail = 99, ("tCDH", 100)),
        (|waits| waits.setup = 199, ("tDDSU", 200)),
        (|waits| waits.spoil = Some(99), ("tDDH", 100)),
        (|waits| waits.high = 199, ("tDCKH", 200)),
        (|waits| waits.low = 199, ("tDCKL", 200)),
        (|waits| waits.rest = 0, ("CMDB high", 1)),
    ];
    for (shorten, limit) in cases {
        let mut bench = Bench::new();
        shorten(&mut bench.host.waits);
        bench.write(26, 0xFF);
        bench.write(26, 0xFF);
        let mut broken = broken_limits(&bench.sim);
        // A short low phase leaves the data no time either.
        broken.retain(|other| limit.0 != "tDCKL" || other.0 != "tDDSU");
        assert_eq!(broken, [limit]);
    }
}

#[test]
fn the_sampling_edge_decides_which_level_is_taken() {
    for (edge, bits) in [
        (ClockEdge::Rising, "01010 1 00 10000000"),
        (ClockEdge::Falling, "10101 0 11 01111111"),
    ] {
        let mut bench = Bench::reading(|open| open.sample_edge = edge);
        bench.host.waits = Waits {
            spoil: Some(100),
            high: 300,
            ..FASTEST
        };
        bench.host.send(bits);
        assert_eq!(bench.chip.dac(Dac::Da0), 0x01, "{edge:?}");
    }
}

#[test]
fn a_slow_output_is_read_a_bit_late() {
    for (delay, status) in [(200, STATUS), (201, 0x80 | STATUS >> 1)] {
        let mut bench = Bench::reading(|open| open.drive_edge = ClockEdge::Rising);
        let delay = Duration::from_nanos(delay);
        bench.chip = bench.chip.with_output_delay(delay).with_sync(source());
        assert_eq!(bench.read(0), status);
    }
}

#[test]
fn dio_is_released_after_a_read() {
    let mut bench = Bench::new();
    assert_eq!(bench.read(2), 0);
    assert_eq!(bench.sim.level(bench.chip.wires().dio), Level::High);
}

#[test]
fn holding_dio_low_against_a_reply_is_contention() {
    let mut bench = Bench::with(|chip| chip.with_sync(source()));
    bench.host.send("00000 0 00 00000000");
    assert_eq!(kinds(&bench.sim), [Contention]);
}

#[test]
fn an_access_of_other_than_16_clocks_is_malformed_and_ignored() {
    for bits in ["0", "01010 1 00 1000000", "01010 1 00 10000000 0"] {
        let mut bench = Bench::new();
        bench.host.send(bits);
        assert_eq!(kinds(&bench.sim), [MalformedTransfer]);
        assert_eq!(bench.chip.dac(Dac::Da0), 0x80);
    }
}

#[test]
fn b6_and_b7_are_reserved_in_a_write() {
    for bits in ["01010 1 10 00000000", "01010 1 01 00000000"] {
        let mut bench = Bench::new();
        bench.host.send(bits);
        assert_eq!(kinds(&bench.sim), [Reserved]);
    }
}

#[test]
fn the_clock_is_free_while_the_chip_is_not_selected() {
    let sim = Sim::new();
    let chip = Mtv003Model::new(&sim);
    let mut pins = chip.host_pins();
    for level in [Level::High, Level::Low].repeat(16) {
        pins.dck.set_state(level).unwrap();
        pins.dio.set_state(level).unwrap();
    }
    sim.assert_no_violations();
    assert_eq!(chip.dacs(), [0x80; 8]);
}

#[test]
fn spi_works_in_just_the_mode_that_the_readings_name() {
    for open in OpenPoints::all() {
        for mode in [MODE_0, MODE_1] {
            let sim = Sim::new();
            let chip = Mtv003Model::new(&sim).already_initialised();
            let chip = chip.with_open_points(open).with_sync(source());
            let mut spi = chip.spi(mode, 2_000_000);
            let mut reply = [0; 2];
            spi.write(&[0x54, 0x80]).unwrap();
            spi.transfer_in_place(&mut reply).unwrap();
            let works = kinds(&sim).is_empty()
                && (chip.dac(Dac::Da0), reply[1] & STATUS_BITS) == (0x01, STATUS);
            assert_eq!(works, open.spi_mode() == Some(mode), "{open:?} {mode:?}");
        }
    }
}

#[test]
fn a_forced_polarity_shows_with_no_sync_under_one_reading_only() {
    use chip_models::mtv003::ForcedPolarity::{AlwaysShows, NeedsSync};
    for (reading, shown) in [(AlwaysShows, "11"), (NeedsSync, "00")] {
        let mut bench = Bench::reading(|open| open.forced_polarity = reading);
        bench.host.send("00001 1 00 10100000");
        assert_eq!(&bench.host.send("00000 0 11 11111111")[8..10], shown);
        bench.chip.set_sync(source());
        assert_eq!(&bench.host.send("00000 0 11 11111111")[8..10], "11");
    }
}

#[test]
fn a_source_and_a_pin_can_change_at_a_later_time() {
    let sim = Sim::new();
    let (chip, wire) = (Mtv003Model::new(&sim), sim.wire("line"));
    let delay = Duration::from_micros(10);
    chip.set_sync_after(delay, source());
    sim.open_drain_pin(wire).set_after(delay, Level::Low);
    for expected in [(SyncSource::NONE, Level::High), (source(), Level::Low)] {
        sim.advance(delay / 2);
        assert_eq!((chip.sync(), sim.level(wire)), expected);
    }
}
