//! Both responders, against a host that does anything.

use arbitrary::Arbitrary;
use ddc_edid::ci::VcpCode;
use ddc_edid::monitor::{Acknowledge, CiResponder, Control, EdidResponder, Responder, Writable};
use embedded_hal::digital::PinState;

use crate::host::framed;
use crate::loopback::host_of;

const CAPABILITIES: &str = "(prot(monitor)type(crt)vcp(01 10 60(01 03) DF)mccs_ver(2.1))";
const CONTROLS: [Control; 4] = [
    Control::continuous(VcpCode::BRIGHTNESS, 50, 100),
    Control::choice(VcpCode::INPUT_SOURCE, 1, 3),
    Control::momentary(VcpCode::DEGAUSS),
    Control::read_only(VcpCode::VERSION, 0x0201),
];
const OUR_ADDRESSES: [u8; 3] = [0x30, 0x37, 0x50];

type Pair<'a> = (
    EdidResponder<&'a mut [u8]>,
    CiResponder<'static, [Control; 4]>,
);

#[derive(Arbitrary, Debug)]
pub struct Session {
    edid_length: u16,
    writable_base: bool,
    writable_extensions: bool,
    events: Vec<Event>,
}

#[derive(Arbitrary, Debug)]
enum Event {
    Start(u8),
    Write(Vec<u8>),
    /// A DDC/CI payload in a sound frame, as part of whatever transfer is under way.
    WriteFramed(Vec<u8>),
    /// The same in a transfer of its own, and then its reply is read.
    Ask(Vec<u8>),
    Read(u8),
    Unread(usize),
    Stop,
    SclFell,
    Vsyncs(u8, bool),
    ReturnToDdc1,
    TakeChange,
}

/// `addressed` is whether the transfer under way is for either responder.
fn apply(event: Event, pair: &mut Pair<'_>, addressed: &mut bool) {
    match event {
        Event::Start(address) => {
            *addressed = OUR_ADDRESSES.contains(&address);
            assert_eq!(pair.start(address) == Acknowledge::Ack, *addressed);
        }
        Event::Write(bytes) => {
            // As on a peripheral that cannot refuse a byte.
            for byte in bytes {
                assert!(pair.write(byte) == Acknowledge::Nack || *addressed);
            }
        }
        Event::WriteFramed(payload) => {
            apply(Event::Write(framed(0x51, 0x6E, &payload)), pair, addressed);
        }
        Event::Ask(payload) => {
            apply(Event::Start(0x37), pair, addressed);
            apply(Event::WriteFramed(payload), pair, addressed);
            apply(Event::Start(0x37), pair, addressed);
            let mut reply = [0; 40];
            pair.fill(&mut reply);
            let (frame, rest) = reply.split_at(usize::from(reply[1] & 0x7F) + 3);
            assert_eq!(frame, framed(0x6E, 0x50, &frame[2..frame.len() - 1]));
            assert!(rest.iter().all(|&byte| byte == 0xFF));
        }
        Event::Read(count) => (0..count).for_each(|_| assert!(pair.read() == 0xFF || *addressed)),
        Event::Unread(count) => pair.unread(count),
        Event::Stop => {
            pair.stop();
            *addressed = false;
        }
        Event::SclFell => pair.0.scl_fell(),
        Event::Vsyncs(count, scl) => {
            (0..count).for_each(|_| assert!(pair.0.vsync(scl.into()) == PinState::High || scl));
        }
        Event::ReturnToDdc1 => pair.0.return_to_ddc1(),
        Event::TakeChange => {
            let changed = pair.1.take_change().map(|(code, _)| code);
            assert_ne!(changed, Some(VcpCode::VERSION));
        }
    }
}

pub fn check(session: Session) {
    let length = session.edid_length % 1024;
    let original: Vec<u8> = (0..length).map(|at| (at * 7 % 251) as u8).collect();
    let mut edid = original.clone();
    let may_write = [session.writable_base, session.writable_extensions];
    let writable = match may_write {
        [false, false] => Writable::Nothing,
        [true, false] => Writable::BaseBlock,
        [false, true] => Writable::Extensions,
        [true, true] => Writable::Everything,
    };
    let mut pair = (
        EdidResponder::new(&mut edid[..]).with_writable(writable),
        CiResponder::new(CONTROLS, CAPABILITIES),
    );
    let mut addressed = false;
    for event in session.events {
        apply(event, &mut pair, &mut addressed);
    }
    pair.stop();

    let was_written = pair.0.take_written();
    for (at, (now, before)) in pair.0.bytes().iter().zip(&original).enumerate() {
        assert!(now == before || was_written && may_write[usize::from(at >= 128)]);
    }
    assert_eq!(pair.1.control(VcpCode::VERSION), CONTROLS.last());
    assert_still_answers(&mut pair);
}

fn assert_still_answers(pair: &mut Pair<'_>) {
    let mut served = vec![0; pair.0.bytes().len().min(256)];
    pair.start(0x50);
    pair.write(0);
    pair.start(0x50);
    pair.fill(&mut served);
    pair.stop();
    assert!(pair.0.bytes().starts_with(&served));

    let mut host = host_of(pair);
    for control in CONTROLS {
        let value = host.get_vcp(control.code()).unwrap();
        assert!(value.current <= value.maximum && value.maximum == control.maximum());
    }
    host.set_vcp(VcpCode::BRIGHTNESS, 70).unwrap();
    assert_eq!(host.get_vcp(VcpCode::BRIGHTNESS).unwrap().current, 70);
    assert_eq!(host.capabilities(&mut [0; 64]), Ok(CAPABILITIES.as_bytes()));
}
