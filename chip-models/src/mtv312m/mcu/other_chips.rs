//! Stand-ins for the chips on the firmware's own I²C buses.

use std::collections::BTreeMap;

use super::Record;
use crate::i2c::{Ack, Direction};
use crate::mtv312m::OtherChips;
use crate::mtv312m::inputs::Pins;

/// The registers of every chip, and the message under way.
#[derive(Clone, Debug, Default)]
pub(super) struct Registers {
    written: BTreeMap<(u8, u8), u8>,
    /// The chip that is addressed, and what its unwritten registers hold.
    addressed: Option<(u8, u8)>,
    pointer: u8,
    expects_pointer: bool,
}

impl Registers {
    pub(super) fn address(&mut self, byte: u8, chips: OtherChips, record: &mut Record) -> Ack {
        self.addressed = match chips {
            OtherChips::Present { fill } => Some((byte >> 1, fill)),
            OtherChips::Absent => None,
        };
        self.expects_pointer = true;
        record.sensed_board = true;
        record.assumed_reads += u64::from(self.addressed.is_none());
        Ack::when(self.addressed.is_some())
    }

    pub(super) fn write(&mut self, byte: u8) -> Ack {
        if std::mem::take(&mut self.expects_pointer) {
            self.pointer = byte;
        } else if let Some((chip, _)) = self.addressed {
            self.written.insert((chip, self.pointer), byte);
            self.pointer = self.pointer.wrapping_add(1);
        }
        Ack::when(self.addressed.is_some())
    }

    pub(super) fn read(&mut self, record: &mut Record) -> u8 {
        let pointer = self.pointer;
        self.pointer = pointer.wrapping_add(1);
        record.assumed_reads += 1;
        let held = |(chip, fill)| self.written.get(&(chip, pointer)).copied().unwrap_or(fill);
        self.addressed.map_or(0xFF, held)
    }
}

pub(super) fn direction_of(address_byte: u8) -> Direction {
    [Direction::Write, Direction::Read][usize::from(address_byte & 1)]
}

/// Finds and answers I²C that the firmware makes by moving pins.
///
/// Any pin that falls, followed by another, may be SDA and SCL in a START. Each such pair is then
/// listened to, and answered only once it has carried a whole address.
#[derive(Clone, Debug, Default)]
pub(super) struct PinBuses {
    buses: Vec<PinBus>,
    last_fallen: Pins,
}

#[derive(Clone, Debug)]
struct PinBus {
    scl: Pins,
    sda: Pins,
    phase: Phase,
    clocks: u8,
    /// Bits come in at the bottom, and go out at the top.
    shift: u8,
    pulls_sda: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Idle,
    Address,
    Data(Direction),
}

/// What is needed to answer the firmware on one of its own I²C buses.
pub(super) struct Responder<'a> {
    pub(super) registers: &'a mut Registers,
    pub(super) chips: OtherChips,
    pub(super) record: &'a mut Record,
}

impl PinBuses {
    /// Follows the firmware's outputs from `before` to `now`, and returns the pins that are pulled low.
    pub(super) fn follow(&mut self, before: Pins, now: Pins, answers: &mut Responder<'_>) -> Pins {
        let fallen = before & !now;
        let (scl, sda) = (fallen, std::mem::replace(&mut self.last_fallen, fallen));
        let is_known = |bus: &PinBus| (bus.scl, bus.sda) == (scl, sda);
        let is_new = !self.buses.iter().any(is_known);
        if scl.is_power_of_two() && sda.is_power_of_two() && is_new {
            self.buses.push(PinBus {
                scl,
                sda,
                phase: Phase::Address,
                clocks: 0,
                shift: 0,
                pulls_sda: false,
            });
        }
        let mut pulled = 0;
        for bus in &mut self.buses {
            bus.follow(before, now, answers);
            pulled |= Pins::from(bus.pulls_sda) * bus.sda;
        }
        pulled
    }
}

impl PinBus {
    fn follow(&mut self, before: Pins, now: Pins, answers: &mut Responder<'_>) {
        let sda_is_high = now & self.sda != 0;
        match (before & self.scl != 0, now & self.scl != 0) {
            (true, true) if (before ^ now) & self.sda != 0 => {
                self.phase = if sda_is_high {
                    Phase::Idle
                } else {
                    Phase::Address
                };
                (self.clocks, self.pulls_sda) = (0, false);
            }
            _ if self.phase == Phase::Idle => {}
            (false, true) => {
                self.shift = self.shift << 1 | u8::from(sda_is_high && !self.pulls_sda);
                self.clocks += 1;
            }
            (true, false) => self.clock_falls(answers),
            _ => {}
        }
    }

    fn clock_falls(&mut self, answers: &mut Responder<'_>) {
        let Responder {
            registers,
            chips,
            record,
        } = answers;
        self.pulls_sda = false;
        match (self.phase, self.clocks) {
            // A pin that merely stays low makes the address 0, which no chip has.
            (Phase::Address, 8) if self.shift < 0x10 => self.phase = Phase::Idle,
            (Phase::Address, 8) => {
                self.phase = Phase::Data(direction_of(self.shift));
                self.pulls_sda = registers.address(self.shift, *chips, record) == Ack::Acknowledge;
            }
            (Phase::Data(Direction::Write), 8) => {
                self.pulls_sda = registers.write(self.shift) == Ack::Acknowledge;
            }
            (_, 9) if self.shift & 1 == 1 => self.phase = Phase::Idle,
            (Phase::Data(Direction::Read), 1..=7 | 9) => {
                if self.clocks == 9 {
                    self.shift = registers.read(record);
                }
                self.pulls_sda = self.shift & 0x80 == 0;
            }
            _ => {}
        }
        self.clocks %= 9;
    }
}
