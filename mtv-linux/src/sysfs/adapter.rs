//! One I²C adapter's entry.

use std::fs;
use std::path::{Path, PathBuf};

use super::{attribute, bus_number};

/// The PCI class and subclass of an SMBus controller.
const PCI_CLASS_SMBUS: &str = "0x0c05";

pub(super) struct Adapter {
    pub(super) number: u32,
    pub(super) name: String,
    /// The hardware that it is a part of.
    pub(super) parent: PathBuf,
    folder: PathBuf,
}

impl Adapter {
    pub(super) fn at(entry: &Path) -> Option<Self> {
        let folder = fs::canonicalize(entry).ok()?;
        let linked = fs::canonicalize(folder.join("device")).ok();
        Some(Self {
            number: bus_number(&folder)?,
            name: attribute(&folder, "name")?,
            parent: linked.or_else(|| Some(folder.parent()?.to_owned()))?,
            folder,
        })
    }

    /// Looking at every parent also catches the channels of a multiplexer on an SMBus.
    pub(super) fn is_system_smbus(&self) -> bool {
        let any_parent = |test: fn(&Path) -> bool| self.folder.ancestors().any(test);
        any_parent(is_smbus) && !any_parent(is_on_usb)
    }

    pub(super) fn clock_hz(&self) -> Option<u32> {
        let from_device_tree = |device: &PathBuf| {
            // i2c-gpio waits this long in each half of a clock, and ignores `clock-frequency`.
            match device_tree_number(device, "i2c-gpio,delay-us") {
                Some(half_period_us) => 500_000u32.checked_div(half_period_us),
                None => device_tree_number(device, "clock-frequency"),
            }
        };
        // The FT260's driver shows this, in kHz.
        let from_driver = || attribute(&self.parent, "clock")?.parse::<u32>().ok();
        ([&self.folder, &self.parent]
            .into_iter()
            .find_map(from_device_tree))
        .or_else(|| from_driver()?.checked_mul(1000))
        .or_else(|| fixed_clock_hz(&self.name))
    }
}

/// The clock of the adapter with this name, if its driver sets one and does not show it.
#[must_use]
pub fn fixed_clock_hz(name: &str) -> Option<u32> {
    name.to_lowercase().contains("mcp2221").then_some(400_000)
}

fn device_tree_number(device: &Path, property: &str) -> Option<u32> {
    let cell = fs::read(device.join("of_node").join(property)).ok()?;
    Some(u32::from_be_bytes(cell.try_into().ok()?))
}

fn lower_case_name(device: &Path) -> String {
    attribute(device, "name").unwrap_or_default().to_lowercase()
}

fn is_smbus(device: &Path) -> bool {
    let name = lower_case_name(device);
    name.contains("smbus")
        || name.starts_with("amdgpu smu")
        || attribute(device, "class").is_some_and(|class| class.starts_with(PCI_CLASS_SMBUS))
}

/// Some USB bridges have SMBus in their name, but no memory module is attached to one.
fn is_on_usb(device: &Path) -> bool {
    let name = lower_case_name(device);
    device.join("idVendor").exists() || ["usb", "hidraw"].iter().any(|word| name.contains(word))
}
