//! DDC1 against the models.

use std::time::Duration;

use chip_models::ddc::{EepromPart, Mtv112a, Nt68p61a, VsyncSource};
use chip_models::i2c::I2cBus;
use chip_models::mtv312m::Mtv312m;
use chip_models::{Delay, Level, Pin, PinError, Wire};
use ddc_edid::Error;
use ddc_edid::ddc1::VsyncRate;
use embedded_hal::digital::InputPin;

use super::{Ddc1, run};
use crate::support::{new_bus, sample};

fn driver(bus: &I2cBus) -> (Wire, Ddc1<Pin, Pin, Delay>) {
    let (sim, vsync) = (bus.sim(), bus.sim().wire("vsync"));
    let pin = sim.push_pull_pin(vsync, Level::Low);
    (
        vsync,
        Ddc1::new(pin, sim.open_drain_pin(bus.sda()), sim.delay()),
    )
}

fn follower(bus: &I2cBus, vsync: Wire) -> Ddc1<Pin, Pin, Delay> {
    let sim = bus.sim();
    Ddc1::new(
        sim.open_drain_pin(vsync),
        sim.open_drain_pin(bus.sda()),
        sim.delay(),
    )
}

#[test]
fn driving_vsync_reads_each_chip() {
    let edid = sample(1, 0);
    for (bit, hz) in [(0, 25_000), (5, 32), (700, 20_000), (1151, 60)] {
        for chip in 0..3 {
            let bus = new_bus();
            let (vsync, reader) = driver(&bus);
            match chip {
                0 => drop(
                    Mtv112a::new(&bus, EepromPart::C02, &edid)
                        .with_vsync(vsync)
                        .with_ddc1_position(bit),
                ),
                1 => drop(
                    Mtv312m::new(&bus)
                        .with_edid(&edid)
                        .with_vsync(vsync)
                        .with_ddc1_position(bit),
                ),
                _ => drop(
                    Nt68p61a::new(&bus, &edid)
                        .with_vsync(vsync)
                        .with_ddc1_position(bit),
                ),
            }
            let mut reader = reader.with_rate(VsyncRate::new(hz).unwrap());
            assert_eq!(
                run(reader.read_driving(&mut [0; 128])).unwrap().as_bytes(),
                edid
            );
            let clocks = bus.sim().now().as_micros() * u128::from(hz) / 1_000_000;
            assert!((1152..2400).contains(&clocks), "{clocks} clocks");
        }
    }
    assert!(VsyncRate::new(31).is_err() && VsyncRate::new(25_001).is_err());
    assert_eq!(VsyncRate::new(20_000), Ok(VsyncRate::default()));
}

#[test]
fn following_vsync_works_with_either_polarity() {
    let edid = sample(1, 0);
    for (hz, high_us, poll_us) in [
        (60, 300, 250),
        (2000, 30, 10),
        (2000, 470, 10),
        (25_000, 2, 0),
    ] {
        let bus = new_bus();
        let vsync = bus.sim().wire("vsync");
        let _source = VsyncSource::new(bus.sim(), vsync, hz)
            .with_high_time(Duration::from_micros(high_us + 1));
        let _chip = Mtv112a::new(&bus, EepromPart::C02, &edid)
            .with_vsync(vsync)
            .with_ddc1_position(1100);
        let mut reader = follower(&bus, vsync).with_poll_interval(Duration::from_micros(poll_us));
        assert_eq!(
            run(reader.read_following(&mut [0; 128]))
                .unwrap()
                .as_bytes(),
            edid
        );
    }
}

#[test]
fn silence_ends_in_an_error() {
    let bus = new_bus();
    let mut reader = follower(&bus, bus.sim().wire("vsync"));
    assert_eq!(
        run(reader.read_following(&mut [0; 128])),
        Err(Error::NoVsync)
    );
    assert_eq!(bus.sim().now(), Duration::from_millis(100));

    let mut reader = driver(&bus).1;
    assert_eq!(run(reader.read_driving(&mut [0; 128])), Err(Error::NoEdid));
    let (vsync, sda, delay) = reader.release();
    sda.fail_after(5);
    let mut reader = Ddc1::new(vsync, sda, delay);
    assert_eq!(
        run(reader.read_driving(&mut [0; 128])),
        Err(Error::Bus(PinError::Injected))
    );
}

#[test]
fn a_wrong_checksum_still_hands_over_the_bytes() {
    let (bus, mut edid, mut buffer) = (new_bus(), sample(1, 0), [0; 128]);
    edid[40] ^= 1;
    let (vsync, mut reader) = driver(&bus);
    let _chip = Nt68p61a::new(&bus, &edid).with_vsync(vsync);
    let outcome = run(reader.read_driving(&mut buffer));
    assert_eq!(
        outcome,
        Err(Error::Damaged {
            block: 0,
            length: 128
        })
    );
    assert_eq!(buffer[..], edid);
}

#[test]
fn the_first_pulse_follows_a_whole_low_time() {
    let bus = new_bus();
    let (vsync, sda, delay) = driver(&bus).1.release();
    sda.fail_after(0);
    let mut reader = Ddc1::new(vsync, sda, delay);
    assert!(run(reader.read_driving(&mut [0; 128])).is_err());
    assert_eq!(bus.sim().now(), Duration::from_micros(30 + 20 + 30));
}

#[test]
fn a_follower_samples_when_vsync_falls() {
    let bus = new_bus();
    let vsync = bus.sim().wire("vsync");
    let high_time = Duration::from_micros(300);
    let _source = VsyncSource::new(bus.sim(), vsync, 1000).with_high_time(high_time);
    let (vsync, sda, delay) = follower(&bus, vsync).release();
    sda.fail_after(0);
    let mut reader = Ddc1::new(vsync, sda, delay).with_poll_interval(Duration::from_micros(10));
    assert!(run(reader.read_following(&mut [0; 128])).is_err());
    let (mut vsync, ..) = reader.release();
    assert_eq!(vsync.is_low(), Ok(true));
}
