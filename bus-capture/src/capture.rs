//! A capture that has been read.

use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;
use std::time::Duration;

use crate::file::{self, Header};
use crate::find::{self, Candidate, NamedWires};
use crate::glitch::Filter;
use crate::signal::{MOST_CHANNELS, Mask, Nanos};
use crate::spool::{Recorder, Spool};
use crate::statistics::Statistics;
use crate::wire::Decoder;
use crate::{Bus, Change, Channel, Error, Transfer, Wires};

/// Search this many changes first, and the rest only if an active channel is still in no bus.
const FIRST_PASS: u64 = 100_000;
/// I²C's spike width. It filters select wires, which may be high for much less than a clock phase.
const SPIKE_NANOS: Nanos = 50;

/// What [`Capture::decode`] gives, in the order of time.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Wires of the buses moved.
    Change(Change),
    /// A transfer has ended on the bus at this place in the list.
    Transfer(usize, Transfer),
}

/// A logic analyser's recording.
#[derive(Debug)]
pub struct Capture {
    header: Header,
    spool: Spool,
    statistics: Statistics,
}

impl Capture {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// [`Error::Io`], [`Error::Format`] or [`Error::TooLarge`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(File::open(path)?)
    }

    /// Reads a file of any of the three kinds. Only an `.sr` file needs to seek.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn read(file: impl Read + Seek) -> Result<Self, Error> {
        let mut recorder = Recorder::new();
        let header = file::read(file, &mut recorder)?;
        let (spool, statistics) = recorder.finish()?;
        Ok(Self {
            header,
            spool,
            statistics,
        })
    }

    /// Every channel, in the file's order.
    pub fn channels(&self) -> impl Iterator<Item = Channel> + use<> {
        (0..self.header.names.len()).map(Channel)
    }

    /// What the file calls a channel.
    #[must_use]
    pub fn name(&self, channel: Channel) -> &str {
        self.header.names.get(channel.0).map_or("", String::as_str)
    }

    /// How often a channel moved, glitches included.
    #[must_use]
    pub fn edges(&self, channel: Channel) -> u64 {
        self.statistics.of(channel).edges
    }

    /// How long it lasts.
    #[must_use]
    pub const fn duration(&self) -> Duration {
        Duration::from_nanos(self.spool.end)
    }

    /// The sample rate, if the file states it.
    #[must_use]
    pub fn sample_hz(&self) -> Option<u64> {
        self.header.sample_hz.map(|hz| hz.round() as u64)
    }

    /// The uncertainty of the time between two edges: the sample period, or an estimate of it.
    #[must_use]
    pub fn resolution(&self) -> Duration {
        Duration::from_nanos(self.sample_nanos())
    }

    fn sample_nanos(&self) -> Nanos {
        let stated = self.header.sample_hz.map(|hz| (1e9 / hz).ceil() as Nanos);
        stated.or(self.statistics.grid).unwrap_or(1).max(1)
    }

    /// Whether many of a channel's pulses last only one sample, so that others may have been missed.
    #[must_use]
    pub fn is_sampled_too_slowly(&self, channel: Channel) -> bool {
        let pulses = self.statistics.of(channel);
        let (width, count) = pulses.shortest.unwrap_or_default();
        count >= 8 && 10 * count >= pulses.edges && width <= self.sample_nanos() + 1
    }

    /// A bus's wires, in the form that [`Wires`] parses.
    #[must_use]
    pub fn describe(&self, bus: Bus) -> String {
        let wires = bus
            .wires()
            .into_iter()
            .map(|(role, channel)| format!("{role}={}", self.name(channel)));
        wires.collect::<Vec<_>>().join(",")
    }

    /// Detects the buses from the signals. Channels that `wires` names keep those roles.
    ///
    /// # Errors
    /// [`Error::Wires`], [`Error::Ambiguous`], [`Error::SampledTooSlowly`] or [`Error::NoBus`].
    pub fn find_buses(&mut self, wires: &Wires) -> Result<Vec<Bus>, Error> {
        let known = wires
            .0
            .iter()
            .map(|(role, name)| Ok((*role, self.channel(name)?)));
        let known = NamedWires(known.collect::<Result<_, Error>>()?);
        let moving: Vec<_> = self.channels().filter(|&it| self.edges(it) > 0).collect();
        let mask = moving.iter().fold(0, |mask, it| mask | it.bit());
        let mut chosen = self.choose(mask, &known, FIRST_PASS)?;
        let assigned = chosen
            .iter()
            .flatten()
            .fold(0, |all, it| all | it.bus.mask());
        if assigned != mask && self.spool.count > FIRST_PASS {
            chosen = self.choose(mask, &known, u64::MAX)?;
        }
        let chosen = chosen.map_err(|[first, second]| {
            Error::Ambiguous(self.describe(first), self.describe(second))
        });

        let is_faulty = |it: &&Candidate| 10 * it.faulty > it.valid && it.faulty > 1;
        let suspects = match &chosen {
            Ok(chosen) if !chosen.is_empty() => chosen
                .iter()
                .filter(is_faulty)
                .map(|it| it.bus.clock())
                .collect(),
            _ => moving.clone(),
        };
        let slow = suspects
            .into_iter()
            .filter(|&it| self.is_sampled_too_slowly(it));
        if let Some(channel) = slow
            .max_by_key(|&it| self.edges(it))
            .filter(|_| chosen.is_ok())
        {
            let hz = self
                .sample_hz()
                .unwrap_or(1_000_000_000 / self.sample_nanos());
            return Err(Error::SampledTooSlowly {
                channel: self.name(channel).to_owned(),
                hz,
            });
        }
        let buses: Vec<_> = chosen?.iter().map(|it| it.bus).collect();
        match known
            .0
            .iter()
            .find(|wire| !buses.iter().any(|bus| bus.wires().contains(wire)))
        {
            Some(&(role, channel)) => Err(Error::Wires(format!(
                "no bus has {} as its {role}; that channel moves {} times",
                self.name(channel),
                self.edges(channel)
            ))),
            None if buses.is_empty() => Err(Error::NoBus(
                moving.iter().map(|&it| self.name(it).to_owned()).collect(),
            )),
            None => Ok(buses),
        }
    }

    fn choose(
        &mut self,
        moving: Mask,
        known: &NamedWires,
        most_changes: u64,
    ) -> Result<Result<Vec<Candidate>, [Bus; 2]>, Error> {
        let mut candidates = Vec::new();
        for clock in Channel::all_in(moving).filter(|&it| self.statistics.of(it).phase.is_some()) {
            let filter = Filter {
                wanted: moving,
                widths: [self.glitch(clock); MOST_CHANNELS],
                most_changes,
            };
            candidates.extend(find::candidates(&mut self.spool, clock, filter)?);
        }
        Ok(find::choose(candidates, known, &self.statistics))
    }

    fn channel(&self, name: &str) -> Result<Channel, Error> {
        let named = self
            .channels()
            .find(|&it| self.name(it).eq_ignore_ascii_case(name));
        let number: Option<usize> = name.trim_start_matches(['D', 'd']).parse().ok();
        let has_number = |&it: &Channel| {
            self.name(it)
                .trim_start_matches(|c: char| !c.is_ascii_digit())
                .parse()
                .ok()
                == number
        };
        let has_numbers = self
            .header
            .names
            .iter()
            .all(|it| it.ends_with(|c: char| c.is_ascii_digit()));
        let numbered = match has_numbers {
            true => self.channels().find(has_number),
            false => number.and_then(|nth| self.channels().nth(nth)),
        };
        let found = named.or(number.and(numbered)).ok_or_else(|| {
            Error::Wires(format!(
                "there is no channel {name}; it has {}",
                self.header.names.join(", ")
            ))
        })?;
        match self.edges(found) {
            0 => Err(Error::Wires(format!("{name} never moves"))),
            _ => Ok(found),
        }
    }

    /// The longest pulse that is a glitch on a bus with this clock.
    fn glitch(&self, clock: Channel) -> Nanos {
        self.statistics.of(clock).phase.unwrap_or(0) / 3
    }

    /// Decodes the whole capture, and returns how many glitches it dropped. It can be called again.
    ///
    /// # Errors
    /// [`Error::Io`], from the temporary file.
    pub fn decode(&mut self, buses: &[Bus], mut take: impl FnMut(Event)) -> Result<u64, Error> {
        let mut widths = [Nanos::MAX; MOST_CHANNELS];
        let mut decoders = Vec::new();
        for &bus in buses {
            let glitch = self.glitch(bus.clock());
            for (_, channel) in bus.wires() {
                widths[channel.0] = widths[channel.0].min(glitch);
            }
            if let Bus::ThreeWire(wires) | Bus::Spi(wires) = bus {
                let stated = self.sample_hz().map_or(0, |_| self.sample_nanos());
                widths[wires.select.0] = glitch.min(stated.max(SPIKE_NANOS));
            }
            decoders.push(Decoder::new(bus, buses, glitch));
        }
        let wanted: Mask = buses.iter().fold(0, |mask, bus| mask | bus.mask());
        Channel::all_in(!wanted).for_each(|unused| widths[unused.0] = 0);
        let filter = Filter {
            wanted,
            widths,
            most_changes: u64::MAX,
        };
        let glitches = filter.run(&mut self.spool, |change| {
            take(Event::Change(change));
            for (nth, decoder) in decoders.iter_mut().enumerate() {
                decoder.step(change, &mut |transfer| take(Event::Transfer(nth, transfer)));
            }
        })?;
        for (nth, decoder) in decoders.iter_mut().enumerate() {
            if let Some(transfer) = decoder.finish(self.spool.end) {
                take(Event::Transfer(nth, transfer));
            }
        }
        Ok(glitches)
    }
}
