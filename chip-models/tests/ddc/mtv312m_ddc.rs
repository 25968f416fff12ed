use std::time::Duration;

use chip_models::ddc::BlockedWrite;
use chip_models::mtv312m::{AddressLength, DdcControl, Mtv312m};

use crate::support::{Rig, ms, pattern, us};

fn chip(rig: &Rig, control: DdcControl) -> Mtv312m {
    Mtv312m::new(&rig.bus)
        .with_edid(&pattern(256))
        .with_ddc_control(control)
}

#[test]
fn each_half_has_its_own_write_enable() {
    for (lower_writable, upper_writable, expected) in [
        (false, false, [127, 128]),
        (true, false, [1, 128]),
        (false, true, [127, 2]),
        (true, true, [1, 2]),
    ] {
        let rig = Rig::new();
        let control = DdcControl {
            lower_writable,
            upper_writable,
            ..DdcControl::default()
        };
        let chip = chip(&rig, control);
        rig.write(0x50, &[127, 1, 2]);
        assert_eq!(rig.read_at(0x50, 127, 2), expected);
        let chip = chip.with_blocked_write(BlockedWrite::Refused);
        assert_eq!(rig.accepts(0x50, &[0, 9]), lower_writable);
        assert_eq!(rig.accepts(0x50, &[255, 9]), upper_writable);
        assert_eq!(chip.ddc_ram()[0] == 9, lower_writable);
    }
}

#[test]
fn only_128_folds_the_upper_half_onto_the_lower() {
    let rig = Rig::new();
    let control = DdcControl {
        only_128: true,
        ..DdcControl::default()
    };
    let chip = chip(&rig, control);
    rig.write(0x50, &[0x81, 99]);
    assert_eq!(rig.read_at(0x50, 127, 3), [127, 0, 99]);
    assert_eq!(chip.ddc_ram()[128..], pattern(256)[128..]);
}

#[test]
fn the_address_length_sets_how_many_addresses_answer() {
    for (address, address_length, expected) in [
        (Some(0x51), AddressLength::SevenBits, 0x51..0x52),
        (Some(0x51), AddressLength::SixBits, 0x50..0x52),
        (Some(0x51), AddressLength::FiveBits, 0x50..0x54),
        (None, AddressLength::FiveBits, 0..0),
    ] {
        let rig = Rig::new();
        let control = DdcControl {
            address,
            address_length,
            ..DdcControl::default()
        };
        let _chip = chip(&rig, control);
        assert!((0..0x80).filter(|&at| rig.accepts(at, &[])).eq(expected));
    }
}

#[test]
fn a_restart_reloads_the_ram() {
    let rig = Rig::new();
    let chip = chip(&rig, DdcControl::default()).with_flash(&[0x02]);
    rig.write(0x50, &[3, 99]);
    chip.power_cycle();
    assert_eq!(rig.read(0x50, 256), pattern(256));
}

#[test]
fn slave_b_needs_firmware_that_keeps_up() {
    for (service_time, received, sent) in [
        (Duration::ZERO, &[1, 2, 3][..], [7, 8, 0xFF]),
        (us(100), &[1], [7, 7, 8]),
    ] {
        let rig = Rig::new();
        let chip = Mtv312m::new(&rig.bus).with_slave_b(0x37, service_time);
        assert_eq!(rig.accepts(0x37, &[1, 2, 3]), received.len() == 3);
        assert_eq!(chip.take_slave_b_messages(), [received]);
        chip.queue_slave_b_reply(&[7, 8]);
        rig.sim.advance(ms(1));
        assert_eq!(rig.read(0x37, 3), sent);
    }
}
