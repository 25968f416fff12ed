//! Everything that the chip keeps between transfers.

use std::time::Duration;

use super::{DDC_RAM_SIZE, FLASH_SIZE, FONT_SIZE};
use crate::Level;
use crate::ddc::DdcMode;

/// What the 8051 is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mode {
    /// It runs working firmware, which serves DDC and can enter ISP.
    #[default]
    Running,
    /// It idles while the host has the flash.
    Isp,
    /// It restarted with a broken image. Nothing answers, and only a parallel programmer helps.
    Bricked,
}

/// Something wrong with the chip, set with [`Mtv312m::inject`](super::Mtv312m::inject).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Every erase takes this long instead of 10 ms.
    SlowErase(Duration),
    /// The firmware takes this long to act on the message that asks for ISP.
    SlowEntry(Duration),
    /// Bits of one byte are stuck: a high one cannot be programmed, a low one cannot be erased.
    DeadCell {
        /// The byte's place in the flash.
        address: u16,
        /// Which of its bits.
        mask: u8,
        /// What they read as.
        stuck_at: Level,
    },
    /// Code protection: every address reads as one byte, though erasing and programming work.
    CodeProtection {
        /// That byte.
        reads_as: u8,
        /// Whether erasing the whole flash ends the protection. The datasheet does not say.
        lifted_by_blank: bool,
    },
    /// The flash is locked: erasing and programming are acknowledged and counted in the CRC, and
    /// change nothing.
    Locked,
}

/// What has been done to the chip.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Erases of one 512-byte block.
    pub block_erases: u64,
    /// Erases of the whole flash.
    pub blanks: u64,
    /// Program cycles.
    pub programmed_bytes: u64,
    /// Data bytes refused because the one before was still being programmed.
    pub refused_bytes: u64,
    /// Reset commands.
    pub resets: u64,
}

/// The chip's lasting state as plain data. The default is a blank chip whose firmware is running.
///
/// Timers are left out: whatever was under way has finished by the time a state is put back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// All 64 KiB.
    pub flash: Vec<u8>,
    /// What the 8051 is doing.
    pub mode: Mode,
    /// The current ISP command, as a command byte. It is 0 after a reset. On the MTV230M, bit 0
    /// selects the font flash.
    pub command: u8,
    /// The ISP page and low address.
    pub address: u16,
    /// The ISP CRC register.
    pub crc: u16,
    /// All 256 bytes.
    pub ddc_ram: Vec<u8>,
    /// Where slave A reads or writes next.
    pub ddc_offset: u8,
    /// DDC1 or DDC2B.
    pub ddc_mode: DdcMode,
    /// Whether slave B holds a byte that the idle 8051 will never fetch.
    pub slave_b_full: bool,
    /// What is wrong with the chip.
    pub faults: Vec<Fault>,
    /// What has been done to it.
    pub counters: Counters,
    /// The MTV230M's font flash: 512 glyphs of 18 words, at two bytes for each 12-bit word, the
    /// upper four bits first. ISP finds the glyphs 32 word addresses apart.
    pub font: Vec<u8>,
}

impl Default for State {
    fn default() -> Self {
        Self {
            flash: vec![0xFF; FLASH_SIZE],
            mode: Mode::Running,
            command: 0,
            address: 0,
            crc: 0xFFFF,
            ddc_ram: vec![0xFF; DDC_RAM_SIZE],
            ddc_offset: 0,
            ddc_mode: DdcMode::Ddc1,
            slave_b_full: false,
            faults: Vec::new(),
            counters: Counters::default(),
            font: vec![0xFF; FONT_SIZE],
        }
    }
}
