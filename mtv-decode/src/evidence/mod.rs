//! The third stage: which chips the traffic shows. It takes a pass of its own, before any is decoded.

mod chip;
mod ddc;
mod isp;
mod osd;
mod survey;
mod sync;

use bus_capture::{Bus, Role, Wires};

pub use chip::{Assumption, Chip, Guess, NamedChip};

use crate::error::Error;
use crate::messages::Devices;
use crate::transfers::Transfers;
use survey::Survey;

/// After this many sets of wires have turned out to be no chip of ours, no more are tried.
const MOST_ROUNDS: usize = 6;
const USERS_WORD: &str = "the user says so";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    /// With the evidence.
    Shown(&'static str),
    /// Nothing speaks against it, and too little for it.
    Possible,
    Absent,
}

impl Verdict {
    const fn is_shown(self) -> bool {
        matches!(self, Self::Shown(_))
    }
}

/// Whether a chip's usual address, or its name for the select wire, is in use. That is never enough
/// alone, but with it a little traffic that fits is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Hint {
    Given,
    None,
}

impl Hint {
    const fn when(is_given: bool) -> Self {
        if is_given { Self::Given } else { Self::None }
    }
}

/// The chips of every bus.
#[derive(Debug, Default)]
pub(crate) struct Census {
    pub(crate) devices: Vec<Devices>,
    pub(crate) chips: Vec<NamedChip>,
    pub(crate) guesses: Vec<Guess>,
    pub(crate) warnings: Vec<String>,
}

impl Census {
    /// Finds the buses. One that only looked like a chip of ours is searched for again, as plain SPI.
    pub(crate) fn take(
        transfers: &mut Transfers,
        wires: &Wires,
        assumptions: &[Assumption],
    ) -> Result<Self, Error> {
        let (mut shown, mut refused) = (Vec::new(), Vec::<(Bus, Verdict)>::new());
        for round in 0.. {
            transfers.find_buses(wires, |bus| match serial_chip(bus) {
                Some(_) if round >= MOST_ROUNDS => shown.contains(&bus),
                _ => refused.iter().all(|it| it.0 != bus),
            })?;
            let mut surveys = Vec::from_iter(transfers.buses.iter().map(|_| Survey::default()));
            transfers.for_each(|bus, transfer| surveys[bus].count(transfer))?;
            let (mut census, already_refused) = (Self::default(), refused.len());
            for (survey, &bus) in surveys.iter().zip(&transfers.buses) {
                let Some(chip) = serial_chip(bus) else {
                    census.add_i2c(survey, assumptions);
                    continue;
                };
                match serial_verdict(transfers, wires, bus, survey) {
                    Verdict::Shown(evidence) => {
                        shown.push(bus);
                        census.name(chip, None, evidence);
                        census.devices.push(survey.serial_devices(chip));
                    }
                    verdict => refused.push((bus, verdict)),
                }
            }
            if refused.len() == already_refused {
                let possible = refused.iter().filter(|it| it.1 == Verdict::Possible);
                possible.for_each(|it| census.guess_serial(transfers, it.0));
                census.warn_of_unused(assumptions);
                return Ok(census);
            }
        }
        unreachable!("a round that allows only buses that were shown refuses none")
    }

    /// On the bus that is being added.
    fn name(&mut self, chip: Chip, address: Option<u8>, evidence: &'static str) {
        self.chips.push(NamedChip {
            chip,
            bus: self.devices.len(),
            address,
            evidence,
        });
    }

    fn add_i2c(&mut self, survey: &Survey, assumptions: &[Assumption]) {
        let is_assumed = |it: Assumption| {
            let mut places = assumptions.iter().map(|it| it.chip_and_address());
            places.any(|place| place == it.chip_and_address())
        };
        let mut verdicts = survey.verdicts();
        for (reading, verdict) in &mut verdicts {
            if is_assumed(*reading) && !verdict.is_shown() {
                *verdict = Verdict::Shown(USERS_WORD);
            }
        }
        // A bus is decoded for one chip of each kind, and the user's choice comes first.
        verdicts.sort_by_key(|&(reading, verdict)| (!is_assumed(reading), !verdict.is_shown()));
        let (mut devices, bus) = (Devices::default(), self.devices.len());
        for (reading, verdict) in verdicts {
            let (chip, address) = reading.chip_and_address();
            let mut here = self.chips.iter().filter(|it| it.bus == bus);
            match verdict {
                Verdict::Absent => {}
                Verdict::Shown(evidence) if here.all(|it| it.chip != chip) => {
                    survey.fit(reading, &mut devices);
                    self.name(
                        chip,
                        survey.has_answered(address).then_some(address),
                        evidence,
                    );
                }
                _ => self.guesses.push(Guess {
                    chip,
                    bus,
                    address: Some(address),
                    flag: ("--assume", reading.to_string()),
                }),
            }
        }
        self.devices.push(devices);
    }

    /// `refused` has the same select as a bus that is now plain SPI.
    fn guess_serial(&mut self, transfers: &Transfers, refused: Bus) {
        let select = |bus: Bus| bus.wires()[0].1;
        let is_plain = |&it: &Bus| matches!(it, Bus::OtherSpi(_)) && select(it) == select(refused);
        if let Some((chip, bus)) =
            serial_chip(refused).zip(transfers.buses.iter().position(is_plain))
        {
            self.guesses.push(Guess {
                chip,
                bus,
                address: None,
                flag: ("--wires", transfers.capture.describe(refused)),
            });
        }
    }

    fn warn_of_unused(&mut self, assumptions: &[Assumption]) {
        for assumption in assumptions {
            let (chip, address) = assumption.chip_and_address();
            if !self
                .chips
                .iter()
                .any(|it| it.chip == chip && it.address.is_none_or(|it| it == address))
            {
                (self.warnings).push(format!(
                    "{chip} was assumed at {address:#04x}, but nothing answers there"
                ));
            }
        }
    }
}

/// The chip that has such a bus to itself.
const fn serial_chip(bus: Bus) -> Option<Chip> {
    match bus {
        Bus::ThreeWire(_) => Some(Chip::Mtv003),
        Bus::Spi(_) => Some(Chip::Mtv121),
        _ => None,
    }
}

fn serial_verdict(transfers: &Transfers, wires: &Wires, bus: Bus, survey: &Survey) -> Verdict {
    let (capture, own) = (&transfers.capture, bus.wires());
    let hint = Hint::when(capture.has_its_roles_name(own[0]));
    let verdict = match bus {
        Bus::ThreeWire(_) => survey.sync.verdict(hint),
        _ => survey.spi.verdict(hint),
    };
    // Any SPI has an SCK and a MOSI. The other names are one chip's.
    let mut only_its = own
        .iter()
        .filter(|wire| !matches!(wire.0, Role::Sck | Role::Mosi));
    match only_its.any(|&wire| capture.is_named(wires, wire)) && !verdict.is_shown() {
        true => Verdict::Shown(USERS_WORD),
        false => verdict,
    }
}
