//! The MTV112A, which passes the host's I²C through to its EEPROM.

use std::time::Duration;

use super::array::Array;
use super::ddc1::{Ddc1Chip, Rules, Transmitter};
use super::{BlockedWrite, DdcMode, EepromPart, Fitted, MemoryState};
use crate::i2c::{Ack, Direction, I2cBus, I2cTarget};
use crate::{Board, Wire};

const NAME: &str = "MTV112A";

/// The bits of MCTR that keep the host away from the monitor's own settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum WriteGuard {
    /// The host may write anywhere.
    #[default]
    Off,
    /// The host may write only the first 128 bytes.
    M128,
    /// The host may write only the first 256 bytes.
    M256,
}

/// An MTV112A and its EEPROM, as seen from the DDC pins. Clones are the same chip.
///
/// It starts in DDC1. A fall of SCL ends that, and 128 VSYNC clocks with SCL high bring it back,
/// unless an address `1010xxx` has locked the chip in DDC2B. The violations are an
/// [`Eeprom`](super::Eeprom)'s, and a VSYNC pulse under 3 µs.
#[derive(Clone, Debug)]
pub struct Mtv112a(Fitted<Chip>);

struct Chip {
    eeprom: Array,
    transmitter: Transmitter,
}

impl Mtv112a {
    /// A chip whose EEPROM holds `contents`, then 0xFF.
    ///
    /// # Panics
    ///
    /// Panics if `contents` does not fit.
    #[must_use]
    pub fn new(bus: &I2cBus, eeprom: EepromPart, contents: &[u8]) -> Self {
        let chip = Chip {
            eeprom: Array::of_part(NAME, eeprom, contents),
            transmitter: Transmitter::new(Rules::myson(NAME)),
        };
        Self(Fitted::new(bus, chip))
    }

    fn with(self, change: impl FnOnce(&mut Chip)) -> Self {
        self.0.access(change);
        self
    }

    /// Sets M128 or M256.
    #[must_use]
    pub fn with_write_guard(self, guard: WriteGuard) -> Self {
        self.with(|chip| {
            chip.eeprom.writable_below = match guard {
                WriteGuard::Off => usize::MAX,
                WriteGuard::M128 => 128,
                WriteGuard::M256 => 256,
            };
        })
    }

    /// Says how a write past the guard is answered.
    #[must_use]
    pub fn with_blocked_write(self, answer: BlockedWrite) -> Self {
        self.with(|chip| chip.eeprom.blocked_write = answer)
    }

    /// Sets how long the EEPROM's write cycle takes. The default is 5 ms.
    #[must_use]
    pub fn with_write_time(self, time: Duration) -> Self {
        self.with(|chip| chip.eeprom.write_time = time)
    }

    /// Wires up VSYNC, each rise of which clocks out a DDC1 bit.
    #[must_use]
    pub fn with_vsync(self, vsync: Wire) -> Self {
        self.0.connect_vsync(vsync);
        self
    }

    /// Makes `bit` of the 1,152 in the loop the next that DDC1 sends.
    #[must_use]
    pub fn with_ddc1_position(self, bit: usize) -> Self {
        self.with(|chip| chip.transmitter.seek(bit))
    }

    /// Has the firmware set CLRDDC, which brings DDC1 back.
    pub fn clear_ddc2(&self) {
        (self.0).on_board(|chip, board| chip.transmitter.set_mode(board, DdcMode::Ddc1));
    }

    /// DDC1 or DDC2B.
    #[must_use]
    pub fn ddc_mode(&self) -> DdcMode {
        self.0.access(|chip| chip.transmitter.mode())
    }

    /// What the EEPROM holds.
    #[must_use]
    pub fn contents(&self) -> Vec<u8> {
        self.state().contents
    }

    /// How many pages have been written.
    #[must_use]
    pub fn write_cycles(&self) -> u64 {
        self.0.access(|chip| chip.eeprom.write_cycles)
    }

    /// The chip's lasting state.
    #[must_use]
    pub fn state(&self) -> MemoryState {
        (self.0).access(|chip| chip.eeprom.state(chip.transmitter.mode()))
    }

    /// Puts back what [`state`](Self::state) took out.
    ///
    /// # Panics
    ///
    /// Panics if the contents do not fit.
    pub fn restore(&self, state: &MemoryState) {
        self.0.on_board(|chip, board| {
            chip.eeprom.restore(state);
            chip.transmitter.set_mode(board, state.ddc_mode);
        });
    }
}

impl I2cTarget for Chip {
    fn name(&self) -> &'static str {
        NAME
    }

    fn start(&mut self, board: &mut Board) {
        self.eeprom.start(board);
    }

    fn address(&mut self, board: &mut Board, address: u8, direction: Direction) -> Ack {
        self.transmitter.hear_address(board, address);
        self.eeprom.address(board, address, direction)
    }

    fn write(&mut self, board: &mut Board, byte: u8) -> Ack {
        self.eeprom.write(board, byte)
    }

    fn read(&mut self, board: &mut Board) -> u8 {
        self.eeprom.read(board)
    }

    fn stop(&mut self, board: &mut Board) {
        self.eeprom.stop(board);
    }
}

impl Ddc1Chip for Chip {
    fn transmitter(&mut self) -> &mut Transmitter {
        &mut self.transmitter
    }

    fn ddc1_byte(&self, index: usize) -> Option<u8> {
        Some(self.eeprom.cells[index])
    }
}
