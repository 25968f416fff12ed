//! The settings in a 24Cxx EEPROM, a few bytes at a time.

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};
use embedded_hal::i2c::I2c;

use super::{Activity, Record, Storage, StorageError};

const FORMAT: u8 = 1;
/// The smallest page of the family, so no write wraps.
const CHUNK: usize = 8;
const CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);
/// A chip answers nothing for the 10 ms of its slowest write. This many tries last longer than that
/// even on a 400 kHz bus with no pause between them.
const MOST_REFUSALS: u16 = 500;
/// A write-protected chip may take a write and ignore it.
const MOST_WRITES: u8 = 3;

type Chunk = [u8; CHUNK];

/// A member of the 24Cxx family. Each 256 bytes take one I²C address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EepromPart {
    /// 256 bytes, which hold 11 of the default monitor's modes.
    C02,
    /// 512 bytes, which hold 24.
    C04,
    /// 1 KiB, which holds all 32.
    C08,
    /// 2 KiB.
    C16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Slot {
    First,
    Second,
}

impl Slot {
    const fn other(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
        }
    }
}

/// A slot's first chunk is its header, and its record follows.
#[derive(Clone, Copy, Debug)]
enum Task {
    ReadFirstHeader,
    ReadSecondHeader(Chunk),
    /// If the record in `slot` is not valid, the other slot is read next.
    Read {
        chunk: usize,
        other: Option<Chunk>,
    },
    /// Saving goes down from the last chunk, so the header, which makes the slot valid, is last.
    Compare {
        chunk: usize,
        writes: u8,
    },
    Write {
        chunk: usize,
        writes: u8,
    },
    Idle,
}

/// Keeps the settings in a 24Cxx EEPROM, as the original controllers did, and never waits for it.
///
/// [`save`](Storage::save) only takes a copy. Each [`work`](Storage::work) then makes one transfer,
/// of about 1 ms at 100 kHz. Records go to the two halves of the chip in turn, each with a CRC and
/// read back, so a power cut leaves the old one or the new. Chunks that are right already are not
/// written.
///
/// The chip must not be on the DDC bus, where 0x50 is the EDID.
#[derive(Debug)]
pub struct EepromStorage<I> {
    i2c: I,
    address: u8,
    part: EepromPart,
    task: Task,
    refusals: u16,
    /// The one that is being read, or that holds the last valid record.
    slot: Slot,
    /// The format, a sequence number, the record's length, and a CRC of those and the record.
    header: Chunk,
    record: Record,
}

impl<I: I2c> EepromStorage<I> {
    /// Takes the bus of a chip at 0x50, and does no I/O.
    pub const fn new(i2c: I, part: EepromPart) -> Self {
        Self {
            i2c,
            address: 0x50,
            part,
            task: Task::ReadFirstHeader,
            refusals: 0,
            slot: Slot::First,
            header: [0; CHUNK],
            record: Record::EMPTY,
        }
    }

    /// Sets the first 7-bit address of a chip whose address pins are not all low.
    #[must_use]
    pub const fn with_address(mut self, address: u8) -> Self {
        self.address = address;
        self
    }

    /// Gives back the bus.
    pub fn release(self) -> I {
        self.i2c
    }

    const fn slot_len(&self) -> usize {
        128 << self.part as usize
    }

    fn locate(&self, slot: Slot, chunk: usize) -> (u8, u8) {
        let offset = slot as usize * self.slot_len() + chunk * CHUNK;
        (self.address | (offset >> 8) as u8, offset as u8)
    }

    fn read(&mut self, slot: Slot, chunk: usize) -> Result<Chunk, I::Error> {
        let ((address, offset), mut bytes) = (self.locate(slot, chunk), [0; CHUNK]);
        self.i2c.write_read(address, &[offset], &mut bytes)?;
        Ok(bytes)
    }

    fn chunk(&mut self, chunk: usize) -> &mut Chunk {
        let chunks = self.record.bytes.as_chunks_mut().0;
        let found = chunk.checked_sub(1).and_then(|index| chunks.get_mut(index));
        found.unwrap_or(&mut self.header)
    }

    fn last_chunk(&self) -> usize {
        self.record.len.div_ceil(CHUNK)
    }

    fn header_for(&self, sequence: u8) -> Chunk {
        let [low, high] = (self.record.len as u16).to_le_bytes();
        let mut crc = CRC.digest();
        crc.update(&[FORMAT, sequence, low, high]);
        crc.update(self.record.as_bytes());
        let [a, b, c, d] = crc.finalize().to_le_bytes();
        [FORMAT, sequence, low, high, a, b, c, d]
    }

    fn begin_reading(&mut self, header: Chunk, other: Option<Chunk>) -> Task {
        let len = usize::from(u16::from_le_bytes([header[2], header[3]]));
        self.header = header;
        self.record.len = if len <= self.capacity() { len } else { 0 };
        Task::Read { chunk: 1, other }
    }

    /// Makes one transfer at most. `None` if the chip will not keep what it is given.
    fn step(&mut self) -> Result<Option<Task>, I::Error> {
        Ok(Some(match self.task {
            Task::ReadFirstHeader => Task::ReadSecondHeader(self.read(Slot::First, 0)?),
            Task::ReadSecondHeader(first) => {
                let second = self.read(Slot::Second, 0)?;
                if second[1] == first[1].wrapping_add(1) {
                    self.slot = Slot::Second;
                    self.begin_reading(second, Some(first))
                } else {
                    self.begin_reading(first, Some(second))
                }
            }
            Task::Read { chunk, other } if chunk <= self.last_chunk() => {
                *self.chunk(chunk) = self.read(self.slot, chunk)?;
                Task::Read {
                    chunk: chunk + 1,
                    other,
                }
            }
            Task::Read { .. } if self.header == self.header_for(self.header[1]) => Task::Idle,
            Task::Read {
                other: Some(header),
                ..
            } => {
                self.slot = self.slot.other();
                self.begin_reading(header, None)
            }
            Task::Read { other: None, .. } => {
                self.record.len = 0;
                Task::Idle
            }
            Task::Compare { chunk, writes } => {
                let is_right = self.read(self.slot.other(), chunk)? == *self.chunk(chunk);
                match chunk.checked_sub(1) {
                    _ if !is_right && writes == MOST_WRITES => return Ok(None),
                    _ if !is_right => Task::Write { chunk, writes },
                    Some(chunk) => Task::Compare { chunk, writes: 0 },
                    None => {
                        self.slot = self.slot.other();
                        Task::Idle
                    }
                }
            }
            Task::Write { chunk, writes } => {
                let (address, offset) = self.locate(self.slot.other(), chunk);
                let [a, b, c, d, e, f, g, h] = *self.chunk(chunk);
                self.i2c.write(address, &[offset, a, b, c, d, e, f, g, h])?;
                Task::Compare {
                    chunk,
                    writes: writes + 1,
                }
            }
            Task::Idle => Task::Idle,
        }))
    }

    const fn is_saving(&self) -> bool {
        matches!(self.task, Task::Compare { .. } | Task::Write { .. })
    }

    /// The firmware calls `work` until the chip has been read, so for it this does nothing.
    fn finish_reading(&mut self) -> Result<(), StorageError> {
        while !self.is_saving() && self.work()? == Activity::Busy {}
        Ok(())
    }
}

impl<I: I2c> Storage for EepromStorage<I> {
    fn load(&mut self, record: &mut Record) -> Result<(), StorageError> {
        self.finish_reading()?;
        if self.record.len != 0 {
            record.set(self.record.as_bytes());
        }
        Ok(())
    }

    fn save(&mut self, record: &Record) -> Result<(), StorageError> {
        self.finish_reading()?;
        if record.as_bytes().len() > self.capacity() {
            return Err(StorageError);
        }
        // A save that is under way has taken the next sequence number already.
        let sequence = self.header[1].wrapping_add(u8::from(!self.is_saving()));
        self.record.set(record.as_bytes());
        self.header = self.header_for(sequence);
        let chunk = self.last_chunk();
        self.task = Task::Compare { chunk, writes: 0 };
        Ok(())
    }

    fn capacity(&self) -> usize {
        (self.slot_len() - CHUNK).min(Record::CAPACITY)
    }

    fn work(&mut self) -> Result<Activity, StorageError> {
        match self.step() {
            Ok(Some(task)) => (self.task, self.refusals) = (task, 0),
            // Adapters differ in how they report a chip that is busy, so any error may be that.
            Err(_) if self.refusals < MOST_REFUSALS => self.refusals += 1,
            // The chip's contents are now unknown, so it is read again before the next save.
            Ok(None) | Err(_) => {
                (self.task, self.slot, self.refusals) = (Task::ReadFirstHeader, Slot::First, 0);
                return Err(StorageError);
            }
        }
        Ok(match self.task {
            Task::Idle => Activity::Idle,
            _ => Activity::Busy,
        })
    }
}
