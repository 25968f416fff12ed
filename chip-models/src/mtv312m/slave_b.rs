//! Slave B: one buffer each way, and firmware that must keep up with them.

use std::collections::VecDeque;
use std::time::Duration;

use super::{Mode, State};
use crate::i2c::Ack;

#[derive(Default)]
pub(super) struct SlaveB {
    pub(super) address: Option<u8>,
    /// The message that makes the firmware enter ISP.
    pub(super) isp_request: Option<Vec<u8>>,
    /// How long the firmware takes to empty RCBBUF or to fill TXBBUF.
    pub(super) service_time: Duration,
    pub(super) received: Vec<Vec<u8>>,
    pub(super) to_send: VecDeque<u8>,
    message: Vec<u8>,
    emptied_at: Duration,
    filled_at: Duration,
    last_sent: u8,
}

impl SlaveB {
    pub(super) fn write(&mut self, state: &mut State, now: Duration, byte: u8) -> Ack {
        if state.mode == Mode::Isp {
            return Ack::when(!std::mem::replace(&mut state.slave_b_full, true));
        }
        if now < self.emptied_at {
            return Ack::Refuse;
        }
        self.emptied_at = now + self.service_time;
        self.message.push(byte);
        Ack::Acknowledge
    }

    /// A buffer that the firmware has not refilled in time is sent again.
    pub(super) fn read(&mut self, state: &State, now: Duration) -> u8 {
        if state.mode == Mode::Running && now >= self.filled_at {
            self.last_sent = self.to_send.pop_front().unwrap_or(0xFF);
            self.filled_at = now + self.service_time;
        }
        self.last_sent
    }

    /// Hands the message to the firmware, and says whether it asked for ISP.
    pub(super) fn end_message(&mut self) -> bool {
        if self.message.is_empty() {
            return false;
        }
        let asks_for_isp = self.isp_request.as_ref() == Some(&self.message);
        self.received.push(std::mem::take(&mut self.message));
        asks_for_isp
    }
}
