//! What the kernel says about its I²C buses. Nothing here touches one.

mod adapter;
mod connector;

use std::fs;
use std::path::{Path, PathBuf};

use adapter::Adapter;
pub use adapter::fixed_clock_hz;
use connector::Port;
pub use connector::{Connector, Destination};

/// An I²C bus, as the kernel describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BusInfo {
    /// The N of `/dev/i2c-N`.
    pub number: u32,
    /// The adapter's name. A USB device can choose it, so escape it before printing it.
    pub name: String,
    /// What is at the other end.
    pub leads_to: Destination,
    /// Its clock, where the kernel shows it or [the driver fixes it](fixed_clock_hz). For a bus
    /// that i2c-gpio makes in software, this is the most that it can reach.
    pub clock_hz: Option<u32>,
    /// Its device file, once the i2c-dev module has made one.
    pub device_file: Option<PathBuf>,
}

impl BusInfo {
    /// Whether it is known to carry on while a chip holds the clock low, as the controller of a
    /// Raspberry Pi up to the 4 does.
    #[must_use]
    pub fn misses_clock_stretching(&self) -> bool {
        self.name.starts_with("bcm2835")
    }
}

/// The kernel's description of its devices. The default is the one at `/sys`.
#[derive(Clone, Debug)]
pub struct Sysfs {
    root: PathBuf,
}

impl Default for Sysfs {
    fn default() -> Self {
        Self::at("/sys")
    }
}

impl Sysfs {
    /// A description that is mounted elsewhere, or made up for a test.
    pub fn at(root: impl Into<PathBuf>) -> Self {
        Self { root: root.into() }
    }

    /// Every I²C bus, by number.
    #[must_use]
    pub fn buses(&self) -> Vec<BusInfo> {
        let folders = entries(&self.root.join("bus/i2c/devices"));
        let mut adapters: Vec<_> = folders.filter_map(|path| Adapter::at(&path)).collect();
        adapters.sort_by_key(|adapter| adapter.number);
        let ports = Port::all(&self.root.join("class/drm"));
        let describe = |adapter: &Adapter| {
            let file = format!("i2c-{}", adapter.number);
            let has_file = self.root.join("class/i2c-dev").join(&file).exists();
            BusInfo {
                number: adapter.number,
                name: adapter.name.clone(),
                leads_to: Destination::of(adapter, &adapters, &ports),
                clock_hz: adapter.clock_hz(),
                device_file: has_file.then(|| Path::new("/dev").join(file)),
            }
        };
        adapters.iter().map(describe).collect()
    }

    /// The bus behind a device file, or behind a link to one.
    #[must_use]
    pub fn bus(&self, device_file: impl AsRef<Path>) -> Option<BusInfo> {
        let number = bus_number(device_file.as_ref())?;
        self.buses().into_iter().find(|bus| bus.number == number)
    }
}

fn attribute(device: &Path, name: &str) -> Option<String> {
    let bytes = fs::read(device.join(name)).ok()?;
    Some(String::from_utf8_lossy(bytes.trim_ascii()).into_owned())
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.path())
}

/// The N of a path that ends in, or links to, `i2c-N`.
fn bus_number(path: &Path) -> Option<u32> {
    let real = fs::canonicalize(path).ok()?;
    let name = real.file_name()?.to_str()?;
    name.strip_prefix("i2c-")?.parse().ok()
}
