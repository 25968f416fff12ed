//! Erase and Blank.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::control::{Expect, MILLISECOND_NS};
use super::{Isp, TRIES};
use crate::{Block, Command, Error};

const ERASE_TIME_NS: u32 = 10 * MILLISECOND_NS;

/// Low addresses for the Data Write that starts an erase. At the command address by mistake, both
/// mean Program. With two, one always differs from where the chip points, so that the chip's
/// address afterwards shows whether the write arrived.
const TRIGGER_LOWS: [u8; 2] = [0xA2, 0xA4];

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Erases one block, having checked that the chip echoes the command and the page.
    ///
    /// If it is cancelled, the block may or may not be erased.
    ///
    /// # Errors
    ///
    /// [`Error::Ignored`], [`Error::StrayWrite`], or as [`status`](Self::status).
    pub async fn erase_block(&mut self, block: Block) -> Result<(), Error<B::Error>> {
        for _ in 0..TRIES {
            if self.try_erase(Command::Erase, block).await? {
                return Ok(());
            }
        }
        Err(Error::Ignored(Command::Erase))
    }

    /// Erases the whole flash with the Blank command.
    ///
    /// Call it only while the flash holds working firmware: Blank is one bit away from Reset, so
    /// noise can start whatever the flash holds. For the same reason Blank is not repeated. If it
    /// leaves any doubt, the blocks are erased one by one.
    ///
    /// If it is cancelled, any of the flash may be erased.
    ///
    /// # Errors
    ///
    /// As [`erase_block`](Self::erase_block).
    pub async fn erase_chip(&mut self) -> Result<(), Error<B::Error>> {
        if !self.try_erase(Command::Blank, Block::containing(0)).await? {
            for block in Block::all() {
                self.erase_block(block).await?;
            }
        }
        Ok(())
    }

    /// Arms `command`, triggers it once and disarms it. Returns whether it certainly ran.
    pub(super) async fn try_erase(
        &mut self,
        command: Command,
        block: Block,
    ) -> Result<bool, Error<B::Error>> {
        let page = block.first_page();
        self.known = false;
        self.select(page).await?;
        self.switch_to(command).await?;
        let mut erased = false;
        if self.status.page == page {
            let [usual, other] = TRIGGER_LOWS;
            let low = if self.status.low & !1 == usual {
                other
            } else {
                usual
            };
            let sent = self.bus.write(self.address.data(), &[low, page]).await;
            // Even a write that reports an error may have been taken.
            self.delay.delay_ns(ERASE_TIME_NS).await;
            self.observe(Expect::Anything).await?;
            erased = sent.is_ok() && self.status.low & !1 == low;
        }
        self.switch_to(Command::Program).await?;
        Ok(erased)
    }
}
