//! A table's bytes as edges on SCL and SDA, so that they are decoded as any other capture is.

use std::io;

use super::Item;
use super::number::{Number, Radix};
use super::survey::{AddressForm, Survey};
use crate::signal::{Mask, Nanos};
use crate::spool::Recorder;
use crate::{Channel, Direction, Error, Level};

/// So short that a byte is over before the next row's time.
const STEP_NANOS: Nanos = 10;
/// E-DDC's segment pointer, which a STOP resets.
const SEGMENT_WRITE: u8 = 0x30 << 1;

pub(super) struct Drawing<'a> {
    recorder: &'a mut Recorder,
    now: Nanos,
    levels: Mask,
}

/// One analyser's bus.
pub(super) struct DrawnBus {
    scl: Channel,
    sda: Channel,
    radix: Radix,
    address_form: AddressForm,
    has_stops: bool,
    has_acknowledges: bool,
    /// The address byte of the message that no STOP has ended, and how many bytes followed it.
    open: Option<(u8, usize)>,
}

impl DrawnBus {
    pub(super) fn new([scl, sda]: [Channel; 2], survey: &Survey) -> Self {
        Self {
            scl,
            sda,
            radix: survey.radix(),
            address_form: survey.address_form(),
            has_stops: survey.has_stops,
            has_acknowledges: survey.has_acknowledges,
            open: None,
        }
    }

    fn value(&self, number: Number) -> Result<u8, Error> {
        (number.value(self.radix))
            .ok_or_else(|| Error::format("this is no byte in the table's number format"))
    }

    fn address_byte(&self, number: Number, direction: Direction) -> Result<u8, Error> {
        let shifted = match (self.address_form, self.value(number)?) {
            (AddressForm::EightBits, address) => address & !1,
            (_, address @ ..=0x7F) => address << 1,
            _ => return Err(Error::format("the table mixes 7-bit and 8-bit addresses")),
        };
        Ok(shifted | u8::from(direction == Direction::Read))
    }

    /// In a table with no STOPs, every message is taken to have one, except a write that only sets
    /// the segment, or the pointer for a read.
    fn needs_stop_before(&self, next: Option<u8>) -> bool {
        let leads_on = |(header, length): (u8, usize)| {
            let is_pointer = header & 1 == 0 && next == Some(header | 1) && length <= 2;
            length > 0 && (is_pointer || header == SEGMENT_WRITE && next.is_some())
        };
        !self.has_stops && self.open.is_some_and(|open| !leads_on(open))
    }
}

impl<'a> Drawing<'a> {
    pub(super) fn new(recorder: &'a mut Recorder) -> io::Result<Self> {
        recorder.record(0, Mask::MAX)?;
        Ok(Self {
            recorder,
            now: 0,
            levels: Mask::MAX,
        })
    }

    pub(super) fn draw(&mut self, bus: &mut DrawnBus, at: Nanos, item: Item) -> Result<(), Error> {
        let byte = match (item, &mut bus.open) {
            (Item::Unknown, _) => return Err(Error::format("this is no address or byte of I2C")),
            (Item::Address(number, direction), _) => {
                let header = bus.address_byte(number, direction)?;
                if bus.needs_stop_before(Some(header)) {
                    self.stop(bus)?;
                }
                self.now = self.now.max(at);
                self.set(bus.sda, Level::High)?;
                self.set(bus.scl, Level::High)?;
                self.set(bus.sda, Level::Low)?;
                self.set(bus.scl, Level::Low)?;
                bus.open = Some((header, 0));
                header
            }
            // A table may begin in mid-message.
            (_, None) | (Item::NoNinthClock, _) => return Ok(()),
            (Item::Data(number), Some((_, length))) => {
                (*length, self.now) = (*length + 1, self.now.max(at));
                bus.value(number)?
            }
            (Item::Acknowledge, _) => return Ok(self.clock(bus, Level::Low)?),
            (Item::NoAcknowledge, _) => return Ok(self.clock(bus, Level::High)?),
            (Item::Stop, _) => {
                self.now = self.now.max(at);
                return Ok(self.stop(bus)?);
            }
        };
        for bit in (0..8).rev() {
            self.clock(bus, Level::of(Channel(bit), byte.into()))?;
        }
        if !bus.has_acknowledges {
            self.clock(bus, Level::Low)?;
        }
        Ok(())
    }

    pub(super) fn finish(&mut self, bus: &mut DrawnBus) -> io::Result<()> {
        if bus.needs_stop_before(None) {
            self.stop(bus)?;
        }
        Ok(())
    }

    fn stop(&mut self, bus: &mut DrawnBus) -> io::Result<()> {
        bus.open = None;
        self.set(bus.sda, Level::Low)?;
        self.set(bus.scl, Level::High)?;
        self.set(bus.sda, Level::High)
    }

    fn clock(&mut self, bus: &DrawnBus, bit: Level) -> io::Result<()> {
        self.set(bus.sda, bit)?;
        self.set(bus.scl, Level::High)?;
        self.set(bus.scl, Level::Low)
    }

    fn set(&mut self, channel: Channel, level: Level) -> io::Result<()> {
        self.levels = match level {
            Level::High => self.levels | channel.bit(),
            Level::Low => self.levels & !channel.bit(),
        };
        self.now += STEP_NANOS;
        self.recorder.record(self.now, self.levels)
    }
}
