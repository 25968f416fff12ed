//! What the kernel says about its I²C adapters. Nothing here touches a bus.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::ui;

/// The PCI class and subclass of an SMBus controller.
const PCI_CLASS_SMBUS: &str = "0x0c05";

#[derive(Debug)]
pub(crate) struct Adapter {
    pub(crate) number: u32,
    pub(crate) name: String,
    /// A system management bus, where address 0x50 is a memory module's or a board's own EEPROM.
    pub(crate) is_smbus: bool,
}

#[derive(Debug)]
pub(crate) struct Connector {
    /// Such as `card0-HDMI-A-1`.
    pub(crate) name: String,
    /// The numbers of the adapters that reach it. DisplayPort may have two.
    pub(crate) adapters: Vec<u32>,
    /// `connected`, `disconnected` or `unknown`, as the kernel last saw it.
    pub(crate) status: String,
}

fn root() -> PathBuf {
    env::var_os("MTVCTL_SYSFS").map_or_else(|| "/sys".into(), PathBuf::from)
}

fn attribute(path: &Path) -> Option<String> {
    Some(ui::escape(fs::read(path).ok()?.trim_ascii()))
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.path())
}

/// The N of a path that ends in, or links to, `i2c-N`.
fn adapter_number(path: &Path) -> Option<u32> {
    let real = fs::canonicalize(path).ok()?;
    real.file_name()?
        .to_str()?
        .strip_prefix("i2c-")?
        .parse()
        .ok()
}

fn describe(folder: &Path) -> Option<Adapter> {
    let number = adapter_number(folder)?;
    let name = attribute(&folder.join("name"))?;
    // Looking at every parent also catches the channels of a multiplexer on an SMBus.
    let is_smbus = fs::canonicalize(folder).ok()?.ancestors().any(|device| {
        let name = attribute(&device.join("name")).unwrap_or_default();
        let class = attribute(&device.join("class")).unwrap_or_default();
        name.to_lowercase().contains("smbus")
            || name.starts_with("AMDGPU SMU")
            || class.starts_with(PCI_CLASS_SMBUS)
    });
    Some(Adapter {
        number,
        name,
        is_smbus,
    })
}

/// Every adapter, by number.
pub(crate) fn adapters() -> Vec<Adapter> {
    let devices = entries(&root().join("bus/i2c/devices"));
    let mut adapters: Vec<_> = devices.filter_map(|folder| describe(&folder)).collect();
    adapters.sort_by_key(|adapter| adapter.number);
    adapters
}

/// The adapter behind the device file `bus`, if the kernel describes one.
pub(crate) fn adapter_of(bus: &Path) -> Option<Adapter> {
    let number = adapter_number(bus)?;
    describe(&root().join(format!("bus/i2c/devices/i2c-{number}")))
}

/// Whether the i2c-dev module has given adapter `number` a device file.
pub(crate) fn has_device_file(number: u32) -> bool {
    root().join(format!("class/i2c-dev/i2c-{number}")).exists()
}

/// Every display connector, by name.
pub(crate) fn connectors() -> Vec<Connector> {
    let describe = |folder: PathBuf| {
        Some(Connector {
            // Reading `status` returns the kernel's last finding; only writing it probes.
            status: attribute(&folder.join("status"))?,
            name: ui::escape(folder.file_name()?.as_encoded_bytes()),
            // A `ddc` link, or an `i2c-N` child for a DisplayPort AUX channel.
            adapters: entries(&folder)
                .filter_map(|e| adapter_number(&e))
                .collect(),
        })
    };
    let mut connectors: Vec<_> = entries(&root().join("class/drm"))
        .filter_map(describe)
        .collect();
    connectors.sort_by(|a, b| a.name.cmp(&b.name));
    connectors
}
