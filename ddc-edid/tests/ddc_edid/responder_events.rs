//! No series of events can make the responders panic, wedge, or change what is protected.

use ddc_edid::ci::VcpCode;
use ddc_edid::monitor::{CiResponder, Control, EdidResponder, Responder, Writable};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::ci_responder::{ask, framed, responder};
use crate::edid_responder::{clock, read_at};
use crate::sampling::Cases;
use crate::support::{ddc1_bits, seeded};

type Pair<'a> = (
    EdidResponder<&'a mut [u8]>,
    CiResponder<'static, [Control; 4]>,
);

#[derive(Clone, Debug)]
enum Event {
    Start(u8),
    Write(Vec<u8>),
    Read(usize),
    Unread(usize),
    Stop,
    SclFell,
    Vsyncs(usize),
    TakeChange,
}

impl Event {
    fn happen(&self, pair: &mut Pair<'_>) {
        match *self {
            Self::Start(address) => _ = pair.start(address),
            // As on a peripheral that cannot refuse a byte.
            Self::Write(ref bytes) => bytes.iter().for_each(|&byte| _ = pair.write(byte)),
            Self::Read(count) => pair.fill(&mut vec![0; count]),
            Self::Unread(count) => pair.unread(count),
            Self::Stop => pair.stop(),
            Self::SclFell => pair.0.scl_fell(),
            Self::Vsyncs(count) => _ = clock(&mut pair.0, count),
            Self::TakeChange => _ = pair.1.take_change(),
        }
    }
}

/// Requests with a right checksum, which random bytes would hardly ever make.
fn requests() -> impl Strategy<Value = Vec<u8>> {
    let commands = select(&[0x01, 0x03, 0x07, 0x0C, 0xF3]);
    let codes = select(&[0x00, 0x01, 0x10, 0x60, 0xDF, 0xFF]);
    let lengths = prop_oneof![9 => 0..=4usize, 1 => 5..=127usize];
    (commands, codes, any::<[u8; 2]>(), lengths).prop_map(|(command, code, [high, low], length)| {
        let mut payload = vec![command, code, high % 2, low];
        payload.resize(length, low);
        framed(&payload)
    })
}

fn events() -> impl Strategy<Value = Event> {
    prop_oneof![
        4 => select(&[0x30, 0x37, 0x37, 0x50]).prop_map(Event::Start),
        1 => any::<u8>().prop_map(Event::Start),
        4 => requests().prop_map(Event::Write),
        2 => vec(0..4u8, 1..3).prop_map(Event::Write),
        1 => vec(any::<u8>(), 0..300).prop_map(Event::Write),
        2 => (0..300usize).prop_map(Event::Read),
        1 => (0..usize::BITS).prop_map(|shift| Event::Unread(usize::MAX >> shift)),
        1 => Just(Event::Stop),
        1 => Just(Event::SclFell),
        1 => (0..300usize).prop_map(Event::Vsyncs),
        1 => Just(Event::TakeChange),
    ]
}

fn any_events_leave_the_pair_able_to_answer(cases: &Cases) {
    proptest!(seeded(cases.count(400)), |(
        events in vec(events(), 0..60),
        length in select(&[0, 1, 128, 200, 256, 384, 512]),
        writable in select(&[Writable::Nothing, Writable::Extensions]),
    )| {
        let edid: Vec<u8> = (0..length).map(|at| (at * 7 % 251) as u8).collect();
        let mut copy = edid.clone();
        let mut pair = (EdidResponder::new(&mut copy[..]).with_writable(writable), responder());
        events.iter().for_each(|event| event.happen(&mut pair));
        pair.stop();

        let protected = if writable == Writable::Nothing { length } else { length.min(128) };
        prop_assert_eq!(&pair.0.bytes()[..protected], &edid[..protected]);
        let value = |code| pair.1.control(code).unwrap().value();
        prop_assert!(value(VcpCode::BRIGHTNESS) <= 100 && value(VcpCode::INPUT_SOURCE) <= 3);
        prop_assert_eq!(value(VcpCode::VERSION), 0x0201);

        let mut base = edid.clone();
        base.resize(128, 0xFF);
        prop_assert_eq!(&read_at(&mut pair, 0, 128), &base);
        prop_assert_eq!(ask(&mut pair, &[0x03, 0x10, 0, 50], 3), [0x6E, 0x80, 0xBE]);
        prop_assert_eq!(
            ask(&mut pair, &[0x01, 0x10], 11),
            [0x6E, 0x88, 0x02, 0, 0x10, 0, 0, 100, 0, 50, 0xF2]
        );
        pair.0.return_to_ddc1();
        prop_assert!(ddc1_bits(&base).take(1200).eq(clock(&mut pair.0, 1200)));
    });
}
sampled!(any_events_leave_the_pair_able_to_answer, 1 in 5);

#[test]
fn a_read_that_never_ends_does_not_start_the_reply_again() {
    let reply = ask(&mut responder(), &[0x01, 0x10], 70_000);
    assert!(reply[11..].iter().all(|&byte| byte == 0xFF));
}
