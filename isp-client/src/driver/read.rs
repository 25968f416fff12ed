//! Data Read.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::{Isp, TRIES};
use crate::geometry::{check_fits, low_of, page_of};
use crate::protocol::harmless_start;
use crate::{ERASED, Error, PAGE_SIZE};

/// The longest read. Reads of a whole page have given trouble with a sibling chip.
const WINDOW: usize = 64;

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Fills `buffer` from `address`. Reads have no CRC, so a bit that flips on the way goes
    /// unnoticed: [`back_up`](Self::back_up) guards against that.
    ///
    /// If it is cancelled, `buffer` is partly filled.
    ///
    /// # Errors
    ///
    /// [`Error::Range`], [`Error::StrayWrite`], [`Error::Ignored`], or as
    /// [`status`](Self::status).
    pub async fn read(&mut self, address: u16, buffer: &mut [u8]) -> Result<(), Error<B::Error>> {
        check_fits(address, buffer.len())?;
        self.known = false;
        let mut done = 0;
        while let Some(rest @ [_, ..]) = buffer.get_mut(done..) {
            let from = address + done as u16;
            let wanted = rest.len();
            let copy = |bytes: &[u8]| {
                rest.iter_mut()
                    .zip(bytes)
                    .for_each(|(to, byte)| *to = *byte)
            };
            done += self.read_some(from, wanted, copy).await?;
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
        check_fits(address, expected.len())?;
        self.known = false;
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
            let mut difference = None;
            let check = |bytes: &[u8]| {
                for (offset, (&expected, &found)) in rest.iter().zip(bytes).enumerate() {
                    if expected != found {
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
                    self.known = false;
                    rereading = true;
                }
            }
        }
        Ok(())
    }

    /// Reads from `address` in one transfer, gives `take` between 1 and `wanted` bytes, and returns
    /// how many.
    async fn read_some(
        &mut self,
        address: u16,
        wanted: usize,
        mut take: impl FnMut(&[u8]),
    ) -> Result<usize, Error<B::Error>> {
        let start = harmless_start(low_of(address));
        let lead_in = usize::from(low_of(address) - start);
        let rest_of_page = PAGE_SIZE - usize::from(start);
        let mut failures = 0;
        loop {
            self.select(page_of(address)).await?;
            let most = self.limit.bytes().min(WINDOW).min(rest_of_page);
            let length = most.min(lead_in + wanted);
            let result = self.read_window(start, lead_in, length, &mut take).await;
            // The datasheet does not say whether the low address carries into the page.
            if result.is_err() || length == rest_of_page {
                self.known = false;
            }
            failures += 1;
            match result {
                Ok(()) => return Ok(length - lead_in),
                Err(error) if failures == TRIES => return Err(Error::Bus(error)),
                Err(_) => self.shorten_messages(length, failures),
            }
        }
    }

    /// Reads `length` bytes from the low address `start`, and gives `take` those after `lead_in`.
    // Inlined, the window would stay on the stack under `select`, the deepest call of an update.
    #[inline(never)]
    async fn read_window(
        &mut self,
        start: u8,
        lead_in: usize,
        length: usize,
        take: &mut impl FnMut(&[u8]),
    ) -> Result<(), B::Error> {
        // The same filler as a `Frame` has, so that one `memset` serves both.
        let mut window = [ERASED; WINDOW];
        let bytes = window.get_mut(..length).unwrap_or_default();
        let port = self.address.data();
        self.bus.write_read(port, &[start], bytes).await?;
        take(bytes.get(lead_in..).unwrap_or_default());
        Ok(())
    }
}
