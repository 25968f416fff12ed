//! Taking a capture through the stages.

use std::path::Path;

use bus_capture::{Bus, Transfer, Wires};

use crate::brief::Brief;
use crate::error::Error;
use crate::evidence::{Assumption, Census};
use crate::findings::Findings;
use crate::messages::{BusDecoder, ChipMessage, Devices, Line, RepeatFolder};
use crate::recovered::Contents;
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

/// A capture whose buses and chips have been found, ready to decode.
#[derive(Debug)]
pub struct Decoder {
    transfers: Transfers,
    census: Census,
}

impl Decoder {
    /// Reads the capture at `path`. The buses are found from the signals, except for any `wires`.
    ///
    /// # Errors
    /// The file cannot be read, or its buses cannot be found.
    pub fn open(path: impl AsRef<Path>, wires: &Wires) -> Result<Self, Error> {
        Self::open_assuming(path, wires, &[])
    }

    /// The same, but the chips in `assumptions` are taken to be there, whatever the evidence.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn open_assuming(
        path: impl AsRef<Path>,
        wires: &Wires,
        assumptions: &[Assumption],
    ) -> Result<Self, Error> {
        let mut transfers = Transfers::open(path.as_ref(), wires)?;
        let census = Census::take(&mut transfers, wires, assumptions)?;
        Ok(Self { transfers, census })
    }

    /// The channels, and what is on them.
    #[must_use]
    pub fn wiring(&self) -> Wiring {
        self.transfers.wiring()
    }

    /// The buses, in the order of [`Wiring::buses`].
    #[must_use]
    pub fn buses(&self) -> &[Bus] {
        &self.transfers.buses
    }

    /// Decodes it, and gives `timeline` a line for each transfer as it goes.
    ///
    /// # Errors
    /// The temporary copy of a long capture cannot be read back.
    pub fn run(self, mut timeline: impl FnMut(Line)) -> Result<Findings, Error> {
        self.decode(|line, _, _, _| timeline(line))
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

    /// The same as [`run`](Self::run), but with one short line for each thing that happened, such as
    /// a redraw. A transfer that only polls or repeats has none, and a last line counts those.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_brief(self, timeline: impl FnMut(&Line)) -> Result<Findings, Error> {
        let mut brief = Brief::new(timeline);
        let findings = self.decode(|line, transfer, message, devices| {
            brief.push(line, transfer, message, devices);
        })?;
        brief.finish();
        Ok(findings)
    }

    fn decode(
        self,
        mut each: impl FnMut(Line, &Transfer, Option<&ChipMessage>, &Devices),
    ) -> Result<Findings, Error> {
        let Self {
            mut transfers,
            census,
        } = self;
        let mut decoders = Vec::from_iter(census.devices.iter().map(BusDecoder::new));
        let mut contents = Contents::new(&census.devices)?;
        let glitches = transfers.for_each(|bus, transfer| {
            let (line, message) = decoders[bus].decode(bus, transfer);
            contents.add(bus, transfer, message.as_ref());
            each(line, transfer, message.as_ref(), &census.devices[bus]);
        })?;

        // The models start with what the chips held, so the trial takes another pass.
        let trial = trial::run(&mut transfers, &contents.buses)?;
        Ok(Findings::new(
            &transfers, &census, &decoders, contents, trial, glitches,
        ))
    }
}
