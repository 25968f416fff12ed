//! Erase and Blank.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::control::{Expect, MILLISECOND_NS};
use super::{Isp, TRIES};
use crate::frame::Frame;
use crate::layout::Sector;
use crate::{Block, Command, ERASED, Error, PAGE_SIZE, Plan, RangeError};

const ERASE_TIME_NS: u32 = 10 * MILLISECOND_NS;

/// Low addresses for the Data Write that starts an erase. At the command address by mistake, both
/// mean Program. With two, one always differs from where the chip points, so that the chip's
/// address afterwards shows whether the write arrived.
const TRIGGER_LOWS: [u8; 2] = [0xA2, 0xA4];

/// The same for a font, where Program with bit 0 clear would select the code. These are no command.
const FONT_TRIGGER_LOWS: [u8; 2] = [0x02, 0x04];

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Erases one block, having checked that the adapter could program it again, and that the chip
    /// echoes the command and the page.
    ///
    /// A font is erased eight glyphs at a time, so the bytes of those glyphs that are outside the
    /// block are read first and programmed again.
    ///
    /// If it is cancelled, the block may or may not be erased, and so may those bytes.
    ///
    /// # Errors
    ///
    /// [`Error::Range`], [`Error::Adapter`], [`Error::Ignored`], [`Error::StrayWrite`], or as
    /// [`status`](Self::status). For a font, also as [`verify`](Self::verify) and
    /// [`program`](Self::program).
    pub async fn erase_block(&mut self, block: Block) -> Result<(), Error<B::Error>> {
        if !self.memory().holds(block) {
            return Err(RangeError::PastEndOfFlash.into());
        }
        for sector in self.memory().sectors_of(&Plan::from_iter([block])).iter() {
            self.invalidate_status();
            self.test_adapter(sector, 1, &mut Frame::erased()).await?;
            self.erase_within(sector, block).await?;
        }
        Ok(())
    }

    /// Erases `sector`, and puts back its bytes outside `block`, which fill a page at most.
    async fn erase_within(&mut self, sector: Sector, block: Block) -> Result<(), Error<B::Error>> {
        let (bytes, block) = (self.memory().bytes_of(sector), block.range());
        let outside = if bytes.start < block.start {
            bytes.start..block.start
        } else {
            block.end..bytes.end
        };
        let mut page = [ERASED; PAGE_SIZE];
        let kept = page.get_mut(..outside.len()).unwrap_or_default();
        if kept.is_empty() {
            return self.erase(sector).await;
        }
        let address = outside.start as u16;
        self.read(address, kept).await?;
        self.verify(address, kept).await?;
        self.erase(sector).await?;
        self.program(address, kept).await
    }

    pub(super) async fn erase(&mut self, sector: Sector) -> Result<(), Error<B::Error>> {
        for _ in 0..TRIES {
            if self.try_erase(Command::Erase, sector.first_page()).await? {
                return Ok(());
            }
        }
        Err(Error::Ignored(Command::Erase))
    }

    /// Erases the whole flash with the Blank command.
    ///
    /// Call it only while the flash holds working firmware: Blank is one bit away from Reset, so
    /// noise can start whatever the flash holds. For the same reason Blank is not repeated. If it
    /// may have failed, the blocks are erased one by one. So are an MTV230M's: see
    /// [`Memory::takes_blank`](crate::Memory::takes_blank).
    ///
    /// If it is cancelled, any of the flash may be erased.
    ///
    /// # Errors
    ///
    /// As [`erase_block`](Self::erase_block).
    pub async fn erase_chip(&mut self) -> Result<(), Error<B::Error>> {
        self.invalidate_status();
        self.test_adapter(Sector::of_page(0), Block::COUNT, &mut Frame::erased())
            .await?;
        if !self.try_blank().await? {
            for sector in self.memory().sectors_of(&Plan::ALL).iter() {
                self.erase(sector).await?;
            }
        }
        Ok(())
    }

    /// Any page will do for Blank, and staying on this one risks no stray write.
    pub(super) async fn try_blank(&mut self) -> Result<bool, Error<B::Error>> {
        Ok(self.memory().takes_blank() && self.try_erase(Command::Blank, self.status.page).await?)
    }

    /// Arms `command`, triggers it once and disarms it. Returns whether it certainly ran.
    async fn try_erase(&mut self, command: Command, page: u8) -> Result<bool, Error<B::Error>> {
        self.select(page).await?;
        self.switch_to(command).await?;
        let mut erased = false;
        if self.status.page == page {
            let [usual, other] = if self.memory().is_font() {
                FONT_TRIGGER_LOWS
            } else {
                TRIGGER_LOWS
            };
            let low = if self.link.low_address(self.status.low) & !1 == usual {
                other
            } else {
                usual
            };
            let sent = self.bus.write(self.address.data(), &[low, page]).await;
            // Even a write that reports an error may have been taken.
            self.delay.delay_ns(ERASE_TIME_NS).await;
            self.status.low = self.link.offset(low) + 1;
            self.refresh_status(Expect::Status).await?;
            erased = sent.is_ok() && self.link.low_address(self.status.low) & !1 == low;
        }
        self.switch_to(Command::Program).await?;
        Ok(erased)
    }
}
