//! Finding the buses: each channel is tried as a clock, with the others as data and select.

mod choice;
mod search;
mod serial;

use std::io;

pub(crate) use search::Candidates;

use crate::glitch::Filter;
use crate::signal::Mask;
use crate::spool::Spool;
use crate::wire::{ddc1, i2c};
use crate::{Bus, Channel, Ending, Message, Transfer};

/// Wires that might be a bus, with counts of their valid and faulty transfers.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    bus: Bus,
    valid: u64,
    faulty: u64,
    /// Whether it has an I²C message that was well formed from START to end, and had data.
    has_whole_message: bool,
    /// Whether its select mostly fails to frame an even run of clocks.
    is_ill_framed: bool,
    /// How many of its channels are named after their roles.
    fitting_names: usize,
    /// The channels that were low throughout one of its transfers.
    lows: Mask,
}

impl Candidate {
    const fn new(bus: Bus) -> Self {
        Self {
            bus,
            valid: 0,
            faulty: 0,
            has_whole_message: false,
            is_ill_framed: false,
            fitting_names: 0,
            lows: 0,
        }
    }

    fn count(&mut self, transfer: Option<Transfer>) {
        match transfer {
            Some(Transfer::I2c(message)) => self.count_message(&message),
            Some(Transfer::Fragment(fragment)) => self.faulty += u64::from(!fragment.is_cut),
            Some(_) => self.valid += 1,
            None => {}
        }
    }

    fn count_message(&mut self, message: &Message) {
        let is_answered = message.header.is_acknowledged;
        // A wire that stays low while another bus is clocked decodes as address 0, a general call.
        let is_sound = message.address != 0 && is_answered && message.is_well_formed();
        // Some hosts give one more clock on their way to a STOP or a START.
        let is_faulty = message.address == 0 || message.stray_clocks > 1;
        match message.ending {
            Ending::Cut => self.valid += u64::from(is_sound),
            // A host that polls a busy chip may give up on it in any way, and any number of times.
            _ if is_faulty && !is_answered && message.bytes.is_empty() => {}
            _ if is_faulty => self.faulty += 1,
            _ => {
                self.valid += 1;
                self.has_whole_message |= is_sound && !message.bytes.is_empty();
            }
        }
    }

    fn is_mostly_valid(&self) -> bool {
        self.valid > self.faulty
    }
}

fn candidates(spool: &mut Spool, clock: Channel, filter: Filter) -> io::Result<Vec<Candidate>> {
    let moving = filter.wanted;
    let others = Channel::all_in(moving & !clock.bit());
    let mut pairs = Vec::from_iter(others.map(|sda| {
        let as_i2c = (
            i2c::Decoder::new(clock, sda),
            Candidate::new(Bus::I2c { scl: clock, sda }),
        );
        let as_ddc1 = (
            ddc1::Decoder::new(clock, sda, None),
            Candidate::new(Bus::Ddc1 { vsync: clock, sda }),
        );
        (clock.bit() | sda.bit(), as_i2c, as_ddc1)
    }));
    let mut serial = serial::Search::new(clock, moving);
    filter.run(spool, |change| {
        for (_, as_i2c, as_ddc1) in pairs.iter_mut().filter(|pair| pair.0 & change.moved != 0) {
            as_i2c
                .0
                .step(change, &mut |transfer| as_i2c.1.count(Some(transfer)));
            as_ddc1.1.count(as_ddc1.0.step(change));
        }
        serial.step(change);
    })?;
    let mut found = serial.finish();
    for (_, mut as_i2c, mut as_ddc1) in pairs {
        as_i2c.1.count(as_i2c.0.close(spool.end, Ending::Cut));
        as_ddc1.1.count(as_ddc1.0.finish());
        found.extend([as_i2c.1, as_ddc1.1]);
    }
    Ok(found)
}
