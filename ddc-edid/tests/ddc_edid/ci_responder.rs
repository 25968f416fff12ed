//! The DDC/CI responder, byte for byte.

use ddc_edid::ci::{TimingReport, VcpCode};
use ddc_edid::edid::Polarity;
use ddc_edid::monitor::Acknowledge::{Ack, Nack};
use ddc_edid::monitor::{CiResponder, Control, EdidResponder, Responder};

use crate::support::sample;

const NULL: [u8; 3] = [0x6E, 0x80, 0xBE];
const GET_BRIGHTNESS: [u8; 5] = [0x51, 0x82, 0x01, 0x10, 0xAC];
const BRIGHTNESS_50_OF_100: [u8; 11] = [0x6E, 0x88, 0x02, 0, 0x10, 0, 0, 100, 0, 50, 0xF2];
const CAPABILITIES: &str = "(prot(monitor)type(crt)vcp(01 10 60 DF))";

pub(crate) fn responder() -> CiResponder<'static, [Control; 4]> {
    let controls = [
        Control::continuous(VcpCode::BRIGHTNESS, 50, 100),
        Control::choice(VcpCode::INPUT_SOURCE, 1, 3),
        Control::momentary(VcpCode::DEGAUSS),
        Control::read_only(VcpCode::VERSION, 0x0201),
    ];
    CiResponder::new(controls, CAPABILITIES)
}

pub(crate) fn framed(payload: &[u8]) -> Vec<u8> {
    let mut message = [&[0x51, 0x80 | payload.len() as u8], payload].concat();
    message.push(message.iter().fold(0x6E, |total, byte| total ^ byte));
    message
}

fn send(responder: &mut impl Responder, message: &[u8]) {
    assert_eq!(
        [responder.start(0x37), responder.write_all(message)],
        [Ack; 2]
    );
    responder.stop();
}

fn receive(responder: &mut impl Responder, count: usize) -> Vec<u8> {
    let mut reply = vec![0; count];
    responder.start(0x37);
    responder.fill(&mut reply);
    responder.stop();
    reply
}

pub(crate) fn ask(responder: &mut impl Responder, payload: &[u8], count: usize) -> Vec<u8> {
    send(responder, &framed(payload));
    receive(responder, count)
}

#[test]
fn a_reply_is_read_once() {
    let mut monitor = responder();
    assert_eq!(receive(&mut monitor, 4), [0x6E, 0x80, 0xBE, 0xFF]);
    send(&mut monitor, &GET_BRIGHTNESS);
    assert_eq!(receive(&mut monitor, 11), BRIGHTNESS_50_OF_100);
    assert_eq!(receive(&mut monitor, 3), NULL);
}

#[test]
fn an_unknown_control_is_reported_as_unsupported() {
    let reply = ask(&mut responder(), &[0x01, 0x62], 11);
    assert_eq!(reply, [0x6E, 0x88, 0x02, 1, 0x62, 0, 0, 0, 0, 0, 0xD7]);
}

#[test]
fn each_kind_of_control_takes_a_set_in_its_own_way() {
    for (code, sent, change, then) in [
        (VcpCode::BRIGHTNESS, 100, Some(100), 100),
        (VcpCode::BRIGHTNESS, 0, Some(0), 0),
        (VcpCode::BRIGHTNESS, 0x0100, Some(100), 100),
        (VcpCode::INPUT_SOURCE, 3, Some(3), 3),
        (VcpCode::INPUT_SOURCE, 4, None, 1),
        (VcpCode::DEGAUSS, 7, Some(1), 0),
        (VcpCode::DEGAUSS, 0, None, 0),
        (VcpCode::VERSION, 1, None, 0x0201),
    ] {
        let mut monitor = responder();
        let [high, low] = u16::to_be_bytes(sent);
        assert_eq!(ask(&mut monitor, &[0x03, code.0, high, low], 3), NULL);
        assert_eq!(monitor.take_change(), change.map(|value| (code, value)));
        assert_eq!(monitor.take_change(), None);
        assert_eq!(monitor.control(code).unwrap().value(), then);
    }
}

#[test]
fn no_change_is_lost_while_the_main_loop_is_away() {
    let mut monitor = responder();
    // Some HALs lose the STOP and START between writes.
    let requests = [
        &[0x03, 0x10, 0, 1][..],
        &[0x03, 0x60, 0, 2],
        &[0x03, 0x10, 0, 3],
        &[0x0C],
    ];
    send(&mut monitor, &requests.map(framed).concat());
    let changes: Vec<_> = std::iter::from_fn(|| monitor.take_change()).collect();
    assert_eq!(changes, [(VcpCode(0x10), 3), (VcpCode(0x60), 2)]);
    assert_eq!(
        [monitor.take_save_request(), monitor.take_save_request()],
        [true, false]
    );
}

#[test]
fn the_firmwares_value_replaces_the_hosts() {
    let mut monitor = responder();
    send(&mut monitor, &framed(&[0x03, 0x10, 0, 1]));
    monitor
        .control_mut(VcpCode::BRIGHTNESS)
        .unwrap()
        .set_value(500);
    assert_eq!(monitor.take_change(), None);
    assert_eq!(monitor.release()[0].value(), 100);
}

#[test]
fn capabilities_come_in_fragments_of_32() {
    let mut monitor = responder();
    for (offset, end) in [(0, 32), (32, 40), (40, 40)] {
        let reply = ask(&mut monitor, &[0xF3, 0, offset as u8], end - offset + 6);
        assert_eq!(
            reply[..5],
            [0x6E, 0x83 + (end - offset) as u8, 0xE3, 0, offset as u8]
        );
        assert_eq!(
            reply[5..reply.len() - 1],
            CAPABILITIES.as_bytes()[offset..end]
        );
        assert_eq!(reply.iter().fold(0x50, |total, byte| total ^ byte), 0);
    }
    assert_eq!(
        ask(&mut monitor, &[0xF3, 1, 0], 6),
        [0x6E, 0x83, 0xE3, 1, 0, 0x5F]
    );
}

#[test]
fn a_timing_report_is_rounded_and_saturates() {
    let mut monitor = responder();
    assert_eq!(ask(&mut monitor, &[0x07], 3), NULL);
    monitor.set_timing_report(Some(TimingReport {
        horizontal_hz: 31_469,
        vertical_millihertz: 700_000,
        horizontal_polarity: Polarity::Positive,
        vertical_polarity: Polarity::Positive,
        out_of_range: true,
        unstable: true,
    }));
    assert_eq!(
        ask(&mut monitor, &[0x07], 9),
        [0x6E, 0x06, 0x4E, 0xC3, 0x0C, 0x4B, 0xFF, 0xFF, 0xF2]
    );
}

#[test]
fn a_damaged_request_does_nothing_and_clears_the_old_reply() {
    let set = framed(&[0x03, 0x10, 0, 1]);
    let flipped = (0..7 * 8).map(|bit| {
        let mut message = set.clone();
        message[bit / 8] ^= 1 << (bit % 8);
        message
    });
    let others = [
        set[..6].to_vec(),
        framed(&[0x03, 0x10, 0, 1, 0]),
        framed(&[0x03; 127]),
        framed(&[]),
    ];
    for message in flipped.chain(others) {
        let mut monitor = responder();
        send(&mut monitor, &GET_BRIGHTNESS);
        send(&mut monitor, &message);
        assert_eq!(receive(&mut monitor, 3), NULL);
        assert_eq!(ask(&mut monitor, &[0x01, 0x10], 11), BRIGHTNESS_50_OF_100);
    }
}

#[test]
fn a_pair_shares_a_prefetching_peripheral() {
    let edid = sample(1, 0);
    let mut pair = (EdidResponder::new(&edid), responder());
    let mut monitor = &mut pair;
    assert_eq!([monitor.start(0x38), monitor.write(0)], [Nack; 2]);
    send(&mut monitor, &GET_BRIGHTNESS);
    for index in 0..11 {
        assert_eq!(receive(&mut monitor, 16)[0], BRIGHTNESS_50_OF_100[index]);
        Responder::unread(&mut monitor, 15);
        assert_eq!(monitor.read(), 0xFF);
        monitor.start(0x50);
        assert_eq!([monitor.read(), monitor.read()], edid[index..][..2]);
        monitor.unread(1);
    }
}
