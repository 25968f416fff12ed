//! Finding and decoding the buses.

use std::io::Cursor;

use bus_capture::{Bus, Capture, Edge, Error, Event, Transfer, Wires};

use crate::wave::{Wave, bits, decode, sr};

const ROUND: [&str; 4] = ["a0[00, 5a]", "[82, 44, 48, 69]", "10=01", "2?c5"];

/// I²C, and both chips on one clock and data wire, beside a line sync and a slow switch.
fn monitor(pins: [u8; 8], mode: u8, rounds: usize) -> Wave {
    let [scl, sda, ssb, cmdb, clock, data, hsync, mute] = pins;
    let mut wave = Wave::new();
    for round in 0..rounds {
        wave.set(mute, round % 3 == 0, 1000)
            .i2c([scl, sda], &[0xA0, 0, 0x5A]);
        wave.spi([ssb, clock, data], mode, &[0x82, 0x44, 0x48, 0x69]);
        wave.spi([cmdb, clock, data], mode, &[0x54, 0x80]);
        wave.spi([cmdb, clock, data], 0, &[0x10, 0xC5]);
    }
    (0..wave.now - 4000)
        .step_by(31_778)
        .for_each(|at| wave.pulse(hsync, at + 1, 3813));
    wave
}

#[test]
fn every_bus_is_found_on_any_channels_and_through_glitches() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..60 {
        let mut pins = [0, 1, 2, 3, 4, 5, 6, 7];
        random.shuffle(&mut pins);
        let mut wave = monitor(pins, 0, 8);
        for _ in 0..round {
            // In the middle of a phase, since next to an edge a glitch only moves that.
            wave.pulse(
                random.u8(..8),
                random.u64(..wave.now / 1000) * 1000 + 450,
                45,
            );
        }
        let file = match round % 2 {
            0 => wave.vcd().into_bytes(),
            _ => sr(&wave.samples(24_000_000), 24_000_000),
        };
        let mut lines = decode(file, "").unwrap();
        let [scl, sda, ssb, cmdb, clock, data, ..] = pins;
        let mut buses = [
            format!("cmdb=D{cmdb},dck=D{clock},dio=D{data}"),
            format!("scl=D{scl},sda=D{sda}"),
            format!("ssb=D{ssb},sck=D{clock},mosi=D{data}"),
        ];
        buses.sort();
        lines[..3].sort();
        assert_eq!(lines[..3], buses, "round {round}");
        assert_eq!(lines[3..], ROUND.repeat(8), "round {round}");
    }
}

#[test]
fn each_spi_mode_is_told_apart() {
    for mode in 0..4 {
        let vcd = Wave::new().spi([0, 1, 2], mode, &[0xAF, 0x11, 0xC5]).vcd();
        assert_eq!(
            decode(&vcd, "").unwrap()[1..],
            ["[af, 11, c5]"],
            "mode {mode}"
        );
        let buses = Capture::read(Cursor::new(vcd))
            .unwrap()
            .find_buses(&Wires::default());
        assert!(matches!(buses.unwrap()[..], [Bus::Spi(it)] if it.spi_mode() == mode));
    }
}

#[test]
fn an_access_shows_the_edges_that_it_can() {
    for (hold, reply_after, expected) in [
        (0, Edge::Falling, Some(Edge::Rising)),
        (300, Edge::Falling, None),
        (300, Edge::Rising, None),
    ] {
        let mut wave = Wave::new();
        wave.set(1, false, 1000).set(0, false, 1000);
        for (nth, bit) in bits(0x10).chain(bits(0xA5)).enumerate() {
            match nth >= 8 && reply_after == Edge::Rising {
                true => wave.set(1, false, 1000).set(1, true, 100).set(2, bit, 900),
                false => wave
                    .set(1, false, hold)
                    .set(2, bit, 1000)
                    .set(1, true, 1000),
            };
        }
        wave.set(1, false, 500).set(0, true, 1000);
        let mut capture = Capture::read(Cursor::new(wave.vcd())).unwrap();
        let (buses, mut seen) = (capture.find_buses(&Wires::default()).unwrap(), Vec::new());
        let outcome = capture.decode(&buses, |event| {
            if let Event::Transfer(_, Transfer::ThreeWire(it)) = event {
                seen.push((it.value, it.only_valid_at, it.driven_after));
            }
        });
        assert_eq!(
            (outcome.unwrap(), seen),
            (0, vec![(0xA5, expected, Some(reply_after))])
        );
    }
}

#[test]
fn a_capture_may_start_and_end_anywhere() {
    let samples = monitor([0, 1, 2, 3, 4, 5, 6, 7], 0, 6).samples(4_000_000);
    let round = samples.len() / 6;
    for cut in (0..round).step_by(13) {
        let lines = decode(sr(&samples[cut..samples.len() - cut], 4_000_000), "").unwrap();
        let whole = lines[3..].iter().filter(|line| *line != "cut");
        // Only the last can be short, and then what there is of it is right.
        let whole: Vec<_> = whole.map(|line| line.trim_end_matches(']')).collect();
        let first = ROUND
            .iter()
            .position(|line| line.starts_with(whole[0]))
            .unwrap();
        let mut expected = ROUND.iter().cycle().skip(first);
        assert!(
            whole.len() >= 16
                && whole
                    .iter()
                    .all(|line| expected.next().unwrap().starts_with(line)),
            "{cut}: {lines:?}"
        );
    }
}

#[test]
fn a_low_sample_rate_is_named_or_the_bytes_are_right() {
    let mut wave = Wave::new();
    (0..20).for_each(|nth| _ = wave.i2c([3, 5], &[0xA0, nth, 0x5A, !nth]));
    let right = decode(wave.vcd(), "").unwrap();
    for hz in (20_000..=500_000).step_by(10_000) {
        match decode(sr(&wave.samples(hz), hz), "") {
            Ok(lines) => assert_eq!(lines, right, "{hz} Hz"),
            Err(error) => assert!(
                hz < 250_000 && error.to_string().contains("is too low"),
                "{hz} Hz: {error}"
            ),
        }
    }
}

#[test]
fn wires_are_asked_for_only_when_two_readings_differ() {
    let mut wave = Wave::new();
    wave.i2c([0, 1], &[0xA0, 1]);
    let mut twin = wave.samples(1_000_000);
    twin.iter_mut()
        .for_each(|sample| *sample &= *sample << 1 | !4);
    assert_eq!(
        decode(sr(&twin, 1_000_000), "").unwrap(),
        ["scl=D0,sda=D1", "a0[01]"]
    );

    let vcd = wave.i2c([0, 2], &[0x6E, 2]).vcd();
    let error = decode(&vcd, "").unwrap_err().to_string();
    assert!(
        error.contains("scl=D0,sda=D1 and also scl=D0,sda=D2"),
        "{error}"
    );
    for wires in ["sda=d2", "SCL=0, SDA=2"] {
        assert_eq!(
            decode(&vcd, wires).unwrap(),
            ["scl=D0,sda=D2", "cut", "6e[02]"]
        );
    }
    for (wires, why) in [
        ("sda=D9", "no channel D9"),
        ("scl=D7", "D7 never moves"),
        ("clk=D0", "cmdb, dck"),
    ] {
        assert!(
            decode(&vcd, wires).unwrap_err().to_string().contains(why),
            "{wires}"
        );
    }
    assert!(
        matches!(decode(Wave::new().vcd(), ""), Err(Error::NoBus(moving)) if moving.is_empty())
    );
}

#[test]
fn ddc1_is_framed_from_any_place_and_ends_when_scl_moves() {
    let mut edid = Vec::from_iter(0..128);
    edid[1..8].copy_from_slice(&[0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0]);
    let mut wave = Wave::new();
    let stream = edid
        .iter()
        .cycle()
        .flat_map(|&byte| bits(byte).chain([true]));
    for bit in stream.skip(100 * 9 + 4).take(5 + 157 * 9).chain([true]) {
        wave.set(6, false, 10_000)
            .set(6, true, 3000)
            .set(1, bit, 27_000);
    }
    wave.i2c([0, 1], &[0xA0, 0]);
    (0..40).for_each(|_| _ = wave.set(6, false, 10_000).set(6, true, 30_000));
    let lines = decode(wave.vcd(), "").unwrap();
    assert_eq!(lines[..2], ["scl=D0,sda=D1", "vsync=D6,sda=D1"]);
    assert_eq!(lines[2..], ["101+27:7f", "0+128:7f", "0+2:ff", "a0[00]"]);
}

#[test]
fn i2c_is_found_beside_any_square_wave() {
    for period in (20_000..900_000).step_by(7_000) {
        let mut wave = Wave::new();
        wave.i2c([0, 1], &[0x24, 0x05, 0x01]);
        (3_000..wave.now)
            .step_by(period)
            .for_each(|at| wave.pulse(2, at, period as u64 * 3 / 5));
        assert_eq!(
            decode(wave.vcd(), "").unwrap(),
            ["scl=D0,sda=D1", "24[05, 01]"],
            "{period} ns"
        );
    }
}

#[test]
fn i2c_is_found_however_often_a_busy_chip_is_polled() {
    for extra_clocks in 0..4 {
        let mut wave = Wave::new();
        wave.i2c([0, 1], &[0xA0, 0, 1]);
        for _ in 0..50 {
            wave.set(1, false, 5000).set(0, false, 1000);
            for bit in bits(0xA0).chain([true; 4]).take(9 + extra_clocks) {
                wave.set(1, bit, 4000)
                    .set(0, true, 5000)
                    .set(0, false, 1000);
            }
            wave.set(0, true, 5000);
        }
        assert_eq!(
            decode(wave.vcd(), "").unwrap()[..3],
            ["scl=D0,sda=D1", "a0[00, 01]", "a0[]"]
        );
    }
}

#[test]
fn any_spi_is_found_in_any_mode_and_is_not_taken_for_i2c() {
    for mode in 0..4 {
        let mut wave = Wave::new();
        for nth in 0..20 {
            wave.i2c([0, 1], &[0xA0, nth])
                .spi([2, 3, 4], mode, &[0x4B, 0xE7, nth]);
        }
        let expected = [
            "scl=D0,sda=D1",
            "cs=D2,sck=D3,mosi=D4",
            "a0[00]",
            "[4b, e7, 00]",
        ];
        assert_eq!(
            decode(wave.vcd(), "").unwrap()[..4],
            expected,
            "mode {mode}"
        );
    }
}

#[test]
fn named_wires_are_obeyed_whatever_else_is_in_doubt() {
    let mut wave = Wave::new();
    wave.i2c([0, 1], &[0xA0, 1]).i2c([0, 2], &[0x6E, 2]);
    wave.spi([3, 4, 5], 0, &[0x82, 0x44, 0x48]);
    for wires in [
        "cmdb=D3,dck=D4,dio=D5",
        "ssb=D3,sck=D4,mosi=D5",
        "cs=D3,sck=D4,mosi=D5",
        "scl=D4,sda=D5",
    ] {
        assert!(
            decode(wave.vcd(), wires)
                .unwrap()
                .contains(&wires.to_owned()),
            "{wires}"
        );
    }
    let mut slow = Wave::new();
    (0..20).for_each(|nth| _ = slow.i2c([3, 5], &[0xA0, nth, 0x5A, !nth]));
    let file = sr(&slow.samples(130_000), 130_000);
    assert!(matches!(
        decode(&file, ""),
        Err(Error::SampledTooSlowly { .. })
    ));
    assert_eq!(decode(&file, "scl=3,sda=5").unwrap()[0], "scl=D3,sda=D5");
}

#[test]
fn advice_never_asks_for_a_rate_that_the_capture_already_has() {
    let samples = Vec::from_iter((0..4000).map(|nth| u8::from(nth % 20 == 0)));
    for (hz, advice) in [
        (500_000, "at 1 MHz or more for DDC"),
        (2_000_000, "again at 10 MHz or more"),
        (10_000_000, "no bus was found"),
        (20_000_000, "no bus was found"),
    ] {
        let error = decode(sr(&samples, hz), "").unwrap_err().to_string();
        assert!(error.contains(advice), "{hz}: {error}");
    }
}
