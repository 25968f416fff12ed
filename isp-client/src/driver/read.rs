//! Data Read.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::adapter_test::refusal_as_bus_error;
use super::{Isp, TRIES};
use crate::image::copy_start;
use crate::layout::Place;
use crate::link::{Turnaround, WINDOW};
use crate::{ERASED, Error, PAGE_SIZE};

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Fills `buffer` from `address`. Reads have no CRC, so a bit that flips on the way goes
    /// unnoticed: [`back_up`](Self::back_up) guards against that.
    ///
    /// If it is cancelled, `buffer` is partly filled.
    ///
    /// # Errors
    ///
    /// [`Error::Range`], [`Error::Adapter`], [`Error::StrayWrite`], [`Error::Ignored`], or as
    /// [`status`](Self::status).
    pub async fn read(&mut self, address: u16, buffer: &mut [u8]) -> Result<(), Error<B::Error>> {
        self.memory().check_fits(address, buffer.len())?;
        self.invalidate_status();
        self.fetch(address, buffer).await
    }

    pub(super) async fn fetch(
        &mut self,
        address: u16,
        buffer: &mut [u8],
    ) -> Result<(), Error<B::Error>> {
        let mut done = 0;
        while let Some(rest @ [_, ..]) = buffer.get_mut(done..) {
            let from = address + done as u16;
            let wanted = rest.len();
            done += self
                .read_some(from, wanted, |bytes| copy_start(rest, bytes))
                .await?;
        }
        Ok(())
    }

    /// Checks that the flash holds `expected` from `address`. A difference counts only if a second
    /// read shows one too.
    ///
    /// Cancelling it changes nothing.
    ///
    /// # Errors
    ///
    /// [`Error::Mismatch`], or as [`read`](Self::read).
    pub async fn verify(&mut self, address: u16, expected: &[u8]) -> Result<(), Error<B::Error>> {
        self.memory().check_fits(address, expected.len())?;
        self.invalidate_status();
        self.compare(address, expected).await
    }

    pub(super) async fn compare(
        &mut self,
        address: u16,
        expected: &[u8],
    ) -> Result<(), Error<B::Error>> {
        let mut done = 0;
        let mut rereading = false;
        while let Some(rest @ [_, ..]) = expected.get(done..) {
            let from = address + done as u16;
            let (memory, mut difference) = (self.memory(), None);
            let check = |bytes: &[u8]| {
                for (offset, (&expected, &found)) in rest.iter().zip(bytes).enumerate() {
                    if memory.stored(usize::from(from) + offset, expected) != found {
                        difference = Some((offset as u8, expected, found));
                        break;
                    }
                }
            };
            let count = self.read_some(from, rest.len(), check).await?;
            match difference {
                None => {
                    rereading = false;
                    done += count;
                }
                Some((offset, expected, found)) if rereading => {
                    return Err(Error::Mismatch {
                        address: from + u16::from(offset),
                        expected,
                        found,
                    });
                }
                Some(_) => {
                    // The fault that spoilt the read may also have changed the command or the page.
                    self.invalidate_status();
                    rereading = true;
                }
            }
        }
        Ok(())
    }

    /// Reads from `address` in one transfer, gives `take` the bytes, and returns how many of the
    /// `wanted` that was.
    async fn read_some(
        &mut self,
        address: u16,
        wanted: usize,
        mut take: impl FnMut(&[u8]),
    ) -> Result<usize, Error<B::Error>> {
        let memory = self.memory();
        let Place { page, offset } = memory.place(address);
        let tested = self.test_reads(page).await;
        tested.map_err(refusal_as_bus_error)?;
        let mut failures = 0;
        loop {
            self.select(page).await?;
            let harmless = self.link.harmless_start(offset);
            // A short read of a font may not reach `offset` from the harmless start.
            let has_unsafe_start = usize::from(offset - harmless) >= self.link.read_length();
            let start = if has_unsafe_start {
                memory.round_down(offset.into()) as u8
            } else {
                harmless
            };
            let lead_in = usize::from(offset - start);
            let rest_of_run = memory.end_of_run(offset) - usize::from(start);
            let length =
                (self.link.read_length().min(rest_of_run)).min(memory.round_up(lead_in + wanted));
            let mut window = [ERASED; WINDOW];
            let bytes = window.get_mut(..length).unwrap_or_default();
            let result = self.read_data(start, bytes).await;
            self.status.low = start.wrapping_add(length as u8);
            // The datasheet does not say whether the low address carries into the page.
            if result.is_err() || usize::from(start) + length == PAGE_SIZE || has_unsafe_start {
                self.invalidate_status();
            }
            failures += 1;
            match result {
                Ok(()) => {
                    take(bytes.get(lead_in..).unwrap_or_default());
                    return Ok(wanted.min(length - lead_in));
                }
                Err(error) if failures == TRIES => return Err(Error::Bus(error)),
                Err(_) => self.link.shorten(length, failures),
            }
        }
    }

    /// Fills `bytes` from the offset `start` in the selected page.
    pub(super) async fn read_data(&mut self, start: u8, bytes: &mut [u8]) -> Result<(), B::Error> {
        let (port, low) = (self.address.data(), self.link.low_address(start));
        match self.link.turnaround {
            Turnaround::RepeatedStart => self.bus.write_read(port, &[low], bytes).await?,
            Turnaround::Stop => self.read_after_stop(low, bytes).await?,
        }
        self.memory().fill_unstored_bits(bytes);
        Ok(())
    }

    /// A Data Read as two transfers, which every adapter can make.
    pub(super) async fn read_after_stop(
        &mut self,
        low: u8,
        bytes: &mut [u8],
    ) -> Result<(), B::Error> {
        self.bus.write(self.address.data(), &[low]).await?;
        self.bus.read(self.address.data(), bytes).await
    }
}
