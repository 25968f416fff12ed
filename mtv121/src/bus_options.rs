//! How the chip is reached, and how much may be sent at once.

use crate::RangeError;

/// A 7-bit I²C address.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Address(u8);

impl Address {
    /// 0x3D, which the datasheet writes in its 8-bit form, 7AH. Others are a mask option.
    pub const DEFAULT: Self = Self(0x3D);

    /// This 7-bit address.
    ///
    /// # Errors
    /// [`RangeError::Address`] outside 0x08 to 0x77. The I²C specification reserves the rest, so
    /// the datasheet's 8-bit 0x7A is caught here.
    pub const fn new(address: u8) -> Result<Self, RangeError> {
        match address {
            0x08..=0x77 => Ok(Self(address)),
            _ => Err(RangeError::Address),
        }
    }

    /// The 7-bit value.
    #[must_use]
    pub const fn get(self) -> u8 {
        self.0
    }
}

impl Default for Address {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// The most bytes that an adapter takes in one transfer, not counting an I²C address.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct MessageLimit(u16);

impl MessageLimit {
    /// 3 bytes, the size of a write to one register.
    pub const MIN: Self = Self(3);

    /// 32 bytes, which every adapter that we know of carries whole. Some cut or split a longer
    /// message and report success, and the chip cannot be read to find that out.
    pub const CAUTIOUS: Self = Self(32);

    /// More than the driver ever sends at once.
    pub const NONE: Self = Self(u16::MAX);

    /// A limit of this many bytes.
    ///
    /// # Errors
    /// [`RangeError::MessageLimit`] under [`MIN`](Self::MIN).
    pub const fn new(bytes: usize) -> Result<Self, RangeError> {
        match bytes {
            ..3 => Err(RangeError::MessageLimit),
            3..=0xFFFF => Ok(Self(bytes as u16)),
            _ => Ok(Self::NONE),
        }
    }

    /// The limit in bytes.
    #[must_use]
    pub const fn bytes(self) -> usize {
        self.0 as usize
    }
}

impl Default for MessageLimit {
    fn default() -> Self {
        Self::NONE
    }
}

/// The most bytes that one call of `show_within` may put on the wire, I²C addresses included.
///
/// A byte takes 8 clocks on SPI and 9 on I²C, so 0.5 ms of blanking holds about 60 bytes at 1 MHz
/// on SPI and about 20 at 400 kHz on I²C.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Budget(usize);

impl Budget {
    /// A budget of this many bytes.
    ///
    /// # Errors
    /// [`RangeError::Budget`] under 4, the least with which every call makes progress.
    pub const fn new(bytes: usize) -> Result<Self, RangeError> {
        match bytes {
            ..4 => Err(RangeError::Budget),
            _ => Ok(Self(bytes)),
        }
    }

    /// A budget that the compiler checks: `Budget::of::<60>()`.
    #[must_use]
    pub const fn of<const BYTES: usize>() -> Self {
        const {
            assert!(
                Self::new(BYTES).is_ok(),
                "the budget must be at least 4 bytes"
            )
        };
        Self(BYTES)
    }

    /// The budget in bytes.
    #[must_use]
    pub const fn bytes(self) -> usize {
        self.0
    }
}

/// Through which plane the driver reaches row 15, which holds the windows, frame settings and
/// PWM duties.
///
/// The datasheet does not say, and the chip cannot be read to find out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ControlPlane {
    /// Everything is written through both, which works either way at twice the bytes.
    #[default]
    Both,
    /// Only the address plane: row byte 0x8F.
    Address,
    /// Only the attribute plane: row byte 0xAF.
    Attribute,
}
