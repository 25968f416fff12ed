//! A capture that has been read.

use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;
use std::time::Duration;

use crate::file::{self, Header};
use crate::find::Candidates;
use crate::glitch::Filter;
use crate::signal::{MOST_CHANNELS, Mask, Nanos};
use crate::spool::{Recorder, Spool};
use crate::statistics::Statistics;
use crate::wire::Decoder;
use crate::{Bus, Change, Channel, Error, Transfer, Wires};

/// Four samples for each clock of the MTV003, the fastest of the chips.
const ENOUGH_HZ: u64 = 10_000_000;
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

/// What a file shows of when things happened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, derive_more::Display)]
#[non_exhaustive]
#[display(rename_all = "kebab-case")]
pub enum Timing {
    /// The time of every edge.
    #[default]
    OfEdges,
    /// A table, with the time of each byte. Its edges are made up.
    OfBytes,
    /// A table with sample numbers and no rate, whose times assume a clock of 100 kHz.
    Estimated,
    /// A table with no times, whose bytes are taken to follow each other with no pause.
    Absent,
    /// A host's own record of its transfers, in a VCD that has `$comment timing reconstructed $end`.
    /// The pauses are real and the edges are made up.
    Reconstructed,
}

/// A logic analyser's recording.
#[derive(Debug)]
pub struct Capture {
    pub(crate) header: Header,
    pub(crate) spool: Spool,
    pub(crate) statistics: Statistics,
    pub(crate) candidates: Candidates,
}

impl Capture {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// [`Error::Io`], [`Error::Format`] or [`Error::TooLarge`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read(File::open(path)?)
    }

    /// Reads a file of any kind. Only an `.sr` or `.dsl` file needs to seek.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn read(file: impl Read + Seek) -> Result<Self, Error> {
        Self::read_keeping(file, &Wires::default())
    }

    /// The same, but of a VCD with over 32 signals it is sure to keep those that `wires` names.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn read_keeping(file: impl Read + Seek, wires: &Wires) -> Result<Self, Error> {
        let mut recorder = Recorder::new();
        let header = file::read(file, wires, &mut recorder)?;
        let (spool, statistics) = recorder.finish()?;
        Ok(Self {
            header,
            spool,
            statistics,
            candidates: Candidates::default(),
        })
    }

    /// What the file shows of when things happened.
    #[must_use]
    pub const fn timing(&self) -> Timing {
        self.header.timing
    }

    /// What the file cannot show or was not read for, and what is assumed in its place.
    #[must_use]
    pub fn caveats(&self) -> &[String] {
        &self.header.caveats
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

    /// The same, and the rate is also under 10 MHz, which is enough for any of these buses.
    #[must_use]
    pub fn needs_faster_sampling(&self, channel: Channel) -> bool {
        self.is_sampled_too_slowly(channel) && self.known_or_estimated_hz() < ENOUGH_HZ
    }

    pub(crate) fn known_or_estimated_hz(&self) -> u64 {
        self.sample_hz()
            .unwrap_or(1_000_000_000 / self.sample_nanos())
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

    /// The longest pulse that is a glitch on a bus with this clock.
    pub(crate) fn glitch(&self, clock: Channel) -> Nanos {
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
            if let Some(wires) = bus.serial() {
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
