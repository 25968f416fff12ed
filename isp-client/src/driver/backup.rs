//! Copying the whole flash as it was before the copying began.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::{Isp, TRIES};
use crate::geometry::{address_of, low_of, page_of};
use crate::image::copy_start;
use crate::{Block, Error, PAGE_SIZE, Plan};

/// How far a copy of the whole flash has got. See [`Isp::back_up`].
///
/// One flipped bit can turn a change of page into a write to the page being left, and any number
/// of later reads would agree on the damaged byte. Such a stray write always hits the same offset
/// in a page. The copy therefore first saves that byte of the page where the chip points, and then
/// works downwards from there, so that the byte at risk in the page being left has always been
/// saved, even if the low address carries into the page.
/// No read of a font reaches the end of a page, so its copy works downwards from the last glyph.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Backup {
    /// The address and value of the word that a stray write would hit in the first selected page.
    origin: Option<(u16, [u8; 2])>,
    pages_done: usize,
    disturbed: Plan,
}

impl Backup {
    /// A copy that has not started.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            origin: None,
            pages_done: 0,
            disturbed: Plan::NONE,
        }
    }

    /// The blocks that a stray write may have hit. The copy has their true contents, and the chip
    /// may not: add them to the next update's plan, and do not reset the chip before that.
    #[must_use]
    pub const fn disturbed(&self) -> Plan {
        self.disturbed
    }
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Reads one more page into `buffer`, until two reads agree, and returns its address. Returns
    /// `None` once all have been handed over. They do not come in ascending order.
    ///
    /// If it is cancelled or fails, the next call reads the same page.
    ///
    /// # Errors
    ///
    /// [`Error::Unsteady`], [`Error::Ignored`], or as [`status`](Self::status).
    pub async fn back_up(
        &mut self,
        backup: &mut Backup,
        buffer: &mut [u8; PAGE_SIZE],
    ) -> Result<Option<u16>, Error<B::Error>> {
        self.back_up_expecting(backup, buffer, &[]).await
    }

    /// Like [`back_up`](Self::back_up), for a flash that probably holds `likely` from address 0,
    /// such as the image last verified on it. One read that agrees with that is as good as two that
    /// agree with each other, so it takes half the time. A page that differs is read again.
    ///
    /// # Errors
    ///
    /// As [`back_up`](Self::back_up).
    pub async fn back_up_expecting(
        &mut self,
        backup: &mut Backup,
        buffer: &mut [u8; PAGE_SIZE],
        likely: &[u8],
    ) -> Result<Option<u16>, Error<B::Error>> {
        let memory = self.memory();
        let (pages, word) = (memory.pages(), usize::from(memory.word()));
        if backup.pages_done >= pages {
            return Ok(None);
        }
        let (at_risk, at_risk_word) = match backup.origin {
            Some(origin) => origin,
            None => {
                self.status().await?;
                let at_risk = memory.address(self.status.page, self.link.stray_write_offset());
                let mut saved = [0; 2];
                let bytes = saved.get_mut(..word).unwrap_or_default();
                self.read_confirmed(at_risk, bytes, &[], backup).await?;
                *backup.origin.insert((at_risk, saved))
            }
        };
        let origin = usize::from(if memory.is_font() {
            0
        } else {
            page_of(at_risk)
        });
        let below = origin.checked_sub(1 + backup.pages_done);
        let page = below.unwrap_or(origin + pages - 1 - backup.pages_done) as u8;
        let likely = likely
            .chunks(PAGE_SIZE)
            .nth(page.into())
            .unwrap_or_default();
        // These bytes of a font lie in up to three of the chip's pages, which must go downwards too.
        let mut end = PAGE_SIZE;
        while end > 0 {
            let on_chip = memory.place(address_of(page, (end - 1) as u8)).page;
            let address = memory.address(on_chip, 0).max(address_of(page, 0));
            let start = usize::from(low_of(address));
            let bytes = buffer.get_mut(start..end).unwrap_or_default();
            let likely = likely.get(start..end).unwrap_or_default();
            self.read_confirmed(address, bytes, likely, backup).await?;
            end = start;
        }
        if page == page_of(at_risk) {
            let slot = buffer.get_mut(low_of(at_risk).into()..).unwrap_or_default();
            copy_start(slot, at_risk_word.get(..word).unwrap_or_default());
        }
        backup.pages_done += 1;
        Ok(Some(address_of(page, 0)))
    }

    /// Reads until the bytes equal `likely`, or a second read agrees.
    async fn read_confirmed(
        &mut self,
        address: u16,
        buffer: &mut [u8],
        likely: &[u8],
        backup: &mut Backup,
    ) -> Result<(), Error<B::Error>> {
        for _ in 0..TRIES {
            let outcome = match self.read(address, buffer).await {
                Ok(()) if buffer == likely => Ok(()),
                Ok(()) => self.verify(address, buffer).await,
                failure => failure,
            };
            match outcome {
                Err(Error::Mismatch { .. }) => {}
                Err(Error::StrayWrite { address }) => {
                    backup.disturbed.insert(Block::containing(address));
                }
                outcome => return outcome,
            }
        }
        Err(Error::Unsteady)
    }
}
