//! Results that a user builds for tests of their own.

use ddc_edid::ci::{VcpCode, VcpValue};
use ddc_edid::{CI_ADDRESS, Capacity, Contents, Ddc, Memory};
use embedded_hal_mock::eh1::delay::NoopDelay;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};

#[test]
fn a_built_value_equals_one_that_is_read() {
    let reply = vec![0x6E, 0x88, 0x02, 0, 0x10, 0, 0, 100, 0, 50, 0xF2, 0];
    let mut bus = Mock::new(&[
        Transaction::write(CI_ADDRESS, vec![0x51, 0x82, 0x01, 0x10, 0xAC]),
        Transaction::read(CI_ADDRESS, reply),
    ]);
    let read = Ddc::new(&mut bus, NoopDelay).get_vcp(VcpCode::BRIGHTNESS);
    assert_eq!(read, Ok(VcpValue::new(50, 100)));
    bus.done();
}

#[test]
fn a_built_memory_has_one_half_or_two() {
    let small = Memory::new([0xFF; 128], None);
    assert_eq!(small.as_bytes(), [0xFF; 128]);
    assert_eq!(small.capacity(), Capacity::OneBlock);
    assert_eq!(small.contents(), Contents::Blank);

    let large = Memory::new([1; 128], Some([2; 128]));
    assert_eq!(large.as_bytes(), [[1; 128], [2; 128]].concat());
    assert_eq!(large.capacity(), Capacity::TwoBlocks);
}
