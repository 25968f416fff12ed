//! An I²C adapter through i2c-dev.
//!
//! This uses the `i2cdev` crate under linux-embedded-hal, not `I2cdev` itself, which cannot reach
//! two addresses in one transfer and takes a partly sent transfer for a success.

use std::collections::BTreeSet;
use std::path::Path;
use std::{fmt, io, mem};

use ddc_edid::{EDID_ADDRESS, EnhancedDdc, SEGMENT_ADDRESS};
use embedded_hal::i2c::{ErrorType, I2c, Operation};
use linux_embedded_hal::i2cdev::core::{I2CMessage, I2CTransfer};
use linux_embedded_hal::i2cdev::linux::{LinuxI2CBus, LinuxI2CDevice, LinuxI2CMessage};
use rustix::io::Errno;

use super::error::{Cause, Device, Error, Kind};
use super::lock::Lock;

/// An I²C bus, such as `/dev/i2c-1`, that can also do E-DDC.
///
/// It keeps out other programs that lock the bus, such as ddcutil, from [`open`](Self::open) until
/// it is dropped or [unlocked](Self::unlock). It refuses an address that a kernel driver owns.
pub struct I2cBus {
    device: Device,
    bus: LinuxI2CBus,
    /// Only for asking the kernel whether an address is free, which sends nothing.
    client: LinuxI2CDevice,
    free_addresses: BTreeSet<u8>,
    lock: Option<Lock>,
}

impl I2cBus {
    /// Opens the bus and [locks](Self::lock) it. Nothing is sent.
    ///
    /// # Errors
    /// [`Cause::Missing`], [`Cause::Denied`], [`Cause::WrongKind`] or [`Cause::InUse`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (kind, path) = (Kind::I2c, path.as_ref().to_owned());
        let device = Device { kind, path };
        let cannot_open = |error| device.cannot_open(error);
        Ok(Self {
            bus: LinuxI2CBus::new(&device.path).map_err(cannot_open)?,
            client: LinuxI2CDevice::new(&device.path, 0).map_err(cannot_open)?,
            free_addresses: BTreeSet::new(),
            lock: Some(Lock::take(&device)?),
            device,
        })
    }

    /// Takes the lock, waiting up to 3 s for another program to give it up. Any transfer does this
    /// too, but a driver that retries would then wait at each attempt.
    ///
    /// # Errors
    /// [`Cause::InUse`].
    pub fn lock(&mut self) -> Result<(), Error> {
        if self.lock.is_none() {
            self.lock = Some(Lock::take(&self.device)?);
        }
        Ok(())
    }

    /// Lets other programs have the bus. A program that runs for long should call this between
    /// exchanges, and never within one.
    pub fn unlock(&mut self) {
        self.lock = None;
    }

    /// Refuses an address that a kernel driver owns, since a raw transfer would bypass that driver.
    fn check_free(&mut self, address: u8) -> Result<(), Error> {
        if !self.free_addresses.contains(&address) {
            (self.client.set_slave_address(address.into())).map_err(|error| {
                let error = io::Error::from(error);
                match Errno::from_io_error(&error) {
                    Some(Errno::BUSY) => self.device.error(Cause::AddressOwned(address)),
                    _ => self.device.failed(error),
                }
            })?;
            self.free_addresses.insert(address);
        }
        Ok(())
    }

    /// Sends messages with repeated STARTs between them.
    fn transfer<'a>(
        &mut self,
        messages: impl IntoIterator<Item = (u8, Operation<'a>)>,
    ) -> Result<(), Error> {
        let (mut raw, mut last_address) = (Vec::new(), None);
        for (address, operation) in messages {
            self.check_free(address)?;
            let message = match operation {
                Operation::Write(bytes) => LinuxI2CMessage::write(bytes),
                Operation::Read(buffer) => LinuxI2CMessage::read(buffer),
            };
            raw.push(message.with_address(address.into()));
            last_address = Some(address);
        }
        let Some(address) = last_address else {
            return Ok(());
        };
        self.lock()?;
        let cause = match self.bus.transfer(&mut raw) {
            Ok(sent) if sent as usize == raw.len() => return Ok(()),
            // Some adapters report a missing acknowledge only by a short count.
            Ok(_) => Cause::NotAcknowledged(address),
            Err(error) => cause_of(&error.into(), address),
        };
        Err(self.device.error(cause))
    }
}

fn cause_of(error: &io::Error, address: u8) -> Cause {
    match Errno::from_io_error(error) {
        // Adapters report a missing acknowledge with any of these codes.
        Some(Errno::NXIO | Errno::NODEV | Errno::REMOTEIO | Errno::IO) => {
            Cause::NotAcknowledged(address)
        }
        Some(Errno::TIMEDOUT | Errno::BUSY) => Cause::TimedOut(address),
        Some(Errno::OPNOTSUPP | Errno::INVAL | Errno::MSGSIZE | Errno::TOOBIG) => Cause::Refused,
        Some(Errno::AGAIN) => Cause::ArbitrationLost,
        _ => Cause::Other(error.to_string()),
    }
}

impl ErrorType for I2cBus {
    type Error = Error;
}

impl I2c for I2cBus {
    /// Adjacent operations of one direction are joined, as the trait demands and the kernel does not.
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Error> {
        let runs = operations.chunk_by_mut(|a, b| mem::discriminant(a) == mem::discriminant(b));
        let mut runs: Vec<_> = runs.map(|run| (joined(run), run)).collect();
        self.transfer(runs.iter_mut().map(|(bytes, run)| match run[0] {
            Operation::Write(_) => (address, Operation::Write(bytes)),
            Operation::Read(_) => (address, Operation::Read(bytes)),
        }))?;
        for (bytes, run) in runs {
            let mut received = bytes.into_iter();
            for operation in run {
                if let Operation::Read(buffer) = operation {
                    buffer.fill_with(|| received.next().unwrap_or_default());
                }
            }
        }
        Ok(())
    }
}

/// Concatenates the buffers. Read buffers are copied too, so a short read leaves the rest unchanged.
fn joined(run: &[Operation<'_>]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for operation in run {
        match operation {
            Operation::Write(part) => bytes.extend_from_slice(part),
            Operation::Read(part) => bytes.extend_from_slice(part),
        }
    }
    bytes
}

impl EnhancedDdc for I2cBus {
    fn read_segment(&mut self, segment: u8, offset: u8, buffer: &mut [u8]) -> Result<(), Error> {
        self.transfer([
            (SEGMENT_ADDRESS, Operation::Write(&[segment])),
            (EDID_ADDRESS, Operation::Write(&[offset])),
            (EDID_ADDRESS, Operation::Read(buffer)),
        ])
    }
}

impl fmt::Debug for I2cBus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("I2cBus");
        fields.field("path", &self.device.path);
        fields.field("lock", &self.lock).finish_non_exhaustive()
    }
}
