//! `mtvctl sync`.

#[cfg(target_os = "linux")]
mod linux;

use crate::support::Sandbox;

/// The registers of the chip that `--sim=chip` keeps.
fn registers(sandbox: &Sandbox) -> [u8; 32] {
    let file: serde_json::Value =
        serde_json::from_slice(&sandbox.read("chip/mtv003.json")).unwrap();
    serde_json::from_value(file["state"]["registers"].clone()).unwrap()
}

fn sync(sandbox: &Sandbox, line: &str) -> String {
    sandbox
        .mtvctl(&format!("sync {line} --sim=chip"))
        .succeeds()
        .to_owned()
}

#[test]
fn status_names_the_mode() {
    assert_eq!(
        Sandbox::new().mtvctl("sync status --sim").succeeds(),
        "Mode   1024x768@60\n\
         H      48.48 ± 0.15 kHz, negative\n\
         V      60.10 ± 0.24 Hz, negative\n\
         Sync   separate\n\
         DPMS   on\n"
    );
}

#[test]
fn each_run_changes_only_what_it_names() {
    let sandbox = Sandbox::new();
    sync(&sandbox, "reset");
    let mut expected = registers(&sandbox);
    for (line, register, value) in [
        ("dac da0 200 ", 10, 200),
        ("dac DA1 1", 11, 1),
        ("dac da2 0", 12, 0),
        ("dac xda0 3", 26, 3),
        ("dac xda1 4", 27, 4),
        ("dac xda2 5", 28, 5),
        ("dac xda3 6", 29, 6),
        ("dac xda4 0xff", 30, 255),
        ("status --crystal 4", 3, 0x01),
        ("blank --h-delay 1us", 6, 0x01),
        ("blank --h-width bypass", 7, 0x80),
        ("blank --h-width MIN", 7, 0x40),
        ("blank --v-width 1.016ms", 9, 0x3F),
        ("blank --h-polarity negative", 1, 0x20),
        ("blank --v-polarity negative", 1, 0x30),
        ("blank --hs-polarity positive", 1, 0x34),
        ("blank --vs-polarity negative", 1, 0x36),
        ("blank --v-source composite", 1, 0x76),
        ("status", 1, 0x76),
        ("blank --v-source auto --h-polarity positive", 1, 0x16),
        ("pattern white --line-rate 63.5", 16, 0x1D),
        ("pattern inverse-cross-hatch", 16, 0x1B),
        ("pattern black --no-video --line-rate 31.75", 16, 0x16),
        ("pattern cross-hatch", 16, 0x11),
        ("pattern off", 16, 0x00),
    ] {
        sync(&sandbox, line);
        expected[register] = value;
        assert_eq!(registers(&sandbox), expected, "after {line}");
    }
}

#[test]
fn reset_forgets_the_settings_and_keeps_the_crystal() {
    let sandbox = Sandbox::new();
    sync(&sandbox, "blank --h-polarity negative --crystal 4");
    sync(&sandbox, "pattern white --line-rate 63.5");
    sync(&sandbox, "dac da0 9");
    sync(&sandbox, "reset");
    sync(&sandbox, "blank --v-polarity negative");
    sync(&sandbox, "pattern white");
    let registers = registers(&sandbox);
    assert_eq!(
        [1, 3, 10, 16].map(|n| registers[n]),
        [0x10, 0x01, 0x80, 0x15]
    );
}

#[test]
fn blank_reports_the_step_it_chose_and_what_it_had_to_assume() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sync(
            &sandbox,
            "blank --h-delay 3.1µs --h-width bypass --v-width 500us"
        ),
        "HBLANK delay     3µs\nHBLANK width     bypass\nVBLANK width     504µs\n"
    );
    for is_first in [true, false] {
        let outcome = sandbox.mtvctl("sync blank --h-polarity negative --sim=chip");
        assert!(outcome.succeeds().contains("VBLANK polarity  positive"));
        assert_eq!(outcome.stderr.contains("power-on values"), is_first);
    }
}

#[test]
fn bad_input_is_explained_and_changes_nothing() {
    let sandbox = Sandbox::new();
    for (line, phrase) in [
        ("status", "give --gpio or --spi"),
        ("status --bus 1", "cannot use --bus"),
        ("status --gpio ./chip:1,2", "three lines"),
        ("status --sim=chip --spi-mode 1", "goes with --spi"),
        ("status --sim=chip --crystal 6", "8, 4"),
        ("dac da3 1 --sim=chip", "xda4"),
        ("dac da0 256 --sim=chip", "the most is 255"),
        ("blank --sim=chip", "--h-delay"),
        ("blank --h-delay 1us --h-width 17us --sim=chip", "16.5 µs"),
        ("blank --v-width 2ms --sim=chip", "1016 µs"),
        ("blank --v-width 500 --sim=chip", "with its unit"),
        ("pattern grid --sim=chip", "cross-hatch"),
    ] {
        sandbox
            .mtvctl(&format!("sync {line}"))
            .fails_with(&[phrase]);
    }
    assert!(!sandbox.path("chip").exists());
}

#[test]
fn version_1_files_open_and_newer_or_damaged_ones_are_refused() {
    let sandbox = Sandbox::new();
    let record = "chip/mtv003-record.json";
    sandbox.write(
        record,
        r#"{"version":1,"settings":{"crystal":"4","spi_mode":"1","line_rate":"63.5","sync":{
            "h_polarity":"negative","v_polarity":"positive","v_source":"composite",
            "hs_polarity":"auto","vs_polarity":"positive"}}}"#,
    );
    sandbox.write(
        "chip/mtv003.json",
        r#"{"version":1,"state":{"registers":
            [0,0,0,0,0,0,0,0,0,0,77,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]}}"#,
    );
    sync(&sandbox, "blank --v-polarity negative");
    sync(&sandbox, "pattern white");
    let registers = registers(&sandbox);
    assert_eq!([1, 3, 10, 16].map(|n| registers[n]), [0x71, 0x01, 77, 0x1D]);

    let too_big = " ".repeat((1 << 20) + 1);
    for (text, phrase) in [
        (r#"{"version":2}"#, "newer mtvctl"),
        ("{", "is damaged"),
        (&too_big, "over 1 MiB"),
    ] {
        sandbox.write(record, text);
        sandbox
            .mtvctl("sync reset --sim=chip")
            .fails_with(&[record, phrase]);
    }
}

#[test]
fn a_trace_holds_the_three_wires() {
    let sandbox = Sandbox::new();
    sync(&sandbox, "dac da0 1 --trace bus.vcd");
    let trace = String::from_utf8(sandbox.read("bus.vcd")).unwrap();
    assert!(
        ["cmdb", "dck", "dio"]
            .iter()
            .all(|wire| trace.contains(wire))
    );
}

#[test]
fn each_help_has_examples_and_the_simulated_ones_run() {
    for command in ["", "status", "dac", "blank", "pattern", "reset"] {
        let sandbox = Sandbox::new();
        let help = sandbox.mtvctl(&format!("sync {command} --help"));
        let (_, examples) = help.succeeds().split_once("Examples:").unwrap();
        for example in examples.lines().filter(|line| line.contains("--sim")) {
            let words = example.trim().split("  ").next().unwrap();
            sandbox
                .mtvctl(words.strip_prefix("mtvctl").unwrap())
                .succeeds();
        }
    }
}

#[test]
fn status_as_json_is_one_flat_line() {
    let line = sync(&Sandbox::new(), "status --json");
    let expected = serde_json::json!({
        "steady": true, "mode": "1024x768@60", "modes": ["1024x768@60"], "h_hz": 48484, "v_hz": 60.096,
        "h_polarity": "negative", "v_polarity": "negative", "out_of_range": false,
        "sync": "separate", "dpms": "on",
    });
    assert_eq!(line.lines().count(), 1);
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&line).unwrap(),
        expected
    );
}
