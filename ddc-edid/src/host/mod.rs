//! The host's side of DDC2B, E-DDC and DDC/CI.

mod change;
mod commands;
mod enhanced;
mod exchange;
mod memory;
mod page;
mod probe;
mod raw;
mod read;
mod segment;
mod write;

pub use enhanced::EnhancedDdc;
#[cfg(feature = "async")]
pub use enhanced::EnhancedDdcAsync;
pub use memory::{Capacity, Contents, Memory};
pub use write::WriteReport;

use crate::MessageLimit;
use crate::ci::{ReplyWarning, protocol};

/// The pause before a transfer is tried again. A few of them outlast an EEPROM's write cycle.
const RETRY_PAUSE_US: u32 = 2500;

/// Whether the adapter has been seen to make a repeated START.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum RepeatedStart {
    Unproven,
    Works,
}

/// The host's end of a display's I²C bus: EDID and DDC/CI.
///
/// It never sends an empty message, takes any bus error for a missing acknowledge, and retries.
/// It also copes with an adapter that cuts messages short, hides a missing acknowledge or cannot make
/// a repeated START.
///
/// The bus must wait for a display that stretches the clock. On one that does not, the display can
/// miss a repeated START and take even a read for a write.
#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
#[derive(Debug)]
pub struct Ddc<B, D> {
    bus: B,
    delay: D,
    limit: MessageLimit,
    repeated_start: RepeatedStart,
    source: u8,
    warning: Option<ReplyWarning>,
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async"))]
impl<B, D> Ddc<B, D> {
    /// Takes the bus, which should run at 100 kHz or less, and a delay. It does no I/O.
    pub const fn new(bus: B, delay: D) -> Self {
        Self {
            bus,
            delay,
            limit: MessageLimit::NONE,
            repeated_start: RepeatedStart::Unproven,
            source: protocol::HOST_SOURCE,
            warning: None,
        }
    }

    /// Keeps every message within an adapter's limit. Without it, a refused message is retried in
    /// smaller pieces, which takes longer.
    #[must_use]
    pub const fn with_message_limit(mut self, limit: MessageLimit) -> Self {
        self.limit = limit;
        self
    }

    /// Starts each DDC/CI request with this byte in place of 0x51. Some LG monitors switch their
    /// input only for 0x50.
    #[must_use]
    pub const fn with_source_address(mut self, source: u8) -> Self {
        self.source = source;
        self
    }

    /// What was wrong with the first DDC/CI reply that was accepted only because repeated reads
    /// agreed. From then on, even sound replies are read twice.
    pub const fn reply_warning(&self) -> Option<ReplyWarning> {
        self.warning
    }

    /// The same as [`reply_warning`](Self::reply_warning).
    #[deprecated(note = "use `reply_warning`")]
    pub const fn doubt(&self) -> Option<ReplyWarning> {
        self.reply_warning()
    }

    /// The longest message that it sends or asks for.
    pub const fn message_limit(&self) -> MessageLimit {
        self.limit
    }

    /// Gives back the bus and the delay.
    pub fn release(self) -> (B, D) {
        (self.bus, self.delay)
    }
}
