use std::time::Duration;

use chip_models::ViolationKind::MalformedTransfer;
use chip_models::i2c::I2cBus;
use chip_models::mtv121::{ClockEdge, Mtv121Model};
use chip_models::spi::{SpiController, SpiData};
use chip_models::{Level, Pin, Sim};
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::{MODE_0, MODE_1, MODE_2, MODE_3, SpiDevice};

use crate::support::{Host, Waits, broken_limits, kinds};

const FASTEST: Waits = Waits {
    lead: 200,
    setup: 200,
    high: 500,
    low: 500,
    trail: 100,
    rest: 300,
    spoil: Some(100),
};

const PACKET: &str = "10000000 00000000 01010100";

fn bit_banged(sim: &Sim) -> (Mtv121Model, Host) {
    let wires = Mtv121Model::spi_wires(sim);
    let SpiData::WriteOnly(data) = wires.data else {
        panic!("the chip cannot be read");
    };
    let chip = Mtv121Model::on_spi(sim, wires);
    (
        chip,
        Host::new(sim, [wires.select, wires.clock, data], FASTEST),
    )
}

#[test]
fn each_spi_limit_is_enforced_to_the_nanosecond() {
    type Shorten = fn(&mut Waits);
    let cases: [(Shorten, &[_]); 8] = [
        (|_| (), &[]),
        (|waits| waits.lead = 199, &[("tBCSU", 200)]),
        (|waits| waits.trail = 99, &[("tBCH", 100)]),
        (|waits| waits.setup = 199, &[("tDCSU", 200)]),
        (|waits| waits.spoil = Some(99), &[("tDCH", 100)]),
        (|waits| waits.high = 499, &[("tSCKH", 500)]),
        (|waits| waits.low = 499, &[("tSCKL", 500)]),
        (
            |waits| (waits.trail, waits.rest) = (300, 0),
            &[("SSB high", 1)],
        ),
    ];
    for (shorten, limits) in cases {
        let sim = Sim::new();
        let (chip, mut host) = bit_banged(&sim);
        shorten(&mut host.waits);
        host.send(PACKET);
        host.send(PACKET);
        assert_eq!(broken_limits(&sim), limits);
        assert_eq!(chip.registers().codes[0][0], 0x54);
    }
}

#[test]
fn an_end_in_mid_byte_is_malformed() {
    let sim = Sim::new();
    let (_chip, mut host) = bit_banged(&sim);
    host.send(&format!("{PACKET} 1"));
    assert_eq!(kinds(&sim), [MalformedTransfer]);
}

#[test]
fn the_sampling_edge_decides_which_spi_modes_work() {
    for (edge, modes) in [
        (ClockEdge::Rising, [MODE_0, MODE_3]),
        (ClockEdge::Falling, [MODE_1, MODE_2]),
    ] {
        for mode in [MODE_0, MODE_1, MODE_2, MODE_3] {
            let sim = Sim::new();
            let wires = Mtv121Model::spi_wires(&sim);
            let chip = Mtv121Model::on_spi(&sim, wires).with_sample_edge(edge);
            let mut spi = SpiController::new(&sim, wires, mode, 1_000_000);
            spi.write(&[0x80, 0x00, 0x54]).unwrap();
            let works = kinds(&sim).is_empty() && chip.registers().codes[0][0] == 0x54;
            assert_eq!(works, modes.contains(&mode), "{edge:?} {mode:?}");
        }
    }
}

#[test]
fn i2c_works_at_1_mhz() {
    let sim = Sim::new();
    let bus = I2cBus::new(&sim);
    let chip = Mtv121Model::on_i2c(&bus);
    bus.controller(1_000_000)
        .write(0x3D, &[0x80, 0, 0x54])
        .unwrap();
    assert_eq!(chip.registers().codes[0][0], 0x54);
}

#[test]
fn each_i2c_limit_is_enforced() {
    let sim = Sim::new();
    let bus = I2cBus::new(&sim);
    let _chip = Mtv121Model::on_i2c(&bus);
    let (scl, sda) = (sim.open_drain_pin(bus.scl()), sim.open_drain_pin(bus.sda()));
    let toggle = |pin: &Pin, level: Level| {
        pin.clone().set_state(level).unwrap();
        sim.advance(Duration::from_nanos(50));
    };
    // A START, two clocks, a STOP and another START.
    toggle(&sda, Level::Low);
    for data in [Level::High, Level::Low] {
        toggle(&scl, Level::Low);
        toggle(&sda, data);
        toggle(&scl, Level::High);
    }
    toggle(&sda, Level::High);
    toggle(&sda, Level::Low);
    let mut broken = broken_limits(&sim);
    broken.sort_unstable();
    let expected = [
        ("1/fSCL", 1_000),
        ("tBUF", 500),
        ("tHD;DAT", 100),
        ("tHD;STA", 500),
        ("tHIGH", 500),
        ("tLOW", 500),
        ("tSU;DAT", 200),
        ("tSU;STA", 500),
        ("tSU;STO", 500),
    ];
    assert_eq!(broken, expected);
}
