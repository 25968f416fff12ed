//! The first stage: a capture's buses, and the transfers on them.

use std::fs::File;
use std::path::{Path, PathBuf};

use bus_capture::{Bus, Capture, Event, Timing, Transfer, Wires};
use serde::{Serialize, Serializer};

use crate::error::Error;

/// The capture's channels, and what is on them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Wiring {
    /// How long the capture lasts.
    pub seconds: f64,
    /// If the file states it.
    pub sample_hz: Option<u64>,
    /// What it shows of when things happened.
    #[serde(serialize_with = "in_words")]
    pub timing: Timing,
    /// Each bus's wires, in the form of `--wires`.
    pub buses: Vec<String>,
    /// The channels that belong to no bus.
    pub unused_channels: Vec<String>,
}

fn in_words<S: Serializer>(timing: &Timing, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(timing)
}

/// A capture and its buses. It can be read any number of times.
#[derive(Debug)]
pub(crate) struct Transfers {
    path: PathBuf,
    pub(crate) capture: Capture,
    pub(crate) buses: Vec<Bus>,
}

impl Transfers {
    /// It has no buses yet.
    pub(crate) fn open(path: &Path, wires: &Wires) -> Result<Self, Error> {
        let (path, file) = (path.to_owned(), File::open(path));
        match file
            .map_err(Into::into)
            .and_then(|file| Capture::read_keeping(file, wires))
        {
            Ok(capture) => Ok(Self {
                path,
                capture,
                buses: Vec::new(),
            }),
            Err(cause) => Err(Error::Open { path, cause }),
        }
    }

    pub(crate) fn find_buses(
        &mut self,
        wires: &Wires,
        is_allowed: impl Fn(Bus) -> bool,
    ) -> Result<(), Error> {
        let (path, found) = (
            self.path.clone(),
            self.capture.find_buses_where(wires, is_allowed),
        );
        self.buses = found.map_err(|cause| Error::Open { path, cause })?;
        Ok(())
    }

    /// Gives every change of level and every transfer, and returns the number of glitches.
    pub(crate) fn for_each_event(&mut self, each: impl FnMut(Event)) -> Result<u64, Error> {
        (self.capture.decode(&self.buses, each)).map_err(Error::Reread)
    }

    /// The same with only the transfers, each after its bus's place in `buses`.
    pub(crate) fn for_each(
        &mut self,
        mut each: impl FnMut(usize, &Transfer),
    ) -> Result<u64, Error> {
        self.for_each_event(|event| {
            if let Event::Transfer(bus, transfer) = event {
                each(bus, &transfer);
            }
        })
    }

    pub(crate) fn wiring(&self) -> Wiring {
        let Self { capture, buses, .. } = self;
        let is_used = |channel| {
            let mut wires = buses.iter().flat_map(|bus| bus.wires());
            wires.any(|wire| wire.1 == channel)
        };
        let unused = capture.channels().filter(|&it| !is_used(it));
        Wiring {
            seconds: capture.duration().as_secs_f64(),
            sample_hz: capture.sample_hz(),
            timing: capture.timing(),
            buses: buses.iter().map(|&bus| capture.describe(bus)).collect(),
            unused_channels: unused.map(|it| capture.name(it).to_owned()).collect(),
        }
    }

    /// What the file cannot show, and each channel whose pulses are too short for the sample rate.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let (capture, unused) = (&self.capture, self.wiring().unused_channels);
        let is_too_fast = |&channel: &_| {
            let is_clock = self.buses.iter().any(|bus| bus.clock() == channel);
            let is_unused = unused.iter().any(|it| it == capture.name(channel));
            is_clock && capture.sample_hz().is_some() && capture.is_sampled_too_slowly(channel)
                || is_unused && capture.needs_faster_sampling(channel)
        };
        let too_fast = capture
            .channels()
            .filter(is_too_fast)
            .map(|it| capture.name(it));
        let warnings = too_fast.map(|name| {
            format!(
                "the sample rate may be too low for {name}, many of whose pulses last one sample"
            )
        });
        capture.caveats().iter().cloned().chain(warnings).collect()
    }
}
