//! What a logic-analyser capture says of a monitor, and of our models: `mtvctl decode` as a call.
//!
//! With it, a capture of a real chip becomes a test:
//!
//! ```no_run
//! let findings = mtvctl::decode::file("monitor.sr", &Default::default(), |line| println!("{line}"))?;
//! assert_eq!(findings.trial.differences, [], "the real chips answered as the models do");
//! # Ok::<(), mtvctl::Error>(())
//! ```

mod census;
mod command;
mod ddc;
mod ddc_ci;
mod findings;
mod flash;
mod isp;
mod listener;
mod modes;
mod osd;
mod sync;
mod timeline;
mod trial;

use std::path::Path;

use anyhow::{Context, Result};
pub use bus_capture::Wires;
use bus_capture::{Capture, Event};
use mtv_files::printable;

pub(crate) use command::{Args, run};
pub use findings::{Findings, Learned, RecoveredFile, Wiring};
pub use modes::MeasuredMode;
pub use timeline::Line;
pub use trial::{Difference, Settled, Trial};

use crate::Error;
use census::Census;
use listener::Listener;

/// Decodes the capture at `path`, and gives `timeline` a line for each transfer as it goes.
///
/// # Errors
/// The file cannot be read, or its buses cannot be found.
pub fn file(
    path: impl AsRef<Path>,
    wires: &Wires,
    timeline: impl FnMut(Line),
) -> Result<Findings, Error> {
    let study = Study::open(path.as_ref(), wires);
    study
        .and_then(|study| study.run(timeline))
        .map_err(|error| Error::new(mtv_files::ErrorKind::Invalid, crate::ui::describe(&error)))
}

/// A capture whose buses have been found.
struct Study {
    capture: Capture,
    buses: Vec<bus_capture::Bus>,
}

impl Study {
    fn open(path: &Path, wires: &Wires) -> Result<Self> {
        use bus_capture::Error::{Ambiguous, NoBus};
        let named = || printable::path(path);
        let mut capture = Capture::open(path).with_context(named)?;
        let buses = capture.find_buses(wires).map_err(|error| match &error {
            Ambiguous(..) => anyhow::anyhow!("{error}; give the right ones with --wires"),
            NoBus(moving) if !moving.is_empty() => {
                anyhow::anyhow!("{error}; if there is one, name it with --wires")
            }
            _ => error.into(),
        });
        Ok(Self {
            buses: buses.with_context(named)?,
            capture,
        })
    }

    /// The first pass finds who is at each address, the second what was said and what the chips
    /// held, and the third starts the models with that and replays the host to them.
    fn run(mut self, mut timeline: impl FnMut(Line)) -> Result<Findings> {
        let mut censuses = Vec::from_iter(self.buses.iter().map(|_| Census::default()));
        self.capture.decode(&self.buses, |event| {
            if let Event::Transfer(nth, transfer) = event {
                censuses[nth].count(&transfer);
            }
        })?;
        let listeners = censuses.iter().map(|census| Listener::new(census.roles()));
        let mut listeners = listeners.collect::<Result<Vec<_>>>()?;
        let glitches = self.capture.decode(&self.buses, |event| {
            if let Event::Transfer(nth, transfer) = event {
                timeline(listeners[nth].hear(nth, &transfer));
            }
        })?;
        let trial = trial::run(&mut self.capture, &self.buses, &listeners)?;
        Findings::gather(&self, listeners, trial, glitches)
    }
}
