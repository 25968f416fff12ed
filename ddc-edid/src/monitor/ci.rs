//! The DDC/CI responder.

use super::reply::Reply;
use super::{Acknowledge, Control, RELEASED, Responder};
use crate::CI_ADDRESS;
use crate::ci::frame::FRAGMENT_LEN;
use crate::ci::protocol::{self, HOST_SOURCE, LENGTH_FLAG, REQUEST_SEED};
use crate::ci::{TimingReport, VcpCode};

/// Answers DDC/CI at address 0x37 from a table of [`Control`]s, such as an array.
///
/// It calls nothing back, so the interrupt stays short: the main loop collects what the host
/// asked for with [`take_change`](Self::take_change) and
/// [`take_save_request`](Self::take_save_request).
///
/// A request takes effect at its checksum, so it needs no STOP. A damaged or unknown request gets
/// the null reply. A reply may be read in several pieces.
#[derive(Clone, Debug)]
pub struct CiResponder<'a, T> {
    controls: T,
    capabilities: &'a [u8],
    timing: Option<[u8; 5]>,
    request: Request,
    reply: Reply<'a>,
    addressed: bool,
    was_read: bool,
    save_requested: bool,
}

/// A request on its way in. Only the start of a long one is kept; none that long is supported.
#[derive(Clone, Debug)]
struct Request {
    payload: [u8; 4],
    length: u8,
    received: u8,
    checksum: u8,
}

impl Request {
    /// Takes a byte. When it ends a sound request, gives the payload's length.
    fn push(&mut self, byte: u8) -> Option<usize> {
        let index = self.received;
        self.received += 1;
        self.checksum ^= byte;
        match (index, byte) {
            (0, HOST_SOURCE) => self.checksum = REQUEST_SEED ^ HOST_SOURCE,
            (1, LENGTH_FLAG..) => self.length = byte - LENGTH_FLAG,
            (0 | 1, _) => self.received = 0,
            _ if index - 2 == self.length => {
                self.received = 0;
                return (self.checksum == 0).then_some(self.length.into());
            }
            _ => {
                if let Some(slot) = self.payload.get_mut(usize::from(index - 2)) {
                    *slot = byte;
                }
            }
        }
        None
    }
}

impl<'a, T: AsRef<[Control]> + AsMut<[Control]>> CiResponder<'a, T> {
    /// Takes the controls and the capabilities string, which should list the same codes.
    pub const fn new(controls: T, capabilities: &'a str) -> Self {
        Self {
            controls,
            capabilities: capabilities.as_bytes(),
            timing: None,
            request: Request {
                payload: [0; 4],
                length: 0,
                received: 0,
                checksum: 0,
            },
            reply: Reply::NULL,
            addressed: false,
            was_read: false,
            save_requested: false,
        }
    }

    /// The control with this code.
    pub fn control(&self, code: VcpCode) -> Option<&Control> {
        self.controls
            .as_ref()
            .iter()
            .find(|control| control.code() == code)
    }

    /// The control with this code, for the firmware to [set](Control::set_value).
    pub fn control_mut(&mut self, code: VcpCode) -> Option<&mut Control> {
        self.controls
            .as_mut()
            .iter_mut()
            .find(|control| control.code() == code)
    }

    /// A control that the host has set since it was last taken, and its latest value.
    pub fn take_change(&mut self) -> Option<(VcpCode, u16)> {
        self.controls
            .as_mut()
            .iter_mut()
            .find_map(Control::take_change)
    }

    /// Whether the host has asked to save the settings since the last call. Take the changes first.
    pub fn take_save_request(&mut self) -> bool {
        core::mem::take(&mut self.save_requested)
    }

    /// Sets the answer to a timing request. With `None`, the default, it is the null reply.
    pub fn set_timing_report(&mut self, report: Option<TimingReport>) {
        self.timing = report.as_ref().map(TimingReport::encode);
    }

    /// The answer to a timing request, rounded as it is sent.
    pub fn timing_report(&self) -> Option<TimingReport> {
        self.timing.map(TimingReport::decode)
    }

    /// Gives back the controls.
    pub fn release(self) -> T {
        self.controls
    }

    fn execute(&mut self, length: usize) {
        match (length, self.request.payload) {
            (2, [protocol::GET_VCP, code, ..]) => self.answer_get(code),
            (4, [protocol::SET_VCP, code, high, low]) => {
                if let Some(control) = self.control_mut(VcpCode(code)) {
                    control.set_by_host(u16::from_be_bytes([high, low]));
                }
            }
            (1, [protocol::SAVE, ..]) => self.save_requested = true,
            (1, [protocol::GET_TIMING, ..]) => {
                if let Some([a, b, c, d, e]) = self.timing {
                    self.reply
                        .load(0, &[protocol::TIMING_REPLY, a, b, c, d, e], &[]);
                }
            }
            (3, [protocol::GET_CAPABILITIES, high, low, _]) => {
                let offset = usize::from(u16::from_be_bytes([high, low]));
                let rest = self.capabilities.get(offset..).unwrap_or_default();
                let text = rest.get(..FRAGMENT_LEN).unwrap_or(rest);
                self.reply.load(
                    LENGTH_FLAG,
                    &[protocol::CAPABILITIES_REPLY, high, low],
                    text,
                );
            }
            _ => {}
        }
    }

    fn answer_get(&mut self, code: u8) {
        let (unsupported, kind, maximum, value) = match self.control(VcpCode(code)) {
            Some(found) => (
                0,
                found.is_momentary().into(),
                found.maximum(),
                found.value(),
            ),
            None => (1, 0, 0, 0),
        };
        let ([max_high, max_low], [high, low]) = (maximum.to_be_bytes(), value.to_be_bytes());
        let payload = [
            protocol::VCP_REPLY,
            unsupported,
            code,
            kind,
            max_high,
            max_low,
            high,
            low,
        ];
        self.reply.load(LENGTH_FLAG, &payload, &[]);
    }
}

impl<T: AsRef<[Control]> + AsMut<[Control]>> Responder for CiResponder<'_, T> {
    fn start(&mut self, address: u8) -> Acknowledge {
        self.addressed = address == CI_ADDRESS;
        self.was_read = false;
        self.request.received = 0;
        if self.reply.is_sent() {
            self.reply = Reply::NULL;
        }
        Acknowledge::when(self.addressed)
    }

    fn write(&mut self, byte: u8) -> Acknowledge {
        if self.addressed {
            // A host must never take an old reply for the answer to a request that was damaged.
            self.reply = Reply::NULL;
            if let Some(length) = self.request.push(byte) {
                self.execute(length);
            }
        }
        Acknowledge::when(self.addressed)
    }

    fn read(&mut self) -> u8 {
        if !self.addressed {
            return RELEASED;
        }
        self.was_read = true;
        self.reply.next_byte()
    }

    fn unread(&mut self, count: usize) {
        if self.was_read {
            self.reply.rewind(count);
        }
    }

    fn stop(&mut self) {
        self.addressed = false;
    }
}
