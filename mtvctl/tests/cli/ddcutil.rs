//! The real ddcutil as the host of the reference firmware, and so of our responders.

use std::time::Duration;

use chip_models::mtv003::Dac;
use monitor_firmware::sim::{Monitor, source_for};

use crate::fake_kernel::{Kernel, umockdev};
use crate::support::Sandbox;

fn ddcutil(monitor: &mut Monitor, arguments: &str) -> String {
    let sandbox = Sandbox::new();
    let mut kernel = Kernel::new(&sandbox, monitor.sim());
    kernel.add_i2c(5, "Simulated VGA", monitor.ddc_bus().controller(100_000));

    let mut command = umockdev::command(&sandbox, "ddcutil");
    command.args(arguments.split_whitespace());
    let mut process = kernel.spawn(command);
    process.run_until(|_| {
        monitor.step();
        false
    });
    process.wait().succeeds().to_owned()
}

#[track_caller]
fn assert_has(output: &str, phrases: &[&str]) {
    let words = output.split_whitespace().collect::<Vec<_>>().join(" ");
    for phrase in phrases {
        assert!(words.contains(phrase), "no {phrase:?} in:\n{output}");
    }
}

#[test]
#[ignore = "needs ddcutil and umockdev"]
fn it_detects_the_monitor_reads_its_capabilities_and_gets_and_sets_brightness() {
    let mut monitor = Monitor::builder().build();
    monitor.set_sync(source_for(mtv003::VideoMode::from_id(0x10).unwrap()));
    monitor.run_for(Duration::from_secs(1));

    // A display that fails at DDC/CI is listed as "Invalid display" and gets no number.
    assert_has(
        &ddcutil(&mut monitor, "detect"),
        &["Display 1", "Model: Classic 17", "VCP version: 2.1"],
    );
    assert_has(
        &ddcutil(&mut monitor, "--bus 5 capabilities"),
        &[
            "MCCS version: 2.1",
            "Feature: 10 (Brightness)",
            "Feature: DF",
        ],
    );
    assert_has(
        &ddcutil(&mut monitor, "--bus 5 --brief getvcp 10"),
        &["VCP 10 C 50 100"],
    );
    assert_eq!(monitor.sync_chip().dac(Dac::Da0), 128);

    ddcutil(&mut monitor, "--bus 5 setvcp 10 80");
    assert_has(
        &ddcutil(&mut monitor, "--bus 5 --brief getvcp 10"),
        &["VCP 10 C 80 100"],
    );
    assert_eq!(monitor.sync_chip().dac(Dac::Da0), 204);
    monitor.sim().assert_no_violations();
}

#[test]
#[ignore = "needs ddcutil and umockdev"]
fn each_program_loads_the_settings_that_the_other_saved() {
    use chip_models::ddc::{Control, Monitor};

    use crate::edid::linux::Bench;
    use crate::edid::{patched, sample};

    let with_serial = patched(sample(1), 108, b"\0\0\0\xff\0A 17\n        ");
    for edid in [with_serial, sample(2)] {
        let bench = Bench::new();
        let control = |value, maximum| Control { value, maximum };
        let monitor = (Monitor::new(&bench.bus, &edid).with_control(0x14, control(5, 11)))
            .with_control(0x16, control(300, 1000))
            .with_control(0x22, control(40, 100))
            .with_control(0x60, control(3, 0x12))
            .with_control(0x8D, control(0x0202, 0x0202))
            .with_control(0xDF, control(0x0201, 0xFFFF));
        let saved = monitor.state();
        let values = || {
            [0x10, 0x12, 0x14, 0x16, 0x22, 0x60, 0x8D]
                .map(|code| monitor.control(code).unwrap().value)
        };
        let disturb = || {
            let mut state = saved.clone();
            (state.controls.range_mut(..0xDF)).for_each(|(_, control)| control.value = 1);
            monitor.restore(&state);
        };
        let ddcutil = |arguments: &str| {
            let mut kernel = Kernel::new(&bench.sandbox, bench.bus.sim());
            kernel.add_i2c(5, "Simulated VGA", bench.bus.controller(100_000));
            let mut command = umockdev::command(&bench.sandbox, "ddcutil");
            command.args(arguments.split_whitespace());
            kernel.spawn(command).wait().succeeds();
            // Its probe of the address is no DDC/CI request, which the model records.
            let _ = bench.bus.sim().take_violations();
            bench.bus.sim().advance(Duration::from_millis(50));
        };
        ddcutil("--bus 5 dumpvcp theirs.vcp");
        bench.mtvctl("vcp dump -o ours.vcp").succeeds();

        // With no bus, it finds the monitor by what the file says.
        for arguments in ["--bus 5 loadvcp ours.vcp", "loadvcp ours.vcp"] {
            disturb();
            ddcutil(arguments);
            assert_eq!(values(), [50, 75, 5, 300, 40, 3, 0x0202]);
        }

        disturb();
        let outcome = bench.mtvctl("vcp load theirs.vcp --yes");
        outcome.succeeds();
        assert_eq!(outcome.stderr, "");
        // ddcutil saves only the controls of colour.
        assert_eq!(values(), [50, 75, 5, 300, 1, 1, 1]);
    }
}
