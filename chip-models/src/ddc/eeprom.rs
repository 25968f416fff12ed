//! A plain 24Cxx EEPROM.

use std::time::Duration;

use super::array::Array;
use super::{BlockedWrite, DdcMode, Fitted, MemoryState};
use crate::i2c::{I2cBus, I2cLimits};

/// A member of the 24Cxx family. Those over 256 bytes take one more address for each 256.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EepromPart {
    /// 128 bytes in pages of 8. It ignores the top bit of an offset.
    C01,
    /// 256 bytes in pages of 8.
    C02,
    /// 512 bytes in pages of 16.
    C04,
    /// 1 KiB in pages of 16.
    C08,
    /// 2 KiB in pages of 16.
    C16,
}

impl EepromPart {
    /// Its size in bytes.
    #[must_use]
    pub const fn size(self) -> usize {
        128 << self as usize
    }

    pub(super) const fn page_size(self) -> usize {
        match self {
            Self::C01 | Self::C02 => 8,
            Self::C04 | Self::C08 | Self::C16 => 16,
        }
    }
}

/// A 24Cxx EEPROM at 0x50. Clones are the same chip.
///
/// A write wraps within its page and is stored at the STOP. The chip then acknowledges nothing for
/// 5 ms, and may be polled. A bus over 100 kHz is a violation, and so is a write that a repeated
/// START cuts off.
#[derive(Clone, Debug)]
pub struct Eeprom(Fitted<Array>);

impl Eeprom {
    /// A chip that holds `contents`, then 0xFF.
    ///
    /// # Panics
    ///
    /// Panics if `contents` does not fit.
    #[must_use]
    pub fn new(bus: &I2cBus, part: EepromPart, contents: &[u8]) -> Self {
        Self(Fitted::new(bus, Array::of_part("24Cxx", part, contents)))
    }

    fn with(self, change: impl FnOnce(&mut Array)) -> Self {
        self.0.access(change);
        self
    }

    /// Moves the chip to another 7-bit address.
    #[must_use]
    pub fn with_address(self, address: u8) -> Self {
        self.with(|array| array.address = address)
    }

    /// Sets the size of a page, which differs between makers.
    ///
    /// # Panics
    ///
    /// Panics unless `bytes` is a power of two.
    #[must_use]
    pub fn with_page_size(self, bytes: usize) -> Self {
        assert!(bytes.is_power_of_two(), "a page of {bytes} bytes");
        self.with(|array| array.page_size = bytes)
    }

    /// Sets how long a write cycle takes.
    #[must_use]
    pub fn with_write_time(self, time: Duration) -> Self {
        self.with(|array| array.write_time = time)
    }

    /// Sets the timing that the chip needs, for a part that is faster than DDC's 100 kHz.
    #[must_use]
    pub fn with_limits(self, limits: I2cLimits) -> Self {
        self.with(|array| array.limits = limits)
    }

    /// Raises the write-protect pin. Makers differ in how the chip then answers a data byte.
    pub fn protect(&self, answer: BlockedWrite) {
        self.0.access(|array| {
            array.writable_below = 0;
            array.blocked_write = answer;
        });
    }

    /// Lowers the write-protect pin.
    pub fn unprotect(&self) {
        self.0.access(|array| array.writable_below = usize::MAX);
    }

    /// What the chip holds.
    #[must_use]
    pub fn contents(&self) -> Vec<u8> {
        self.0.access(|array| array.cells.clone())
    }

    /// How many pages have been written.
    #[must_use]
    pub fn write_cycles(&self) -> u64 {
        self.0.access(|array| array.write_cycles)
    }

    /// The chip's lasting state.
    #[must_use]
    pub fn state(&self) -> MemoryState {
        self.0.access(|array| array.state(DdcMode::Ddc2bLocked))
    }

    /// Puts back what [`state`](Self::state) took out.
    ///
    /// # Panics
    ///
    /// Panics if the contents do not fit.
    pub fn restore(&self, state: &MemoryState) {
        self.0.access(|array| array.restore(state));
    }
}
