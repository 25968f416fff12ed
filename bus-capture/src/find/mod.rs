//! Finding the buses: each channel is tried as a clock, with the others as data and select.

mod choice;
mod serial;

use std::io;

pub(crate) use choice::{NamedWires, choose};

use crate::glitch::Filter;
use crate::signal::Mask;
use crate::spool::Spool;
use crate::wire::{ddc1, i2c};
use crate::{Bus, Channel, Ending, Transfer};

/// Wires that might be a bus, with counts of their valid and faulty transfers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub(crate) bus: Bus,
    pub(crate) valid: u64,
    pub(crate) faulty: u64,
    /// The channels that were low throughout one of its transfers.
    lows: Mask,
}

impl Candidate {
    const fn new(bus: Bus) -> Self {
        Self {
            bus,
            valid: 0,
            faulty: 0,
            lows: 0,
        }
    }

    fn count(&mut self, transfer: Option<Transfer>) {
        match transfer {
            Some(Transfer::I2c(message)) if message.ending == Ending::Cut => {
                self.valid += u64::from(message.address != 0 && message.header.is_acknowledged);
            }
            // A wire that stays low while another bus is clocked decodes as address 0, a general call.
            Some(Transfer::I2c(message)) if message.stray_clocks > 0 || message.address == 0 => {
                self.faulty += 1
            }
            Some(Transfer::Fragment(fragment)) => self.faulty += u64::from(!fragment.is_cut),
            Some(_) => self.valid += 1,
            None => {}
        }
    }
}

pub(crate) fn candidates(
    spool: &mut Spool,
    clock: Channel,
    filter: Filter,
) -> io::Result<Vec<Candidate>> {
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
