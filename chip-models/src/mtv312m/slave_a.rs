//! Slave A, which serves the DDC RAM with no help from the 8051.

use super::State;
use crate::ddc::BlockedWrite;
use crate::i2c::Ack;

/// How many bits of its address slave A compares: `SlvAbs1` and `SlvAbs0`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum AddressLength {
    /// It answers at four addresses.
    FiveBits,
    /// It answers at two.
    SixBits,
    /// It answers at one.
    #[default]
    SevenBits,
}

/// What the firmware writes to DDCCTR and SLVAADR.
///
/// The default serves all 256 bytes at 0x50 and over DDC1, and lets the host write them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DdcControl {
    /// `DDC1en`: VSYNC clocks out the lower 128 bytes.
    pub ddc1_enabled: bool,
    /// `En128W`: the host may write 0x00 to 0x7F.
    pub lower_writable: bool,
    /// `En256W`: the host may write 0x80 to 0xFF.
    pub upper_writable: bool,
    /// `Only128`: every access goes to the lower 128 bytes.
    pub only_128: bool,
    /// Slave A's 7-bit address, or `None` with `ENSlvA` clear.
    pub address: Option<u8>,
    /// How much of that address counts.
    pub address_length: AddressLength,
}

impl Default for DdcControl {
    fn default() -> Self {
        Self {
            ddc1_enabled: true,
            lower_writable: true,
            upper_writable: true,
            only_128: false,
            address: Some(0x50),
            address_length: AddressLength::SevenBits,
        }
    }
}

#[derive(Default)]
pub(super) struct SlaveA {
    pub(super) control: DdcControl,
    pub(super) blocked_write: BlockedWrite,
}

impl SlaveA {
    pub(super) fn matches(&self, address: u8) -> bool {
        let ignored_bits = match self.control.address_length {
            AddressLength::FiveBits => 2,
            AddressLength::SixBits => 1,
            AddressLength::SevenBits => 0,
        };
        (self.control.address).is_some_and(|own| (own ^ address) >> ignored_bits == 0)
    }

    pub(super) fn write(&self, state: &mut State, index: usize, byte: u8) -> Ack {
        if index == 0 {
            state.ddc_offset = byte;
            return Ack::Acknowledge;
        }
        let place = self.next_place(state);
        if ![self.control.lower_writable, self.control.upper_writable][place / 128] {
            return self.blocked_write.ack();
        }
        state.ddc_ram[place] = byte;
        Ack::Acknowledge
    }

    pub(super) fn read(&self, state: &mut State) -> u8 {
        let place = self.next_place(state);
        state.ddc_ram[place]
    }

    fn next_place(&self, state: &mut State) -> usize {
        let mask = if self.control.only_128 { 0x7F } else { 0xFF };
        let place = state.ddc_offset & mask;
        state.ddc_offset = state.ddc_offset.wrapping_add(1);
        place.into()
    }
}
