//! `show --live` on a bus: what is sent and when, the buttons, and recovery.

use std::io::{PipeWriter, Write};
use std::time::Duration;

use chip_models::i2c::{I2cController, I2cFault};
use chip_models::mtv121::Mtv121Model;
use chip_models::{Level, Sim};
use embedded_hal::digital::OutputPin;

use super::live::PANEL;
use super::menu::MENU;
use crate::fake_kernel::{Kernel, Process};
use crate::support::Sandbox;

fn rig<'a>(sandbox: &'a Sandbox, sim: &Sim) -> (Mtv121Model, I2cController, Kernel<'a>) {
    let (chip, bus) = Mtv121Model::i2c_pair(sim);
    let mut kernel = Kernel::new(sandbox, sim);
    kernel.add_i2c(1, "bcm2835", bus.clone());
    sandbox.write("s.toml", PANEL);
    (chip, bus, kernel)
}

fn start<'k, 's>(
    kernel: &'k mut Kernel<'s>,
    sandbox: &Sandbox,
    flags: &str,
) -> (Process<'k, 's>, PipeWriter) {
    let (reader, writer) = std::io::pipe().unwrap();
    let mut command = sandbox.command(&format!("osd show s.toml --live --bus dev/i2c-1 {flags}"));
    command.stdin(reader);
    (kernel.spawn(command), writer)
}

#[track_caller]
fn until_row(live: &mut Process<'_, '_>, chip: &Mtv121Model, row: usize, text: &str) {
    assert!(
        live.run_until(|_| chip.text()[row] == text),
        "{}",
        live.printed()
    );
}

#[test]
fn one_digit_costs_one_cell_and_a_fast_writer_is_skipped_ahead() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let (chip, bus, mut kernel) = rig(&sandbox, &sim);
    let (mut live, mut input) = start(&mut kernel, &sandbox, "--control-plane attribute");
    until_row(&mut live, &chip, 0, "12:00:00");
    let before = bus.stats();
    writeln!(input, "clock=12:00:01").unwrap();
    until_row(&mut live, &chip, 0, "12:00:01");
    assert_eq!((bus.stats() - before).bytes, 4);

    // The bus stands still meanwhile, as nothing answers the program's calls.
    (0..50_000).for_each(|nth| writeln!(input, "clock={nth}").unwrap());
    drop(input);
    live.wait().succeeds();
    assert_eq!(chip.text()[0], "49999");
    assert!((bus.stats() - before).bytes < 50_000 / 10);
    sim.assert_no_violations();
}

#[test]
fn values_outlive_a_save_a_bus_fault_and_a_power_cut() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let (chip, bus, mut kernel) = rig(&sandbox, &sim);
    let (mut live, mut input) = start(&mut kernel, &sandbox, "--watch --refresh 0.2");
    writeln!(input, "clock=kept").unwrap();
    until_row(&mut live, &chip, 0, "kept");
    sandbox.write("s.toml", "text = [{ row = 7, id = 'clock' }]");
    until_row(&mut live, &chip, 7, "kept");

    bus.inject(0, I2cFault::Disconnect { after_bytes: 0 });
    writeln!(input, "clock=later").unwrap();
    assert!(live.run_until(|live| live.printed().contains("error: ")));
    bus.reconnect();
    until_row(&mut live, &chip, 7, "later");

    chip.power_cycle();
    assert!(
        live.run_until(|_| chip.text().concat() == "later" && chip.unknown_registers().len() <= 8)
    );
    drop(input);
    assert_eq!(live.wait().succeeds(), "");
}

#[test]
fn buttons_work_the_menu_after_the_input_has_ended_and_a_bounce_is_one_press() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let (chip, _, mut kernel) = rig(&sandbox, &sim);
    sandbox.write("s.toml", MENU);
    let lines = [22, 25, 26, 27].map(|line| (line, sim.wire(&format!("gpio{line}"))));
    let mut buttons = lines.map(|(_, wire)| sim.open_drain_pin(wire));
    kernel.add_gpio(&lines);
    let (mut live, _) = start(&mut kernel, &sandbox, "--buttons dev/gpiochip0:22,25,26,27");
    until_row(&mut live, &chip, 0, "90");
    assert!(live.run_until(|live| live.ioctls() > 200));
    for button in [1, 2] {
        // Four calls read the buttons once, and that is done every 5 ms.
        for (level, polls) in [
            (Level::Low, 2),
            (Level::High, 1),
            (Level::Low, 12),
            (Level::High, 1),
            (Level::Low, 1),
            (Level::High, 12),
        ] {
            buttons[button].set_state(level).unwrap();
            let end = live.ioctls() + 4 * polls;
            assert!(live.run_until(|live| live.ioctls() >= end));
        }
    }
    let end = sim.now() + Duration::from_millis(100);
    assert!(live.run_until(|live| !live.printed().is_empty() && sim.now() > end));
    assert_eq!(live.printed(), "input=SCART\n");
}
