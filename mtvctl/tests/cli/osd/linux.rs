//! The I²C and SPI paths, with the model behind the kernel's `ioctl`s.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;

use chip_models::Sim;
use chip_models::i2c::Quirk;
use chip_models::mtv121::{ClockEdge, Mtv121Model, OpenPoints};
use embedded_hal::i2c::ErrorKind;

use super::{DISPLAY_ON, PWM, SCREEN, SWITCHES, shown, with_samples};
use crate::fake_kernel::Kernel;
use crate::support::{Sandbox, run};

const BUS: &str = "--bus dev/i2c-1";
const SPI: &str = "--spi dev/spidev0.0";
const NOBODY: u32 = 65534;

/// A chip that was just powered, and a kernel through which `link` reaches it.
fn rig<'a>(sandbox: &'a Sandbox, sim: &Sim, link: &str) -> (Mtv121Model, Kernel<'a>) {
    if link == BUS {
        return on_adapter(sandbox, sim, Quirk::ReadMustBeLast);
    }
    let wires = Mtv121Model::spi_wires(sim);
    let mut kernel = Kernel::new(sandbox, sim);
    kernel.add_spi(wires);
    (Mtv121Model::on_spi(sim, wires), kernel)
}

fn on_adapter<'a>(sandbox: &'a Sandbox, sim: &Sim, quirk: Quirk) -> (Mtv121Model, Kernel<'a>) {
    let (chip, controller) = Mtv121Model::i2c_pair(sim);
    let mut kernel = Kernel::new(sandbox, sim);
    kernel.add_i2c(1, "bcm2835", controller.with_quirk(quirk));
    (chip, kernel)
}

#[test]
#[ignore = "slow"]
fn a_screen_arrives_with_no_rubbish_shown_under_every_reading() {
    let mut expected = shown(SCREEN);
    for link in [BUS, SPI] {
        let (sandbox, sim) = (with_samples(), Sim::new());
        let (mut chip, mut kernel) = rig(&sandbox, &sim, link);
        for (seed, open) in (0..).zip(OpenPoints::all()) {
            chip = chip.with_open_points(open).with_seed(seed);
            if seed % 2 == 1 {
                // Now even the registers with an initial value are rubbish.
                chip.stop_xin();
                chip.start_xin();
            }
            expected.control[PWM].copy_from_slice(&chip.pwm());
            let outcome = kernel.mtvctl(&format!("osd show screen.toml {link}"));
            outcome.succeeds();
            assert_eq!(chip.registers(), expected, "{open:?}");
            assert!(!chip.rubbish_was_shown(), "{open:?}");
            sim.assert_no_violations();
        }
    }
}

#[test]
fn each_command_reaches_the_chip_and_disturbs_nothing_else() {
    for link in [BUS, SPI] {
        let (sandbox, sim) = (Sandbox::new(), Sim::new());
        let (chip, mut kernel) = rig(&sandbox, &sim, link);
        let mut osd = |line: &str| {
            kernel.mtvctl(&format!("osd {line} {link}")).succeeds();
            chip.registers()
        };
        osd("pwm 6 200");
        assert_eq!(osd("font-chart").codes[13][22], 255);
        let mut expected = osd("text --row 7 --col 12 HELLO");
        assert_eq!(&expected.codes[7][11..18], b"\0HELLO\0");
        assert_eq!(chip.pwm()[6], 200);
        expected.control[PWM.start] = 17;
        assert_eq!(osd("pwm 0 17"), expected);
        expected.control[SWITCHES] -= DISPLAY_ON;
        assert_eq!(osd("off"), expected);
        assert!(!chip.rubbish_was_shown());
        sim.assert_no_violations();
    }
}

#[test]
fn the_spi_mode_reaches_the_device() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let (chip, mut kernel) = rig(&sandbox, &sim, SPI);
    let chip = chip.with_sample_edge(ClockEdge::Falling);
    let line = format!("osd pwm 1 0x5a --spi-mode 1 --spi-hz 1000000 {SPI}");
    kernel.mtvctl(&line).succeeds();
    assert_eq!(chip.pwm()[1], 0x5A);
    sim.assert_no_violations();
}

#[test]
fn no_acknowledge_says_what_to_check_however_the_adapter_reports_it() {
    for quirk in [
        Quirk::ReadMustBeLast,
        Quirk::NackReportedAs(ErrorKind::Other),
        Quirk::NackReportedAs(ErrorKind::Bus),
    ] {
        let (sandbox, sim) = (Sandbox::new(), Sim::new());
        let (chip, mut kernel) = on_adapter(&sandbox, &sim, quirk);
        let chip = chip.with_address(0x3C);
        let line = format!("osd text --row 0 --col 0 A {BUS}");
        let advice = ["no acknowledge from address 0x3d", "wiring", "power"];
        kernel.mtvctl(&line).fails_with(&advice);
        kernel.mtvctl(&format!("{line} --address 0x3c")).succeeds();
        assert_eq!(chip.registers().codes[0][0], b'A');
    }
}

#[test]
fn a_missing_or_wrong_device_says_where_to_look() {
    let (sandbox, sim) = (with_samples(), Sim::new());
    let mut kernel = Kernel::new(&sandbox, &sim);
    for (link, phrases) in [
        (BUS, ["dev/i2c-1 does not exist", "modprobe i2c-dev"]),
        (SPI, ["dev/spidev0.0 does not exist", "raspi-config"]),
        ("--bus map.toml", ["is not an I2C bus", "mtvctl list"]),
        ("--spi map.toml", ["is not an SPI device", "/dev/spidev"]),
    ] {
        let outcome = kernel.mtvctl(&format!("osd off {link}"));
        outcome.fails_with(&phrases);
    }
}

#[test]
fn no_permission_names_the_group_to_join() {
    let sandbox = Sandbox::new();
    let set_mode = |name, mode| {
        fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
    };
    sandbox.write("device", "");
    set_mode("device", 0o000);
    // Root may open anything, so it runs as another user, who may be unable to reach the build.
    let is_root = File::open(sandbox.path("device")).is_ok();
    run(sandbox
        .program("cp")
        .args([env!("CARGO_BIN_EXE_mtvctl"), "."]))
    .succeeds();
    set_mode(".", 0o755);
    set_mode("mtvctl", 0o755);
    for (flag, advice) in [("--bus", "usermod -aG i2c"), ("--spi", "usermod -aG spi")] {
        let mut command = sandbox.program(sandbox.path("mtvctl"));
        if is_root {
            command.uid(NOBODY).gid(NOBODY);
        }
        let outcome = run(command.args(["osd", "off", flag, "./device"]));
        outcome.fails_with(&["no permission to use ./device", advice]);
    }
}
