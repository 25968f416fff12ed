//! Command Write and Command Read: knowing for certain what state the chip is in.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::{Isp, TRIES};
use crate::geometry::address_of;
use crate::protocol::COMMAND_BITS;
use crate::{Command, Crc, Error, Status};

pub(super) const MILLISECOND_NS: u32 = 1_000_000;

/// The low address that a change of page programs if it reaches the data address by mistake.
pub(super) const STRAY_LOW: u8 = Command::Program as u8;

/// What is expected of a reading of the chip's state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expect {
    /// Nothing, so only a second reading can confirm it.
    Anything,
    /// The driver's `status`.
    Status,
}

/// How the chip left ISP.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Restart {
    /// It acknowledged Reset and then stopped answering.
    Acknowledged,
    /// It stopped answering without an acknowledge. Either it reset at once, or the bus failed at
    /// that moment and it is still in ISP.
    Unacknowledged,
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Waits until the chip answers, then reads its state until two readings agree.
    ///
    /// This only reads, so cancelling it changes nothing.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] if the chip is not in ISP, or [`Error::Unsteady`].
    pub async fn status(&mut self) -> Result<Status, Error<B::Error>> {
        self.observe(Expect::Anything).await?;
        Ok(self.status)
    }

    /// Sets the chip's CRC register to [`Crc::START`]. No other call needs this.
    ///
    /// If it is cancelled, the register may or may not have been cleared.
    ///
    /// # Errors
    ///
    /// [`Error::Ignored`], or as [`status`](Self::status).
    pub async fn clear_crc(&mut self) -> Result<(), Error<B::Error>> {
        for _ in 0..TRIES {
            self.request(Command::ClearCrc).await;
            self.known = false;
            self.switch_to(Command::Program).await?;
            if self.status.crc() == Crc::START {
                return Ok(());
            }
        }
        Err(Error::Ignored(Command::ClearCrc))
    }

    /// Leaves ISP and starts whatever the flash holds. **If that is not working firmware that can
    /// enter ISP, only a parallel programmer can reach the chip again.**
    ///
    /// If it is cancelled, the chip may or may not have been reset.
    ///
    /// # Errors
    ///
    /// [`Error::Ignored`] if the chip still answers, which it also does if the firmware goes
    /// straight back into ISP. Otherwise as [`status`](Self::status).
    pub async fn reset(&mut self) -> Result<Restart, Error<B::Error>> {
        for _ in 0..TRIES {
            self.known = false;
            self.switch_to(Command::Program).await?;
            let port = self.address.command();
            let restart = match self.bus.write(port, &[Command::Reset as u8]).await {
                Ok(()) => Restart::Acknowledged,
                Err(_) => Restart::Unacknowledged,
            };
            self.delay.delay_ns(MILLISECOND_NS).await;
            // An acknowledge is not proof: with one bit flipped, Reset is Blank.
            if self.bus.read(port, &mut [0]).await.is_err() {
                return Ok(restart);
            }
        }
        Err(Error::Ignored(Command::Reset))
    }

    /// Reads into `status` until a reading repeats the one before, or the first is as expected.
    pub(super) async fn observe(&mut self, mut expect: Expect) -> Result<(), Error<B::Error>> {
        let mut patience_ms = self.busy_timeout_ms;
        let mut readings = 0;
        while readings < TRIES {
            let mut bytes = [0; 5];
            match self.bus.read(self.address.command(), &mut bytes).await {
                Ok(()) => {
                    let status = Status::decode(bytes);
                    if expect == Expect::Status && status == self.status {
                        return Ok(());
                    }
                    (self.status, expect) = (status, Expect::Status);
                    readings += 1;
                }
                Err(error) if patience_ms == 0 => return Err(Error::Bus(error)),
                Err(_) => {
                    patience_ms -= 1;
                    self.delay.delay_ns(MILLISECOND_NS).await;
                }
            }
        }
        Err(Error::Unsteady)
    }

    /// Sends a command with no page. At the data address by mistake, that is only a low address.
    async fn request(&mut self, command: Command) {
        let port = self.address.command();
        // The caller reads the status next, which tells more than an acknowledge does.
        let _ = self.bus.write(port, &[command as u8]).await;
    }

    /// Makes `command` current on the selected page, having read the chip's state if it is not
    /// known.
    pub(super) async fn switch_to(&mut self, command: Command) -> Result<(), Error<B::Error>> {
        if !core::mem::take(&mut self.known) {
            self.observe(Expect::Anything).await?;
        }
        for _ in 0..TRIES {
            if self.status.echoes(command) {
                self.known = true;
                return Ok(());
            }
            self.request(command).await;
            self.status.command = command as u8;
            self.observe(Expect::Status).await?;
        }
        Err(Error::Ignored(command))
    }

    /// Selects `page` under Program.
    ///
    /// This sends the only two-byte command. At the data address by mistake, it programs one byte of
    /// the page being left; under any other command it would erase.
    pub(super) async fn select(&mut self, page: u8) -> Result<(), Error<B::Error>> {
        self.switch_to(Command::Program).await?;
        for _ in 0..TRIES {
            let leaving = self.status.page;
            if leaving == page {
                return Ok(());
            }
            let port = self.address.command();
            let message = [Command::Program as u8, page];
            let mut echo = [0; 2];
            let sent = self.bus.write(port, &message).await.is_ok()
                && self.bus.read(port, &mut echo).await.is_ok();
            let [command, echoed_page] = echo;
            if sent && command & COMMAND_BITS == Command::Program as u8 && echoed_page == page {
                self.status.page = page;
            } else {
                self.known = false;
                self.switch_to(Command::Program).await?;
                if (self.status.page, self.status.low) == (leaving, STRAY_LOW + 1) {
                    let address = address_of(leaving, STRAY_LOW);
                    return Err(Error::StrayWrite { address });
                }
            }
        }
        Err(Error::Ignored(Command::Program))
    }
}
