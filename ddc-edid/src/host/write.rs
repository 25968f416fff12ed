//! Writing the EDID memory so that a failure leaves it as it was.

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::DdcAsync;
use super::page::after_writing;
use super::raw::PAGE_LEN;
use super::{Capacity, Contents, Ddc, Memory};
use crate::edid::BLOCK_LEN;
use crate::{Edid, Error};

/// The segment pointer is for reading, so a write reaches only the first segment.
const WRITABLE_LEN: usize = 2 * BLOCK_LEN;

/// What a successful write did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct WriteReport {
    /// Pages of eight bytes that were written. Zero if the memory already held the data.
    pub pages_written: usize,
    /// Pages that already held their data.
    pub pages_skipped: usize,
}

/// A byte that would not take its value.
struct Rejection {
    offset: usize,
    /// No byte of that block was seen to change.
    block_untouched: bool,
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Ddc<B, D> {
    /// Writes the declared blocks of a sound EDID over an EDID or blank memory.
    ///
    /// It works as [`write_memory`](Self::write_memory) does, also when cancelled.
    ///
    /// # Errors
    /// [`Error::InvalidEdid`], [`Error::ForeignDevice`], and those of `write_memory`.
    pub async fn write_edid(&mut self, edid: &Edid<'_>) -> Result<WriteReport, Error<B::Error>> {
        edid.check().map_err(Error::InvalidEdid)?;
        let data = edid.declared_bytes();
        let old = self.read_before_writing(data).await?;
        if old.contents() == Contents::Other {
            return Err(Error::ForeignDevice);
        }
        self.replace(&old, data).await
    }

    /// Writes up to 256 bytes from offset 0, **whatever they are and whatever the device is**.
    ///
    /// Only pages that differ are written; each is read back, and then the whole. The upper half
    /// goes first, and is first [probed](Self::probe_capacity) if reading cannot show that
    /// it exists. If a byte will not take its value, the old contents are put back.
    ///
    /// Cancelling can leave a mix of old and new pages, or the probe's inverted byte. The same
    /// call then finishes the job, if the data fits; if not, write the backup.
    ///
    /// # Errors
    /// The memory is as it was after [`Error::Bus`], [`Error::Unstable`], [`Error::TooLarge`],
    /// [`Error::WriteProtected`] and [`Error::WriteUndone`]. It may not be after
    /// [`Error::WriteFailed`] and [`Error::WriteInterrupted`].
    pub async fn write_memory(&mut self, data: &[u8]) -> Result<WriteReport, Error<B::Error>> {
        let old = self.read_before_writing(data).await?;
        self.replace(&old, data).await
    }

    async fn read_before_writing(&mut self, data: &[u8]) -> Result<Memory, Error<B::Error>> {
        if data.len() > WRITABLE_LEN {
            return Err(Error::TooLarge {
                capacity: WRITABLE_LEN,
            });
        }
        self.read_memory().await
    }

    async fn replace(&mut self, old: &Memory, data: &[u8]) -> Result<WriteReport, Error<B::Error>> {
        self.try_replace(old, data).await.map_err(after_writing)
    }

    async fn try_replace(
        &mut self,
        old: &Memory,
        mut data: &[u8],
    ) -> Result<WriteReport, Error<B::Error>> {
        if let Some((lower, upper @ [_, ..])) = data.split_at_checked(BLOCK_LEN)
            && !old.as_bytes().starts_with(data)
            && self.settle_capacity(old).await? == Capacity::OneBlock
        {
            // The backup of a mirrored chip holds its bytes twice, and still fits.
            if lower != upper {
                return Err(Error::TooLarge {
                    capacity: BLOCK_LEN,
                });
            }
            data = lower;
        }
        // An upper half that copies the lower may be its mirror, and then changes with it.
        let old = match &old.halves {
            [lower, upper] if lower == upper && data.len() <= BLOCK_LEN => lower,
            _ => old.as_bytes(),
        };
        let rejection = match self.write_pages(old, data).await? {
            Ok(report) => return Ok(report),
            Err(rejection) => rejection,
        };
        let offset = rejection.offset as u8;
        Err(match self.restore(old).await? {
            Some(_) => Error::WriteFailed { offset },
            None if rejection.block_untouched => Error::WriteProtected {
                offset: offset & 0x80,
            },
            None => Error::WriteUndone { offset },
        })
    }

    /// The upper half goes first because it is the one that may be missing or locked. Within the
    /// base block the header goes first, so that a half-written chip still counts as an EDID.
    async fn write_pages(
        &mut self,
        old: &[u8],
        data: &[u8],
    ) -> Result<Result<WriteReport, Rejection>, Error<B::Error>> {
        let mut report = WriteReport::default();
        for block_start in [BLOCK_LEN, 0] {
            let mut block_untouched = true;
            for index in 0..BLOCK_LEN / PAGE_LEN {
                let start = block_start + index * PAGE_LEN;
                let (Some(new), Some(old)) = (page_at(data, start), page_at(old, start)) else {
                    break;
                };
                if old.starts_with(new) {
                    report.pages_skipped += 1;
                } else if let Some(offset) = self.write_page(start, new).await? {
                    block_untouched &= self.first_difference(start, old).await?.is_none();
                    return Ok(Err(Rejection {
                        offset,
                        block_untouched,
                    }));
                } else {
                    report.pages_written += 1;
                    block_untouched = false;
                }
            }
        }
        // Noise on an offset, or a mirror, sends a page somewhere else, even past the data.
        let kept = old.get(data.len()..).unwrap_or_default();
        let wrong = match self.first_difference(0, data).await? {
            None => self.first_difference(data.len(), kept).await?,
            wrong => wrong,
        };
        Ok(match wrong {
            None => Ok(report),
            Some(offset) => Err(Rejection {
                offset,
                block_untouched: false,
            }),
        })
    }
}

/// Pages are looked up because a `zip` of two `chunks` links a division that can panic.
fn page_at(bytes: &[u8], start: usize) -> Option<&[u8]> {
    bytes.get(start..)?.chunks(PAGE_LEN).next()
}
