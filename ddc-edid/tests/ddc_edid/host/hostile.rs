//! The host against a device that says anything at all.

use std::cell::RefCell;
use std::iter::Cycle;
use std::rc::Rc;
use std::time::Duration;
use std::vec::IntoIter;

use chip_models::Board;
use chip_models::i2c::{Ack, Direction, I2cBus, I2cTarget};
use ddc_edid::ci::{ReplyFault, VcpCode};
use ddc_edid::{Error, MessageLimit};
use proptest::collection::vec;
use proptest::prelude::*;

use super::write::host;
use super::{Ddc, run};
use crate::sampling::Cases;
use crate::support::{Adapter, HEADER, new_bus, sample, seeded};

/// Answers each read with the next of its replies, or refuses it if that one is empty.
struct ScriptedTarget {
    replies: Cycle<IntoIter<Vec<u8>>>,
    reply: IntoIter<u8>,
}

impl I2cTarget for ScriptedTarget {
    fn name(&self) -> &'static str {
        "scripted target"
    }

    fn address(&mut self, _: &mut Board, _: u8, direction: Direction) -> Ack {
        if direction == Direction::Write {
            return Ack::Acknowledge;
        }
        self.reply = self.replies.next().unwrap().into_iter();
        Ack::when(self.reply.len() > 0)
    }

    fn write(&mut self, _: &mut Board, _: u8) -> Ack {
        Ack::Acknowledge
    }

    fn read(&mut self, _: &mut Board) -> u8 {
        self.reply.next().unwrap_or(0xFF)
    }
}

fn bus_with_replies(replies: Vec<Vec<u8>>) -> I2cBus {
    let bus = new_bus();
    bus.attach(Rc::new(RefCell::new(ScriptedTarget {
        replies: replies.into_iter().cycle(),
        reply: IntoIter::default(),
    })));
    bus
}

fn framed(payload: Vec<u8>) -> Vec<u8> {
    let mut reply = [vec![0x6E, 0x80 | payload.len() as u8], payload].concat();
    reply.push(reply.iter().fold(0x50, |total, byte| total ^ byte));
    reply
}

/// Bytes that start with `head`.
fn starting(head: &'static [u8], most: usize) -> impl Strategy<Value = Vec<u8>> {
    vec(any::<u8>(), 0..=most).prop_map(move |tail| [head, &tail].concat())
}

fn ci_replies() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![
        starting(&[], 3),
        starting(&[0x6E], 40),
        starting(&[0x02, 0, 0x10], 7).prop_map(framed),
        starting(&[0xE3, 0, 0], 40).prop_map(framed),
        starting(&[0x4E], 7).prop_map(framed),
    ]
}

fn blocks() -> impl Strategy<Value = Vec<u8>> {
    let block = |index: usize| Just(sample(3, 0)[index * 128..][..128].to_vec());
    prop_oneof![starting(&[], 3), starting(&HEADER, 120), block(0), block(1)]
}

#[test]
fn rubbish_is_told_apart_from_zeros() {
    let bus = bus_with_replies(vec![vec![0x5A]]);
    let mut ddc = host(&bus);
    assert_eq!(
        run(ddc.get_vcp(VcpCode::BRIGHTNESS)),
        Err(Error::Reply(ReplyFault::Garbled))
    );
}

#[test]
fn from_the_third_attempt_every_other_one_reads_a_byte_at_a_time() {
    let bus = bus_with_replies(vec![vec![0x5A]]);
    let i2c = bus.controller(100_000);
    i2c.start_log();
    assert!(run(Ddc::new(i2c.clone(), bus.sim().delay()).get_vcp(VcpCode::BRIGHTNESS)).is_err());
    let messages = i2c.take_log().into_iter().flatten();
    let reads = messages.filter(|message| message.direction == Direction::Read);
    let lengths: Vec<_> = reads.map(|message| message.bytes.len()).collect();
    assert_eq!(lengths, [12, 12, 1, 12, 1, 12]);
}

#[test]
fn capabilities_that_break_off_are_not_called_unsupported() {
    let mut replies = vec![framed(Vec::new()); 7];
    replies[0] = framed(vec![0xE3, 0, 0, b'(']);
    let bus = bus_with_replies(replies);
    let mut ddc = host(&bus);
    assert_eq!(
        run(ddc.capabilities(&mut [0; 20])),
        Err(Error::Reply(ReplyFault::Null))
    );
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_ddc_ci_replies_end_in_bounded_time(replies in vec(ci_replies(), 1..5), limit in 7..50usize) {
        let bus = bus_with_replies(replies.clone());
        let mut ddc = Ddc::new(bus.controller(100_000), bus.sim().delay())
            .with_message_limit(MessageLimit::new(limit).unwrap());
        if let Ok(value) = run(ddc.get_vcp(VcpCode::BRIGHTNESS)) {
            let sent = [value.maximum, value.current].map(u16::to_be_bytes).concat();
            prop_assert!(replies.iter().any(|reply| reply.get(6..10) == Some(&sent)));
        }
        _ = run(ddc.timing_report());
        _ = run(ddc.capabilities(&mut [0; 20]));
        prop_assert!(bus.sim().now() < Duration::from_secs(60));
    }
}

fn only_a_sound_edid_is_ever_ok(cases: &Cases) {
    proptest!(seeded(cases.count(150)), |(replies in vec(blocks(), 1..5))| {
        let bus = bus_with_replies(replies);
        let mut ddc = Ddc::new(Adapter(bus.controller(100_000)), bus.sim().delay());
        if let Ok(edid) = run(ddc.read_edid_enhanced(&mut [0; 512])) {
            prop_assert_eq!((edid.check(), edid.declared_bytes()), (Ok(()), edid.as_bytes()));
        }
        prop_assert!(bus.sim().now() < Duration::from_secs(1));
    });
}
sampled!(only_a_sound_edid_is_ever_ok, 1 in 5);
