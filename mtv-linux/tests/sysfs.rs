//! The list of buses, from made-up sysfs trees.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;

use mtv_linux::{BusInfo, Destination, Sysfs};
use tempfile::TempDir;

struct Tree(TempDir);

impl Tree {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn place(&self, path: &str) -> PathBuf {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.place(&format!("devices/{path}")), contents).unwrap();
    }

    fn link(&self, from: &str, device: &str) {
        symlink(self.place(&format!("devices/{device}")), self.place(from)).unwrap();
    }

    fn bus(&self, parent: &str, number: u32, name: &str) {
        let folder = format!("{parent}/i2c-{number}");
        self.write(&format!("{folder}/name"), name);
        self.link(&format!("bus/i2c/devices/i2c-{number}"), &folder);
    }

    fn connector(&self, card: &str, name: &str, aux: Option<&str>) {
        let folder = format!("{card}/drm/{}/{name}", &name[..5]);
        self.write(&format!("{folder}/status"), "connected\n");
        self.link(&format!("class/drm/{name}"), &folder);
        if let Some(aux) = aux {
            self.write(&format!("{folder}/drm_dp_aux4/name"), aux);
        }
    }

    fn buses(&self) -> Vec<BusInfo> {
        Sysfs::at(self.0.path()).buses()
    }

    fn destinations(&self) -> Vec<String> {
        let describe = |bus: BusInfo| {
            let (mark, connectors) = match bus.leads_to {
                Destination::Connectors(connectors) => ("", connectors),
                Destination::PerhapsOneOf(connectors) => ("?", connectors),
                other => return format!("{other:?}"),
            };
            let names: Vec<_> = connectors.into_iter().map(|c| c.name).collect();
            format!("{}{mark}", names.join(" "))
        };
        self.buses().into_iter().map(describe).collect()
    }
}

#[test]
fn a_bus_with_no_link_is_matched_within_its_card_and_never_guessed() {
    let tree = Tree::new();
    tree.bus("nvidia", 0, "NVIDIA i2c adapter 3 at 1:00.0");
    tree.connector("nvidia", "card0-DP-1", None);
    tree.connector("nvidia", "card0-HDMI-A-1", None);
    tree.bus("intel", 1, "DPMST");
    tree.bus("intel", 2, "i915 gmbus dpb");
    tree.connector("intel", "card1-DP-5", Some("DPMST"));
    tree.bus("touchpad", 3, "Synopsys DesignWare I2C adapter");
    let nvidia = "card0-DP-1 card0-HDMI-A-1?";
    assert_eq!(
        tree.destinations(),
        [nvidia, "card1-DP-5", "Unknown", "Unknown"]
    );

    tree.bus("intel", 4, "DPMST");
    tree.connector("intel", "card1-DP-6", Some("DPMST"));
    assert_eq!(tree.destinations()[1], "card1-DP-5 card1-DP-6?");
}

#[test]
fn a_usb_bridge_is_not_the_computers_smbus() {
    let tree = Tree::new();
    tree.bus("pci", 0, "SMBus PIIX4 adapter port 0 at 0b00");
    tree.bus("hid", 1, "CP2112 SMBus Bridge on hidraw0");
    tree.write("hub/1-2/idVendor", "1234");
    tree.bus("hub/1-2/1-2:1.0", 2, "Acme SMBus dongle");
    assert_eq!(tree.destinations(), ["Smbus", "Unknown", "Unknown"]);
}

#[test]
fn the_clock_comes_from_the_device_tree_the_driver_or_the_name() {
    let tree = Tree::new();
    tree.bus("soc", 0, "bcm2835");
    tree.write(
        "soc/i2c-0/of_node/clock-frequency",
        400_000u32.to_be_bytes(),
    );
    tree.bus("ft260", 1, "FT260 usb-i2c bridge");
    tree.write("ft260/clock", "100\n");
    tree.bus("mcp", 2, "MCP2221 usb-i2c bridge on hidraw1");
    tree.bus("gpu", 3, "i915 gmbus dpb");
    let clocks: Vec<_> = tree.buses().iter().map(|bus| bus.clock_hz).collect();
    assert_eq!(clocks, [Some(400_000), Some(100_000), Some(400_000), None]);
}

#[test]
fn a_software_bus_is_as_fast_as_its_delay_allows() {
    let tree = Tree::new();
    for (number, delay_us) in (0..).zip([2u32, 5, 0]) {
        let parent = format!("soft{number}");
        tree.bus(&parent, number, "i2c@0");
        let property = format!("{parent}/of_node/i2c-gpio,delay-us");
        tree.write(&property, delay_us.to_be_bytes());
    }
    let clocks: Vec<_> = tree.buses().iter().map(|bus| bus.clock_hz).collect();
    assert_eq!(clocks, [Some(250_000), Some(100_000), None]);
}
