//! `show --watch`.

use std::fs;

use chip_models::Sim;
use chip_models::i2c::{I2cController, I2cFault};
use chip_models::mtv121::Mtv121Model;

use super::saved;
use crate::fake_kernel::{Kernel, Process};
use crate::support::Sandbox;

const WATCH: &str = "osd show s.toml --watch --bus dev/i2c-1";
const SENT: &str = "Sent the screen";

/// Renames a new file into place, as many editors do, so that each save is seen exactly once.
fn save(sandbox: &Sandbox, name: &str, contents: &str) {
    sandbox.write("draft", contents);
    fs::rename(sandbox.path("draft"), sandbox.path(name)).unwrap();
}

fn saying(text: &str) -> String {
    format!("[[text]]\nrow = 0\ntext = '{text}'\n")
}

/// Runs until `phrase` has been printed `times` in all.
#[track_caller]
fn until(watch: &mut Process<'_, '_>, phrase: &str, times: usize) {
    let running = watch.run_until(|watch| watch.printed().matches(phrase).count() >= times);
    assert!(running, "{}", watch.printed());
}

fn rig<'a>(sandbox: &'a Sandbox, sim: &Sim) -> (Mtv121Model, I2cController, Kernel<'a>) {
    let (chip, bus) = Mtv121Model::i2c_pair(sim);
    let mut kernel = Kernel::new(sandbox, sim);
    kernel.add_i2c(1, "bcm2835", bus.clone());
    sandbox.write("s.toml", saying("one"));
    (chip, bus, kernel)
}

#[test]
fn a_save_sends_what_changed_and_a_bad_one_leaves_the_screen_up() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let (chip, bus, mut kernel) = rig(&sandbox, &sim);
    let mut watch = kernel.spawn(sandbox.command(WATCH));
    until(&mut watch, SENT, 1);
    let good = chip.registers();

    bus.start_log();
    sandbox.write("s.toml", saying("two") + "color = 'pink'");
    until(&mut watch, "s.toml: line 4: ", 1);
    sandbox.write("s.toml", "");
    until(&mut watch, "s.toml is empty", 1);
    fs::remove_file(sandbox.path("s.toml")).unwrap();
    until(&mut watch, "cannot read s.toml", 1);
    assert_eq!((chip.registers(), bus.take_log().len()), (good, 0));

    let before = bus.stats().bytes;
    save(&sandbox, "s.toml", &saying("ode"));
    until(&mut watch, SENT, 2);
    assert_eq!(&chip.registers().codes[0][..4], b"ode\0");
    assert_eq!(bus.stats().bytes - before, 4, "address, row, column, code");
    sim.assert_no_violations();
}

#[test]
fn frame_settings_and_the_map_are_followed_too() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let (chip, _, mut kernel) = rig(&sandbox, &sim);
    sandbox.write("rom.toml", "glyphs = { 1 = 'one' }");
    let mut watch = kernel.spawn(sandbox.command(&format!("{WATCH} --map rom.toml")));
    until(&mut watch, SENT, 1);
    save(&sandbox, "rom.toml", "glyphs = { 7 = 'one' }");
    until(&mut watch, SENT, 2);
    assert_eq!(chip.registers().codes[0][..3], [7, 8, 9]);

    let plain = chip.registers();
    let framed = saying("one") + "[frame]\nrow_spacing = 5\nblank_video = true";
    save(&sandbox, "s.toml", &framed);
    until(&mut watch, SENT, 3);
    assert_eq!(chip.registers().control[16..18], [5, 0xC8]);
    save(&sandbox, "s.toml", &saying("one"));
    until(&mut watch, SENT, 4);
    assert_eq!(chip.registers(), plain);
}

#[test]
fn saving_again_repairs_a_bus_fault_or_a_power_cut() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let (chip, bus, mut kernel) = rig(&sandbox, &sim);
    let mut watch = kernel.spawn(sandbox.command(WATCH));
    until(&mut watch, SENT, 1);
    bus.inject(0, I2cFault::Disconnect { after_bytes: 0 });
    save(&sandbox, "s.toml", &saying("two"));
    until(&mut watch, "save again to retry", 1);
    bus.reconnect();
    save(&sandbox, "s.toml", &(saying("two") + "\n"));
    until(&mut watch, SENT, 2);
    assert_eq!(&chip.registers().codes[0][..3], b"two");

    let before = chip.registers();
    chip.power_cycle();
    save(&sandbox, "s.toml", &saying("two"));
    until(&mut watch, SENT, 3);
    let after = chip.registers();
    assert_eq!(after.to_bytes()[..938], before.to_bytes()[..938]);
    assert!(!chip.rubbish_was_shown());
    sim.assert_no_violations();
}

#[test]
fn a_chip_that_never_answered_ends_the_watch() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let (_chip, _, mut kernel) = rig(&sandbox, &sim);
    let outcome = kernel.mtvctl(&format!("{WATCH} --address 0x10"));
    outcome.fails_with(&["no acknowledge"]);
}

#[test]
fn the_picture_and_the_simulator_follow_each_good_save() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let mut kernel = Kernel::new(&sandbox, &sim);
    sandbox.write("s.toml", "row =");
    let line = "osd show s.toml --watch --png out.png --sim=chips";
    let mut watch = kernel.spawn(sandbox.command(line));
    until(&mut watch, "line 1: ", 1);
    save(&sandbox, "s.toml", &saying("one"));
    until(&mut watch, "Wrote out.png", 1);
    let first = sandbox.read("out.png");
    save(&sandbox, "s.toml", &saying("é"));
    until(&mut watch, "line 3: ", 1);
    assert!(sandbox.read("out.png") == first);
    save(&sandbox, "s.toml", &saying("two"));
    until(&mut watch, "Wrote out.png", 2);
    assert!(sandbox.read("out.png") != first);
    assert_eq!(&saved(&sandbox, "registers").codes[0][..3], b"two");
}
