//! The register map, and the 16 bits of one access.

/// The registers that can be read.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Readable {
    Status = 0,
    HCountHigh = 1,
    HCountLow = 2,
    VCountHigh = 3,
    VCountLow = 4,
}

impl Readable {
    pub(crate) const ALL: [Self; 5] = [
        Self::Status,
        Self::HCountHigh,
        Self::HCountLow,
        Self::VCountHigh,
        Self::VCountLow,
    ];
}

/// The registers that may be written. The reserved ones have no name, so nothing can reach them.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Writable {
    StartHCount = 0,
    SyncConfig = 1,
    StartVCount = 2,
    Clock = 3,
    HBlankDelay = 6,
    HBlankWidth = 7,
    VBlankWidth = 9,
    Da0 = 10,
    Da1 = 11,
    Da2 = 12,
    SelfTest = 16,
    Reset = 17,
    Xda0 = 26,
    Xda1 = 27,
    Xda2 = 28,
    Xda3 = 29,
    Xda4 = 30,
}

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
