//! When a DDC/CI reply is accepted, against a monitor that follows a script.

use ddc_edid::ci::{Doubt, ReplyFault, Saving, SetOutcome, VcpCode};
use ddc_edid::{Ddc, Error};
use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};
use embedded_hal_mock::eh1::delay::NoopDelay;

/// Gives the reply to a payload, from the number of requests before it. `None` refuses the request.
type Answer = Box<dyn Fn(usize, &[u8]) -> Option<Vec<u8>>>;

struct Script {
    answer: Answer,
    unread: Vec<u8>,
    opcodes: Vec<u8>,
    /// For each request that was followed by a read: its length, and what its buffer held.
    first_reads: Vec<(usize, u8)>,
    is_first_read: bool,
}

impl ErrorType for Script {
    type Error = ErrorKind;
}

impl I2c for Script {
    fn transaction(&mut self, _: u8, parts: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        match parts {
            [Operation::Write([_, _, payload @ .., _])] => {
                assert!(self.opcodes.len() < 40, "it never gives up");
                let reply = (self.answer)(self.opcodes.len(), payload);
                self.opcodes.push(payload[0]);
                self.is_first_read = true;
                self.unread = reply.ok_or(ErrorKind::Other)?;
            }
            [Operation::Read(buffer)] => {
                if std::mem::take(&mut self.is_first_read) {
                    self.first_reads.push((buffer.len(), buffer[0]));
                }
                // Like an adapter that cuts a read short, it leaves the rest of the buffer alone.
                let length = buffer.len().min(self.unread.len());
                buffer[..length].copy_from_slice(self.unread.drain(..length).as_slice());
            }
            _ => panic!("{parts:?}"),
        }
        Ok(())
    }
}

fn host(answer: impl Fn(usize, &[u8]) -> Option<Vec<u8>> + 'static) -> Ddc<Script, NoopDelay> {
    let script = Script {
        answer: Box::new(answer),
        unread: Vec::new(),
        opcodes: Vec::new(),
        first_reads: Vec::new(),
        is_first_read: false,
    };
    Ddc::new(script, NoopDelay)
}

fn reply(payload: &[u8], fault: Option<Doubt>) -> Vec<u8> {
    let flag = if fault == Some(Doubt::LengthFlag) {
        0
    } else {
        0x80
    };
    let mut bytes = [&[0x6E, flag + payload.len() as u8], payload].concat();
    let checksum = bytes.iter().fold(0x50, |total, byte| total ^ byte);
    match fault {
        Some(Doubt::CutShort) => {}
        Some(Doubt::Checksum) => bytes.push(checksum ^ 1),
        _ => bytes.push(checksum),
    }
    bytes
}

/// A brightness of `value` out of 100.
fn brightness(value: u8, fault: Option<Doubt>) -> Option<Vec<u8>> {
    Some(reply(&[0x02, 0, 0x10, 0, 0, 100, 0, value], fault))
}

fn get(ddc: &mut Ddc<Script, NoopDelay>) -> Result<u16, Error<ErrorKind>> {
    ddc.get_vcp(VcpCode::BRIGHTNESS).map(|value| value.current)
}

/// Whether each attempt read a byte at a time.
fn bytewise(ddc: Ddc<Script, NoopDelay>) -> Vec<bool> {
    let reads = ddc.release().0.first_reads;
    reads.iter().map(|&(length, _)| length == 1).collect()
}

#[test]
fn four_doubtful_replies_must_agree_and_single_bytes_are_kept_only_if_they_work() {
    for (doubt, attempts, words) in [
        (
            Doubt::Checksum,
            &[false, false, true, false, false][..],
            "wrong checksum",
        ),
        (Doubt::CutShort, &[false, false, true, false, false], "cuts"),
        (
            Doubt::LengthFlag,
            &[false, false, true, true],
            "length byte",
        ),
    ] {
        let mut ddc = host(move |_, _| brightness(50, Some(doubt)));
        assert_eq!((get(&mut ddc), ddc.doubt()), (Ok(50), Some(doubt)));
        assert_eq!(bytewise(ddc), attempts);
        assert!(doubt.to_string().contains(words));
    }
}

#[test]
fn once_two_replies_have_differed_five_must_agree() {
    let mut ddc = host(|nth, _| brightness(50 + u8::from(nth > 0), Some(Doubt::LengthFlag)));
    assert_eq!(get(&mut ddc), Ok(51));
    assert_eq!(bytewise(ddc).len(), 6);
}

#[test]
fn replies_that_never_agree_are_given_up_and_no_leftover_byte_can_pass_for_one() {
    let mut ddc = host(|nth, _| brightness(nth as u8, Some(Doubt::LengthFlag)));
    assert_eq!(get(&mut ddc), Err(Error::Reply(ReplyFault::Checksum)));
    let reads = ddc.release().0.first_reads;
    let fillers: std::collections::BTreeSet<_> = reads.iter().map(|read| read.1).collect();
    assert_eq!((reads.len(), fillers.len()), (16, 16));
    assert!(!fillers.iter().any(u8::is_ascii));
}

#[test]
fn a_sound_reply_in_single_bytes_counts_whatever_its_checksum_is() {
    for value in 0..=u8::MAX {
        let mut ddc = host(move |nth, _| match nth {
            0 | 1 => Some(vec![0x55; 11]),
            _ => brightness(value, None),
        });
        assert_eq!(get(&mut ddc), Ok(value.into()));
        assert_eq!(bytewise(ddc), [false, false, true, true], "{value}");
    }
}

#[test]
fn a_monitor_that_takes_no_request_is_not_read() {
    let mut ddc = host(|_, _| None);
    assert_eq!(get(&mut ddc), Err(Error::Bus(ErrorKind::Other)));
    assert_eq!(bytewise(ddc), []);
}

#[test]
fn a_maximum_that_comes_just_after_the_first_check_is_saved_again() {
    let mut ddc = host(|nth, _| brightness(if nth < 4 { 50 } else { 100 }, None));
    let outcome = ddc.change_vcp(VcpCode::BRIGHTNESS, 100, Saving::Save);
    assert!(matches!(outcome, Ok(SetOutcome::Confirmed(_))));
    let [get, set, save] = [0x01, 0x03, 0x0C];
    assert_eq!(ddc.release().0.opcodes, [get, set, save, get, get, save]);
}

#[test]
fn rubbish_at_the_end_of_a_fragment_is_blamed_on_the_adapter_from_three_bytes_on() {
    for (fault, rubbish, blamed) in [
        (Doubt::Checksum, 0, Doubt::Checksum),
        (Doubt::Checksum, 2, Doubt::Checksum),
        (Doubt::Checksum, 3, Doubt::CutShort),
        (Doubt::LengthFlag, 3, Doubt::LengthFlag),
    ] {
        let mut ddc = host(move |_, request| {
            Some(match request[2] {
                0 => reply(
                    &[&b"\xE3\0\0(abc)"[..], &vec![0x80; rubbish]].concat(),
                    Some(fault),
                ),
                offset => reply(&[0xE3, 0, offset], None),
            })
        });
        assert_eq!(ddc.capabilities(&mut [0; 40]), Ok(&b"(abc)"[..]));
        assert_eq!(ddc.doubt(), Some(blamed));
    }
}

#[test]
fn a_fragment_that_is_cut_before_its_text_is_not_the_end_of_the_string() {
    let mut ddc = host(|_, _| Some(reply(b"\xE3\0\0(abc)", None)[..5].to_vec()));
    assert_eq!(
        ddc.capabilities(&mut [0; 40]),
        Err(Error::Reply(ReplyFault::Garbled))
    );
}

#[test]
fn degauss_and_the_resets_are_actions_and_only_the_resets_lose_settings() {
    for (code, value, is_action, loses_settings) in [
        (0x01, 1, true, false),
        (0x04, 1, true, true),
        (0x0A, 1, true, true),
        (0xB0, 1, true, false),
        (0xB0, 2, true, true),
        (0x10, 2, false, false),
    ] {
        let code = VcpCode(code);
        let found = (code.is_action(value), code.restores_factory_settings(value));
        assert_eq!(found, (is_action, loses_settings), "{code} {value}");
    }
}
