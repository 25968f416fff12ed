//! A DDC/CI reply on its way out.

use super::RELEASED;
use crate::ci::frame;
use crate::ci::protocol::{LENGTH_FLAG, MONITOR_SOURCE, REPLY_SEED};

/// Capabilities text is sent straight from the user's string, which saves 32 bytes of RAM.
#[derive(Clone, Debug)]
pub(super) struct Reply<'a> {
    /// The source byte, the length byte and the payload up to any text.
    head: [u8; 10],
    head_length: u8,
    text: &'a [u8],
    checksum: u8,
    sent: u16,
}

impl<'a> Reply<'a> {
    pub(super) const NULL: Self = Self {
        head: [MONITOR_SOURCE, LENGTH_FLAG, 0, 0, 0, 0, 0, 0, 0, 0],
        head_length: 2,
        text: &[],
        checksum: 0xBE,
        sent: 0,
    };

    /// `flag` is added to the length byte.
    pub(super) fn load(&mut self, flag: u8, payload: &[u8], text: &'a [u8]) {
        let length = flag + (payload.len() + text.len()) as u8;
        self.head[1] = length;
        for (slot, byte) in self.head[2..].iter_mut().zip(payload) {
            *slot = *byte;
        }
        self.head_length = 2 + payload.len() as u8;
        self.text = text;
        self.checksum = frame::xor(
            frame::xor(REPLY_SEED ^ MONITOR_SOURCE ^ length, payload),
            text,
        );
        self.sent = 0;
    }

    pub(super) fn next_byte(&mut self) -> u8 {
        let index = usize::from(self.sent);
        self.sent = self.sent.saturating_add(1);
        let byte = match index.checked_sub(self.head_length.into()) {
            None => self.head.get(index),
            Some(index) if index == self.text.len() => Some(&self.checksum),
            Some(index) => self.text.get(index),
        };
        byte.copied().unwrap_or(RELEASED)
    }

    pub(super) fn rewind(&mut self, count: usize) {
        self.sent = usize::from(self.sent).saturating_sub(count) as u16;
    }

    pub(super) fn is_sent(&self) -> bool {
        usize::from(self.sent) > usize::from(self.head_length) + self.text.len()
    }
}
