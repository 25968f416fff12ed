//! What the firmware has been seen to do.

use std::collections::BTreeSet;
use std::fmt;

use crate::mcs51::SCON;
use crate::mtv312m::PortPin;
use crate::mtv312m::inputs::Pins;

/// Firmware that clears memory which is not there would otherwise fill the list.
const MOST_UNMODELLED: usize = 64;

/// Something that the firmware reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Register {
    /// One pin.
    Pin(PortPin),
    /// A special function register of the core.
    Sfr(u8),
    /// An address of `MOVX`, with the datasheet's name if a register is there.
    External(u16, Option<&'static str>),
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Pin(pin) => pin.fmt(f),
            Self::Sfr(port @ (0x80 | 0x90 | 0xA0 | 0xB0)) => write!(f, "P{}", port >> 4 & 3),
            Self::Sfr(0x88) => f.write_str("TCON"),
            Self::Sfr(SCON) => f.write_str("SCON"),
            Self::Sfr(address) => write!(f, "SFR {address:#04x}"),
            Self::External(address, Some(name)) => write!(f, "{name} ({address:#06x})"),
            Self::External(address, None) => write!(f, "external address {address:#06x}"),
        }
    }
}

/// An action of the firmware whose effect the model does not know.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, derive_more::Display)]
#[non_exhaustive]
pub enum Unmodelled {
    /// A read, which got what was last written to a register, or 0xFF where there is no memory.
    #[display("a read of {_0}")]
    Read(Register),
    /// A write, which did nothing.
    #[display("a write to {_0}")]
    Write(Register),
    /// The undefined opcode 0xA5, which did nothing.
    #[display("the undefined opcode 0xa5")]
    Opcode,
}

/// Why the 8051 was running when ISP had its flash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[non_exhaustive]
pub enum Crash {
    /// It was not idle 15 µs after it wrote ISPEN.
    #[display("the 8051 was not idle within 15 µs of writing 0x93 to ISPEN")]
    NotIdle,
    /// It idled with an interrupt enabled, and the interrupt came.
    #[display("an interrupt woke the 8051 while ISP had its flash")]
    Woken,
}

/// For each XFR that has been written, every bit that a write has set.
#[derive(Clone, Debug)]
pub(in crate::mtv312m) struct XfrBits([Option<u8>; 256]);

impl Default for XfrBits {
    fn default() -> Self {
        Self([None; 256])
    }
}

impl XfrBits {
    pub(super) fn note(&mut self, low: u8, byte: u8) {
        *self.0[usize::from(low)].get_or_insert(0) |= byte;
    }

    pub(in crate::mtv312m) fn of(&self, low: u8) -> Option<u8> {
        self.0[usize::from(low)]
    }
}

/// It lasts through resets.
#[derive(Clone, Debug, Default)]
pub(in crate::mtv312m) struct Record {
    pub(in crate::mtv312m) unmodelled: BTreeSet<Unmodelled>,
    /// How many values the firmware got that may differ on a real board: from an unmodelled
    /// read, or another chip's byte or NACK.
    pub(in crate::mtv312m) assumed_reads: u64,
    /// Whether it has addressed another chip or looked at the syncs.
    pub(in crate::mtv312m) sensed_board: bool,
    pub(in crate::mtv312m) xfr_bits_set: XfrBits,
    pub(in crate::mtv312m) pins_read: Pins,
    pub(in crate::mtv312m) adc_read: [bool; 4],
    pub(in crate::mtv312m) last_poll: Option<Register>,
    /// How many of the host's bytes it has fetched.
    pub(in crate::mtv312m) bytes_taken: u64,
    pub(in crate::mtv312m) watchdog_resets: u64,
    pub(in crate::mtv312m) crash: Option<Crash>,
}

impl Record {
    pub(super) fn note(&mut self, act: Unmodelled) {
        if let Unmodelled::Read(register) = act {
            self.assumed_reads += 1;
            self.last_poll = Some(register);
        }
        if self.unmodelled.len() < MOST_UNMODELLED {
            self.unmodelled.insert(act);
        }
    }
}
