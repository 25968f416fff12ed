//! Data Read.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::{Isp, TRIES};
use crate::geometry::{check_fits, low_of, page_of};
use crate::protocol::harmless_start;
use crate::{Error, PAGE_SIZE};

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
    /// [`Error::OutOfRange`], [`Error::StrayWrite`], [`Error::Ignored`], or as
    /// [`status`](Self::status).
    pub async fn read(&mut self, address: u16, buffer: &mut [u8]) -> Result<(), Error<B::Error>> {
        check_fits(address, buffer.len())?;
        self.known = None;
        let mut window = [0; WINDOW];
        let mut done = 0;
        while let Some(rest @ [_, ..]) = buffer.get_mut(done..) {
            let from = address + done as u16;
            let bytes = self.read_some(from, rest.len(), &mut window).await?;
            rest.iter_mut()
                .zip(bytes)
                .for_each(|(to, byte)| *to = *byte);
            done += bytes.len();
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
        self.known = None;
        self.compare(address, expected).await
    }

    pub(super) async fn compare(
        &mut self,
        address: u16,
        expected: &[u8],
    ) -> Result<(), Error<B::Error>> {
        let mut window = [0; WINDOW];
        let mut done = 0;
        let mut rereading = false;
        while let Some(rest @ [_, ..]) = expected.get(done..) {
            let from = address + done as u16;
            let bytes = self.read_some(from, rest.len(), &mut window).await?;
            let mut pairs = rest.iter().zip(bytes).enumerate();
            match pairs.find(|(_, (expected, found))| expected != found) {
                None => {
                    rereading = false;
                    done += bytes.len();
                }
                Some((offset, (&expected, &found))) if rereading => {
                    return Err(Error::Mismatch {
                        address: from + offset as u16,
                        expected,
                        found,
                    });
                }
                Some(_) => {
                    // The fault that spoilt the read may also have changed the command or the page.
                    self.known = None;
                    rereading = true;
                }
            }
        }
        Ok(())
    }

    /// Reads from `address` in one transfer, and returns between 1 and `wanted` bytes.
    async fn read_some<'w>(
        &mut self,
        address: u16,
        wanted: usize,
        window: &'w mut [u8; WINDOW],
    ) -> Result<&'w [u8], Error<B::Error>> {
        let start = harmless_start(low_of(address));
        let lead_in = usize::from(low_of(address) - start);
        let rest_of_page = PAGE_SIZE - usize::from(start);
        let mut failures = 0;
        loop {
            self.select(page_of(address)).await?;
            let most = self.limit.bytes().min(WINDOW).min(rest_of_page);
            let length = most.min(lead_in + wanted);
            let buffer = window.get_mut(..length).unwrap_or_default();
            let port = self.address.data();
            let result = self.bus.write_read(port, &[start], buffer).await;
            // The datasheet does not say whether the low address carries into the page.
            if result.is_err() || length == rest_of_page {
                self.known = None;
            }
            failures += 1;
            match result {
                Ok(()) => return Ok(window.get(lead_in..length).unwrap_or_default()),
                Err(error) if failures == TRIES => return Err(Error::Bus(error)),
                Err(_) => self.shorten_messages(length, failures),
            }
        }
    }
}
