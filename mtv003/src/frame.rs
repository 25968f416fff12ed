//! The 16 bits of one access.

use crate::register::{Readable, Writable};

/// What the host puts on DIO during one access, first bit highest.
///
/// Other crates cannot name this type, which is what seals the interface traits.
#[derive(Clone, Copy, Debug)]
pub struct Frame(u16);

impl Frame {
    const ADDRESS_SHIFT: u32 = 11;
    const WRITE: u16 = 0x0400;
    const RESERVED: u16 = 0x0300;
    pub(crate) const DATA: u16 = 0x00FF;

    /// The data bits are ones, which leaves DIO to the chip.
    pub(crate) const fn read(register: Readable) -> Self {
        Self(((register as u16) << Self::ADDRESS_SHIFT) + Self::DATA)
    }

    /// Written data goes lowest bit first, unlike the address and unlike data that is read.
    pub(crate) const fn write(register: Writable, value: u8) -> Self {
        Self(((register as u16) << Self::ADDRESS_SHIFT) + Self::WRITE + value.reverse_bits() as u16)
    }

    pub(crate) const fn is_read(self) -> bool {
        self.0 & Self::WRITE == 0
    }

    /// As [`bits`](Self::bits), but a read lets go of DIO two clocks early, in the reserved bits.
    ///
    /// The chip may answer 100 ns after the eighth clock, and would fight a pin still held low.
    pub(crate) const fn open_drain_bits(self) -> u16 {
        if self.is_read() {
            self.0 + Self::RESERVED
        } else {
            self.0
        }
    }

    pub(crate) const fn bits(self) -> u16 {
        self.0
    }
}
