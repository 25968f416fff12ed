//! The bit-banged master on simulated wires.

use std::time::Duration;

use chip_models::ddc::{BlockedWrite, Eeprom, EepromPart, Monitor, Nt68p61a};
use chip_models::i2c::{I2cBus, I2cLimits};
use chip_models::{Delay, Level, Pin, PinError};
use ddc_edid::bitbang::{BitBangError, ClockRate};
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::{Error as _, ErrorKind, NoAcknowledgeSource, Operation};

use super::{BitBang, Ddc, EnhancedDdc, I2c, run};
use crate::support::{new_bus, sample};

fn master(bus: &I2cBus) -> BitBang<Pin, Pin, Delay> {
    let sim = bus.sim();
    BitBang::new(
        sim.open_drain_pin(bus.scl()),
        sim.open_drain_pin(bus.sda()),
        sim.delay(),
    )
}

fn assert_idle(bus: &I2cBus) {
    assert_eq!(
        [bus.scl(), bus.sda()].map(|wire| bus.sim().level(wire)),
        [Level::High; 2]
    );
}

#[test]
fn it_reads_e_ddc_within_the_timing_limits() {
    let (bus, edid) = (new_bus(), sample(5, 0));
    let _chip = Monitor::new(&bus, &edid);
    let mut master = master(&bus);
    let mut ddc = Ddc::new(&mut master, bus.sim().delay());
    assert_eq!(
        run(ddc.read_edid_enhanced(&mut [0; 640]))
            .unwrap()
            .as_bytes(),
        edid
    );
    let mut bytes = [0; 2];
    run(master.read_segment(1, 0x85, &mut bytes)).unwrap();
    assert_eq!(bytes, edid[0x185..0x187]);
    assert_idle(&bus);
}

#[test]
fn each_rate_is_kept() {
    for hz in [1000, 33_333, 100_000, 400_000] {
        let bus = new_bus();
        let _chip = Eeprom::new(&bus, EepromPart::C02, &[7]).with_limits(I2cLimits::FAST_MODE);
        let mut master = master(&bus).with_clock(ClockRate::new(hz).unwrap());
        for _ in 0..2 {
            run(master.write_read(0x50, &[0], &mut [0; 8])).unwrap();
        }
        // Eleven bytes, and under five clocks for START, repeated START and STOP.
        let clocks = bus.sim().now().as_nanos() * u128::from(hz) / 2_000_000_000;
        assert!((99..104).contains(&clocks), "{clocks} clocks at {hz} Hz");
    }
    assert!(ClockRate::new(999).is_err() && ClockRate::new(400_001).is_err());
    assert_eq!(ClockRate::new(100_000), Ok(ClockRate::default()));
}

#[test]
fn neighbouring_operations_make_one_message() {
    let bus = new_bus();
    let chip = Eeprom::new(&bus, EepromPart::C02, &[0, 1, 2, 3, 0]).with_write_time(Duration::ZERO);
    let mut master = master(&bus);
    let mut write = [
        Operation::Write(&[1]),
        Operation::Write(&[]),
        Operation::Write(&[9]),
    ];
    run(master.transaction(0x50, &mut write)).unwrap();
    assert_eq!(chip.contents()[..3], [0, 9, 2]);

    let (mut first, mut second) = ([0; 1], [0; 2]);
    let mut read = [
        Operation::Write(&[1]),
        Operation::Read(&mut first),
        Operation::Read(&mut second),
        Operation::Read(&mut []),
    ];
    run(master.transaction(0x50, &mut read)).unwrap();
    assert_eq!((first, second), ([9], [2, 3]));

    // The next byte is zero, so the chip would hold SDA through a STOP.
    run(master.read(0x50, &mut [])).unwrap();
    assert_idle(&bus);
    let before = bus.sim().now();
    run(master.transaction(0x50, &mut [])).unwrap();
    assert_eq!(bus.sim().now(), before);
}

#[test]
fn a_refusal_says_where_and_frees_the_bus() {
    let bus = new_bus();
    Eeprom::new(&bus, EepromPart::C02, &[]).protect(BlockedWrite::Refused);
    let mut master = master(&bus);
    for (address, source) in [
        (0x7F, NoAcknowledgeSource::Address),
        (0x50, NoAcknowledgeSource::Data),
    ] {
        let error = run(master.write(address, &[0, 1])).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NoAcknowledge(source));
        assert_idle(&bus);
    }
    assert_eq!(
        run(master.write(0xA0, &[])),
        Err(BitBangError::InvalidAddress(0xA0))
    );
}

#[test]
fn a_stretched_clock_is_waited_for_up_to_the_limit() {
    let (bus, mut bytes) = (new_bus(), [0; 2]);
    let _chip = Nt68p61a::new(&bus, &[0x12, 0x34]).with_stretch(Duration::from_millis(2));
    let mut master = master(&bus);
    run(master.write_read(0x50, &[0], &mut bytes)).unwrap();
    assert_eq!(bytes, [0x12, 0x34]);

    let mut master = master.with_stretch_limit(Duration::from_micros(1900));
    assert_eq!(run(master.write(0x50, &[0])), Err(BitBangError::ClockHeld));
    bus.sim().advance(Duration::from_millis(1));
    assert_idle(&bus);
    run(master.with_stretch_limit(Duration::MAX).write(0x50, &[0])).unwrap();
}

#[test]
fn a_target_left_in_the_middle_of_a_read_is_freed() {
    let (bus, mut byte) = (new_bus(), [0]);
    let _chip = Eeprom::new(&bus, EepromPart::C02, &[0, 0, 0, 0x5A]);
    // A master that dies with SCL high, just after the chip acknowledged a read.
    let (mut scl, mut sda, _) = master(&bus).release();
    let set = |pin: &mut Pin, high: bool| {
        bus.sim().advance(Duration::from_micros(5));
        pin.set_state(high.into()).unwrap();
    };
    set(&mut sda, false);
    for bit in [1, 0, 1, 0, 0, 0, 0, 1, 1] {
        set(&mut scl, false);
        set(&mut sda, bit == 1);
        set(&mut scl, true);
    }
    assert_eq!(bus.sim().level(bus.sda()), Level::Low);
    run(master(&bus).write_read(0x50, &[3], &mut byte)).unwrap();
    assert_eq!(byte, [0x5A]);
}

#[test]
fn a_shorted_line_is_an_error_in_bounded_time() {
    for (is_clock, error, micros) in [
        (true, BitBangError::ClockHeld, 50_000..50_015),
        (false, BitBangError::DataHeld, 100..110),
    ] {
        let bus = new_bus();
        let mut short = bus
            .sim()
            .open_drain_pin(if is_clock { bus.scl() } else { bus.sda() });
        short.set_low().unwrap();
        assert_eq!(run(master(&bus).read(0x50, &mut [0])), Err(error));
        assert_eq!(error.kind(), ErrorKind::Bus);
        assert!(micros.contains(&bus.sim().now().as_micros()));
    }
}

#[test]
fn a_data_line_that_will_not_rise_does_not_pass_for_zeros() {
    let bus = new_bus();
    bus.sim().set_rise_time(bus.sda(), Duration::from_secs(1));
    let error = run(master(&bus).read(0x50, &mut [0])).unwrap_err();
    assert_eq!(
        (error, error.kind()),
        (BitBangError::Collision, ErrorKind::ArbitrationLoss)
    );
}

#[test]
fn a_pin_error_is_kept_and_the_lines_released() {
    for (accesses, is_clock) in (0..12).flat_map(|count| [(count, true), (count, false)]) {
        let bus = new_bus();
        let (scl, sda, delay) = master(&bus).release();
        if is_clock { &scl } else { &sda }.fail_after(accesses);
        let error = run(BitBang::new(scl, sda, delay).write(0x50, &[0])).unwrap_err();
        assert_eq!(
            (error, error.kind()),
            (BitBangError::Pin(PinError::Injected), ErrorKind::Other)
        );
        assert_idle(&bus);
    }
}
