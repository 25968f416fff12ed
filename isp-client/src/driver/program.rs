//! Data Write under Program.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::adapter_test::{WRITE_LENGTH_PER_BLOCK, refusal_as_bus_error};
use super::control::Expect;
use super::{Isp, TRIES};
use crate::frame::Frame;
use crate::layout::Place;
use crate::{Crc, ERASED, Error, PAGE_SIZE, Status};

const PROGRAM_TIME_NS: u32 = 60_000;

/// The result of a Data Write.
pub(super) struct WriteOutcome<E> {
    /// How many of its first bytes the chip's address and CRC account for, if they fit any number.
    pub(super) taken: Option<usize>,
    /// The adapter's error, if it reported one.
    pub(super) error: Option<E>,
}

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
    /// [`Error::Range`], [`Error::Adapter`], [`Error::Corrupted`], [`Error::StrayWrite`],
    /// [`Error::Ignored`], or as [`status`](Self::status).
    pub async fn program(
        &mut self,
        mut address: u16,
        mut data: &[u8],
    ) -> Result<(), Error<B::Error>> {
        let memory = self.memory();
        memory.check_fits(address, data.len())?;
        self.invalidate_status();
        let mut frame = Frame::erased();
        if data.iter().any(|&byte| byte != ERASED) {
            let wanted = data.len().max(WRITE_LENGTH_PER_BLOCK);
            let tested = self
                .test_writes(memory.place(address).page, wanted, &mut frame)
                .await;
            tested.map_err(refusal_as_bus_error)?;
        }
        while !data.is_empty() {
            let Place { page, offset } = memory.place(address);
            let room = memory.end_of_run(offset) - usize::from(offset);
            let (run, rest) = data.split_at_checked(room).unwrap_or((data, &[]));
            frame.load(offset, run);
            memory.fill_unstored_bits(frame.page_mut());
            self.program_page(page, &mut frame).await?;
            (address, data) = (address.wrapping_add(room as u16), rest);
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
        while let Some(next) = frame.next_data(offset) {
            let most = self.link.write_length(self.link.tested_write);
            let memory = self.memory();
            let (next, sooner) = (
                memory.round_down(next.into()) as u8,
                self.link.harmless_start(next),
            );
            // A write that starts sooner and ends before `next` would never get any further.
            let start = if cut_short || usize::from(next - sooner) >= most {
                next
            } else {
                sooner
            };
            let length = memory.round_up(frame.burst(start, next, most));
            self.select(page).await?;
            let WriteOutcome { taken, error } = self.write_data(frame, start, length).await?;
            match (taken, error) {
                (Some(0), Some(error)) => {
                    failures += 1;
                    if failures == TRIES {
                        return Err(Error::Bus(error));
                    }
                    self.link.shorten(1 + length, failures);
                }
                (Some(taken), error) if taken == length || error.is_some() => {
                    cut_short |= taken < length;
                    failures = 0;
                    offset = usize::from(start) + taken;
                }
                _ => {
                    let address = memory.address(page, start);
                    return Err(Error::Corrupted { address });
                }
            }
        }
        Ok(())
    }

    /// Sends `length` bytes of `frame` from `start` to the selected page, and reads the status.
    pub(super) async fn write_data(
        &mut self,
        frame: &mut Frame,
        start: u8,
        length: usize,
    ) -> Result<WriteOutcome<B::Error>, Error<B::Error>> {
        let before = self.status;
        let displaced = frame.swap_before(start, self.link.low_address(start));
        let message = frame.message(start, length);
        let error = self.bus.write(self.address.data(), message).await.err();
        frame.swap_before(start, displaced);
        let data = frame.bytes(start, length);
        self.delay.delay_ns(PROGRAM_TIME_NS).await;
        self.status.low = start.wrapping_add(length as u8);
        self.status.crc = before.crc.update(data);
        let expected = self.status;
        // The next `select` makes Program current again if noise changed the command.
        self.refresh_status(Expect::Status).await?;
        let after = self.status;
        let taken = if (after.low, after.crc) == (expected.low, expected.crc) {
            Some(length)
        } else if after == before {
            Some(0)
        } else {
            bytes_taken(start, data, before.crc(), after)
        };
        Ok(WriteOutcome { taken, error })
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
