//! Reading and writing bytes that no checksum vouches for.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::DdcAsync;
use super::segment::shows_latched_segment;
use super::{Ddc, Memory, RETRY_PAUSE_US, RepeatedStart};
use crate::edid::BLOCK_LEN;
use crate::{EDID_ADDRESS, Error};

/// The page of a 24C01, 24C02 or 24LC21. Larger pages are multiples of it.
pub(super) const PAGE_LEN: usize = 8;

const READ_ATTEMPTS: usize = 6;

/// 50 ms in all: five times the write cycle of the slowest EEPROMs.
const BUSY_POLLS: usize = 100;
const BUSY_POLL_PAUSE_US: u32 = 500;

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Ddc<B, D> {
    /// Reads the first 256 bytes at 0x50, whatever they hold, for a backup.
    ///
    /// Each page is read until two reads agree, at least one of them a byte at a time. The memory
    /// is not written, and cancelling leaves it as it was.
    ///
    /// # Errors
    /// [`Error::Bus`] or [`Error::Unstable`].
    pub async fn read_memory(&mut self) -> Result<Memory, Error<B::Error>> {
        let mut memory = Memory {
            halves: [[0; BLOCK_LEN]; 2],
            has_upper: false,
        };
        self.read_stable(0, &mut memory.halves[0]).await?;
        if shows_latched_segment(&memory.halves[0]) && self.clear_segment().await {
            self.read_stable(0, &mut memory.halves[0]).await?;
        }
        match self.read_page(BLOCK_LEN, &mut [0]).await {
            // A chip that refuses offset 128 still answers at 0; a pulled cable does not.
            Err(Error::Bus(_)) => self.read_page(0, &mut [0]).await?,
            _ => {
                self.read_stable(BLOCK_LEN, &mut memory.halves[1]).await?;
                memory.has_upper = true;
            }
        }
        Ok(memory)
    }

    pub(super) async fn read_stable(
        &mut self,
        start: usize,
        buffer: &mut [u8],
    ) -> Result<(), Error<B::Error>> {
        for (index, page) in buffer.chunks_mut(PAGE_LEN).enumerate() {
            self.read_page(start + index * PAGE_LEN, page).await?;
        }
        Ok(())
    }

    /// Some displays give the same rubbish at every long read, so two of those prove nothing.
    async fn read_page(&mut self, start: usize, page: &mut [u8]) -> Result<(), Error<B::Error>> {
        let mut have_earlier =
            page.len() <= self.limit.bytes() && self.read_at(start as u8, page).await.is_ok();
        let mut failure = Error::Unstable;
        for _ in 0..READ_ATTEMPTS {
            match self.reread_bytes(start, page).await {
                Ok(true) if have_earlier => return Ok(()),
                Ok(_) => (have_earlier, failure) = (true, Error::Unstable),
                Err(error) => {
                    failure = Error::Bus(error);
                    self.delay.delay_us(RETRY_PAUSE_US).await;
                }
            }
        }
        Err(failure)
    }

    /// Reads over `bytes` one at a time, and says whether all of them stayed the same.
    async fn reread_bytes(&mut self, start: usize, bytes: &mut [u8]) -> Result<bool, B::Error> {
        let mut same = true;
        for (index, byte) in bytes.iter_mut().enumerate() {
            let fresh = self.read_byte(start + index).await?;
            same &= core::mem::replace(byte, fresh) == fresh;
        }
        Ok(same)
    }

    async fn read_byte(&mut self, offset: usize) -> Result<u8, B::Error> {
        let mut byte = [0];
        self.read_at(offset as u8, &mut byte).await?;
        Ok(byte[0])
    }

    /// Reads from `offset` in the first segment, with a STOP in place of a repeated START if that
    /// fails and the adapter has never made one.
    pub(super) async fn read_at(&mut self, offset: u8, buffer: &mut [u8]) -> Result<(), B::Error> {
        let outcome = self.bus.write_read(EDID_ADDRESS, &[offset], buffer).await;
        if outcome.is_ok() {
            self.repeated_start = RepeatedStart::Works;
        }
        if self.repeated_start == RepeatedStart::Works {
            return outcome;
        }
        self.bus.write(EDID_ADDRESS, &[offset]).await?;
        self.bus.read(EDID_ADDRESS, buffer).await
    }

    /// Sends at most a page and waits for its write cycle. Only reading back shows whether it
    /// took: a protected chip may refuse the data, or acknowledge and ignore it.
    pub(super) async fn send_and_wait(
        &mut self,
        start: usize,
        data: &[u8],
    ) -> Result<(), Error<B::Error>> {
        let mut message = [start as u8; 1 + PAGE_LEN];
        for (slot, byte) in message.iter_mut().skip(1).zip(data) {
            *slot = *byte;
        }
        let message = message.get(..=data.len()).unwrap_or(&message);
        let _refused_or_not = self.bus.write(EDID_ADDRESS, message).await;
        // The poll is a read because some adapters refuse an empty message.
        let mut seen_busy = false;
        for _ in 0..BUSY_POLLS {
            match self.read_byte(0).await {
                // Through an adapter that hides a missing acknowledge, a busy chip reads as this.
                Ok(0xFF) if !seen_busy => {}
                Ok(_) => return Ok(()),
                Err(_) => seen_busy = true,
            }
            self.delay.delay_us(BUSY_POLL_PAUSE_US).await;
        }
        self.read_byte(0).await.map(drop).map_err(Error::Bus)
    }
}
