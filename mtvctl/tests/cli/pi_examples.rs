//! The Raspberry Pi examples, with the models behind the kernel's `ioctl`s.

use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use chip_models::Sim;
use chip_models::ddc::Nt68p61a;
use chip_models::i2c::{I2cBus, Quirk};
use chip_models::mtv003::{Mtv003Model, Polarity::Negative, SyncSource};
use chip_models::mtv121::Mtv121Model;
use chip_models::mtv312m::Mtv312m;
use embedded_hal::i2c::ErrorKind;

use crate::fake_kernel::Kernel;
use crate::support::{Sandbox, run};

/// Built here because Cargo cannot make a test depend on another package's examples.
static EXAMPLES: LazyLock<PathBuf> = LazyLock::new(|| {
    run(Command::new(env!("CARGO")).args(["build", "--workspace", "--examples"])).succeeds();
    PathBuf::from(env!("CARGO_BIN_EXE_mtvctl")).with_file_name("examples")
});

fn example(sandbox: &Sandbox, name: &str, arguments: &[&str]) -> Command {
    let mut command = sandbox.program(EXAMPLES.join(name));
    command.args(arguments);
    command
}

fn add_pi_bus(kernel: &mut Kernel<'_>, bus: &I2cBus) {
    let controller = (bus.controller(100_000))
        .with_quirk(Quirk::ReadMustBeLast)
        .with_quirk(Quirk::NackReportedAs(ErrorKind::Other));
    kernel.add_i2c(1, "bcm2835 (i2c@7e804000)", controller);
}

#[test]
#[ignore = "needs the whole workspace"]
fn mtv003_names_the_mode() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let vga = SyncSource::separate(31_469, Negative, 59_940, Negative);
    let chip = Mtv003Model::new(&sim).already_initialised().with_sync(vga);
    let mut kernel = Kernel::new(&sandbox, &sim);
    let wires = chip.wires();
    kernel.add_gpio(&[(17, wires.cmdb), (27, wires.dck), (22, wires.dio)]);

    let command = example(&sandbox, "mtv003-pi", &["dev/gpiochip0"]);
    assert_eq!(
        kernel.spawn_in_virtual_time(command).wait().succeeds(),
        "DPMS On\n640x480@60\n"
    );
}

#[test]
#[ignore = "needs the whole workspace"]
fn mtv121_shows_its_text() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let wires = Mtv121Model::spi_wires(&sim);
    let chip = Mtv121Model::on_spi(&sim, wires);
    let mut kernel = Kernel::new(&sandbox, &sim);
    kernel.add_spi(wires);

    let command = example(&sandbox, "mtv121-pi", &["dev/spidev0.0"]);
    kernel.spawn_in_virtual_time(command).wait().succeeds();
    assert_eq!(&chip.registers().codes[2][4..19], b"Hello from a Pi");
}

#[test]
#[ignore = "needs the whole workspace"]
fn ddc_edid_names_the_display() {
    let (sandbox, bus) = (Sandbox::new(), I2cBus::new(&Sim::new()));
    let _display = Nt68p61a::new(&bus, &monitor_firmware::ddc::EDID);
    let mut kernel = Kernel::new(&sandbox, bus.sim());
    add_pi_bus(&mut kernel, &bus);

    let command = example(&sandbox, "ddc-edid-pi", &["dev/i2c-1"]);
    let outcome = kernel.spawn_in_virtual_time(command).wait();
    assert_eq!(outcome.succeeds(), "MTV 0x0112\nClassic 17\n1024x768\n");
}

#[test]
#[ignore = "needs the whole workspace"]
fn isp_client_copies_the_flash() {
    let (sandbox, bus) = (Sandbox::new(), I2cBus::new(&Sim::new()));
    let firmware: Vec<u8> = (0..0x1_0000).map(|index| (index % 251) as u8).collect();
    let chip = Mtv312m::new(&bus).with_flash(&firmware);
    chip.enter_isp();
    let mut kernel = Kernel::new(&sandbox, bus.sim());
    add_pi_bus(&mut kernel, &bus);

    let command = example(&sandbox, "isp-client-pi", &["dev/i2c-1", "copy.bin"]);
    kernel.spawn_in_virtual_time(command).wait().succeeds();
    assert!(sandbox.read("copy.bin") == firmware);
}
