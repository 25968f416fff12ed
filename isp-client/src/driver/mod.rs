//! The layer that touches the bus.

mod backup;
mod control;
mod erase;
mod program;
mod read;
mod update;

use core::time::Duration;

pub use backup::Backup;
pub use control::Restart;

use crate::{Address, MessageLimit, Status};

/// How often a transfer that fails is tried in all. It is enough to halve the longest message down
/// to [`MessageLimit::MIN`].
const TRIES: u8 = 8;

/// The ISP port of an MTV312M whose firmware has entered ISP.
///
/// No call relies on what an earlier one left in the chip: each first reads the chip's state and
/// disarms any erase. Every call therefore works after an error, a cancelled call or a restart of
/// the host.
#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
#[derive(Debug)]
pub struct Isp<B, D> {
    bus: B,
    delay: D,
    address: Address,
    limit: MessageLimit,
    busy_timeout_ms: u16,
    /// The chip's state as last read or as expected next. It lives here because a `Status` in each
    /// `Result` costs hundreds of bytes of code on a small core.
    status: Status,
    /// Whether the call in progress can rely on `status` without reading it again.
    known: bool,
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<B, D> Isp<B, D> {
    /// Takes the bus and a delay, and sends nothing. The chip is rated for a clock of 140 kHz.
    #[must_use]
    pub const fn new(bus: B, delay: D) -> Self {
        Self {
            bus,
            delay,
            address: Address::DEFAULT,
            limit: MessageLimit::NONE,
            busy_timeout_ms: 250,
            status: Status::decode([0; 5]),
            known: false,
        }
    }

    /// Sets the address that the firmware gave the ISP port.
    #[must_use]
    pub const fn with_address(mut self, address: Address) -> Self {
        self.address = address;
        self
    }

    /// Keeps every message within an adapter's limit. Without this, the driver halves its messages
    /// when they keep failing although the chip answers.
    #[must_use]
    pub const fn with_message_limit(mut self, limit: MessageLimit) -> Self {
        self.limit = limit;
        self
    }

    /// Sets how long to wait for a chip that does not answer, in whole milliseconds up to 65 s. The
    /// default is 250 ms, which is 25 times as long as an erase should take.
    #[must_use]
    pub const fn with_busy_timeout(mut self, timeout: Duration) -> Self {
        self.busy_timeout_ms = match timeout.as_millis() {
            ms @ ..=0xFFFF => ms as u16,
            _ => u16::MAX,
        };
        self
    }

    /// The address of the ISP port.
    #[must_use]
    pub const fn address(&self) -> Address {
        self.address
    }

    /// The limit on messages: the one that was set, or a lower one that the driver fell back to.
    #[must_use]
    pub const fn message_limit(&self) -> MessageLimit {
        self.limit
    }

    /// How long the driver waits for a chip that does not answer.
    #[must_use]
    pub const fn busy_timeout(&self) -> Duration {
        Duration::from_millis(self.busy_timeout_ms as u64)
    }

    /// Gives back the bus and the delay.
    #[must_use]
    pub fn release(self) -> (B, D) {
        (self.bus, self.delay)
    }

    /// Notes that a message of `length` bytes got nowhere. One failure proves nothing, but more
    /// suggest that the adapter cannot carry it.
    fn shorten_messages(&mut self, length: usize, failures: u8) {
        if failures > 1 {
            self.limit = self.limit.min(MessageLimit::below(length));
        }
    }
}
