//! What the demo prints, and its files.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use chip_models::{BusStats, Sim, Trace};
use mtv_files::printable;

use crate::files;

/// One bus's part in the demo.
pub(super) struct Bus {
    pub(super) name: &'static str,
    pub(super) stats: BusStats,
    pub(super) trace: Trace,
    pub(super) file: &'static str,
    /// What the trace holds, if that is not all of the traffic.
    pub(super) part: Option<&'static str>,
}

pub(super) struct Report<'a> {
    folder: &'a Path,
    buses: Vec<Bus>,
}

impl<'a> Report<'a> {
    pub(super) fn new(folder: &'a Path) -> Self {
        let buses = Vec::new();
        Self { folder, buses }
    }

    pub(super) fn path(&self, file: &str) -> PathBuf {
        self.folder.join(file)
    }

    /// Ends the bus's trace.
    pub(super) fn add(&mut self, bus: Bus) {
        bus.trace.stop();
        self.buses.push(bus);
    }

    /// Writes the traces, and prints the table of buses.
    pub(super) fn finish(self) -> Result<()> {
        say!();
        row(["Bus", "Transfers", "Bytes", "Bus time", "Trace"].map(String::from));
        for bus in &self.buses {
            let path = self.path(bus.file);
            mtv_files::file::write_whole(&path, &files::vcd(&bus.trace)?)?;
            let part = bus.part.map(|part| format!(" ({part})"));
            row([
                bus.name.to_owned(),
                bus.stats.transfers.to_string(),
                bus.stats.bytes.to_string(),
                format!("{:.1} ms", bus.stats.time.as_secs_f64() * 1000.0),
                format!("{}{}", printable::path(&path), part.unwrap_or_default()),
            ]);
        }
        say!();
        Ok(())
    }
}

pub(super) fn step(name: &str, result: impl Display) {
    say!("{name:10}{result}");
}

fn row([name, transfers, bytes, time, trace]: [String; 5]) {
    say!("{name:26}{transfers:>9}{bytes:>8}{time:>12}  {trace}");
}

/// Lists the rules that the run broke, and fails if there are any.
pub(super) fn violations(sim: &Sim, run_is_whole: bool) -> Result<()> {
    let violations = sim.take_violations();
    if run_is_whole || !violations.is_empty() {
        say!("Violations of the datasheets' rules: {}", violations.len());
    }
    for violation in &violations {
        say!("  {violation}");
    }
    ensure!(
        violations.is_empty(),
        "the run broke the rules of a simulated chip; please report this as a bug"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use chip_models::mtv121::Mtv121Model;
    use embedded_hal::spi::SpiDevice;

    use super::*;

    #[test]
    fn a_violation_fails_the_demo() {
        let sim = Sim::new();
        let (chip, mut spi) = Mtv121Model::spi_pair(&sim);
        violations(&sim, true).unwrap();
        chip.stop_xin();
        spi.write(&[0x80, 0x00, 0x00]).unwrap();
        violations(&sim, true).unwrap_err();
    }
}
