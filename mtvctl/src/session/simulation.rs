//! A `--sim` run: the circuit, the chips' state between runs, and the trace.

use std::cell::{OnceCell, RefCell};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use chip_models::i2c::{Adapter, I2cBus, Quirk};
use chip_models::spi::{SpiController, SpiWires};
use chip_models::{Sim, Trace, Wire};
use embedded_hal::spi::Mode;
use mtv_files::file::{self, SizeLimit};
use mtv_files::printable;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tempfile::TempDir;

use super::i2c::I2cPort;
use super::spi::SpiPort;
use crate::files::{self, json};

const LIMIT: SizeLimit = SizeLimit::new(16, "a simulated chip's state");

const VERSION: u64 = 1;

/// What `DIR/NAME.json` holds.
#[derive(serde::Serialize, serde::Deserialize)]
struct StateFile<T> {
    version: u64,
    state: T,
}

type Snapshot = Box<dyn Fn() -> serde_json::Result<serde_json::Value>>;

#[derive(Default)]
pub(crate) struct Simulation {
    sim: Sim,
    folder: Option<PathBuf>,
    pub(super) adapter: Option<Adapter>,
    pub(super) message_limit: Option<u16>,
    scratch: OnceCell<TempDir>,
    pub(super) is_traced: bool,
    trace: RefCell<Option<Trace>>,
    kept: RefCell<Vec<(&'static str, Snapshot)>>,
}

impl Simulation {
    pub(super) fn new(folder: Option<PathBuf>) -> Self {
        Self {
            folder,
            ..Self::default()
        }
    }

    /// The host's end of a bus that has its chips on it, at 100 kHz.
    pub(crate) fn i2c_port(&self, bus: &I2cBus) -> I2cPort {
        self.record(&[bus.scl(), bus.sda()]);
        let limit = Quirk::MessageLimit(self.message_limit.map_or(usize::MAX, usize::from));
        let adapter = self.adapter.unwrap_or(Adapter::IDEAL);
        I2cPort::new(
            bus.controller(100_000)
                .with_adapter(adapter)
                .with_quirk(limit),
        )
    }

    pub(crate) fn spi_port(&self, wires: SpiWires, mode: Mode, hz: u32) -> SpiPort {
        let controller = SpiController::new(&self.sim, wires, mode, hz);
        self.record(&wires.all());
        SpiPort::new(controller)
    }

    pub(crate) fn sim(&self) -> &Sim {
        &self.sim
    }

    /// The DIR of `--sim=DIR`.
    pub(crate) fn folder(&self) -> Option<&Path> {
        self.folder.as_deref()
    }

    /// That folder, or else one that lasts as long as this run's chips.
    pub(crate) fn folder_or_scratch(&self) -> Result<&Path> {
        if let Some(folder) = self.folder().or(self.scratch.get().map(TempDir::path)) {
            return Ok(folder);
        }
        // Only the kind, since the error itself has the folder's random name in it.
        let made = (TempDir::new().map_err(|error| std::io::Error::from(error.kind())))
            .context("cannot make a temporary folder (TMPDIR chooses where)")?;
        Ok(self.scratch.get_or_init(|| made).path())
    }

    /// The state that an earlier run kept for the chip `name`, if there is one.
    pub(crate) fn load<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>> {
        let Some(folder) = self.make_folder()? else {
            return Ok(None);
        };
        let path = state_path(folder, name);
        if !path.exists() {
            return Ok(None);
        }
        let file: StateFile<T> =
            json::read(&path, VERSION, LIMIT, "delete it to start with a new chip")?;
        Ok(Some(file.state))
    }

    /// Has what `snapshot` returns saved for the chip `name` when the run ends.
    pub(crate) fn keep<T: Serialize>(
        &self,
        name: &'static str,
        snapshot: impl Fn() -> T + 'static,
    ) {
        let as_json = move || serde_json::to_value(snapshot());
        self.kept.borrow_mut().push((name, Box::new(as_json)));
    }

    /// Names the wires that `--trace` records from now on.
    pub(crate) fn record(&self, wires: &[Wire]) {
        if self.is_traced {
            self.trace.replace(Some(self.sim.trace(wires)));
        }
    }

    /// Writes the state so far, so that a kill leaves the chips as it would leave real ones.
    pub(crate) fn save_state(&self) -> Result<()> {
        for (name, snapshot) in self.kept.borrow().iter() {
            let Some(folder) = self.make_folder()? else {
                break;
            };
            let file = StateFile {
                version: VERSION,
                state: snapshot()?,
            };
            let text = serde_json::to_string(&file)? + "\n";
            file::write_whole(&state_path(folder, name), text.as_bytes())?;
        }
        Ok(())
    }

    /// The wires so far as a VCD, if any were recorded.
    pub(super) fn vcd(&self) -> Result<Option<Vec<u8>>> {
        self.trace.borrow().as_ref().map(files::vcd).transpose()
    }

    /// Prints the violations, and fails if there are any.
    pub(super) fn check_rules_were_kept(&self) -> Result<()> {
        let violations = self.sim.take_violations();
        for violation in &violations {
            note!("violation: {violation}");
        }
        if !violations.is_empty() {
            bail!("the run broke the rules of a simulated chip; do not try it on a real one");
        }
        Ok(())
    }

    fn make_folder(&self) -> Result<Option<&Path>> {
        if let Some(folder) = &self.folder {
            fs::create_dir_all(folder).with_context(|| {
                format!("cannot use {} as the --sim folder", printable::path(folder))
            })?;
        }
        Ok(self.folder())
    }
}

fn state_path(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!("{name}.json"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load_from(text: &str) -> Result<Option<Vec<u8>>> {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("chip.json"), text).unwrap();
        Simulation::new(Some(folder.path().to_owned())).load("chip")
    }

    #[test]
    fn state_is_saved_in_version_1_and_loads_again() {
        let folder = tempfile::tempdir().unwrap();
        let simulation = Simulation::new(Some(folder.path().join("new")));
        assert_eq!(simulation.load::<Vec<u8>>("chip").unwrap(), None);
        simulation.keep("chip", || [1, 2]);
        simulation.save_state().unwrap();
        let text = fs::read_to_string(folder.path().join("new/chip.json")).unwrap();
        assert_eq!(text, "{\"version\":1,\"state\":[1,2]}\n");
        assert_eq!(load_from(&text).unwrap(), Some(vec![1, 2]));
    }

    #[test]
    fn newer_and_damaged_state_is_refused() {
        let newer = load_from(r#"{"version":2}"#).unwrap_err();
        assert!(newer.to_string().contains("needs a newer mtvctl"));
        let damaged = load_from(r#"{"version":1,"sta"#).unwrap_err();
        assert!(damaged.to_string().contains("is damaged"));
    }

    #[test]
    fn a_violation_fails_the_run() {
        let simulation = Simulation::new(None);
        let wire = simulation.sim().wire("data");
        let _fighting = [false, true].map(|high| simulation.sim().push_pull_pin(wire, high.into()));
        assert!(
            simulation
                .check_rules_were_kept()
                .unwrap_err()
                .to_string()
                .contains("broke the rules")
        );
    }
}
