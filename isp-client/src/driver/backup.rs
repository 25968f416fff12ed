//! Copying the whole flash as it was before the copying began.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::control::STRAY_LOW;
use super::{Isp, TRIES};
use crate::geometry::address_of;
use crate::{Block, Error, FLASH_SIZE, PAGE_SIZE, Plan};

/// How far a copy of the whole flash has got. See [`Isp::back_up`].
///
/// One flipped bit can turn a change of page into a write to the page being left, and any number
/// of later reads would agree on the damaged byte. The copy therefore starts by saving that byte of
/// the page where the chip points, and then works downwards from there, so that the page being
/// left is always one whose exposed byte is safe, even if the low address carries into the page.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Backup {
    /// Where the chip pointed at first, and that page's exposed byte.
    origin: Option<(u8, u8)>,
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
    /// `None` once all 256 have been handed over. They do not come in ascending order.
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
        if backup.pages_done == FLASH_SIZE / PAGE_SIZE {
            return Ok(None);
        }
        let (origin, exposed_byte) = match backup.origin {
            Some(origin) => origin,
            None => {
                let page = self.status().await?.page;
                let mut byte = [0];
                let exposed = address_of(page, STRAY_LOW);
                self.read_twice(exposed, &mut byte, backup).await?;
                let [byte] = byte;
                *backup.origin.insert((page, byte))
            }
        };
        let page = origin.wrapping_sub(1).wrapping_sub(backup.pages_done as u8);
        self.read_twice(address_of(page, 0), buffer, backup).await?;
        if page == origin
            && let Some(slot) = buffer.get_mut(usize::from(STRAY_LOW))
        {
            *slot = exposed_byte;
        }
        backup.pages_done += 1;
        Ok(Some(address_of(page, 0)))
    }

    async fn read_twice(
        &mut self,
        address: u16,
        buffer: &mut [u8],
        backup: &mut Backup,
    ) -> Result<(), Error<B::Error>> {
        for _ in 0..TRIES {
            let outcome = match self.read(address, buffer).await {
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
