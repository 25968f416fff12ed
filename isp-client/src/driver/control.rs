//! Command Write and Command Read: setting and confirming the chip's state.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::{Confirmed, Isp, TRIES};
use crate::{Command, Crc, Error, Status};

pub(super) const MILLISECOND_NS: u32 = 1_000_000;

/// What a read of an empty bus gives, through an adapter that hides the missing acknowledge.
const FLOATING: u8 = 0xFF;

/// What is expected of a reading of the chip's state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expect {
    /// No particular value, so a second reading must confirm the first.
    Anything,
    /// The driver's `status`.
    Status,
}

/// How the chip left ISP.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Restart {
    /// It acknowledged Reset, as far as the adapter says, and then stopped echoing.
    Acknowledged,
    /// It stopped echoing without an acknowledge. Either it reset at once, or the bus failed at
    /// that moment and it is still in ISP.
    Unacknowledged,
}

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Waits until the chip answers, reads its state until two readings agree, and checks that it
    /// is in ISP.
    ///
    /// The state is as it was found. The check, which the driver makes once, leaves Program current
    /// and clears the CRC. For a font it also reads a few words, to learn how the chip takes their
    /// addresses. Cancelling it changes nothing in the flash.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] or [`Error::NotInIsp`] if the chip is not in ISP, [`Error::Unsteady`], or
    /// [`Error::NoFont`].
    pub async fn status(&mut self) -> Result<Status, Error<B::Error>> {
        self.refresh_status(Expect::Anything).await?;
        let (mut found, knew_form) = (self.status, self.link.font_address.is_some());
        self.confirm_isp().await?;
        self.detect_font().await?;
        if !knew_form {
            found.low = self.link.offset(found.low);
        }
        [found.page, found.low] = self.memory().address(found.page, found.low).to_be_bytes();
        Ok(found)
    }

    /// Sets the chip's CRC register to [`Crc::START`]. No other call needs this.
    ///
    /// If it is cancelled, the register may or may not have been cleared.
    ///
    /// # Errors
    ///
    /// [`Error::Ignored`], or as [`status`](Self::status).
    pub async fn clear_crc(&mut self) -> Result<(), Error<B::Error>> {
        self.invalidate_status();
        self.switch_to(Command::Program).await?;
        for _ in 0..TRIES {
            self.send_command(Command::ClearCrc).await?;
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
            self.invalidate_status();
            self.switch_to(Command::Program).await?;
            self.confirmed = Confirmed::Nothing;
            let restart = match self.write_command(Command::Reset).await {
                Ok(()) => Restart::Acknowledged,
                Err(_) => Restart::Unacknowledged,
            };
            self.delay.delay_ns(MILLISECOND_NS).await;
            // Check that the chip has left ISP: with one bit flipped, Reset is Blank.
            let mut echo = [FLOATING];
            let answer = self.bus.read(self.address.command(), &mut echo).await;
            if answer.is_err() || echo == [FLOATING] {
                return Ok(restart);
            }
            // An answer may come from the new firmware at the same address, so check the echo.
            if let Err(Error::NotInIsp | Error::Unsteady) = self.status().await {
                return Ok(restart);
            }
        }
        Err(Error::Ignored(Command::Reset))
    }

    /// Reads into `status` until a reading repeats the one before, or the first is as expected.
    ///
    /// A chip that stops answering, or echoes another command than the last one sent, may have
    /// restarted. The driver then checks again that it is in ISP.
    pub(super) async fn refresh_status(&mut self, expect: Expect) -> Result<(), Error<B::Error>> {
        let command = self.status.command;
        let outcome = self.read_status(expect).await;
        if outcome.is_err() || self.status.command != command {
            self.confirmed = Confirmed::Nothing;
        }
        outcome
    }

    async fn read_status(&mut self, mut expect: Expect) -> Result<(), Error<B::Error>> {
        let mut remaining_ms = self.busy_timeout_ms;
        let mut readings = 0;
        while readings < TRIES {
            let mut bytes = [FLOATING; 5];
            let no_answer = match self.bus.read(self.address.command(), &mut bytes).await {
                Err(error) => Error::Bus(error),
                Ok(()) if bytes == [FLOATING; 5] => {
                    // The registers have no stated value before the first command, so the chip
                    // may read as all ones too. Send a command to find out.
                    if self.confirmed == Confirmed::Nothing {
                        let _ = self.write_command(Command::Program).await;
                    }
                    Error::NotInIsp
                }
                Ok(()) => {
                    let status = self.link.status(bytes);
                    if expect == Expect::Status && status == self.status {
                        return Ok(());
                    }
                    (self.status, expect) = (status, Expect::Status);
                    readings += 1;
                    continue;
                }
            };
            remaining_ms = remaining_ms.checked_sub(1).ok_or(no_answer)?;
            self.delay.delay_ns(MILLISECOND_NS).await;
        }
        Err(Error::Unsteady)
    }

    /// Sends a command with no page. If noise sends it to the data address, it only sets the low
    /// address.
    async fn write_command(&mut self, command: Command) -> Result<(), B::Error> {
        // A variable, because some DMA cannot reach a constant in flash.
        let message = [self.memory().command_byte(command)];
        self.bus.write(self.address.command(), &message).await
    }

    /// Sends `command`, and reads the status back.
    pub(super) async fn send_command(&mut self, command: Command) -> Result<(), Error<B::Error>> {
        // Ignore the acknowledge: the status shows whether the command arrived.
        let _ = self.write_command(command).await;
        self.status.command = command as u8;
        if command == Command::ClearCrc {
            self.status.crc = Crc::START;
        }
        self.refresh_status(Expect::Status).await
    }

    /// Makes `command` current on the selected page, having read the chip's state if it is not
    /// known.
    pub(super) async fn switch_to(&mut self, command: Command) -> Result<(), Error<B::Error>> {
        if self.confirmed != Confirmed::Status {
            self.refresh_status(Expect::Anything).await?;
        }
        for _ in 0..TRIES {
            self.confirm_isp().await?;
            if self.status.echoes(command) {
                self.confirmed = Confirmed::Status;
                return Ok(());
            }
            self.send_command(command).await?;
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
            let (port, memory) = (self.address.command(), self.memory());
            let message = [memory.command_byte(Command::Program), page];
            let mut echo = [0; 2];
            let sent = self.bus.write(port, &message).await.is_ok()
                && self.bus.read(port, &mut echo).await.is_ok();
            let [command, echoed_page] = echo;
            if sent
                && memory.echo(command) == Command::Program as u8
                && memory.page(echoed_page) == page
            {
                self.status.page = page;
            } else {
                self.invalidate_status();
                self.switch_to(Command::Program).await?;
                let at_risk = self.link.stray_write_offset();
                let after_one_byte = memory.round_down(usize::from(at_risk) + 1) as u8;
                if (self.status.page, self.status.low) == (leaving, after_one_byte) {
                    let address = memory.address(leaving, at_risk);
                    return Err(Error::StrayWrite { address });
                }
            }
        }
        Err(Error::Ignored(Command::Program))
    }
}
