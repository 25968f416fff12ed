//! DDC/CI as the host, against a monitor that says anything.

use std::vec::IntoIter;

use arbitrary::Arbitrary;
use ddc_edid::ci::VcpCode;
use ddc_edid::{Ddc, MessageLimit};
use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};

use crate::loopback::NoDelay;

const MOST_ATTEMPTS: usize = 16;

#[derive(Arbitrary, Debug)]
pub struct Session {
    message_limit: u8,
    command: Command,
    answers: Vec<Answer>,
}

#[derive(Arbitrary, Debug)]
enum Command {
    Get(u8),
    Set(u8, u16),
    Save,
    Timing,
    Capabilities { room: u8 },
}

/// What the monitor does with one request.
#[derive(Arbitrary, Debug)]
enum Answer {
    Refuse,
    Raw(Vec<u8>),
    /// In a sound frame.
    Framed(Vec<u8>),
    /// In a sound frame, after the opening that the request calls for.
    Fitting(Vec<u8>),
}

struct Exchange {
    request: Vec<u8>,
    /// As much as the host read.
    reply: Vec<u8>,
}

impl Exchange {
    /// What the reply says, if its frame is sound and it answers the request.
    fn answer(&self) -> Option<&[u8]> {
        let doubled = self.reply.starts_with(&[0x6E, 0x6E]);
        let frame = &self.reply[usize::from(doubled)..];
        let frame = frame.get(..usize::from(frame.get(1)? & 0x7F) + 3)?;
        let payload = &frame[2..frame.len() - 1];
        let is_sound = frame[0] == 0x6E && xor(frame) == 0x50;
        (payload.strip_prefix(&opening(&self.request)[..])).filter(|_| is_sound)
    }
}

fn xor(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |total, byte| total ^ byte)
}

/// A message from `source`, whose bytes XOR to `seed`.
pub(crate) fn framed(source: u8, seed: u8, payload: &[u8]) -> Vec<u8> {
    let payload = &payload[..payload.len().min(0x7F)];
    let mut frame = [&[source, 0x80 | payload.len() as u8], payload].concat();
    frame.push(seed ^ xor(&frame));
    frame
}

fn opening(request: &[u8]) -> Vec<u8> {
    match *request {
        [0x01, code] => vec![0x02, 0, code],
        [0xF3, high, low] => vec![0xE3, high, low],
        _ => vec![0x4E],
    }
}

struct Monitor {
    message_limit: usize,
    answers: IntoIter<Answer>,
    /// `None` refuses a read.
    unsent: Option<IntoIter<u8>>,
    log: Vec<Exchange>,
}

impl Monitor {
    fn take(&mut self, message: &[u8]) -> Option<()> {
        let request = message[2..message.len() - 1].to_vec();
        assert_eq!(message, framed(0x51, 0x6E, &request));
        let reply = match self.answers.next() {
            None | Some(Answer::Refuse) => None,
            Some(Answer::Raw(bytes)) => Some(bytes),
            Some(Answer::Framed(payload)) => Some(framed(0x6E, 0x50, &payload)),
            Some(Answer::Fitting(rest)) => {
                Some(framed(0x6E, 0x50, &[opening(&request), rest].concat()))
            }
        };
        self.unsent = reply.map(Vec::into_iter);
        let reply = Vec::new();
        self.log.push(Exchange { request, reply });
        self.unsent.as_ref().map(drop)
    }

    fn give(&mut self, buffer: &mut [u8]) -> Option<()> {
        assert!((1..=self.message_limit).contains(&buffer.len()));
        let unsent = self.unsent.as_mut()?;
        buffer.fill_with(|| unsent.next().unwrap_or(0xFF));
        self.log.last_mut()?.reply.extend(&*buffer);
        Some(())
    }

    fn last_answer(&self) -> &[u8] {
        let answer = self.log.last().and_then(Exchange::answer);
        answer.expect("the host took an unsound reply")
    }

    /// The last attempt at each request.
    fn settled(&self) -> impl Iterator<Item = &Exchange> {
        let attempts = self.log.chunk_by(|a, b| a.request == b.request);
        attempts.map(|attempts| {
            assert!(attempts.len() <= MOST_ATTEMPTS);
            &attempts[attempts.len() - 1]
        })
    }
}

impl ErrorType for Monitor {
    type Error = ErrorKind;
}

impl I2c for Monitor {
    fn transaction(&mut self, address: u8, steps: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        assert_eq!(address, 0x37);
        let done = match steps {
            [Operation::Write(message)] => self.take(message),
            [Operation::Read(buffer)] => self.give(buffer),
            _ => panic!("DDC/CI has no repeated START"),
        };
        done.ok_or(ErrorKind::Other)
    }
}

pub fn check(session: Session) {
    let limit = MessageLimit::new(session.message_limit.into()).unwrap_or(MessageLimit::MIN);
    let mut monitor = Monitor {
        message_limit: limit.bytes(),
        answers: session.answers.into_iter(),
        unsent: None,
        log: Vec::new(),
    };
    let mut host = Ddc::new(&mut monitor, NoDelay).with_message_limit(limit);
    let mut most_requests = 1;
    match session.command {
        Command::Get(code) => {
            match (host.get_vcp(VcpCode(code)), host.reply_warning()) {
                (Ok(value), None) => {
                    let sent = [value.raw_maximum, value.raw_current].map(u16::to_be_bytes);
                    assert_eq!(monitor.last_answer()[1..], sent.concat());
                }
                (Ok(value), Some(_)) => {
                    let sent = [value.raw_maximum, value.raw_current]
                        .map(u16::to_be_bytes)
                        .concat();
                    let has_it =
                        |exchange: &&Exchange| exchange.reply.windows(4).any(|bytes| bytes == sent);
                    assert!(
                        monitor.log.iter().filter(has_it).count() >= 3,
                        "too few replies agreed"
                    );
                }
                (Err(_), _) => {}
            }
            assert_eq!(monitor.log[0].request, [0x01, code]);
        }
        Command::Set(code, value) => {
            let outcome = host.set_vcp(VcpCode(code), value);
            let [high, low] = value.to_be_bytes();
            assert_eq!(monitor.log[0].request, [0x03, code, high, low]);
            assert_eq!(outcome.is_ok(), monitor.unsent.is_some());
        }
        Command::Save => assert_eq!(host.save_settings().is_ok(), monitor.unsent.is_some()),
        Command::Timing => {
            if let Ok(report) = host.timing_report()
                && host.reply_warning().is_none()
            {
                let rates = [report.horizontal_hz, report.vertical_millihertz];
                let sent = rates.map(|rate| ((rate / 10) as u16).to_be_bytes());
                assert_eq!(monitor.last_answer()[1..], sent.concat());
            }
        }
        Command::Capabilities { room } => {
            most_requests += usize::from(room);
            if let Ok(text) = host.capabilities(&mut vec![0; room.into()])
                && host.reply_warning().is_none()
            {
                assert_whole_string(text, &monitor);
            }
        }
    }
    assert!(monitor.settled().count() <= most_requests);
}

fn assert_whole_string(text: &[u8], monitor: &Monitor) {
    let mut sent = Vec::new();
    for exchange in monitor.settled() {
        assert_eq!(exchange.request[1..], (sent.len() as u16).to_be_bytes());
        sent.extend_from_slice(
            exchange
                .answer()
                .expect("the host took an unsound fragment"),
        );
    }
    assert!(monitor.last_answer().is_empty(), "the end was not reached");
    let padding = sent.strip_prefix(text).expect("the text was changed");
    assert!(padding.iter().all(|&byte| byte == 0));
}
