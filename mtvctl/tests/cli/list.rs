//! `mtvctl list`.

use std::fs;
use std::os::unix::fs::symlink;

use chip_models::Sim;
use chip_models::i2c::I2cBus;

use crate::fake_kernel::Kernel;
use crate::support::Sandbox;

fn link(sandbox: &Sandbox, from: &str, to: &str) {
    fs::create_dir_all(sandbox.path(from).parent().unwrap()).unwrap();
    symlink(sandbox.path(to), sandbox.path(from)).unwrap();
}

#[test]
fn names_adapters_and_connectors_without_touching_a_bus() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let mut kernel = Kernel::new(&sandbox, &sim);
    let adapters = [
        (0, "SMBus I801 adapter"),
        (2, "i915 gmbus dpb"),
        (3, "spare \x1b[2J"),
        (10, "AUX A/DDI A"),
    ];
    for (number, name) in adapters {
        kernel.add_i2c(number, name, I2cBus::new(&sim).controller(100_000));
    }
    sandbox.write("sys/class/drm/card0-HDMI-A-1/status", "connected\n");
    link(
        &sandbox,
        "sys/class/drm/card0-HDMI-A-1/ddc",
        "sys/bus/i2c/devices/i2c-2",
    );
    sandbox.write("sys/class/drm/card0-DP-1/status", "disconnected\n");
    sandbox.write("sys/class/drm/card0-DP-1/i2c-10/name", "AUX A/DDI A\n");
    sandbox.write("sys/class/drm/version", "drm 1.1.0\n");
    sandbox.write("sys/bus/i2c/devices/0-0050/name", "ee1004\n");

    assert_eq!(
        kernel.mtvctl("list").succeeds(),
        "BUS          ADAPTER             LEADS TO\n\
         /dev/i2c-0   SMBus I801 adapter  SMBus: system memory and sensors, not a display\n\
         /dev/i2c-2   i915 gmbus dpb      card0-HDMI-A-1 (connected)\n\
         /dev/i2c-3   spare \\x1b[2J       -\n\
         /dev/i2c-10  AUX A/DDI A         card0-DP-1 (disconnected)\n"
    );
    assert_eq!(kernel.ioctls(), 0);
}

#[test]
fn a_channel_behind_an_smbus_controller_counts_as_smbus() {
    let sandbox = Sandbox::new();
    sandbox.write("sys/devices/pci/class", "0x0c0500\n");
    sandbox.write(
        "sys/devices/pci/i2c-0/i2c-7/name",
        "i2c-0-mux (chan_id 1)\n",
    );
    link(
        &sandbox,
        "sys/bus/i2c/devices/i2c-7",
        "sys/devices/pci/i2c-0/i2c-7",
    );
    let outcome = sandbox.mtvctl("list");
    assert!(outcome.succeeds().contains("(chan_id 1)  SMBus"));
    assert!(outcome.stderr.contains("modprobe i2c-dev"));
}

#[test]
fn no_adapters_is_not_an_error() {
    let outcome = Sandbox::new().mtvctl("list");
    assert!(outcome.succeeds().starts_with("No I2C adapters"));
}
