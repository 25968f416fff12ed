//! Device errors. Each message names the cause and the next step.

use std::path::PathBuf;
use std::{fmt, io};

use embedded_hal::i2c::NoAcknowledgeSource;
use embedded_hal::{digital, i2c, spi};
use rustix::io::Errno;

/// Why a device could not be opened or used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// There is no such device file.
    Missing,
    /// This user may not open it.
    Denied,
    /// The file is not a device of this kind.
    WrongKind,
    /// Another program kept its lock on the bus for the whole wait.
    InUse,
    /// A kernel driver owns this I²C address.
    AddressOwned(u8),
    /// This I²C address did not acknowledge. Some adapters say the same of a message that is too
    /// long for them.
    NotAcknowledged(u8),
    /// A transfer to this I²C address timed out, which is also how a CP2112 reports a missing
    /// acknowledge.
    TimedOut(u8),
    /// The adapter cannot make a transfer of this shape or length.
    Refused,
    /// Another host is driving the bus.
    ArbitrationLost,
    /// The GPIO chip has fewer lines.
    NoSuchLine {
        /// The line that was asked for.
        line: u32,
        /// How many the chip has.
        lines: u32,
    },
    /// This GPIO line is taken, or cannot be set up as asked.
    LineUnavailable(u32),
    /// Any other error, with the system's message.
    Other(String),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    I2c,
    Spi,
    Gpio,
}

/// A device file, for errors to name.
#[derive(Clone, Debug)]
pub(super) struct Device {
    pub(super) kind: Kind,
    pub(super) path: PathBuf,
}

impl Device {
    pub(super) fn error(&self, cause: Cause) -> Error {
        let device = self.clone();
        Error { device, cause }
    }

    pub(super) fn cannot_open(&self, error: impl Into<io::Error>) -> Error {
        let error = error.into();
        self.error(match Errno::from_io_error(&error) {
            Some(Errno::NOENT | Errno::NODEV | Errno::NXIO) => Cause::Missing,
            Some(Errno::ACCESS | Errno::PERM) => Cause::Denied,
            Some(Errno::NOTTY | Errno::ISDIR) => Cause::WrongKind,
            _ => Cause::Other(error.to_string()),
        })
    }

    pub(super) fn failed(&self, error: impl fmt::Display) -> Error {
        self.error(Cause::Other(error.to_string()))
    }
}

/// The error of every device here. Its text names the device, the cause and the next step.
///
/// `Debug` gives the same text, because that is all that a driver can show of its bus's error.
#[derive(Clone)]
pub struct Error {
    device: Device,
    cause: Cause,
}

impl Error {
    /// What went wrong.
    #[must_use]
    pub fn cause(&self) -> &Cause {
        &self.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CHECK: &str = "check the bus number, the address, the wiring";
        // A line break or a terminal's code in the name must not act when the error is printed.
        let escaped = |c: char| match c.is_control() {
            true => c.escape_debug().to_string(),
            false => c.to_string(),
        };
        let path = String::from_iter(self.device.path.to_string_lossy().chars().map(escaped));
        let (name, group, how_to_find) = match self.device.kind {
            Kind::I2c => (
                "an I2C bus",
                "i2c",
                "`mtvctl list` names the buses, once `sudo modprobe i2c-dev` has been run (on a \
                 Raspberry Pi, enable I2C in raspi-config)",
            ),
            Kind::Spi => (
                "an SPI device",
                "spi",
                "look for /dev/spidev* (on a Raspberry Pi, enable SPI in raspi-config)",
            ),
            Kind::Gpio => (
                "a GPIO chip",
                "gpio",
                "look for /dev/gpiochip*, or run `gpioinfo`",
            ),
        };
        f.write_str(&match &self.cause {
            Cause::Missing => format!("{path} does not exist; {how_to_find}"),
            Cause::Denied => format!(
                "no permission to use {path}; join the group that owns it (usually `sudo usermod \
                 -aG {group} $USER`, then log in again), or run with sudo"
            ),
            Cause::WrongKind => format!("{path} is not {name}; {how_to_find}"),
            Cause::InUse => format!(
                "another program is using {path}; wait for it to finish (`fuser -v {path}` names it)"
            ),
            Cause::AddressOwned(address) => format!(
                "a kernel driver owns address {address:#04x} on {path}; check that this is the \
                 right bus, and if so unbind that driver"
            ),
            Cause::NotAcknowledged(address) => format!(
                "no acknowledge from address {address:#04x} on {path}; {CHECK} and that the chip \
                 has power"
            ),
            Cause::TimedOut(address) => format!(
                "no acknowledge from address {address:#04x} on {path}, which timed out; {CHECK}, \
                 the pull-ups and that the chip has power"
            ),
            Cause::Refused => format!(
                "the adapter of {path} refused the transfer (one that speaks only SMBus cannot be \
                 used)"
            ),
            Cause::ArbitrationLost => {
                format!("something else is driving {path}; stop other programs or hosts on it")
            }
            Cause::NoSuchLine { line, lines } => {
                format!("{path} has no line {line}: it has {lines}, from 0; `gpioinfo` lists them")
            }
            Cause::LineUnavailable(line) => {
                format!("cannot claim line {line} of {path} (`gpioinfo` shows what is using it)")
            }
            Cause::Other(error) => format!(
                "cannot use {path} as {name} ({error}); check that it is still there, and that it \
                 supports these settings"
            ),
        })
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl i2c::Error for Error {
    fn kind(&self) -> i2c::ErrorKind {
        match self.cause {
            Cause::NotAcknowledged(_) | Cause::TimedOut(_) => {
                i2c::ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown)
            }
            Cause::ArbitrationLost => i2c::ErrorKind::ArbitrationLoss,
            _ => i2c::ErrorKind::Other,
        }
    }
}

impl spi::Error for Error {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl digital::Error for Error {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}
