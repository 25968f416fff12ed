//! Testing, by the chip's address and CRC, which lengths of message the adapter carries whole.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::control::Expect;
use super::{Isp, TRIES};
use crate::frame::Frame;
use crate::layout::Sector;
use crate::link::{Turnaround, WINDOW};
use crate::{ERASED, Error};

/// Where a test read starts. No low address from here to its end reads as a dangerous command.
const TEST_OFFSET: u8 = 0x80;
/// The same for a font: the page's first glyph.
const FONT_TEST_OFFSET: u8 = 0x00;

/// A test write takes as long as a real one of its length, so a small job uses short writes.
pub(super) const WRITE_LENGTH_PER_BLOCK: usize = 64;

/// The last byte of a read, and the low address that it left.
type EndOfRead = (Option<u8>, u8);

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Checks that `blocks` blocks could be programmed and read back, before `first` is erased. The
    /// tests are made in that block, where noise can do no lasting harm.
    pub(super) async fn test_adapter(
        &mut self,
        first: Sector,
        blocks: usize,
        scratch: &mut Frame,
    ) -> Result<(), Error<B::Error>> {
        let page = first.first_page();
        self.test_reads(page).await?;
        self.test_writes(page, blocks * WRITE_LENGTH_PER_BLOCK, scratch)
            .await
    }

    /// Finds a length, of `wanted` data bytes or fewer, at which a write arrives whole. The tests
    /// program 0xFF, which changes no bit wherever it lands.
    pub(super) async fn test_writes(
        &mut self,
        page: u8,
        wanted: usize,
        scratch: &mut Frame,
    ) -> Result<(), Error<B::Error>> {
        self.detect_font().await?;
        scratch.page_mut().fill(ERASED);
        let (mut failures, mut refusal, mut stopped_at) = (0, None, None);
        while self.link.tested_write < self.link.write_length(wanted) {
            if failures == TRIES {
                return Err(Error::Adapter(refusal));
            }
            let length = self.link.write_length(wanted);
            self.select(page).await?;
            // Two values of the CRC are left as they are by 0xFF, and so would count no bytes.
            if self.status.crc.update(&[ERASED]) == self.status.crc {
                self.clear_crc().await?;
            }
            let outcome = self.write_data(scratch, 0, length).await?;
            match (outcome.taken, &outcome.error) {
                (Some(taken), _) if taken == length => self.link.tested_write = length,
                // Refused twice at the same byte: the bus is faster than the flash can program.
                (Some(taken @ 1..), Some(_)) if stopped_at.replace(taken) == Some(taken) => {
                    self.link.max_burst = taken;
                }
                _ => self.link.shorten(1 + length, failures + 1),
            }
            (failures, refusal) = (failures + 1, outcome.error);
        }
        Ok(())
    }

    /// Finds a length at which a read gets every byte.
    pub(super) async fn test_reads(&mut self, page: u8) -> Result<(), Error<B::Error>> {
        self.detect_font().await?;
        let (mut failures, mut refusal) = (0, None);
        while self.link.tested_read < self.link.read_length() {
            if failures == TRIES {
                return Err(Error::Adapter(refusal));
            }
            let length = self.link.read_length();
            // The datasheet is vague about where a read leaves the address, so the long read is
            // compared with a read of just its last word.
            let word = usize::from(self.memory().word());
            let long = self.end_of_read(page, 0, length).await?;
            let short = self.end_of_read(page, length - word, word).await?;
            match (long, short) {
                (Ok(long), Ok(short)) if long == short => self.link.tested_read = length,
                (long, _) => {
                    (failures, refusal) = (failures + 1, long.err());
                    self.link.turnaround = Turnaround::Stop;
                    self.link.shorten(length, failures);
                }
            }
        }
        Ok(())
    }

    /// Makes a test read, which the adapter may refuse.
    async fn end_of_read(
        &mut self,
        page: u8,
        offset: usize,
        length: usize,
    ) -> Result<Result<EndOfRead, B::Error>, Error<B::Error>> {
        self.select(page).await?;
        let mut window = [ERASED; WINDOW];
        let bytes = window.get_mut(..length).unwrap_or_default();
        let first = if self.memory().is_font() {
            FONT_TEST_OFFSET
        } else {
            TEST_OFFSET
        };
        let start = first + offset as u8;
        let read = self.read_data(start, bytes).await;
        self.status.low = start + length as u8;
        self.refresh_status(Expect::Status).await?;
        Ok(read.map(|()| (bytes.last().copied(), self.status.low)))
    }
}

/// `program` and `read` report an adapter's refusal as [`Error::Bus`].
pub(super) fn refusal_as_bus_error<E>(error: Error<E>) -> Error<E> {
    match error {
        Error::Adapter(Some(refusal)) => Error::Bus(refusal),
        other => other,
    }
}
