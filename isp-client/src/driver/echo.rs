//! Checking that the device which answers is the ISP port.
//!
//! An acknowledge is not enough. Some adapters report one from an empty bus, and some firmware
//! runs a protocol of its own at the same addresses, in which a message clears the user's data.

use embedded_hal::{delay::DelayNs, i2c::I2c};
#[cfg(feature = "async")]
use embedded_hal_async::{delay::DelayNs as DelayNsAsync, i2c::I2c as I2cAsync};

#[cfg(feature = "async")]
use super::IspAsync;
use super::{Confirmed, Isp};
use crate::{Command, Error};

/// Enough for noise to spoil two, and few enough to limit the writes to some other device.
const ATTEMPTS: u8 = 3;

#[maybe_async_cfg::maybe(sync(keep_self), async(feature = "async", idents(I2c, DelayNs)))]
impl<B: I2c, D: DelayNs> Isp<B, D> {
    /// Checks that the command address echoes two different commands, unless that is known. It
    /// needs a fresh reading in `status`.
    ///
    /// A change of page would do too, but one flipped bit makes that a write to the flash, before
    /// there is any backup. A lone command byte at the data address is only a low address.
    pub(super) async fn confirm_isp(&mut self) -> Result<(), Error<B::Error>> {
        if self.confirmed != Confirmed::Nothing {
            return Ok(());
        }
        for _ in 0..ATTEMPTS {
            // A chip may not echo Clear CRC. Erase does nothing until a Data Write, and none follows.
            if self.echoes(Command::Program).await?
                && (self.echoes(Command::ClearCrc).await? || self.echoes(Command::Erase).await?)
                && self.echoes(Command::Program).await?
            {
                self.confirmed = Confirmed::InIsp;
                return Ok(());
            }
        }
        Err(Error::NotInIsp)
    }

    /// Whether `command` comes back with the address unchanged. A port expander, which repeats the
    /// last byte that it was sent, changes both.
    async fn echoes(&mut self, command: Command) -> Result<bool, Error<B::Error>> {
        let address = self.status.address();
        if !self.status.echoes(command) {
            self.send_command(command).await?;
        }
        Ok(self.status.echoes(command) && self.status.address() == address)
    }
}
