//! `/dev/i2c-5` for a program that takes no other path, such as ddcutil.

use std::process::Command;

use crate::support::Sandbox;

/// A graphics card with one I²C bus. umockdev shows a program this in place of `/sys` and `/dev`.
const DEVICES: &str = "\
P: /devices/pci0000:00/0000:01:00.0/i2c-5/i2c-dev/i2c-5
N: i2c-5=00
E: DEVNAME=/dev/i2c-5
E: SUBSYSTEM=i2c-dev
A: name=Simulated VGA\\n

P: /devices/pci0000:00/0000:01:00.0/i2c-5
E: SUBSYSTEM=i2c
A: name=Simulated VGA\\n

P: /devices/pci0000:00/0000:01:00.0
E: SUBSYSTEM=pci
A: class=0x030000
";

pub(crate) fn command(sandbox: &Sandbox, program: &str) -> Command {
    sandbox.write("devices", DEVICES);
    let mut command = sandbox.program("umockdev-run");
    command.args(["--device=devices", "--", program]);
    command
}
