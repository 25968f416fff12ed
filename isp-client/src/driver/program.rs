//! Data Write under Program.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::control::Expect;
use super::{Isp, TRIES};
use crate::frame::Frame;
use crate::geometry::{address_of, check_fits, low_of, page_of};
use crate::protocol::harmless_start;
use crate::{Crc, Error, PAGE_SIZE, Status};

const PROGRAM_TIME_NS: u32 = 60_000;

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Programs `data` from `address`, which must be erased, and checks the chip's CRC and address
    /// after each write. It skips runs of 0xFF, and carries on from wherever a missing acknowledge
    /// stopped the chip.
    ///
    /// If it is cancelled, some first part of `data` is programmed, and the call can be repeated.
    ///
    /// # Errors
    ///
    /// [`Error::Range`], [`Error::Corrupted`], [`Error::StrayWrite`], [`Error::Ignored`], or
    /// as [`status`](Self::status).
    pub async fn program(&mut self, mut address: u16, data: &[u8]) -> Result<(), Error<B::Error>> {
        check_fits(address, data.len())?;
        self.known = false;
        let mut data = data.iter();
        while data.len() > 0 {
            let mut frame = Frame::erased();
            let slots = frame.page_mut().iter_mut().skip(low_of(address).into());
            slots.zip(&mut data).for_each(|(slot, byte)| *slot = *byte);
            self.program_page(page_of(address), &mut frame).await?;
            address = address_of(page_of(address).wrapping_add(1), 0);
        }
        Ok(())
    }

    pub(super) async fn program_page(
        &mut self,
        page: u8,
        frame: &mut Frame,
    ) -> Result<(), Error<B::Error>> {
        let mut offset = 0;
        let mut failures = 0;
        let mut cut_short = false;
        // How many bytes the flash takes in a row, when the bus outruns it.
        let mut pace = PAGE_SIZE;
        while let Some(next) = frame.next_data(offset) {
            // A write that starts sooner and is cut short again would never get any further.
            let start = if cut_short {
                next
            } else {
                harmless_start(next)
            };
            let length = frame.burst(start, pace.min(self.limit.bytes() - 1));
            self.select(page).await?;
            let before = self.status;

            let displaced = frame.swap_before(start, start);
            let message = frame.message(start, length);
            let sent = self.bus.write(self.address.data(), message).await;
            frame.swap_before(start, displaced);
            let data = frame.message(start, length).get(1..).unwrap_or_default();
            self.delay.delay_ns(PROGRAM_TIME_NS).await;
            let (low, crc) = (start.wrapping_add(length as u8), before.crc.update(data));
            (self.status.low, self.status.crc) = (low, crc);
            // The next `select` makes Program current again if noise changed the command.
            self.observe(Expect::Status).await?;
            let after = self.status;
            let taken = match sent {
                Ok(()) => (after.low == low && after.crc == crc).then_some(length),
                Err(_) if after == before => Some(0),
                Err(_) => bytes_taken(start, data, before.crc(), after),
            };

            let address = address_of(page, start);
            let taken = taken.ok_or(Error::Corrupted { address })?;
            match sent {
                Err(error) if taken == 0 => {
                    failures += 1;
                    if failures == TRIES {
                        return Err(Error::Bus(error));
                    }
                    self.shorten_messages(1 + length, failures);
                }
                _ => {
                    if taken < length && core::mem::replace(&mut cut_short, true) {
                        pace = taken;
                    }
                    failures = 0;
                    offset = usize::from(start) + taken;
                }
            }
        }
        Ok(())
    }
}

/// How many bytes of a failed write explain both the address and the CRC that the chip now shows.
fn bytes_taken(start: u8, data: &[u8], before: Crc, after: Status) -> Option<usize> {
    // The low address is the same after no bytes as after a whole page.
    let moved = usize::from(after.low.wrapping_sub(start));
    let taken = if moved == 0 && after.crc() != before {
        PAGE_SIZE
    } else {
        moved
    };
    (before.update(data.get(..taken)?) == after.crc()).then_some(taken)
}
