//! The bytes on the wire, worked out from the datasheet's register tables.
//!
//! A first byte is written as the five address bits, then the direction and the two reserved bits.

use std::time::Duration;

use embedded_hal::digital::PinState;
use embedded_hal_mock::eh1::{
    delay::NoopDelay,
    digital::{Mock as Pin, State, Transaction as Touch},
};
use mtv003::{
    Crystal, Dac, Dpms, HBlankTime, LineRate, Pattern, PinInterface, Polarity, SelfTest, Status,
    SyncConfig, VBlankSource, VBlankWidth,
};

use crate::{
    flavour::{Driver, FLAVOURS, call},
    script::{
        Step::{Read, WaitNs, Write},
        expect,
    },
};

/// Checks that a call makes one write and nothing else.
macro_rules! assert_writes {
    ($method:ident($($argument:expr),*), $bytes:expr) => {
        expect(&[Write($bytes)], |mut chip| {
            call!(chip, $method($($argument),*)).unwrap();
            chip
        })
    };
}

#[test]
fn each_dac_has_its_register_and_data_goes_lowest_bit_first() {
    let commands = [
        0b01010_100,
        0b01011_100,
        0b01100_100,
        0b11010_100,
        0b11011_100,
        0b11100_100,
        0b11101_100,
        0b11110_100,
    ];
    for (dac, command) in Dac::ALL.into_iter().zip(commands) {
        assert_writes!(set_dac(dac, 0x01), [command, 0b1000_0000]);
        assert_writes!(set_dac(dac, 0x4B), [command, 0b1101_0010]);
    }
}

#[test]
fn each_sync_setting_has_its_bits() {
    use Polarity::{Negative, Positive};
    let plain = SyncConfig::default().with_vblank_source(VBlankSource::Separate);
    let all = plain
        .with_forced_v_polarity(Some(Negative))
        .with_forced_h_polarity(Some(Positive))
        .with_vblank_polarity(Negative)
        .with_hblank_polarity(Negative)
        .with_vblank_source(VBlankSource::Composite);
    for (config, data) in [
        (plain, 0b0000_0000),
        (plain.with_forced_v_polarity(Some(Positive)), 0b1000_0000),
        (plain.with_forced_v_polarity(Some(Negative)), 0b0100_0000),
        (plain.with_forced_h_polarity(Some(Positive)), 0b0010_0000),
        (plain.with_forced_h_polarity(Some(Negative)), 0b0001_0000),
        (plain.with_vblank_polarity(Negative), 0b0000_1000),
        (plain.with_hblank_polarity(Negative), 0b0000_0100),
        (
            plain.with_vblank_source(VBlankSource::Composite),
            0b0000_0010,
        ),
        (all, 0b0110_1110),
        (all.with_forced_h_polarity(None), 0b0100_1110),
    ] {
        assert_writes!(set_sync_config(config), [0b00001_100, data]);
    }
    assert_eq!(
        (all.forced_h_polarity(), all.forced_v_polarity()),
        (Some(Positive), Some(Negative))
    );
    let all = all.with_hblank_polarity(Positive);
    assert_eq!(
        (all.hblank_polarity(), all.vblank_polarity()),
        (Positive, Negative)
    );
    assert_eq!(all.vblank_source(), VBlankSource::Composite);
}

#[test]
fn blanking_times_have_the_datasheets_codes() {
    let ns = |ns| HBlankTime::new(Duration::from_nanos(ns)).unwrap();
    for (time, data) in [
        (HBlankTime::BYPASS, 0b0000_0001),
        (HBlankTime::MINIMUM, 0b0000_0010),
        (ns(750), 0b0000_0000),
        (ns(1_000), 0b1000_0000),
        (ns(16_500), 0b1111_1100),
    ] {
        assert_writes!(set_hblank_delay(time), [0b00110_100, data]);
        assert_writes!(set_hblank_width(time), [0b00111_100, data]);
    }
    let us = |us| VBlankWidth::new(Duration::from_micros(us)).unwrap();
    for (width, data) in [
        (VBlankWidth::BYPASS, 0b0000_0001),
        (VBlankWidth::MINIMUM, 0b0000_0000),
        (us(24), 0b1000_0000),
        (us(1_016), 0b1111_1100),
    ] {
        assert_writes!(set_vblank_width(width), [0b01001_100, data]);
    }
}

#[test]
fn each_self_test_setting_has_its_bits() {
    let low = |pattern| SelfTest::new(pattern, LineRate::Low);
    for (test, data) in [
        (SelfTest::OFF, 0b0000_0000),
        (low(Pattern::CrossHatch), 0b1000_1000),
        (low(Pattern::InverseCrossHatch), 0b1100_1000),
        (low(Pattern::White), 0b1010_1000),
        (low(Pattern::Black), 0b1110_1000),
        (low(Pattern::Black).without_video(), 0b0110_1000),
        (SelfTest::new(Pattern::White, LineRate::High), 0b1011_1000),
    ] {
        assert_writes!(set_self_test(test), [0b10000_100, data]);
    }
}

#[test]
fn init_waits_for_power_on_and_for_the_reset() {
    let steps = [
        WaitNs(200_000_000),
        Write([0b00011_100, 0]),
        Write([0b10001_100, 0]),
        WaitNs(2_500_000),
        Write([0b00011_100, 0]),
    ];
    expect(&steps, |mut chip| {
        call!(chip, init()).unwrap();
        chip
    });
}

#[test]
fn a_4_mhz_crystal_is_named_before_the_first_access_and_after_a_reset() {
    let clk4m = Write([0b00011_100, 0b1000_0000]);
    let steps = [
        clk4m,
        Read(0, 0),
        Write([0b10001_100, 0]),
        WaitNs(5_000_000),
        clk4m,
        Read(0, 0),
    ];
    expect(&steps, |chip| {
        let mut chip = chip.with_crystal(Crystal::Mhz4);
        call!(chip, status()).unwrap();
        call!(chip, reset()).unwrap();
        call!(chip, status()).unwrap();
        chip
    });
}

fn status(bits: u8) -> Status {
    let mut status = None;
    expect(&[Read(0b00000_000, bits)], |mut chip| {
        let read = call!(chip, status()).unwrap();
        assert_eq!(*status.get_or_insert(read), read);
        chip
    });
    status.unwrap()
}

#[test]
fn presence_gives_the_vesa_power_state_and_the_vblank_source() {
    use VBlankSource::{Composite, Separate};
    for (bits, dpms, composite, source) in [
        (0b0000_0000, Dpms::Off, false, Separate),
        (0b0000_1000, Dpms::Off, false, Separate),
        (0b0001_0000, Dpms::Standby, false, Separate),
        (0b0001_1000, Dpms::Standby, false, Separate),
        (0b0010_0000, Dpms::Suspend, false, Separate),
        (0b0010_1000, Dpms::On, true, Composite),
        (0b0011_0000, Dpms::On, false, Separate),
        (0b0011_1000, Dpms::On, true, Separate),
    ] {
        let status = status(bits);
        let found = (status.dpms(), status.is_composite(), status.vblank_source());
        assert_eq!(found, (dpms, composite, source), "{bits:08b}");
    }
}

#[test]
fn polarities_and_levels_have_their_bits() {
    let polarities = |status: Status| (status.h_polarity(), status.v_polarity());
    assert_eq!(
        polarities(status(0b1011_0000)),
        (Polarity::Positive, Polarity::Negative)
    );
    assert_eq!(
        polarities(status(0b0111_0000)),
        (Polarity::Negative, Polarity::Positive)
    );
    let levels = |status: Status| (status.h_level(), status.v_level());
    assert_eq!(
        levels(status(0b0000_0100)),
        (Some(PinState::High), Some(PinState::Low))
    );
    assert_eq!(levels(status(0b0010_0110)), (None, Some(PinState::High)));
    assert_eq!(levels(status(0b0001_0010)), (Some(PinState::Low), None));
    assert!(format!("{:?}", status(0b0001_0100)).contains("h_level: Some(High)"));
}

#[test]
fn bits_that_mean_nothing_do_not_make_a_status_differ() {
    assert_eq!(status(0b0011_0111), status(0b0011_0000));
}

/// Pins that expect one access: `sent` on DIO, and then `answer` read from it.
fn pins(sent: &str, answer: &str) -> [Pin; 3] {
    let state = |bit| if bit == '1' { State::High } else { State::Low };
    let sets = |bits: &str| {
        bits.chars()
            .map(|bit| Touch::set(state(bit)))
            .collect::<Vec<_>>()
    };
    let mut dio = sets(&sent.replace(' ', ""));
    dio.extend(
        answer
            .chars()
            .flat_map(|bit| [Touch::set(State::High), Touch::get(state(bit))]),
    );
    dio.push(Touch::set(State::High));
    let dck = sets(&format!("0{}", "10".repeat(16)));
    [Pin::new(&sets("101")), Pin::new(&dck), Pin::new(&dio)]
}

fn done(chip: Driver<PinInterface<Pin, Pin, Pin>, NoopDelay>) {
    chip.release().iter_mut().for_each(Pin::done);
}

#[test]
fn pins_carry_the_same_bits() {
    for flavour in FLAVOURS {
        let mut chip = Driver::on_pins(flavour, pins("01010 1 00 10000000", ""), NoopDelay);
        call!(chip, set_dac(Dac::Da0, 0x01)).unwrap();
        done(chip);

        let mut chip = Driver::on_pins(flavour, pins("00000 0 11", "10100010"), NoopDelay);
        assert_eq!(call!(chip, status()).unwrap(), status(0b1010_0010));
        done(chip);
    }
}
