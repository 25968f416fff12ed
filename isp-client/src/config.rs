//! What the driver must be told about the chip and the adapter.

use crate::{PAGE_SIZE, RangeError};

/// The 7-bit I²C address of the ISP port's data half. Its command half is one higher.
///
/// The firmware chooses the address as it enters ISP.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Address(u8);

impl Address {
    /// Data at 0x3E and commands at 0x3F, from firmware that writes 0x7C to `ISPSLV`.
    pub const DEFAULT: Self = Self(0x3E);

    /// Takes the 7-bit data address, which is half of the value in `ISPSLV`.
    ///
    /// # Errors
    ///
    /// [`RangeError::Address`] if it is odd, or outside the 0x08 to 0x76 that I²C leaves for such a
    /// pair.
    pub const fn new(data: u8) -> Result<Self, RangeError> {
        match data {
            0x08..=0x76 if data & 1 == 0 => Ok(Self(data)),
            _ => Err(RangeError::Address(data)),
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

impl TryFrom<u8> for Address {
    type Error = RangeError;

    fn try_from(data: u8) -> Result<Self, RangeError> {
        Self::new(data)
    }
}

impl From<Address> for u8 {
    fn from(value: Address) -> Self {
        value.data()
    }
}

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
    /// [`RangeError::MessageLimit`] if it is under [`MIN`](Self::MIN).
    pub const fn new(bytes: usize) -> Result<Self, RangeError> {
        if bytes < Self::MIN.0 {
            Err(RangeError::MessageLimit)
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

impl TryFrom<usize> for MessageLimit {
    type Error = RangeError;

    fn try_from(bytes: usize) -> Result<Self, RangeError> {
        Self::new(bytes)
    }
}

impl From<MessageLimit> for usize {
    fn from(value: MessageLimit) -> Self {
        value.bytes()
    }
}
