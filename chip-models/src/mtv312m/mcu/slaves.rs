//! The I²C slaves, as the host's bus and the firmware each see them.

use super::Peripherals;
use crate::i2c::{Ack, Direction};
use crate::mtv312m::part::{DDC_CONTROL, Field, SLAVE_ADDRESSES, Slave};
use crate::mtv312m::slave_a::SlaveA;
use crate::mtv312m::{AddressLength, DdcControl, Part, State};

// INTFLG. On the MTV230M, slave A has the first three again, three places lower.
const WANTS_BYTE: u8 = 0x80;
const HAS_BYTE: u8 = 0x40;
const MATCHED: u8 = 0x20;
// Only the MTV312M has these.
const STOPPED: u8 = 0x10;
const RESTARTED: u8 = 0x08;
const DDC_RAM_WRITTEN: u8 = 0x04;

const HOLDS_CLOCK: u8 = 0x08;

fn flag_of(slave: Slave, flag: u8) -> u8 {
    match slave {
        Slave::A => flag >> 3,
        Slave::B => flag,
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Buffers {
    received: u8,
    is_word_address: bool,
    to_send: u8,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Slaves {
    buffers: [Buffers; 2],
    addressed: Option<Slave>,
    /// Of the message under way, or the last.
    bytes: usize,
    is_sending: bool,
    matched_address: u8,
    host_refused: bool,
    is_started: bool,
    wrote_ddc_ram: bool,
}

/// The firmware's side.
impl Peripherals {
    pub(super) fn take_received(&mut self, slave: Slave) -> u8 {
        self.record.bytes_taken += u64::from(self.bus_flags & flag_of(slave, HAS_BYTE) != 0);
        self.bus_flags &= !flag_of(slave, HAS_BYTE);
        self.slaves.buffers[slave as usize].received
    }

    pub(super) fn put_to_send(&mut self, slave: Slave, byte: u8) {
        self.bus_flags &= !flag_of(slave, WANTS_BYTE);
        self.slaves.buffers[slave as usize].to_send = byte;
    }

    /// A zero clears a flag, unless it belongs to a buffer.
    pub(super) fn clear_bus_flags(&mut self, byte: u8) {
        let of_buffers = WANTS_BYTE | HAS_BYTE;
        self.bus_flags &= match self.part {
            Part::Mtv312m => byte | of_buffers,
            Part::Mtv230m => byte | of_buffers | flag_of(Slave::A, of_buffers),
        };
    }

    /// IICSTUS, whose `MAckIn` the MTV230M keeps in a register of its own.
    pub(super) fn bus_status(&self, low: u8) -> u8 {
        let (slaves, [a, b]) = (&self.slaves, self.slaves.buffers);
        let shared = u8::from(b.is_word_address) << 7
            | u8::from(slaves.is_sending) << 5
            | u8::from(slaves.host_refused) << 4
            | u8::from(slaves.is_started) << 3;
        match (self.part, low) {
            (Part::Mtv312m, _) => shared | u8::from(self.master.refused),
            (_, 0x01) => shared | u8::from(a.is_word_address) << 6 | slaves.matched_address & 3,
            _ => u8::from(self.master.refused) << 7,
        }
    }
}

/// The host's side.
impl Peripherals {
    /// Whether HSCL and HSDA reach the slaves, and are not pins of port 3.
    pub(in crate::mtv312m) fn has_host_pins(&self) -> bool {
        self.field(self.part.layout().host_pins) != 0
    }

    pub(in crate::mtv312m) fn slave_address(&self, slave: Slave) -> Option<u8> {
        self.setting(SLAVE_ADDRESSES[slave as usize])
            .checked_sub(0x80)
    }

    pub(in crate::mtv312m) fn slave_a(&self) -> SlaveA {
        let has_ram = self.part == Part::Mtv312m && self.has_host_pins();
        let is_set = |bit| has_ram && self.field(Field(DDC_CONTROL, bit)) != 0;
        let control = DdcControl {
            ddc1_enabled: is_set(0x80),
            lower_writable: is_set(0x40),
            upper_writable: is_set(0x20),
            only_128: is_set(0x10),
            address: self.slave_address(Slave::A),
            address_length: match self.field(self.part.layout().slave_a_length) {
                0 => AddressLength::SevenBits,
                1 => AddressLength::SixBits,
                _ => AddressLength::FiveBits,
            },
        };
        SlaveA {
            control,
            blocked_write: self.blocked_write,
        }
    }

    /// Whether the firmware serves `slave`, and not the DDC RAM.
    pub(in crate::mtv312m) fn is_buffered(&self, slave: Slave) -> bool {
        slave == Slave::B || self.part == Part::Mtv230m
    }

    fn buffered_slave(&self) -> Option<Slave> {
        self.slaves
            .addressed
            .filter(|&slave| self.is_buffered(slave))
    }

    fn end_message(&mut self, flags: u8) {
        if self.slaves.addressed.take().is_some() {
            self.slaves.host_refused = self.slaves.is_sending;
        }
        if self.part == Part::Mtv312m && self.has_host_pins() {
            self.bus_flags |= flags;
        }
    }

    pub(in crate::mtv312m) fn host_starts(&mut self) {
        let is_restart = std::mem::replace(&mut self.slaves.is_started, true);
        self.end_message(u8::from(is_restart) * RESTARTED);
    }

    pub(in crate::mtv312m) fn host_stops(&mut self) {
        self.slaves.is_started = false;
        let wrote = std::mem::take(&mut self.slaves.wrote_ddc_ram);
        self.end_message(STOPPED | (u8::from(wrote) * DDC_RAM_WRITTEN));
    }

    pub(in crate::mtv312m) fn host_addresses(&mut self, address: u8, direction: Direction) -> Ack {
        let slave = match self.slave_a().matches(address) {
            true => Some(Slave::A),
            false => (self.slave_address(Slave::B) == Some(address)).then_some(Slave::B),
        };
        self.slaves.addressed = slave.filter(|_| self.has_host_pins());
        let slaves = &mut self.slaves;
        if slaves.addressed.is_some() {
            (slaves.bytes, slaves.host_refused) = (0, false);
            slaves.is_sending = direction == Direction::Read;
        }
        if slaves.addressed == Some(Slave::A) {
            slaves.matched_address = address;
        }
        if let Some(slave) = self.buffered_slave() {
            self.bus_flags |= flag_of(slave, MATCHED);
        }
        Ack::when(self.slaves.addressed.is_some())
    }

    pub(in crate::mtv312m) fn host_writes(&mut self, state: &mut State, byte: u8) -> Ack {
        let index = self.slaves.bytes;
        self.slaves.bytes += 1;
        match self.buffered_slave() {
            Some(slave) if self.bus_flags & flag_of(slave, HAS_BYTE) == 0 => {
                let buffers = &mut self.slaves.buffers[slave as usize];
                (buffers.received, buffers.is_word_address) = (byte, index == 0);
                self.bus_flags |= flag_of(slave, HAS_BYTE);
                Ack::Acknowledge
            }
            None if self.slaves.addressed.is_some() => {
                self.slaves.wrote_ddc_ram = true;
                self.slave_a().write(state, index, byte)
            }
            _ => Ack::Refuse,
        }
    }

    /// A buffer that the firmware has not refilled in time is sent again.
    pub(in crate::mtv312m) fn host_reads(&mut self, state: &mut State) -> u8 {
        match self.buffered_slave() {
            Some(slave) => {
                self.bus_flags |= flag_of(slave, WANTS_BYTE);
                self.slaves.buffers[slave as usize].to_send
            }
            None if self.slaves.addressed.is_some() => self.slave_a().read(state),
            None => 0xFF,
        }
    }

    /// Whether `ENSCL` has the slave hold the clock until the firmware has read or filled its buffer.
    pub(super) fn holds_clock(&self) -> bool {
        let awaited = if self.slaves.is_sending {
            WANTS_BYTE
        } else {
            HAS_BYTE
        };
        self.setting(self.part.layout().option) & HOLDS_CLOCK != 0
            && (self.buffered_slave())
                .is_some_and(|slave| self.bus_flags & flag_of(slave, awaited) != 0)
    }
}
