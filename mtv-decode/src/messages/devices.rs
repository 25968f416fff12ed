//! Which chip is at each address of a bus, judged from the whole of the traffic.

use std::collections::BTreeMap;
use std::time::Duration;

use bus_capture::{Direction, Ending, Message, Transfer};
use chip_models::mtv121::{self, COLUMNS, Plane, ROWS};
use ddc_edid::{EDID_ADDRESS, SEGMENT_ADDRESS};
use isp_client::{COMMAND_BITS, Command};
use mtv_files::edid::right_header_bytes;

use super::isp::is_command_address;

const USUAL_OSD: u8 = ::mtv121::Address::DEFAULT.get();
const USUAL_ISP_COMMANDS: u8 = isp_client::Address::DEFAULT.command();

/// The moment that ISP began.
#[derive(Clone, Debug)]
pub(crate) struct IspStart {
    /// The data address.
    pub(crate) address: u8,
    pub(crate) time: Duration,
    /// The last write to another address before then.
    pub(crate) entry: Option<(u8, Vec<u8>)>,
}

/// The planes through which some of the MTV121's registers were written.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Planes {
    /// By plane: 1 if only zeros were written, and 2 if more.
    weights: [u8; 2],
}

impl Planes {
    /// Zeros count only if there is nothing else, since a loop that clears the RAM may run past it.
    pub(crate) fn used(self) -> Option<mtv121::ControlPlane> {
        use std::cmp::Ordering::{Equal, Greater, Less};
        match self.weights[Plane::Address as usize].cmp(&self.weights[Plane::Attribute as usize]) {
            Greater => Some(mtv121::ControlPlane::Address),
            Less => Some(mtv121::ControlPlane::Attribute),
            Equal => (self.weights[0] > 0).then_some(mtv121::ControlPlane::Both),
        }
    }

    /// The same, but zeros never count.
    pub(crate) fn used_for_values(self) -> Option<mtv121::ControlPlane> {
        self.used().filter(|_| self.weights.contains(&2))
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OsdUse {
    pub(crate) control: Planes,
    pub(crate) row_sizes: Planes,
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
    /// The start of the traffic here that nothing has interrupted, and no wrong echo has followed.
    run: Option<IspStart>,
    /// The start of the first such run in which a read echoed the last command.
    proven: Option<IspStart>,
}

/// An MTV121.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Osd {
    /// `None` on SPI.
    pub(crate) address: Option<u8>,
    pub(crate) usage: OsdUse,
}

/// What is on one bus.
#[derive(Clone, Debug, Default)]
pub(crate) struct Devices {
    pub(crate) osd: Option<Osd>,
    pub(crate) isp: Option<IspStart>,
    pub(crate) has_edid: bool,
}

impl Devices {
    /// Whether `message` is for the ISP port, once ISP has begun.
    pub(crate) fn is_isp(&self, message: &Message) -> bool {
        (self.isp.as_ref())
            .is_some_and(|it| message.address & !1 == it.address && message.start >= it.time)
    }

    pub(crate) fn is_osd(&self, message: &Message) -> bool {
        self.osd
            .is_some_and(|it| it.address == Some(message.address))
    }
}

#[derive(Default)]
pub(crate) struct AddressSurvey {
    addresses: BTreeMap<u8, Address>,
    on_spi: Option<OsdUse>,
    last_write: Option<(u8, Vec<u8>)>,
    edid_offset: Option<u8>,
    /// Whether the bytes at the start of 0x50 ever looked like an EDID's, once they have been seen.
    has_header: Option<bool>,
}

impl AddressSurvey {
    pub(crate) fn count(&mut self, transfer: &Transfer) {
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
                if (expected[0] ^ command) & COMMAND_BITS == 0
                    && expected[1..].iter().zip(page).all(|(a, b)| a == b)
                {
                    here.proven = here.proven.take().or(here.run.clone());
                } else {
                    here.run = None;
                }
            }
            return;
        }
        // A host may write a command of zero to select none.
        let is_zero = |command: u8| command & COMMAND_BITS == 0;
        match bytes[..] {
            [] => return,
            // Many chips have a register 0.
            [command, _] if is_zero(command) && address != USUAL_ISP_COMMANDS => {
                here.expected_echo = None
            }
            [command] | [command, _]
                if is_zero(command) || Command::from_byte(command).is_some() =>
            {
                (here.commands, here.expected_echo) = (here.commands + 1, Some(bytes.clone()))
            }
            _ => here.other_writes += 1,
        }
        if message.ending != Ending::Cut {
            here.osd.count(&bytes);
        }
        // A write that only sets the EDID's offset or segment cannot be the entry message.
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

    pub(crate) fn devices(&self) -> Devices {
        let isp = self.addresses.iter().find_map(|(&address, seen)| {
            let has_data =
                self.addresses.contains_key(&(address & !1)) || address == USUAL_ISP_COMMANDS;
            let start = match seen.reads {
                // This host never reads an echo, so the acknowledges are all that there is to go by.
                0 => seen.first_answer.clone().filter(|_| has_data),
                _ => seen.proven.clone(),
            };
            start.filter(|_| is_command_address(address) && seen.commands > 4 * seen.other_writes)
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
        let on_i2c = on_i2c.map(|(&address, seen)| (Some(address), seen.osd));
        let osd = on_i2c.or(self.on_spi.map(|usage| (None, usage)));
        Devices {
            osd: osd.map(|(address, usage)| Osd { address, usage }),
            isp,
            has_edid: self.has_header.unwrap_or(!is_larger_eeprom),
        }
    }
}
