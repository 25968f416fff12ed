//! The bytes of the ISP protocol.

use crate::geometry::address_of;

/// A command is the top five bits of its byte. The chip ignores the rest, and echoes anything there.
pub const COMMAND_BITS: u8 = 0xF8;

/// The first byte of a Command Write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(u8)]
pub enum Command {
    /// A Data Write programs its bytes. Reading needs this command too.
    Program = 0xA0,
    /// A Data Write erases the block of the selected page.
    Erase = 0x30,
    /// A Data Write erases the whole flash.
    Blank = 0x68,
    /// Sets the CRC register to [`Crc::START`].
    ClearCrc = 0xD0,
    /// Leaves ISP and starts the firmware.
    Reset = 0x48,
}

impl Command {
    /// The command in the first byte of a Command Write, or of its echo.
    #[must_use]
    pub const fn from_byte(byte: u8) -> Option<Self> {
        match byte & COMMAND_BITS {
            0xA0 => Some(Self::Program),
            0x30 => Some(Self::Erase),
            0x68 => Some(Self::Blank),
            0xD0 => Some(Self::ClearCrc),
            0x48 => Some(Self::Reset),
            _ => None,
        }
    }
}

/// Where to start a data transfer that must reach the low address `low`.
///
/// The data and command addresses are one bit apart, so noise can hand the chip a low address as a
/// command. Where that would reset it or arm an erase, the transfer starts up to 8 bytes sooner.
pub(crate) const fn harmless_start(low: u8) -> u8 {
    match Command::from_byte(low) {
        Some(Command::Reset | Command::Erase | Command::Blank) => (low & COMMAND_BITS) - 1,
        _ => low,
    }
}

/// The chip's running CRC-16/CMS of the bytes that it acknowledged for programming.
///
/// ```
/// use isp_client::Crc;
///
/// assert_eq!(Crc::START.update(&[0xF6, 0x28, 0xC3]).value(), 0x7031);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Crc(u16);

impl Crc {
    /// The value after a reset or [`Command::ClearCrc`].
    pub const START: Self = Self(0xFFFF);

    /// x¹⁶ + x¹⁵ + x² + 1.
    const POLYNOMIAL: u16 = 0x8005;

    /// The value once the chip has also taken `bytes`.
    #[must_use]
    pub fn update(self, bytes: &[u8]) -> Self {
        // Bit by bit: a table would take 512 bytes of flash to save time that is spent waiting for
        // the bus, and even the `crc` crate's tableless form is twice the size of this.
        let mut register = self.0;
        for &byte in bytes {
            register ^= u16::from(byte) << 8;
            for _ in 0..u8::BITS {
                let carries = register & 0x8000 != 0;
                register <<= 1;
                if carries {
                    register ^= Self::POLYNOMIAL;
                }
            }
        }
        Self(register)
    }

    /// The register's contents.
    #[must_use]
    pub const fn value(self) -> u16 {
        self.0
    }
}

impl Default for Crc {
    fn default() -> Self {
        Self::START
    }
}

impl From<Crc> for u16 {
    fn from(crc: Crc) -> Self {
        crc.value()
    }
}

/// What a Command Read reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Status {
    pub(crate) command: u8,
    pub(crate) page: u8,
    pub(crate) low: u8,
    pub(crate) crc: Crc,
}

impl Status {
    /// The status of a chip that echoes `command`, points at `address` and holds `crc`.
    #[must_use]
    pub const fn new(command: Option<Command>, address: u16, crc: Crc) -> Self {
        let command = match command {
            Some(command) => command as u8,
            None => 0,
        };
        let [page, low] = address.to_be_bytes();
        Self {
            command,
            page,
            low,
            crc,
        }
    }

    pub(crate) const fn from_bytes([command, page, low, crc_high, crc_low]: [u8; 5]) -> Self {
        Self {
            command,
            page,
            low,
            crc: Crc(u16::from_be_bytes([crc_high, crc_low])),
        }
    }

    /// The current command, or `None` if the chip echoes none of the five, as it may before the
    /// first.
    #[must_use]
    pub const fn command(self) -> Option<Command> {
        Command::from_byte(self.command)
    }

    /// The flash address that the chip points at.
    #[must_use]
    pub const fn address(self) -> u16 {
        address_of(self.page, self.low)
    }

    /// The CRC register.
    #[must_use]
    pub const fn crc(self) -> Crc {
        self.crc
    }

    pub(crate) const fn echoes(self, command: Command) -> bool {
        self.command == command as u8
    }
}
