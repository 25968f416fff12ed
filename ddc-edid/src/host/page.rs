//! Writing pages, and reading them back.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

use super::Ddc;
#[cfg(feature = "async")]
use super::DdcAsync;
use super::raw::PAGE_LEN;
use crate::Error;

/// Bytes a message, at each attempt on a page. Single bytes suit chips with smaller pages.
const WRITE_SIZES: [usize; 3] = [PAGE_LEN, PAGE_LEN, 1];

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Ddc<B, D> {
    /// Rewrites the pages that differ from `old`, and gives the first byte that still does.
    pub(super) async fn restore(&mut self, old: &[u8]) -> Result<Option<usize>, Error<B::Error>> {
        if self.first_difference(0, old).await?.is_none() {
            return Ok(None);
        }
        for (index, page) in old.chunks(PAGE_LEN).enumerate() {
            let start = index * PAGE_LEN;
            if self.first_difference(start, page).await?.is_some() {
                self.write_page(start, page).await?;
            }
        }
        self.first_difference(0, old).await
    }

    /// Gives the offset of the first byte that is still wrong after every attempt.
    pub(super) async fn write_page(
        &mut self,
        start: usize,
        page: &[u8],
    ) -> Result<Option<usize>, Error<B::Error>> {
        let mut wrong = None;
        for size in WRITE_SIZES {
            let size = size.min(self.limit.bytes() - 1).max(1);
            for (index, piece) in page.chunks(size).enumerate() {
                self.send_and_wait(start + index * size, piece).await?;
            }
            wrong = self.first_difference(start, page).await?;
            if wrong.is_none() {
                break;
            }
        }
        Ok(wrong)
    }

    pub(super) async fn first_difference(
        &mut self,
        start: usize,
        expected: &[u8],
    ) -> Result<Option<usize>, Error<B::Error>> {
        for (index, wanted) in expected.chunks(PAGE_LEN).enumerate() {
            let start = start + index * PAGE_LEN;
            let mut page = [0; PAGE_LEN];
            let found = page.get_mut(..wanted.len()).unwrap_or_default();
            self.read_stable(start, found).await?;
            if let Some(at) = found.iter().zip(wanted).position(|(a, b)| a != b) {
                return Ok(Some(start + at));
            }
        }
        Ok(None)
    }
}

/// Once bytes have been sent, a failed read no longer means that nothing changed.
pub(super) fn after_writing<E>(error: Error<E>) -> Error<E> {
    match error {
        Error::Bus(error) => Error::WriteInterrupted(Some(error)),
        Error::Unstable => Error::WriteInterrupted(None),
        other => other,
    }
}
