use std::time::Duration;

use chip_models::ViolationKind::{AccessWhileBusy, Misuse, Reserved, TestMode};
use chip_models::mtv003::Polarity::{Negative, Positive};
use chip_models::mtv003::{
    Crystal, Initialisation, LineRate, Pattern, State, SyncSource, Timing, UnspecifiedBits,
    VerticalBlankSource,
};
use embedded_hal::digital::PinState::{High, Low};

use super::Bench;
use crate::support::kinds;

fn nanos(nanos: u64) -> Timing {
    Timing::Time(Duration::from_nanos(nanos))
}

#[test]
fn each_dac_has_its_own_register() {
    let mut bench = Bench::new();
    assert_eq!(bench.chip.dacs(), [0x80; 8]);
    for register in [10, 11, 12, 26, 27, 28, 29, 30] {
        bench.write(register, register + 100);
    }
    assert_eq!(bench.chip.dacs(), [110, 111, 112, 126, 127, 128, 129, 130]);
}

#[test]
fn the_status_follows_the_source() {
    let separate = |h, v| SyncSource::separate(31_500, h, 60_000, v);
    // Hpol, Vpol, HSpre, VSpre, HVpre, Hsl, Vsl and a spare; x has no meaning.
    let cases = [
        (separate(Positive, Negative), "10110xxx"),
        (separate(Negative, Positive), "01110xxx"),
        (SyncSource::composite(31_500, 60_000, Positive), "1x101x1x"),
        (
            SyncSource::h_only(31_500, Negative).with_static_v(Low),
            "0x100x0x",
        ),
        (
            SyncSource::v_only(60_000, Positive).with_static_h(Low),
            "x10100xx",
        ),
        (SyncSource::NONE, "xx00011x"),
        (
            SyncSource::NONE.with_static_h(High).with_static_v(Low),
            "xx00010x",
        ),
        (SyncSource::h_only(0, Positive), "xx00001x"),
    ];
    for (bits, filler) in [(UnspecifiedBits::Zeros, "0"), (UnspecifiedBits::Ones, "1")] {
        let mut bench = Bench::reading(|open| open.unspecified_bits = bits);
        for (source, status) in cases {
            bench.chip.set_sync(source);
            assert_eq!(
                format!("{:08b}", bench.read(0)),
                status.replace('x', filler)
            );
        }
        assert_eq!(
            format!("{:08b}", bench.read(1)),
            "xxxx0000".replace('x', filler)
        );
        assert_eq!(
            format!("{:08b}", bench.read(3)),
            "xxxxxx00".replace('x', filler)
        );
    }
}

#[test]
fn polarity_can_be_forced_either_way() {
    let mut bench = Bench::new();
    for (polarity, detected) in [(Positive, 0b11), (Negative, 0b00)] {
        (bench.chip).set_sync(SyncSource::separate(31_500, polarity, 60_000, polarity));
        for (forcing, seen) in [(0b0110, 0b10), (0b1001, 0b01), (0b1111, detected)] {
            bench.write(1, forcing);
            assert_eq!(bench.read(0) >> 6, seen);
        }
    }
}

#[test]
fn blanking_times_match_the_datasheet() {
    let mut bench = Bench::new();
    for (code, timing) in [
        (0x80, Timing::Bypass),
        (0x40, nanos(300)),
        (0x00, nanos(750)),
        (0x01, nanos(1_000)),
        (0x3F, nanos(16_500)),
    ] {
        bench.write(6, code);
        assert_eq!(bench.chip.blanking().h_delay, timing);
        assert_ne!(bench.chip.blanking().h_width, timing);
        bench.write(7, code);
        assert_eq!(bench.chip.blanking().h_width, timing);
    }
    for (code, timing) in [
        (0x80, Timing::Bypass),
        (0xC0, Timing::Bypass),
        (0x00, nanos(8_000)),
        (0x41, nanos(24_000)),
        (0x3F, nanos(1_016_000)),
    ] {
        bench.write(9, code);
        assert_eq!(bench.chip.blanking().v_width, timing);
    }
}

#[test]
fn reg1_sets_the_blanking_polarities_and_source() {
    use VerticalBlankSource::{Hs, Vs};
    let mut bench = Bench::new();
    for (value, expected) in [
        (0x10, (Positive, Negative, Vs)),
        (0x20, (Negative, Positive, Vs)),
        (0x40, (Positive, Positive, Hs)),
    ] {
        bench.write(1, value);
        let now = bench.chip.blanking();
        assert_eq!((now.h_polarity, now.v_polarity, now.v_source), expected);
    }
}

#[test]
fn a_pattern_needs_the_generator_and_its_output() {
    let mut bench = Bench::new();
    for (value, showing, rate) in [
        (0b1_0001, Some(Pattern::PositiveCrossHatch), LineRate::Low),
        (0b1_1011, Some(Pattern::NegativeCrossHatch), LineRate::High),
        (0b1_0101, Some(Pattern::White), LineRate::Low),
        (0b1_0111, Some(Pattern::Black), LineRate::Low),
        (0b0_0101, None, LineRate::Low),
        (0b1_0100, None, LineRate::Low),
    ] {
        bench.write(16, value);
        let generator = bench.chip.self_test();
        assert_eq!((generator.showing(), generator.line_rate), (showing, rate));
    }
}

#[test]
fn just_the_reserved_registers_are_violations() {
    let reserved = [4, 5, 8, 13, 14, 15, 18, 19, 20, 21, 22, 23, 24, 25, 31];
    for register in 0..32 {
        let mut bench = Bench::new();
        bench.read(register);
        assert_eq!(
            kinds(&bench.sim),
            Vec::from_iter((register > 4).then_some(Reserved))
        );
        bench.write(register, 0);
        let expected = reserved.contains(&register).then_some(Reserved);
        assert_eq!(kinds(&bench.sim), Vec::from_iter(expected));
    }
}

#[test]
fn forbidden_values_are_violations() {
    for (register, value, kind) in [
        (3, 0x02, TestMode),
        (3, 0x01, Misuse),
        (6, 0x41, Reserved),
        (6, 0xC0, Reserved),
        (7, 0x81, Reserved),
        (9, 0x81, Reserved),
    ] {
        let mut bench = Bench::new();
        bench.write(register, value);
        assert_eq!(kinds(&bench.sim), [kind], "Reg{register} = {value:#x}");
    }
}

#[test]
fn initialisation_refuses_access_until_its_time_is_up() {
    type Begin = fn(&mut Bench);
    let causes: [(Begin, u64); 2] = [
        (|bench| bench.chip.power_cycle(), 200_000),
        (|bench| bench.write(17, 0), 2_500),
    ];
    for (reading, crystal, slowdown) in [
        (Initialisation::FixedTime, Crystal::Mhz4, 1),
        (Initialisation::CountsClocks, Crystal::Mhz8, 1),
        (Initialisation::CountsClocks, Crystal::Mhz4, 2),
    ] {
        for (begin, micros) in causes {
            for (early, dac) in [(1, 0x80), (0, 0x05)] {
                let mut bench = Bench::reading(|open| open.initialisation = reading);
                bench.chip = bench.chip.with_crystal(crystal);
                begin(&mut bench);
                bench.wait_us(micros * slowdown - early);
                bench.write(10, 0x05);
                assert_eq!(kinds(&bench.sim), vec![AccessWhileBusy; early as usize]);
                assert_eq!(bench.chip.dacs()[0], dac);
            }
        }
    }
}

#[test]
fn reg17_resets_everything_including_clk4m() {
    let mut bench = Bench::with(|chip| chip.with_crystal(Crystal::Mhz4));
    for register in [1, 3, 6, 7, 9, 10, 16, 30] {
        bench.write(register, 0x01);
    }
    assert_eq!(bench.chip.clock_hz(), 4_000_000);
    bench.write(17, 0xFF);
    assert_eq!(bench.chip.state(), State::default());
    assert_eq!(bench.chip.clock_hz(), 2_000_000);
    assert_eq!(bench.chip.blanking().v_width, nanos(16_000));
}

#[test]
fn state_carries_over_to_another_chip() {
    let mut first = Bench::with(|chip| chip.with_sync(SyncSource::h_only(100_000, Positive)));
    first.write(27, 9);
    first.write(0, 0);
    first.wait_us(1_000);
    let mut second = Bench::new();
    second.chip.power_cycle();
    second.chip.restore(&first.chip.state());
    assert_eq!(second.chip.dacs()[4], 9);
    assert_eq!(
        [1, 2, 3].map(|register| second.read(register)),
        [0x08, 0xA0, 0]
    );
}
