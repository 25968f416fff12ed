//! The NT68P61A, whose firmware serves each DDC byte from an interrupt.

use std::collections::VecDeque;
use std::time::Duration;

use super::ddc1::{Ddc1Chip, Rules, Transmitter};
use super::{DdcMode, Fitted, MemoryState, padded};
use crate::i2c::{Ack, Direction, I2cBus, I2cLimits, I2cTarget};
use crate::{Board, Wire};

const NAME: &str = "NT68P61A";
const EDID_ADDRESS: u8 = 0x50;
const SIZE: usize = 128;

const DDC1: Rules = Rules {
    chip: NAME,
    after_scl_falls: DdcMode::Ddc2bLocked,
    junk_bits: 9,
    shortest_high: ("tvpw", Duration::from_nanos(500)),
    shortest_low: ("", Duration::ZERO),
    shortest_period: ("1/Fvsync", Duration::from_micros(40)),
    longest_high: Duration::from_micros(300),
    longest_period: Duration::from_micros(31_250),
};

/// An NT68P61A with 128 bytes of EDID in its RAM. Clones are the same chip.
///
/// It starts in DDC1 with nine meaningless bits, and leaves DDC1 at the first fall of SCL until
/// its firmware says otherwise. It holds SCL low after each byte.
///
/// | Violation | Cause |
/// | --- | --- |
/// | `TooShort` | SCL over 100 kHz or another limit of the DDC2B table, VSYNC over 25 kHz or high for under 0.5 µs |
/// | `Misuse` | In DDC1, VSYNC under 32 Hz or high for over 300 µs |
#[derive(Clone, Debug)]
pub struct Nt68p61a(Fitted<Chip>);

struct Chip {
    ram: Vec<u8>,
    offset: usize,
    writable: bool,
    stretch: Duration,
    transmitter: Transmitter,
    second_address: Option<u8>,
    received: Vec<Vec<u8>>,
    to_send: VecDeque<u8>,
    addressed: u8,
    at_first_byte: bool,
}

impl Nt68p61a {
    /// A chip that holds `edid`, then 0xFF, and whose firmware stores what the host writes.
    ///
    /// # Panics
    ///
    /// Panics if `edid` is over 128 bytes.
    #[must_use]
    pub fn new(bus: &I2cBus, edid: &[u8]) -> Self {
        let chip = Chip {
            ram: padded(edid, SIZE),
            offset: 0,
            writable: true,
            stretch: Duration::from_micros(50),
            transmitter: Transmitter::new(DDC1),
            second_address: None,
            received: Vec::new(),
            to_send: VecDeque::new(),
            addressed: EDID_ADDRESS,
            at_first_byte: false,
        };
        Self(Fitted::new(bus, chip))
    }

    fn with(self, change: impl FnOnce(&mut Chip)) -> Self {
        self.0.access(change);
        self
    }

    /// Sets how long the firmware holds SCL low after each byte. The default is 50 µs.
    #[must_use]
    pub fn with_stretch(self, time: Duration) -> Self {
        self.with(|chip| chip.stretch = time)
    }

    /// Has the firmware acknowledge written bytes and drop them.
    #[must_use]
    pub fn with_writes_ignored(self) -> Self {
        self.with(|chip| chip.writable = false)
    }

    /// Sets `II_ADR`, a 7-bit address at which the chip answers besides 0x50.
    #[must_use]
    pub fn with_second_address(self, address: u8) -> Self {
        self.with(|chip| chip.second_address = Some(address))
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

    /// Has the firmware set `MD1/2`, which starts DDC1 afresh.
    pub fn return_to_ddc1(&self) {
        (self.0).on_board(|chip, board| chip.transmitter.restart(board));
    }

    /// Gives the firmware bytes to send from the second address. After them it sends 0xFF.
    pub fn queue_reply(&self, bytes: &[u8]) {
        self.0.access(|chip| chip.to_send.extend(bytes));
    }

    /// Removes and returns the messages written to the second address.
    #[must_use]
    pub fn take_messages(&self) -> Vec<Vec<u8>> {
        self.0.access(|chip| std::mem::take(&mut chip.received))
    }

    /// DDC1 or DDC2B.
    #[must_use]
    pub fn ddc_mode(&self) -> DdcMode {
        self.0.access(|chip| chip.transmitter.mode())
    }

    /// The 128 bytes.
    #[must_use]
    pub fn contents(&self) -> Vec<u8> {
        self.state().contents
    }

    /// The chip's lasting state.
    #[must_use]
    pub fn state(&self) -> MemoryState {
        self.0.access(|chip| MemoryState {
            contents: chip.ram.clone(),
            offset: chip.offset,
            ddc_mode: chip.transmitter.mode(),
        })
    }

    /// Puts back what [`state`](Self::state) took out.
    ///
    /// # Panics
    ///
    /// Panics if the contents are over 128 bytes.
    pub fn restore(&self, state: &MemoryState) {
        self.0.on_board(|chip, board| {
            chip.ram = padded(&state.contents, SIZE);
            chip.offset = state.offset % SIZE;
            chip.transmitter.set_mode(board, state.ddc_mode);
        });
    }
}

impl Chip {
    fn next_cell(&mut self) -> &mut u8 {
        let place = self.offset;
        self.offset = (place + 1) % SIZE;
        &mut self.ram[place]
    }
}

impl I2cTarget for Chip {
    fn name(&self) -> &'static str {
        NAME
    }

    fn limits(&self) -> I2cLimits {
        I2cLimits {
            data_setup: Duration::from_nanos(300),
            data_hold: Duration::from_nanos(300),
            ..I2cLimits::STANDARD_MODE
        }
    }

    fn address(&mut self, board: &mut Board, address: u8, _: Direction) -> Ack {
        self.transmitter.hear_address(board, address);
        self.addressed = address;
        self.at_first_byte = true;
        Ack::when(address == EDID_ADDRESS || Some(address) == self.second_address)
    }

    fn write(&mut self, _: &mut Board, byte: u8) -> Ack {
        let first = std::mem::take(&mut self.at_first_byte);
        if self.addressed != EDID_ADDRESS {
            match self.received.last_mut() {
                Some(message) if !first => message.push(byte),
                _ => self.received.push(vec![byte]),
            }
        } else if first {
            self.offset = usize::from(byte) % SIZE;
        } else if self.writable {
            *self.next_cell() = byte;
        }
        Ack::Acknowledge
    }

    fn read(&mut self, _: &mut Board) -> u8 {
        if self.addressed == EDID_ADDRESS {
            *self.next_cell()
        } else {
            self.to_send.pop_front().unwrap_or(0xFF)
        }
    }

    fn stretch(&mut self, _: &mut Board) -> Duration {
        self.stretch
    }
}

impl Ddc1Chip for Chip {
    fn transmitter(&mut self) -> &mut Transmitter {
        &mut self.transmitter
    }

    fn ddc1_byte(&self, index: usize) -> Option<u8> {
        Some(self.ram[index])
    }
}
