//! The options that say what to talk to.

use crate::support::Sandbox;

#[test]
fn two_connections_are_refused_wherever_they_stand() {
    let sandbox = Sandbox::new();
    for line in ["list --sim --bus 1", "--bus 1 list --sim"] {
        sandbox
            .mtvctl(line)
            .fails_with(&["--bus and --sim cannot be used together"]);
    }
}

#[test]
fn only_i2c_or_a_simulated_run_can_be_traced() {
    for line in ["list", "osd off --spi 0.0", "sync status --gpio 0:1,2,3"] {
        let outcome = Sandbox::new().mtvctl(&format!("{line} --trace bus.vcd"));
        outcome.fails_with(&["use it with --sim or --bus"]);
    }
}

#[test]
fn a_trace_replaces_only_another_trace() {
    let sandbox = Sandbox::new();
    for _ in 0..2 {
        sandbox
            .mtvctl("edid read -o edid.bin --sim --trace bus.vcd")
            .succeeds();
    }
    let edid = sandbox.read("edid.bin");
    for (line, file) in [
        ("edid write edid.bin --yes", "edid.bin"),
        ("edid read -o new.bin", "new.bin"),
    ] {
        let outcome = sandbox.mtvctl(&format!("{line} --sim --trace {file}"));
        outcome.fails_with(&["--trace will not replace it"]);
        assert_eq!(sandbox.read(file), edid);
    }
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_any_work() {
    let sandbox = Sandbox::new();
    for flag in [
        "edid read -o",
        "isp read -o",
        "osd font-chart --png",
        "sync reset --trace",
    ] {
        for (file, cause) in [
            ("-", "/dev/stdout"),
            ("no/file", "no folder no"),
            (".", "a folder"),
        ] {
            sandbox
                .mtvctl(&format!("{flag} {file} --sim=chip"))
                .fails_with(&[cause]);
            assert!(!sandbox.path("chip").exists());
        }
    }
}

#[test]
#[cfg(unix)]
fn a_tilde_that_the_shell_left_is_the_home_folder() {
    let sandbox = Sandbox::new();
    sandbox.mtvctl("sync reset --sim=~/chip").succeeds();
    assert!(sandbox.path("chip/mtv003.json").exists() && !sandbox.path("~").exists());
}

#[test]
fn a_sim_folder_after_a_space_gets_a_hint() {
    for line in ["isp flash --sim chip new.hex", "--sim chip isp status"] {
        Sandbox::new().mtvctl(line).fails_with(&["write --sim=DIR"]);
    }
}

#[test]
fn the_demo_says_where_its_traces_go() {
    for line in ["demo --trace bus.vcd", "demo --sim --trace bus.vcd"] {
        Sandbox::new().mtvctl(line).fails_with(&["--out"]);
    }
}
