//! What the driver must be told about the chip and the adapter.

use core::fmt;

use crate::PAGE_SIZE;

/// The 7-bit I²C address of the ISP port's data half. Its command half is one higher.
///
/// The firmware chooses the address as it enters ISP.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Address(u8);

impl Address {
    /// Data at 0x3E and commands at 0x3F, from firmware that writes 0x7C to `ISPSLV`.
    pub const DEFAULT: Self = Self(0x3E);

    /// Takes the 7-bit data address, which is half of the value in `ISPSLV`.
    ///
    /// # Errors
    ///
    /// The address is odd, or outside the 0x08 to 0x76 that I²C leaves for such a pair.
    pub const fn new(data: u8) -> Result<Self, InvalidAddress> {
        match data {
            0x08..=0x76 if data & 1 == 0 => Ok(Self(data)),
            _ => Err(InvalidAddress(data)),
        }
    }

    /// The address of Data Write and Data Read.
    #[must_use]
    pub const fn data(self) -> u8 {
        self.0
    }

    /// The address of Command Write and Command Read.
    #[must_use]
    pub const fn command(self) -> u8 {
        self.0 | 1
    }
}

impl Default for Address {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// The value is not an [`Address`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct InvalidAddress(u8);

impl fmt::Display for InvalidAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let given = self.0;
        write!(f, "{given:#04x} is not an even address from 0x08 to 0x76")?;
        match (Address::new(given & !1), Address::new(given >> 1)) {
            (Ok(Address(data)), _) => write!(f, "; if it is the command address, use {data:#04x}"),
            (_, Ok(Address(data))) => write!(f, "; if it is an 8-bit address, use {data:#04x}"),
            _ => Ok(()),
        }
    }
}

impl core::error::Error for InvalidAddress {}

/// The most bytes that an adapter carries in one message, after the I²C address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct MessageLimit(usize);

impl MessageLimit {
    /// The shortest message that can step over the flash addresses where no transfer should start.
    pub const MIN: Self = Self(10);

    /// Room for the longest message of the protocol: a low address and a page.
    pub const NONE: Self = Self(1 + PAGE_SIZE);

    /// Takes the limit in bytes. Anything longer than [`NONE`](Self::NONE) is the same as it.
    ///
    /// # Errors
    ///
    /// The limit is under [`MIN`](Self::MIN).
    pub const fn new(bytes: usize) -> Result<Self, InvalidMessageLimit> {
        if bytes < Self::MIN.0 {
            Err(InvalidMessageLimit(bytes))
        } else if bytes < Self::NONE.0 {
            Ok(Self(bytes))
        } else {
            Ok(Self::NONE)
        }
    }

    /// The limit in bytes.
    #[must_use]
    pub const fn bytes(self) -> usize {
        self.0
    }

    /// The limit to try once a message of `refused` bytes keeps failing.
    pub(crate) fn below(refused: usize) -> Self {
        Self((refused / 2).max(Self::MIN.0))
    }
}

impl Default for MessageLimit {
    fn default() -> Self {
        Self::NONE
    }
}

/// The value is too small for a [`MessageLimit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct InvalidMessageLimit(usize);

impl fmt::Display for InvalidMessageLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (given, least) = (self.0, MessageLimit::MIN.0);
        write!(f, "ISP needs messages of {least} bytes, not {given}")
    }
}

impl core::error::Error for InvalidMessageLimit {}
