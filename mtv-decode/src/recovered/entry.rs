//! The message that made the firmware enter ISP. A user will send it to a monitor, so it is given only
//! if it is the one message that could have.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use bus_capture::{Direction, Message, Timing};
use ddc_edid::{CI_ADDRESS, EDID_ADDRESS, SEGMENT_ADDRESS};

use crate::messages::Devices;
use crate::messages::ddc_ci::Frame;
use crate::messages::devices::IspStart;

/// The longest that a host is taken to wait between the message and its first command.
const WINDOW: Duration = Duration::from_secs(3);
/// A message that is sent more often is a poll.
const MOST_TRIES: u64 = 3;
const MOST_KEPT: usize = 1024;
const MOST_LISTED: usize = 4;
const LONGEST: usize = 64;

/// An address, and the bytes written to it.
type Write = (u8, Vec<u8>);

pub(super) struct Entry {
    start: IspStart,
    /// What was also sent too early to be the cause, or while the chip was already in ISP.
    routine: BTreeSet<Write>,
    /// The writes in the window, and how often each was sent.
    candidates: BTreeMap<Write, u64>,
    /// The last message, if it was a write so short that it may only have set a pointer.
    pointer: Option<Write>,
    has_seen_writes: bool,
    is_garbled: bool,
    is_over: bool,
}

impl Entry {
    pub(super) fn new(start: IspStart) -> Self {
        Self {
            start,
            routine: BTreeSet::new(),
            candidates: BTreeMap::new(),
            pointer: None,
            has_seen_writes: false,
            is_garbled: false,
            is_over: false,
        }
    }

    /// After a reset the same message may rightly be sent again.
    pub(super) fn chip_was_reset(&mut self) {
        self.is_over = true;
    }

    pub(super) fn add(&mut self, message: &Message, devices: &Devices) {
        let (address, pointer) = (message.address, self.pointer.take());
        if self.is_over
            || address & !1 == self.start.address
            || !message.header.is_acknowledged
            || message.bytes.is_empty()
        {
            return;
        }
        if message.direction == Direction::Read {
            return self.add_routine(pointer.filter(|it| it.0 == address));
        }
        let wait = self.start.time.checked_sub(message.start);
        self.has_seen_writes |= wait.is_some();
        if [EDID_ADDRESS, SEGMENT_ADDRESS].contains(&address)
            || devices.is_osd(message)
            || Frame::of(message).is_some_and(|it| it.is_a_standard_request())
            || message.bytes.len() > LONGEST
        {
            return;
        }
        let write = (address, message.values());
        if wait.is_none_or(|wait| wait > WINDOW) {
            self.add_routine(Some(write));
        } else if self.candidates.len() < MOST_KEPT {
            self.is_garbled |= !message.is_well_formed();
            self.pointer = (write.1.len() <= 2).then(|| write.clone());
            *self.candidates.entry(write).or_default() += 1;
        }
    }

    fn add_routine(&mut self, write: Option<Write>) {
        let has_room = self.routine.len() < MOST_KEPT;
        (self.routine).extend(write.filter(|it| has_room || self.candidates.contains_key(it)));
    }

    /// Every DDC/CI request begins alike, so its first byte is no register.
    fn is_a_routine_register(&self, (address, bytes): &Write) -> bool {
        let is_same = |other: &Write| other.0 == *address && other.1.first() == bytes.first();
        *address != CI_ADDRESS && self.routine.iter().any(is_same)
    }

    /// The message in the form of `--enter`, or why there is none, if anything was sent at all.
    pub(super) fn message(&self, timing: Timing) -> Result<String, Option<String>> {
        let one_offs = (self.candidates.iter())
            .filter(|&(write, &tries)| tries <= MOST_TRIES && !self.routine.contains(write));
        let one_offs = Vec::from_iter(one_offs.map(|it| it.0));
        let in_words = |(address, bytes): &&Write| format!("{address:#04x}:{}", hex::encode(bytes));
        let words = Vec::from_iter(one_offs.iter().map(in_words)).join(", ");
        let why = match one_offs[..] {
            [_] if timing == Timing::Absent => {
                format!("nothing says how long before it {words} was sent")
            }
            [_] if self.is_garbled => format!("{words} may have lost clocks"),
            [only] if self.is_a_routine_register(only) => {
                format!("{words} comes just before it, but that register is set at other times too")
            }
            [_] => return Ok(words),
            [] if !self.has_seen_writes => return Err(None),
            [] => "the 3 s before it have only polls, standard requests or nothing; it may take a key \
                   or a jumper"
                .to_owned(),
            _ if one_offs.len() <= MOST_LISTED => format!("it may be any or all of {words}"),
            _ => format!("{} different messages come just before it", one_offs.len()),
        };
        Err(Some(format!("the way into ISP is not known: {why}")))
    }
}
