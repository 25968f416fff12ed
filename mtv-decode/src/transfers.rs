//! The first stage: a capture's buses, and the transfers on them.

use std::path::Path;
use std::time::Duration;

use bus_capture::{Bus, Capture, Event, Transfer, Wires};
use serde::Serialize;

use crate::error::Error;

/// The capture's channels, and what is on them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Wiring {
    /// How long the capture lasts.
    pub seconds: f64,
    /// If the file states it.
    pub sample_hz: Option<u64>,
    /// Each bus's wires, in the form of `--wires`.
    pub buses: Vec<String>,
    /// The channels that belong to no bus.
    pub unused_channels: Vec<String>,
}

/// A capture whose buses have been found. It can be read any number of times.
#[derive(Debug)]
pub(crate) struct Transfers {
    capture: Capture,
    pub(crate) buses: Vec<Bus>,
}

impl Transfers {
    pub(crate) fn open(path: &Path, wires: &Wires) -> Result<Self, Error> {
        let failed = |cause| Error::Open {
            path: path.to_owned(),
            cause,
        };
        let mut capture = Capture::open(path).map_err(failed)?;
        let buses = capture.find_buses(wires).map_err(failed)?;
        Ok(Self { capture, buses })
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

    /// How far the time of an edge may be out.
    pub(crate) fn resolution(&self) -> Duration {
        self.capture.resolution()
    }

    pub(crate) fn wiring(&self) -> Wiring {
        let Self { capture, buses } = self;
        let is_used = |channel| {
            let mut wires = buses.iter().flat_map(|bus| bus.wires());
            wires.any(|wire| wire.1 == channel)
        };
        let unused = capture.channels().filter(|&it| !is_used(it));
        Wiring {
            seconds: capture.duration().as_secs_f64(),
            sample_hz: capture.sample_hz(),
            buses: buses.iter().map(|&bus| capture.describe(bus)).collect(),
            unused_channels: unused.map(|it| capture.name(it).to_owned()).collect(),
        }
    }

    /// A warning for each clock or unused channel whose pulses are too short for the sample rate.
    pub(crate) fn sample_rate_warnings(&self) -> Vec<String> {
        let (capture, unused) = (&self.capture, self.wiring().unused_channels);
        let is_too_fast =
            |&it: &_| capture.sample_hz().is_some() && capture.is_sampled_too_slowly(it);
        let warnings = capture.channels().filter(is_too_fast).filter_map(|channel| {
            let name = capture.name(channel);
            let is_clock = self.buses.iter().any(|bus| bus.clock() == channel);
            (is_clock || unused.iter().any(|it| it == name)).then(|| {
                format!("the sample rate may be too low for {name}, many of whose pulses last one sample")
            })
        });
        warnings.collect()
    }
}
