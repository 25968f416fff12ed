//! A chip is named only on evidence.

use mtv_decode::{Assumption, Chip, Error, Findings, Learned, Trial, Wires};

use crate::wave::{Wave, assert_warns, edid};

fn chips(findings: &Findings) -> Vec<Chip> {
    findings.chips.iter().map(|it| it.chip).collect()
}

/// Whether it had a bus at all.
#[track_caller]
fn assert_plain(wave: &Wave, what: &str) -> bool {
    let decoder = match wave.open(&Wires::default(), &[]) {
        Err(Error::Open {
            cause: bus_capture::Error::NoBus(_),
            ..
        }) => return false,
        outcome => outcome.unwrap(),
    };
    let is_plain = |protocol| assert!(["I2C", "SPI", ""].contains(&protocol), "{what}: {protocol}");
    let found = decoder.run(|line| is_plain(line.protocol)).unwrap();
    assert_eq!(
        (&found.learned, &found.trial),
        (&Learned::default(), &Trial::default()),
        "{what}"
    );
    assert!(
        found.files.is_empty() && found.chips.is_empty() && found.warnings.is_empty(),
        "{what}"
    );
    true
}

#[test]
fn no_dacs_ramp_is_one_of_ours() {
    let mut with_a_bus = 0;
    for command in (0..=0xF0).step_by(0x10) {
        for (step, count) in [(7_u16, 40), (100, 40), (0x100, 16), (0x155, 12)] {
            let (mut short, mut long) = (Wave::new(), Wave::new());
            for [high, low] in (0..count).map(|nth| (nth * step).to_be_bytes()) {
                short.spi(&[command | high, low]).wait((step % 2).into());
                long.spi(&[command, high, low])
                    .spi(&[command | 1, high, low]);
            }
            let what = format!("command {command:#x}, step {step}");
            with_a_bus += [short, long]
                .iter()
                .filter(|it| assert_plain(it, &what))
                .count();
        }
    }
    assert_eq!(with_a_bus, 128);
}

#[test]
fn no_chip_with_random_registers_is_one_of_ours() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..300 {
        let registers = Vec::from_iter((0..random.usize(1..6)).map(|_| random.u8(..)));
        let address = [0x3D, 0x3E, 0x3F, 0x50, 0x51, 0x37, 0x46, 0x47][round / 2 % 8];
        let (mut wave, length) = (Wave::new(), random.usize(1..6));
        for _ in 0..random.usize(6..20) {
            let mut bytes = vec![random.choice(registers.clone()).unwrap()];
            bytes.extend((0..length).map(|_| random.u8(..)));
            match (round % 2, random.u8(..4)) {
                (0, _) => wave.spi(&bytes),
                (_, 0) => wave.write(address, &bytes[..1]).read(address, &bytes[1..]),
                (_, 1) => wave.write(address ^ 1, &bytes),
                _ => wave.write(address, &bytes),
            };
        }
        assert!(assert_plain(&wave, &format!("round {round}")));
    }
}

#[test]
fn an_address_or_a_wires_name_is_not_evidence() {
    let mut waves = vec![Wave::new(); 7];
    // A blank EEPROM, one whose first byte is 0, and a memory module's.
    waves[0].write(0x50, &[0]).read(0x50, &[0xFF; 128]);
    waves[1]
        .write(0x50, &[0])
        .read(0x50, &[0])
        .read(0x50, &[0xFF; 127]);
    waves[2]
        .write(0x50, &[0])
        .read(0x50, &[0x92, 0x11, 0x0B, 2, 4, 0x21, 0, 9]);
    // An OLED, and two amplifiers that get the same volume.
    waves[3]
        .write(0x3D, &[0x80, 0xAE])
        .write(0x3D, &[0x80, 0x20, 0x80, 0])
        .write(0x3D, &[0x40, 1, 2]);
    (0..9).for_each(|it| _ = waves[4].write(0x3F, &[0xA0, it]).write(0x3E, &[0xA0, it]));
    // Writes that would suit an MTV121, to a chip that can be read.
    waves[5].write(0x3D, &[0x8F, 0x11, 0x80]).read(0x3D, &[1]);
    waves[6].spi(&[0x9F, 0, 0, 0]).spi(&[0xAB, 0, 0, 0, 0]);
    waves[6].vcd = waves[6].vcd.replace("D2", "SSB");
    for (nth, wave) in waves.iter().enumerate() {
        assert!(assert_plain(wave, &nth.to_string()));
        assert_eq!(wave.decode().guesses, [], "{nth}");
    }
}

#[test]
fn short_captures_of_our_chips_are_named() {
    let mut waves = vec![Wave::new(); 11];
    waves[0].count_h(508);
    waves[1]
        .sync_write(10, 1)
        .sync_write(11, 2)
        .sync_write(26, 3);
    waves[2]
        .sync_read(0, 0x30)
        .sync_read(0, 0x30)
        .sync_write(10, 1);
    waves[3].spi(b"\x82\x44MENU").spi(&[0x8F, 0x11, 0x80]);
    waves[4]
        .spi(&[0x81, 1, b'O'])
        .spi(&[0xA1, 1, 7])
        .spi(&[0x81, 2, b'K'])
        .spi(&[0xA1, 2, 7]);
    waves[5].write(0x3D, b"\x82\x44MENU");
    waves[6]
        .write(0x4B, &[0xA0, 1])
        .read(0x4B, &[0xA0, 1])
        .write(0x4B, &[0x30])
        .read(0x4B, &[0x37]);
    waves[7]
        .write(0x4B, &[0x30, 0])
        .write(0x4A, &[0, 0xFF])
        .wait(11)
        .write(0x4B, &[0xA0, 0])
        .write(0x4A, &[0, 2]);
    waves[8].write(0x50, &[0]).read(0x50, &edid(3, 0)[..8]);
    waves[9].write(0x50, &[0x80]).read(0x50, &edid(3, 1)[128..]);
    waves[10].write(0x37, &[0x51, 0x82, 0x01, 0x10, 0xAC]);
    let expected = [
        Chip::Mtv003,
        Chip::Mtv121,
        Chip::Isp,
        Chip::Edid,
        Chip::DdcCi,
    ];
    let expected = expected
        .iter()
        .zip([3, 3, 2, 2, 1])
        .flat_map(|(&chip, count)| vec![chip; count]);
    for (nth, (wave, chip)) in waves.iter().zip(expected).enumerate() {
        assert_eq!(chips(&wave.decode()), [chip], "{nth}");
    }
}

#[test]
fn an_edid_with_a_damaged_header_is_still_an_edid() {
    let mut damaged = edid(3, 0);
    damaged[0] = 0xFF;
    let found = Wave::new().write(0x50, &[0]).read(0x50, &damaged).decode();
    assert_eq!(found.files["edid.bin"].bytes().unwrap(), damaged);
    assert_warns(&found, &["checksum"]);
}

#[test]
fn thin_evidence_gives_a_guess_whose_flag_forces_it() {
    let mut waves = vec![Wave::new(); 6];
    waves[0].sync_write(10, 9);
    waves[1].spi(b"\x82\x44MENU");
    waves[2].write(0x3C, b"\x82\x44MENU");
    waves[3].write(0x4B, &[0xA0, 1]).write(0x4A, &[0, 2]);
    waves[4].write(0x50, &[0, 0, 0xFF, 0xFF]);
    waves[5].write(0x37, &[0x51, 0x82, 0x01, 0x10, 0]);
    for (wave, (chip, value, assumption)) in waves.iter().zip([
        (Chip::Mtv003, "cmdb=D2,dck=D3,dio=D4", None),
        (Chip::Mtv121, "ssb=D2,sck=D3,mosi=D4", None),
        (Chip::Mtv121, "mtv121=0x3c", Some(Assumption::Mtv121(0x3C))),
        (Chip::Isp, "isp=0x4a", Some(Assumption::Isp(0x4A))),
        (Chip::Edid, "edid", Some(Assumption::Edid)),
        (Chip::DdcCi, "ddc-ci", Some(Assumption::DdcCi)),
    ]) {
        assert!(assert_plain(wave, value));
        let guesses = wave.decode().guesses;
        assert_eq!(
            Vec::from_iter(guesses.iter().map(|it| (it.chip, &*it.flag.1))),
            [(chip, value)]
        );
        let wires = assumption.map_or_else(|| value.parse().unwrap(), |_| Wires::default());
        let decoder = wave.open(&wires, assumption.as_slice()).unwrap();
        let forced = decoder
            .run(|line| assert!(!["I2C", "SPI"].contains(&line.protocol)))
            .unwrap();
        assert_eq!(
            (chips(&forced), forced.chips[0].evidence),
            (vec![chip], "the user says so")
        );
    }
}

#[test]
fn assuming_a_chip_that_never_answers_says_so() {
    let decoder = Wave::new()
        .write(0x46, &[1, 2])
        .open(&Wires::default(), &[Assumption::Isp(0x3E)]);
    let found = decoder.unwrap().run(drop).unwrap();
    assert_eq!(found.learned, Learned::default());
    assert_warns(&found, &["assumed at 0x3e, but nothing answers"]);
}

#[test]
fn only_transfers_to_our_chips_can_break_their_rules() {
    let violations = |fast_address| {
        let mut wave = Wave::new();
        wave.write(0x50, &[0]).read(0x50, &edid(3, 0)).phase_nanos = 1000;
        wave.write(fast_address, &[0])
            .write(fast_address, &[0])
            .decode()
            .trial
            .violations
    };
    assert_eq!(violations(0x46), []);
    let high = violations(0x50)
        .into_iter()
        .find(|it| it.to_string().contains("tHIGH"));
    assert_eq!(high.unwrap().count, 36);
}
