use chip_models::ViolationKind::MalformedTransfer;
use chip_models::ddc::{BlockedWrite, Eeprom, EepromPart, Mtv112a, WriteGuard};
use chip_models::i2c::I2cLimits;
use embedded_hal::i2c::I2c;

use crate::support::{Rig, ms, pattern, us};

#[test]
fn a_write_wraps_in_its_page_and_takes_a_write_cycle() {
    let rig = Rig::new();
    let eeprom = Eeprom::new(&rig.bus, EepromPart::C02, &[]);
    rig.write(0x50, &[14, 1, 2, 3]);
    rig.sim.advance(us(4_850));
    assert!(!rig.accepts(0x50, &[]));
    assert_eq!(
        rig.read_at(0x50, 8, 9),
        [3, 255, 255, 255, 255, 255, 1, 2, 255]
    );
    assert_eq!(eeprom.write_cycles(), 1);
}

#[test]
fn reads_go_round_the_whole_chip() {
    for (part, after_0xff, addresses) in [
        (EepromPart::C01, [127, 0], 1),
        (EepromPart::C02, [4, 0], 1),
        (EepromPart::C04, [4, 5], 2),
        (EepromPart::C16, [4, 5], 8),
    ] {
        let rig = Rig::new();
        let _eeprom = Eeprom::new(&rig.bus, part, &pattern(part.size()));
        assert_eq!(rig.read_at(0x50, 0xFF, 2), after_0xff);
        let answering = (0..0x80).filter(|&address| rig.accepts(address, &[]));
        assert!(answering.eq(0x50..0x50 + addresses));
    }
}

#[test]
fn a_128_byte_part_writes_its_upper_half_over_its_lower() {
    let rig = Rig::new();
    let eeprom = Eeprom::new(&rig.bus, EepromPart::C01, &[]);
    rig.write(0x50, &[0x81, 7]);
    assert_eq!(eeprom.contents()[1], 7);
}

#[test]
fn write_protection_keeps_the_contents_and_starts_no_cycle() {
    for answer in BlockedWrite::ALL {
        let rig = Rig::new();
        let eeprom = Eeprom::new(&rig.bus, EepromPart::C02, &[9]);
        eeprom.protect(answer);
        assert_eq!(rig.accepts(0x50, &[0, 1]), answer == BlockedWrite::Ignored);
        assert_eq!(rig.read_at(0x50, 0, 1), [9]);
        eeprom.unprotect();
        rig.write(0x50, &[0, 1]);
        assert_eq!(eeprom.contents()[0], 1);
    }
}

#[test]
fn a_write_with_no_stop_is_lost() {
    let rig = Rig::new();
    let eeprom = Eeprom::new(&rig.bus, EepromPart::C02, &[9]);
    rig.i2c.clone().write_read(0x50, &[0, 1], &mut [0]).unwrap();
    rig.expect_violation(MalformedTransfer, "STOP");
    assert_eq!(eeprom.contents()[0], 9);
}

#[test]
fn only_a_fast_part_takes_400_khz() {
    let rig = Rig::at(400_000);
    let eeprom = Eeprom::new(&rig.bus, EepromPart::C02, &[]);
    rig.read(0x50, 1);
    assert!(rig.broken_limits().contains(&"1/fSCL"));
    let eeprom = (eeprom.with_limits(I2cLimits::FAST_MODE))
        .with_address(0x54)
        .with_page_size(4)
        .with_write_time(ms(0));
    rig.write(0x54, &[3, 1, 2]);
    assert_eq!(rig.read_at(0x54, 0, 4), [2, 255, 255, 1]);
    assert_eq!(eeprom.write_cycles(), 1);
}

#[test]
fn the_mtv112a_guards_what_lies_past_128_or_256() {
    for (guard, written) in [
        (WriteGuard::Off, [true, true, true, true]),
        (WriteGuard::M256, [true, true, true, false]),
        (WriteGuard::M128, [true, false, false, false]),
    ] {
        for answer in BlockedWrite::ALL {
            let rig = Rig::new();
            let chip = Mtv112a::new(&rig.bus, EepromPart::C04, &[])
                .with_write_guard(guard)
                .with_blocked_write(answer)
                .with_write_time(ms(10));
            for (place, written) in [127_usize, 128, 255, 256].into_iter().zip(written) {
                let accepted = rig.accepts(0x50 + (place / 256) as u8, &[place as u8, 0]);
                assert_eq!(accepted, written || answer == BlockedWrite::Ignored);
                rig.sim.advance(ms(9));
                assert_eq!(rig.accepts(0x50, &[]), !written);
                rig.sim.advance(ms(1));
                assert_eq!(chip.contents()[place] == 0, written);
            }
        }
    }
}

#[test]
fn state_carries_over_to_another_simulation() {
    let (first, second, third) = (Rig::new(), Rig::new(), Rig::new());
    let eeprom = Eeprom::new(&first.bus, EepromPart::C02, &pattern(256));
    first.write(0x50, &[40, 0]);
    let copy = Eeprom::new(&second.bus, EepromPart::C02, &[]);
    let behind_mtv112a = Mtv112a::new(&third.bus, EepromPart::C02, &[]);
    copy.restore(&eeprom.state());
    behind_mtv112a.restore(&eeprom.state());
    assert_eq!(behind_mtv112a.state(), copy.state());
    assert_eq!(copy.contents()[40], 0);
    assert_eq!([second.read(0x50, 1), third.read(0x50, 1)], [[41], [41]]);
}
