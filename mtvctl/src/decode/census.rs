//! Who is at each address of a bus, told from the whole of the traffic.

use std::collections::BTreeMap;
use std::time::Duration;

use bus_capture::{Direction, Ending, Message, Transfer};
use chip_models::mtv121::{self, COLUMNS, Plane, ROWS};
use ddc_edid::{EDID_ADDRESS, SEGMENT_ADDRESS};
use mtv_files::edid::right_header_bytes;

use super::isp::Command;

const USUAL_OSD: u8 = 0x3D;
const USUAL_ISP_COMMANDS: u8 = 0x3F;

/// The moment that ISP began.
#[derive(Clone, Debug)]
pub(super) struct IspStart {
    /// The data address.
    pub(super) address: u8,
    pub(super) time: Duration,
    /// The last write to another address before then.
    pub(super) entry: Option<(u8, Vec<u8>)>,
}

/// The planes through which some of the MTV121's registers were written.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Planes {
    /// By plane: 1 if only zeros were written, and 2 if more.
    weights: [u8; 2],
}

impl Planes {
    /// Zeros count only if there is nothing else, since a loop that clears the RAM may run past it.
    pub(super) fn used(self) -> Option<mtv121::ControlPlane> {
        use std::cmp::Ordering::{Equal, Greater, Less};
        match self.weights[Plane::Address as usize].cmp(&self.weights[Plane::Attribute as usize]) {
            Greater => Some(mtv121::ControlPlane::Address),
            Less => Some(mtv121::ControlPlane::Attribute),
            Equal => (self.weights[0] > 0).then_some(mtv121::ControlPlane::Both),
        }
    }

    /// The same, but zeros never count.
    pub(super) fn used_for_values(self) -> Option<mtv121::ControlPlane> {
        self.used().filter(|_| self.weights.contains(&2))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct OsdUse {
    pub(super) control: Planes,
    pub(super) row_sizes: Planes,
    sound: u64,
    malformed: u64,
    writes: usize,
}

impl OsdUse {
    fn count(&mut self, bytes: &[u8]) {
        let (writes, fault) = mtv121::writes(bytes);
        *if fault.is_none() {
            &mut self.sound
        } else {
            &mut self.malformed
        } += 1;
        self.writes += writes.len();
        for write in writes {
            let planes = match (write.row, write.column) {
                (ROWS, _) => &mut self.control,
                (_, COLUMNS) => &mut self.row_sizes,
                _ => continue,
            };
            let weight = &mut planes.weights[write.plane as usize];
            *weight = (1 + u8::from(write.value != 0)).max(*weight);
        }
    }
}

#[derive(Default)]
struct Address {
    reads: u64,
    osd: OsdUse,
    commands: u64,
    other_writes: u64,
    /// The last command, with its page if it had one.
    expected_echo: Option<Vec<u8>>,
    first_answer: Option<IspStart>,
    /// The start of the traffic here that nothing has interrupted or belied.
    run: Option<IspStart>,
    proven: Option<IspStart>,
}

/// What is on one bus.
#[derive(Clone, Debug, Default)]
pub(super) struct Roles {
    /// Its address on I²C, and how it was written to.
    pub(super) osd: Option<(Option<u8>, OsdUse)>,
    pub(super) isp: Option<IspStart>,
    pub(super) has_edid: bool,
}

#[derive(Default)]
pub(super) struct Census {
    addresses: BTreeMap<u8, Address>,
    on_spi: Option<OsdUse>,
    last_write: Option<(u8, Vec<u8>)>,
    edid_offset: Option<u8>,
    /// Whether the bytes at the start of 0x50 ever looked like an EDID's, once they have been seen.
    has_header: Option<bool>,
}

impl Census {
    pub(super) fn count(&mut self, transfer: &Transfer) {
        match transfer {
            Transfer::Spi(frame) => self.on_spi.get_or_insert_default().count(&frame.bytes),
            Transfer::I2c(message) if message.header.is_acknowledged => {
                let bytes = message.values();
                self.count_edid(message, &bytes);
                self.count_message(message, bytes);
            }
            Transfer::I2c(message) => {
                self.addresses
                    .entry(message.address)
                    .and_modify(|it| it.run = None);
            }
            _ => {}
        }
    }

    fn count_edid(&mut self, message: &Message, bytes: &[u8]) {
        let (offset, data) = match (message.address, message.direction, bytes) {
            (EDID_ADDRESS, Direction::Write, &[offset, ref data @ ..]) => {
                (Some(*self.edid_offset.insert(offset)), data)
            }
            (EDID_ADDRESS, Direction::Read, data) => (self.edid_offset.take(), data),
            _ => return,
        };
        if let (Some(0), Some(start)) = (offset, data.first_chunk()) {
            *self.has_header.get_or_insert_default() |= right_header_bytes(start) >= 5;
        }
    }

    fn count_message(&mut self, message: &Message, bytes: Vec<u8>) {
        let address = message.address;
        let here = self.addresses.entry(address).or_default();
        let start = || IspStart {
            address: address & !1,
            time: message.start,
            entry: self.last_write.clone().filter(|it| it.0 | 1 != address | 1),
        };
        here.first_answer.get_or_insert_with(start);
        here.run.get_or_insert_with(start);
        if message.direction == Direction::Read {
            here.reads += 1;
            if let (Some(expected), [command, page @ ..]) = (&here.expected_echo, &bytes[..]) {
                if (expected[0] ^ command) >> 3 == 0
                    && expected[1..].iter().zip(page).all(|(a, b)| a == b)
                {
                    here.proven = here.proven.take().or(here.run.clone());
                } else {
                    here.run = None;
                }
            }
            return;
        }
        match (bytes.first().map(|&byte| Command::of(byte)), bytes.len()) {
            (None, _) => return,
            // Many chips have a register 0.
            (Some(Some(Command::Nothing)), 2) if address != USUAL_ISP_COMMANDS => {
                here.expected_echo = None
            }
            (Some(Some(_)), 1 | 2) => {
                (here.commands, here.expected_echo) = (here.commands + 1, Some(bytes.clone()))
            }
            _ => here.other_writes += 1,
        }
        if message.ending != Ending::Cut {
            here.osd.count(&bytes);
        }
        // Setting a pointer asks nothing of the firmware.
        if !matches!((address, bytes.len()), (EDID_ADDRESS | SEGMENT_ADDRESS, 1)) {
            let others = self
                .addresses
                .iter_mut()
                .filter(|(other, _)| *other | 1 != address | 1);
            others.for_each(|(_, other)| other.run = None);
            let is_isp_pair = self
                .addresses
                .get(&(address | 1))
                .is_some_and(|it| it.commands > it.other_writes);
            if !is_isp_pair {
                self.last_write = Some((address, bytes));
            }
        }
    }

    pub(super) fn roles(&self) -> Roles {
        let isp = self.addresses.iter().find_map(|(&address, seen)| {
            let has_data =
                self.addresses.contains_key(&(address & !1)) || address == USUAL_ISP_COMMANDS;
            let start = match seen.reads {
                // An acknowledge proves nothing, but this host asked for no more.
                0 => seen.first_answer.clone().filter(|_| has_data),
                _ => seen.proven.clone(),
            };
            start.filter(|_| address & 1 == 1 && seen.commands > 4 * seen.other_writes)
        });
        let on_i2c = self.addresses.iter().find(|&(&address, seen)| {
            let OsdUse {
                sound,
                malformed,
                writes,
                control,
                ..
            } = seen.osd;
            // At another address it could be any chip with registers from 0x80 up.
            let is_unmistakable =
                seen.reads == 0 && malformed == 0 && writes >= 100 && control.used().is_some();
            sound > malformed && (address == USUAL_OSD || is_unmistakable)
        });
        let is_larger_eeprom = self
            .addresses
            .range(EDID_ADDRESS + 1..EDID_ADDRESS + 8)
            .next()
            .is_some();
        Roles {
            osd: on_i2c
                .map(|(&address, seen)| (Some(address), seen.osd))
                .or(self.on_spi.map(|it| (None, it))),
            isp,
            has_edid: self.has_header.unwrap_or(!is_larger_eeprom),
        }
    }
}
