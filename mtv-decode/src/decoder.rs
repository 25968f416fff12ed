//! Taking a capture through the stages.

use std::path::Path;

use bus_capture::{Bus, Wires};

use crate::error::Error;
use crate::findings::Findings;
use crate::messages::{AddressSurvey, BusDecoder, Line, RepeatFolder};
use crate::recovered::BusContents;
use crate::transfers::{Transfers, Wiring};
use crate::trial;

/// Decodes the capture at `path`, and gives `timeline` a line for each transfer as it goes.
///
/// # Errors
/// The file cannot be read, or its buses cannot be found.
pub fn file(
    path: impl AsRef<Path>,
    wires: &Wires,
    timeline: impl FnMut(Line),
) -> Result<Findings, Error> {
    Decoder::open(path, wires)?.run(timeline)
}

/// A capture whose buses have been found, ready to decode.
#[derive(Debug)]
pub struct Decoder(Transfers);

impl Decoder {
    /// Reads the capture at `path`. The buses are found from the signals, except for any `wires`.
    ///
    /// # Errors
    /// The file cannot be read, or its buses cannot be found.
    pub fn open(path: impl AsRef<Path>, wires: &Wires) -> Result<Self, Error> {
        Transfers::open(path.as_ref(), wires).map(Self)
    }

    /// The channels, and what is on them.
    #[must_use]
    pub fn wiring(&self) -> Wiring {
        self.0.wiring()
    }

    /// The buses, in the order of [`Wiring::buses`].
    #[must_use]
    pub fn buses(&self) -> &[Bus] {
        &self.0.buses
    }

    /// Decodes it, and gives `timeline` a line for each transfer as it goes.
    ///
    /// # Errors
    /// The temporary copy of a long capture cannot be read back.
    pub fn run(self, mut timeline: impl FnMut(Line)) -> Result<Findings, Error> {
        let Self(mut transfers) = self;

        // Which chip is at an address shows only in the whole of its traffic, so that takes a pass.
        let mut surveys = Vec::from_iter(transfers.buses.iter().map(|_| AddressSurvey::default()));
        transfers.for_each(|bus, transfer| surveys[bus].count(transfer))?;
        let devices = Vec::from_iter(surveys.iter().map(AddressSurvey::devices));

        let mut decoders = Vec::from_iter(devices.iter().map(BusDecoder::new));
        let contents = devices.iter().map(BusContents::new);
        let mut contents = contents.collect::<Result<Vec<_>, _>>()?;
        let glitches = transfers.for_each(|bus, transfer| {
            let (line, message) = decoders[bus].decode(bus, transfer);
            if let Some(message) = message {
                contents[bus].add(&message);
            }
            timeline(line);
        })?;

        // The models start with what the chips held, so the trial takes a third pass.
        let trial = trial::run(&mut transfers, &contents)?;
        Ok(Findings::new(
            &transfers, &decoders, contents, trial, glitches,
        ))
    }

    /// The same as [`run`](Self::run), but a line that repeats is given once with its
    /// [`count`](Line::count), and a loop of lines is given once and then
    /// [summed up](Line::repeats_last).
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_folded(self, timeline: impl FnMut(&Line)) -> Result<Findings, Error> {
        let mut folder = RepeatFolder::new(timeline);
        let findings = self.run(|line| folder.push(line))?;
        folder.finish();
        Ok(findings)
    }
}
