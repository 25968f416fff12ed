use chip_models::ViolationKind::{MalformedTransfer, Misuse, Reserved, TestMode};
use chip_models::mtv121::{ControlPlane, Mtv121Model, Registers, RowControlPlane, State};
use chip_models::{Sim, ViolationKind};
use embedded_hal::i2c::I2c;

use super::Bench;
use crate::support::kinds;

/// What `bytes` do to a zeroed chip, which must be the same on SPI and I²C.
fn outcome(bytes: &[u8]) -> (Registers, Vec<ViolationKind>) {
    let mut bench = Bench::zeroed(|_| ());
    bench.send(bytes);
    let on_spi = (bench.chip.registers(), kinds(&bench.sim));

    let sim = Sim::new();
    let (chip, mut i2c) = Mtv121Model::i2c_pair(&sim);
    chip.restore(&State::default());
    i2c.write(0x3D, bytes).unwrap();
    assert_eq!((chip.registers(), kinds(&sim)), on_spi);
    on_spi
}

#[test]
fn the_formats_mix_in_one_transfer() {
    let mut expected = Registers::default();
    expected.codes[1][2] = 0x81;
    expected.attributes[14][29] = 0x42;
    expected.attributes[14][0] = 0x43;
    expected.codes[3][5..8].copy_from_slice(&[0x84, 0xC5, 0x06]);
    let a = [0x81, 2, 0x81];
    let b = [0xAE, 29, 0x42, 0, 0x43];
    let c = [0x83, 0x45, 0x84, 0xC5, 0x06];
    assert_eq!(outcome(&[&a[..], &b, &c].concat()), (expected, vec![]));
}

#[test]
fn the_x_bits_of_an_address_are_ignored() {
    assert_eq!(outcome(&[0x91, 0x22, 7]), outcome(&[0x81, 0x02, 7]));
}

#[test]
fn a_burst_steps_through_columns_30_and_31() {
    let mut expected = Registers::default();
    expected.codes[4][29] = 9;
    expected.row_control[4] = 3;
    expected.codes[5][0] = 8;
    assert_eq!(outcome(&[0x84, 0x5D, 9, 3, 0xEE, 8]), (expected, vec![]));
}

#[test]
fn malformed_transfers_are_violations_and_write_nothing() {
    let cases: [&[u8]; 8] = [
        &[0x02, 0x81, 0x02, 7],
        &[0xC1, 0x02, 7],
        &[0x81, 0x81, 0x02, 7],
        &[0x81, 0x00, 0, 0x01, 0, 0x41, 7],
        &[0x81],
        &[0x81, 0x02],
        &[0x81, 0x42],
        &[0xAF, 0x5E, 0, 0, 7],
    ];
    for bytes in cases {
        let nothing = Registers::default();
        assert_eq!(
            outcome(bytes),
            (nothing, vec![MalformedTransfer]),
            "{bytes:02X?}"
        );
    }
}

#[test]
fn each_transfer_starts_afresh() {
    let mut bench = Bench::zeroed(|_| ());
    bench.send(&[0x80, 0x40, 1]);
    bench.send(&[]);
    bench.send(&[0x80, 0x05, 2]);
    assert_eq!(bench.chip.registers().codes[0][..6], [1, 0, 0, 0, 0, 2]);
}

#[test]
fn reserved_and_test_locations_are_violations() {
    let cases: [(&[u8], _); 13] = [
        (&[0x80, 31, 0], Reserved),
        (&[0xA0, 0x5F, 0], Reserved),
        (&[0xA0, 0, 0x80], Reserved),
        (&[0x80, 30, 0x04], Reserved),
        (&[0xAF, 10, 0x02], Reserved),
        (&[0xAF, 14, 0x80], Reserved),
        (&[0xAF, 16, 0x20], Reserved),
        (&[0xAF, 19, 0x08], Reserved),
        (&[0xAF, 20, 0x02], Reserved),
        (&[0x8F, 15, 0], TestMode),
        (&[0xAF, 0x4E, 0, 0], TestMode),
        (&[0xAF, 31, 0xA0], TestMode),
        (&[0x8F, 31, 0x01], TestMode),
    ];
    for (bytes, kind) in cases {
        assert_eq!(
            outcome(bytes),
            (Registers::default(), vec![kind]),
            "{bytes:02X?}"
        );
    }
    assert_eq!(outcome(&[0xAF, 31, 0x00]).1, []);
}

#[test]
fn each_reading_of_the_control_plane() {
    for (plane, pwm) in [
        (ControlPlane::Address, [1, 0]),
        (ControlPlane::Attribute, [0, 2]),
        (ControlPlane::Both, [1, 2]),
    ] {
        let mut bench = Bench::zeroed(|open| open.control_plane = plane);
        bench.send(&[0x8F, 23, 1, 0xAF, 30, 2]);
        assert_eq!([bench.chip.pwm()[0], bench.chip.pwm()[7]], pwm);
    }
}

#[test]
fn each_reading_of_the_row_control_plane() {
    for (plane, values) in [
        (RowControlPlane::AddressOnly, [1, 0]),
        (RowControlPlane::Mirrored, [1, 2]),
        (RowControlPlane::AttributeOnly, [0, 2]),
    ] {
        let mut bench = Bench::zeroed(|open| open.row_control_plane = plane);
        bench.send(&[0x86, 30, 1, 0xA7, 30, 2]);
        assert_eq!(bench.chip.registers().row_control[6..8], values);
    }
}

#[test]
fn format_a_may_change_to_a_burst_with_no_new_row_byte() {
    let mut bench = Bench::zeroed(|_| ());
    bench.send(&[0x82, 0x00, 0x41, 0x44, 0x48, 0x69]);
    assert_eq!(&bench.chip.registers().codes[2][..6], b"A\0\0\0Hi");
}

#[test]
fn on_i2c_it_answers_only_writes_to_its_own_address() {
    let sim = Sim::new();
    let (chip, mut i2c) = Mtv121Model::i2c_pair(&sim);
    let chip = chip.with_address(0x3C);
    i2c.write(0x3C, &[0x80, 0, 1]).unwrap();
    i2c.write(0x3D, &[0x80, 0, 2]).unwrap_err();
    i2c.read(0x3D, &mut [0]).unwrap_err();
    assert_eq!((chip.registers().codes[0][0], kinds(&sim)), (1, vec![]));
    i2c.read(0x3C, &mut [0]).unwrap_err();
    assert_eq!(kinds(&sim), [Misuse]);
}
