//! The layer that touches the bus.

mod adapter_test;
mod backup;
mod block;
mod control;
mod echo;
mod erase;
mod font;
mod program;
mod read;
mod update;

use core::time::Duration;

pub use backup::Backup;
pub use control::Restart;

use crate::link::Link;
use crate::{Address, Memory, MessageLimit, Status};

/// How often a transfer that fails is tried in all. It is enough to halve the longest message down
/// to [`MessageLimit::MIN`].
const TRIES: u8 = 8;

/// How much of the chip's state has been confirmed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Confirmed {
    /// The chip is not known to be in ISP, so nothing may go to the data address.
    Nothing,
    /// It has echoed two commands, and every status read since has shown the last command sent.
    InIsp,
    /// It is in ISP and `status` is up to date, so the call in progress need not read it again.
    Status,
}

/// The ISP port of an MTV312M or MTV230M whose firmware has entered ISP.
///
/// No call relies on what an earlier one left in the chip: each first reads the chip's state and
/// disarms any erase. Every call therefore works after an error, a cancelled call or a restart of
/// the host.
///
/// No call trusts the adapter's reports either. Nothing goes to the data address until the chip has
/// echoed two commands, and nothing is erased until the chip's address and CRC have shown that reads
/// and writes get through whole. Messages are shortened until they do.
#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
#[derive(Debug)]
pub struct Isp<B, D> {
    bus: B,
    delay: D,
    address: Address,
    link: Link,
    busy_timeout_ms: u16,
    /// The chip's state as last read or as expected next.
    status: Status,
    confirmed: Confirmed,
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
            link: Link::untested(Memory::Mtv312m, MessageLimit::NONE),
            busy_timeout_ms: 250,
            status: Status::from_bytes([0; 5]),
            confirmed: Confirmed::Nothing,
        }
    }

    /// Sets the address that the firmware gave the ISP port.
    #[must_use]
    pub const fn with_address(mut self, address: Address) -> Self {
        self.address = address;
        self
    }

    /// Chooses the chip and the flash. The default is the MTV312M's.
    #[must_use]
    pub const fn with_memory(mut self, memory: Memory) -> Self {
        self.link = Link::untested(memory, self.link.limit);
        self.confirmed = Confirmed::Nothing;
        self
    }

    /// The chip and the flash.
    #[must_use]
    pub const fn memory(&self) -> Memory {
        self.link.memory
    }

    /// Keeps every message within an adapter's limit, which saves the driver from finding it out.
    #[must_use]
    pub const fn with_message_limit(mut self, limit: MessageLimit) -> Self {
        self.link.limit = limit;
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
        self.link.limit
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

    /// Marks `status` as stale, so that it is read again before its next use.
    fn invalidate_status(&mut self) {
        self.confirmed = self.confirmed.min(Confirmed::InIsp);
    }
}
