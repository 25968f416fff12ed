//! Names from earlier releases, which must keep working.
#![allow(deprecated, reason = "they are what is tested")]

use ddc_edid::ci::{Doubt, ReplyWarning, VcpCode};
use ddc_edid::{CI_ADDRESS, Ddc};
use embedded_hal_mock::eh1::delay::NoopDelay;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};

#[test]
fn doubt_is_the_reply_warning() {
    use Doubt::*;

    let request = Transaction::write(CI_ADDRESS, vec![0x51, 0x82, 0x01, 0x10, 0xAC]);
    let wrong_checksum = vec![0x6E, 0x88, 0x02, 0, 0x10, 0, 0, 100, 0, 50, 0x01, 0];
    let whole = [
        request.clone(),
        Transaction::read(CI_ADDRESS, wrong_checksum),
    ];
    // The third attempt reads a byte at a time.
    let bytewise = [request, Transaction::read(CI_ADDRESS, vec![0xFF])];
    let attempts = [&whole, &whole, &bytewise, &whole, &whole];
    let mut bus = Mock::new(attempts.into_iter().flatten());
    let mut ddc = Ddc::new(&mut bus, NoopDelay);
    assert_eq!(ddc.doubt(), None);
    ddc.get_vcp(VcpCode::BRIGHTNESS).unwrap();
    assert!(matches!(ddc.doubt(), Some(Checksum)));
    assert_eq!(ddc.reply_warning(), Some(ReplyWarning::Checksum));
    assert_eq!(format!("{LengthFlag:?}"), "LengthFlag");
    bus.done();
}
