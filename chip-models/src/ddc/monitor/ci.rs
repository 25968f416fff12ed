//! DDC/CI: requests in, replies out, and the waits between them.

use std::time::Duration;

use super::fault::Faults;
use super::features::Features;
use super::{MonitorFault, NAME, Timing};
use crate::{Board, ViolationKind};

const DISPLAY: u8 = 0x6E;
const HOST: u8 = 0x51;
/// Stands for the host in a reply's checksum.
const VIRTUAL_HOST: u8 = 0x50;
const LENGTH_FLAG: u8 = 0x80;

const GET_VCP: u8 = 0x01;
const VCP_REPLY: u8 = 0x02;
const SET_VCP: u8 = 0x03;
const GET_TIMING: u8 = 0x07;
const SAVE: u8 = 0x0C;
const TIMING_REPLY: u8 = 0x4E;
const CAPABILITIES_REPLY: u8 = 0xE3;
const GET_CAPABILITIES: u8 = 0xF3;

const FRAGMENT_SIZE: usize = 32;

struct Wait {
    name: &'static str,
    time: Duration,
    since: Duration,
}

impl Wait {
    fn check(&self, board: &mut Board) -> bool {
        board.require_since(NAME, self.name, self.time, Some(self.since));
        board.now() >= self.since + self.time
    }
}

#[derive(Default)]
pub(super) struct CommandInterface {
    pub(super) features: Features,
    pub(super) capabilities: Option<Vec<u8>>,
    pub(super) timing: Timing,
    wait: Option<Wait>,
    /// What the next read will get.
    reply: Option<Vec<u8>>,
    /// When a slow display has the reply ready.
    ready_at: Duration,
    /// Until when it does not acknowledge its address.
    pub(super) silent_until: Duration,
    sending: Vec<u8>,
    sent: usize,
    /// When the host last read a byte of a reply.
    last_read: Option<Duration>,
}

impl CommandInterface {
    /// Whether the last request has had its time. If not, that is a violation.
    fn check_ready(&self, board: &mut Board) -> bool {
        self.wait.as_ref().is_none_or(|wait| wait.check(board))
    }

    /// Whether a request may begin now. If not, that is a violation.
    pub(super) fn begin_request(&mut self, board: &mut Board, faults: &mut Faults) -> bool {
        let read = self.last_read.take();
        let gap = read.filter(|_| faults.triggers(MonitorFault::NeedsGapAfterReply));
        let gap = gap.map(|since| Wait {
            name: "the wait after a reply",
            time: Duration::from_millis(50),
            since,
        });
        self.check_ready(board) && gap.is_none_or(|wait| wait.check(board))
    }

    pub(super) fn begin_read(&mut self, board: &mut Board, faults: &mut Faults) {
        let ready = self.check_ready(board) && board.now() >= self.ready_at;
        if self.sent < self.sending.len() && !faults.triggers(MonitorFault::DropsHalfReadReply) {
            if faults.triggers(MonitorFault::RestartsReply) {
                self.sent = 0;
            }
            return;
        }
        let reply = self.reply.take_if(|_| ready);
        self.sending = reply.map_or_else(|| framed(&[]), |reply| spoiled(reply, faults));
        self.sent = 0;
    }

    pub(super) fn read(&mut self, board: &Board) -> u8 {
        self.last_read = Some(board.now());
        self.sent += 1;
        self.sending.get(self.sent - 1).copied().unwrap_or(0)
    }

    pub(super) fn take_request(&mut self, board: &mut Board, faults: &mut Faults, bytes: &[u8]) {
        self.reply = None;
        self.sending.clear();
        self.features.catch_up(board.now());
        let outcome = unframed(bytes, faults)
            .and_then(|(source, payload)| self.execute(board, faults, source, payload));
        if let Err(detail) = outcome {
            board.report(NAME, ViolationKind::MalformedTransfer, detail);
        }
        if self.reply.is_some() {
            let slowness = faults.find(|fault| match fault {
                MonitorFault::SlowReply(time) => Some((time, Duration::ZERO)),
                MonitorFault::SlowAndSilent(time) => Some((time, time)),
                _ => None,
            });
            let (ready, silent) = slowness.unwrap_or_default();
            (self.ready_at, self.silent_until) = (board.now() + ready, board.now() + silent);
        }
    }

    fn execute(
        &mut self,
        board: &mut Board,
        faults: &mut Faults,
        source: u8,
        payload: &[u8],
    ) -> Result<(), &'static str> {
        let (name, millis) = match *payload {
            [GET_VCP, code] => {
                self.reply = Some(self.vcp_reply(faults, code));
                ("the wait for a VCP reply", 40)
            }
            [SET_VCP, code, high, low] => {
                let set = (code, u16::from_be_bytes([high, low]));
                self.features.set(board.now(), faults, source, set);
                ("the wait after a set", 50)
            }
            [GET_CAPABILITIES, high, low] => {
                self.reply = Some(self.fragment(board, faults, u16::from_be_bytes([high, low])));
                ("the wait for a capabilities fragment", 50)
            }
            [GET_TIMING] => {
                self.reply = Some(self.timing_report(faults));
                ("the wait for a timing report", 40)
            }
            [SAVE] => {
                self.features.save(board.now());
                ("the wait after a save", 200)
            }
            [GET_VCP | SET_VCP | GET_CAPABILITIES | GET_TIMING | SAVE, ..] => {
                return Err("a DDC/CI request had the wrong length for its command");
            }
            _ => return Ok(()),
        };
        self.wait = Some(Wait {
            name,
            time: Duration::from_millis(millis),
            since: board.now(),
        });
        Ok(())
    }

    fn vcp_reply(&self, faults: &mut Faults, mut code: u8) -> Vec<u8> {
        if faults.triggers(MonitorFault::WrongFeature) {
            let other = self.features.controls.keys().find(|&&other| other != code);
            code = other.copied().unwrap_or(!code);
        }
        match self.features.report(faults, code) {
            Some(control) => {
                let ([a, b], [c, d]) = (control.maximum.to_be_bytes(), control.value.to_be_bytes());
                framed(&[VCP_REPLY, 0, code, 0, a, b, c, d])
            }
            None if faults.triggers(MonitorFault::NullForUnsupported) => framed(&[]),
            None if faults.triggers(MonitorFault::ZerosForUnsupported) => Vec::new(),
            None => framed(&[VCP_REPLY, 1, code, 0, 0, 0, 0, 0]),
        }
    }

    fn fragment(&self, board: &mut Board, faults: &mut Faults, mut offset: u16) -> Vec<u8> {
        let text = (self.capabilities.clone()).unwrap_or_else(|| self.describe_controls());
        if usize::from(offset) > text.len() {
            let detail = "capabilities were asked for past their end";
            board.report(NAME, ViolationKind::Misuse, detail);
        }
        if faults.triggers(MonitorFault::WrongFragment) {
            offset = u16::from(offset == 0);
        }
        let mut payload = vec![CAPABILITIES_REPLY];
        payload.extend(offset.to_be_bytes());
        payload.extend(text.iter().skip(offset.into()).take(FRAGMENT_SIZE));
        framed(&payload)
    }

    fn describe_controls(&self) -> Vec<u8> {
        let codes = self.features.controls.keys();
        let codes: Vec<_> = codes.map(|code| format!("{code:02X}")).collect();
        let start = "(prot(monitor)type(crt)model(Simulated)cmds(01 02 03 07 0C E3 F3)";
        format!("{start}vcp({})mccs_ver(2.1))", codes.join(" ")).into_bytes()
    }

    fn timing_report(&self, faults: &mut Faults) -> Vec<u8> {
        let mut payload = vec![TIMING_REPLY, self.timing.status];
        payload.extend(self.timing.horizontal_decahertz.to_be_bytes());
        payload.extend(self.timing.vertical_centihertz.to_be_bytes());
        if faults.triggers(MonitorFault::FlaggedTimingLength) {
            framed(&payload)
        } else {
            framed_with_flag(0, &payload)
        }
    }
}

fn checksum(seed: u8, bytes: &[u8]) -> u8 {
    bytes.iter().fold(seed, |sum, byte| sum ^ byte)
}

/// The source byte and the payload.
fn unframed<'a>(bytes: &'a [u8], faults: &Faults) -> Result<(u8, &'a [u8]), &'static str> {
    match bytes {
        [source, length, payload @ .., _] if *source == HOST || faults.has_source(*source) => {
            if usize::from(*length) != usize::from(LENGTH_FLAG) + payload.len() {
                Err("a DDC/CI request's length byte was wrong")
            } else if checksum(DISPLAY, bytes) != 0 {
                Err("a DDC/CI request's checksum was wrong")
            } else {
                Ok((*source, payload))
            }
        }
        _ => Err("a DDC/CI request did not have 0x51, a length and a checksum"),
    }
}

fn framed(payload: &[u8]) -> Vec<u8> {
    framed_with_flag(LENGTH_FLAG, payload)
}

fn framed_with_flag(flag: u8, payload: &[u8]) -> Vec<u8> {
    let mut frame = vec![DISPLAY, flag | payload.len() as u8];
    frame.extend(payload);
    frame.push(checksum(VIRTUAL_HOST, &frame));
    frame
}

/// Zeros follow the end of a reply, so an empty one is all zeros.
fn spoiled(mut reply: Vec<u8>, faults: &mut Faults) -> Vec<u8> {
    if faults.triggers(MonitorFault::NullReply) {
        reply = framed(&[]);
    } else if faults.triggers(MonitorFault::ZeroReply) {
        reply.clear();
    }
    if let [_, length, .., sum] = &mut reply[..]
        && faults.triggers(MonitorFault::NoLengthFlag)
    {
        *sum ^= *length & LENGTH_FLAG;
        *length &= !LENGTH_FLAG;
    }
    if let Some(sum) = reply.last_mut()
        && faults.triggers(MonitorFault::BadReplyChecksum)
    {
        *sum ^= 0x10;
    }
    if !reply.is_empty() && faults.triggers(MonitorFault::DoubledFirstByte) {
        reply.insert(0, DISPLAY);
    }
    reply
}
