//! The driver: finding out whether a chip is on the wires.

use embedded_hal::delay::DelayNs;
#[cfg(feature = "async")]
use embedded_hal_async::delay::DelayNs as DelayNsAsync;

use super::Mtv003;
#[cfg(feature = "async")]
use super::Mtv003Async;
#[cfg(feature = "async")]
use crate::InterfaceAsync;
use crate::register::{Readable, Writable};
use crate::sync_config::SyncFlags;
use crate::{Error, Interface, Polarity, Status};

/// A floating line may give any one reading, so this many in a row must agree.
const AGREEING_READS: u8 = 3;
/// Enough for the input to change a few times meanwhile.
const MOST_READS: u8 = 12;

/// What [`check_link`](Mtv003::check_link) found on DIO.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Link {
    /// The status is steady and has both ones and zeros, as only a chip can make it.
    Answers,
    /// The status is all zeros, and the chip showed each polarity that it was made to force.
    Proven,
    /// Every register is all ones: the chip is missing, has no power or is still starting.
    ReadsHigh,
    /// The status is all zeros, even with the polarities forced. DIO is stuck low or not wired, or
    /// else both inputs are low and this chip shows a forced polarity only with sync.
    ReadsLow,
    /// The status never reads the same three times running, as with a floating line.
    Unsteady,
}

impl Link {
    /// Whether there is evidence of a chip, so that what it reads can be believed.
    pub const fn has_chip(self) -> bool {
        matches!(self, Self::Answers | Self::Proven)
    }
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(DelayNs, Interface)))]
impl<B: Interface, D: DelayNs> Mtv003<B, D> {
    /// Looks for evidence of a chip. Call it before you believe a status that
    /// [is all zeros](Status::is_all_zeros), which is also what a stuck or absent DIO reads.
    ///
    /// It writes only if the status is all zeros. It then forces the polarities each way, reads
    /// them back, and ends with the last [`SyncConfig`](crate::SyncConfig) that it was given. With
    /// a broken DIO there may be sync after all, so keep the deflection off the input meanwhile.
    ///
    /// If it fails or is cancelled, the next measurement puts the polarities right.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn check_link(&mut self) -> Result<Link, Error<B::Error>> {
        let steady = self.steady_status().await?;
        let Some(status) = steady else {
            return Ok(Link::Unsteady);
        };
        if !self.is_answering().await? {
            return Ok(Link::ReadsHigh);
        }
        if !status.is_all_zeros() {
            return Ok(Link::Answers);
        }
        self.sync_may_differ = true;
        let shows_both = self.shows_forced(Polarity::Positive).await?
            && self.shows_forced(Polarity::Negative).await?;
        self.update_sync().await?;
        Ok(match shows_both {
            true => Link::Proven,
            false => Link::ReadsLow,
        })
    }

    /// Whether any register reads as other than 0xFF. All read as 0xFF if the chip is missing, has
    /// no power or is still starting. A DIO that is stuck low passes this, and fails
    /// [`check_link`](Self::check_link). Cancelling it is harmless.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`].
    pub async fn is_answering(&mut self) -> Result<bool, Error<B::Error>> {
        for register in Readable::ALL {
            if self.read(register).await? != u8::MAX {
                return Ok(true);
            }
        }
        Ok(false)
    }

    async fn steady_status(&mut self) -> Result<Option<Status>, Error<B::Error>> {
        let (mut last, mut agreeing) = (None, 0);
        for _ in 0..MOST_READS {
            let status = Some(self.status().await?);
            agreeing = if status == last { agreeing + 1 } else { 1 };
            last = status;
            if agreeing == AGREEING_READS {
                return Ok(status);
            }
        }
        Ok(None)
    }

    /// Forces `h` on HS and the opposite on VS, and says whether the status shows both.
    async fn shows_forced(&mut self, h: Polarity) -> Result<bool, Error<B::Error>> {
        let forced = match h {
            Polarity::Positive => SyncFlags::FORCE_H_POSITIVE | SyncFlags::FORCE_V_NEGATIVE,
            Polarity::Negative => SyncFlags::FORCE_H_NEGATIVE | SyncFlags::FORCE_V_POSITIVE,
        };
        let outputs = self.sync & (SyncFlags::HBLANK_NEGATIVE | SyncFlags::VBLANK_NEGATIVE);
        self.write(Writable::SyncConfig, (outputs | forced).bits())
            .await?;
        let status = self.status().await?;
        Ok(status.h_polarity() == h && status.v_polarity() != h)
    }
}
