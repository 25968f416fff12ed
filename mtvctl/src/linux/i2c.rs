//! An I²C adapter through i2c-dev.
//!
//! This uses the `i2cdev` crate under linux-embedded-hal, not `I2cdev` itself, which cannot reach
//! two addresses in one transfer and takes a partly sent transfer for a success.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::Result;
use chip_models::i2c::Message;
use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use linux_embedded_hal::i2cdev::core::{I2CMessage, I2CTransfer};
use linux_embedded_hal::i2cdev::linux::{LinuxI2CBus, LinuxI2CDevice, LinuxI2CMessage};

use super::DeviceClass;
use crate::session::{I2cBackend, I2cPort, PortError};

const CLASS: DeviceClass = DeviceClass {
    name: "an I2C bus",
    group: "i2c",
    how_to_find: "`mtvctl list` names the buses, once `sudo modprobe i2c-dev` has been run (on a \
                  Raspberry Pi, enable I2C in raspi-config)",
};

struct Adapter {
    bus: LinuxI2CBus,
    /// Only for asking the kernel whether an address is free, which sends nothing.
    client: LinuxI2CDevice,
    free_addresses: BTreeSet<u8>,
    path: PathBuf,
}

pub(crate) fn open_i2c(path: &Path) -> Result<I2cPort> {
    let explain = |error| CLASS.explain(path, &io::Error::from(error));
    Ok(I2cPort::new(Adapter {
        bus: LinuxI2CBus::new(path).map_err(explain)?,
        client: LinuxI2CDevice::new(path, 0).map_err(explain)?,
        free_addresses: BTreeSet::new(),
        path: path.to_owned(),
    }))
}

impl Adapter {
    /// A raw transfer would go behind the back of a kernel driver, such as a memory module's.
    fn check_free(&mut self, address: u8) -> Result<(), PortError> {
        if self.free_addresses.contains(&address) {
            return Ok(());
        }
        (self.client.set_slave_address(address.into())).map_err(|error| {
            let (path, error) = (self.path.display(), io::Error::from(error));
            PortError::other(match error.raw_os_error() {
                Some(libc::EBUSY) => format!(
                    "a kernel driver owns address {address:#04x} on {path}; check that this is the \
                     right bus, and if so unbind that driver"
                ),
                _ => format!("cannot select address {address:#04x} on {path}: {error}"),
            })
        })?;
        self.free_addresses.insert(address);
        Ok(())
    }

    fn explain(&self, address: u8, error: &io::Error) -> PortError {
        let path = self.path.display();
        let (kind, message) = match error.raw_os_error() {
            // Each of these is some adapter's word for a missing acknowledge.
            Some(libc::ENXIO | libc::ENODEV | libc::EREMOTEIO | libc::EIO) => (
                ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown),
                format!(
                    "no acknowledge from address {address:#04x} on {path}; check the bus number, \
                     the address, the wiring and that the chip has power"
                ),
            ),
            Some(libc::EOPNOTSUPP | libc::EINVAL) => (
                ErrorKind::Other,
                format!(
                    "{path} refused the transfer; if it limits the length of a message, try \
                     --message-limit 32 (an SMBus-only adapter cannot be used at all)"
                ),
            ),
            Some(libc::EAGAIN) => (
                ErrorKind::ArbitrationLoss,
                format!("something else is driving {path}; stop other programs or hosts on it"),
            ),
            Some(libc::ETIMEDOUT | libc::EBUSY) => (
                ErrorKind::Bus,
                format!("{path} timed out; check its pull-ups, and for a wire that is held low"),
            ),
            _ => (
                ErrorKind::Other,
                format!("a transfer to address {address:#04x} on {path} failed: {error}"),
            ),
        };
        PortError::new(kind, message)
    }
}

impl I2cBackend for Adapter {
    fn transfer(&mut self, messages: &mut [Message<'_>]) -> Result<(), PortError> {
        let mut last_address = None;
        let mut raw = Vec::new();
        for message in messages {
            let (address, message) = match message {
                Message::Write(address, bytes) => (*address, LinuxI2CMessage::write(bytes)),
                Message::Read(address, buffer) => (*address, LinuxI2CMessage::read(buffer)),
            };
            self.check_free(address)?;
            raw.push(message.with_address(address.into()));
            last_address = Some(address);
        }
        let Some(address) = last_address else {
            return Ok(());
        };
        let error = match self.bus.transfer(&mut raw) {
            Ok(sent) if sent as usize == raw.len() => return Ok(()),
            // Some adapters report a missing acknowledge only by a short count.
            Ok(_) => io::Error::from_raw_os_error(libc::EREMOTEIO),
            Err(error) => error.into(),
        };
        Err(self.explain(address, &error))
    }
}
