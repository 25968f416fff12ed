//! Keeping the segment pointer at 0.
//!
//! A STOP should reset it, but some displays keep it, even from one program to the next. Others are
//! harmed by any access to 0x30, so it is written only when there is a sign that it exists.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

use super::{Ddc, EnhancedDdc, RETRY_PAUSE_US};
#[cfg(feature = "async")]
use super::{DdcAsync, EnhancedDdcAsync};
use crate::SEGMENT_ADDRESS;
use crate::edid::block::{self, Block};
use crate::edid::{Extension, ExtensionKind};

const ATTEMPTS: usize = 3;

/// Whether the block read at offset 0 can only have come from a later segment. Blank
/// memory does not count, and nor does a memory module, for which 0x30 means write protection.
pub(super) fn shows_latched_segment(first: &Block) -> bool {
    match Extension::new(first).kind() {
        _ if block::resembles_base(first) => false,
        ExtensionKind::Unknown(_) => false,
        // Its tag is 0xFF, like blank memory.
        ExtensionKind::Manufacturer => block::is_intact(first) && !super::memory::is_blank(first),
        _ => true,
    }
}

#[maybe_async_cfg::maybe(
    sync(keep_self),
    async(feature = "async", idents(I2c, DelayNs, EnhancedDdc))
)]
impl<B: I2c, D: DelayNs> Ddc<B, D> {
    /// Returns whether the display acknowledged it.
    pub(super) async fn clear_segment(&mut self) -> bool {
        // A variable, because some DMA cannot reach a constant in flash.
        let message = [0];
        for _ in 0..ATTEMPTS {
            if self.bus.write(SEGMENT_ADDRESS, &message).await.is_ok() {
                return true;
            }
            self.delay.delay_us(RETRY_PAUSE_US).await;
        }
        false
    }

    /// Whether the pointer can be reached alone, but not in one transfer with the memory.
    pub(super) async fn adapter_lacks_e_ddc(&mut self) -> bool
    where
        B: EnhancedDdc,
    {
        self.bus.read_segment(0, 0, &mut [0]).await.is_err() && self.clear_segment().await
    }
}
