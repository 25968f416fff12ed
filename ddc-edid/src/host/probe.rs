//! Telling a 128-byte memory from a 256-byte one.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::DdcAsync;
use super::page::after_writing;
use super::{Capacity, Contents, Ddc, Memory};
use crate::Error;

const LOWER_CHECKSUM: usize = 127;
const UPPER_CHECKSUM: usize = 255;

const PROBE_ATTEMPTS: usize = 2;

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Ddc<B, D> {
    /// Finds the memory's size, by **writing** if [reading](Memory::capacity) cannot tell.
    ///
    /// It inverts byte 255, looks whether that byte or byte 127 changed, and puts it back. Memory
    /// that ignores the write stays [`Capacity::Unknown`]. Cancelling can leave one block's
    /// checksum inverted.
    ///
    /// # Errors
    /// [`Error::ForeignDevice`] rather than write to one. Otherwise as for
    /// [`write_memory`](Self::write_memory).
    pub async fn probe_capacity(&mut self) -> Result<Capacity, Error<B::Error>> {
        let memory = self.read_memory().await?;
        if (memory.capacity(), memory.contents()) == (Capacity::Unknown, Contents::Other) {
            return Err(Error::ForeignDevice);
        }
        self.settle_capacity(&memory).await.map_err(after_writing)
    }

    pub(super) async fn settle_capacity(
        &mut self,
        old: &Memory,
    ) -> Result<Capacity, Error<B::Error>> {
        let mut capacity = old.capacity();
        if capacity != Capacity::Unknown {
            return Ok(capacity);
        }
        for _ in 0..PROBE_ATTEMPTS {
            let (lower_changed, upper_changed) = self.toggle_last_byte(old).await?;
            if lower_changed {
                capacity = Capacity::OneBlock;
            } else if upper_changed {
                capacity = Capacity::TwoBlocks;
            }
            // Anything else may be a write that was lost, or sent astray by noise.
            if upper_changed {
                break;
            }
        }
        match self.restore(old.as_bytes()).await? {
            None => Ok(capacity),
            Some(offset) => Err(Error::WriteFailed {
                offset: offset as u8,
            }),
        }
    }

    /// Inverts byte 255 and puts it back. Says whether bytes 127 and 255 changed in between.
    async fn toggle_last_byte(&mut self, old: &Memory) -> Result<(bool, bool), Error<B::Error>> {
        let [[.., lower], [.., upper]] = old.halves;
        self.send_and_wait(UPPER_CHECKSUM, &[!upper]).await?;
        let lower_changed = self
            .first_difference(LOWER_CHECKSUM, &[lower])
            .await?
            .is_some();
        let upper_changed = self
            .first_difference(UPPER_CHECKSUM, &[upper])
            .await?
            .is_some();
        if lower_changed {
            self.write_page(LOWER_CHECKSUM, &[lower]).await?;
        } else if upper_changed {
            self.write_page(UPPER_CHECKSUM, &[upper]).await?;
        }
        Ok((lower_changed, upper_changed))
    }
}
