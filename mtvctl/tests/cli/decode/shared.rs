//! The test data's captures: real ones of other chips, and made-up ones that invite a wrong conclusion.

use serde_json::{Value, json};

use super::{decode, each};
use crate::support::{Sandbox, test_data};

fn case(name: &str, flags: &str) -> (Sandbox, Value) {
    let sandbox = Sandbox::new();
    let path = test_data(&format!("captures/{name}"));
    let found = decode(&sandbox, &format!("{} {flags}", path.display()));
    (sandbox, found)
}

fn expected(name: &str) -> Vec<u8> {
    std::fs::read(test_data(&format!("captures/{name}"))).unwrap()
}

#[track_caller]
fn assert_names_nothing(found: &Value, name: &str) {
    for key in [
        "chips",
        "guesses",
        "files",
        "settled",
        "differences",
        "violations",
        "modes",
    ] {
        assert_eq!(found[key], json!([]), "{name}: {key}");
    }
    assert_eq!(found["flags"], json!({}), "{name}");
    let protocols = each(&found["timeline"], "protocol");
    assert!(
        protocols
            .iter()
            .all(|it| ["I2C", "SPI", ""].contains(&it.as_str())),
        "{name}"
    );
    assert!(!found["warnings"].to_string().contains("EDID"), "{name}");
}

#[test]
#[ignore = "needs the test data"]
fn no_other_chip_is_taken_for_ours() {
    let (sandbox, mut with_a_bus) = (Sandbox::new(), 0);
    for entry in std::fs::read_dir(test_data("other-chips")).unwrap() {
        let name = entry.unwrap().path().display().to_string();
        let outcome = sandbox.mtvctl(&format!("decode {name} --json"));
        if outcome.stdout.is_empty() {
            let is_told_why =
                ["no bus was found", "is too low"].map(|it| outcome.stderr.contains(it));
            assert!(is_told_why.contains(&true), "{outcome:?}");
        } else {
            assert_names_nothing(&serde_json::from_str(outcome.succeeds()).unwrap(), &name);
            with_a_bus += 1;
        }
    }
    assert!(with_a_bus >= 20, "{with_a_bus}");
    for name in [
        "spi-dac",
        "spi-flash-id",
        "clock-chip-0x51",
        "eeprom-16-bit-address",
    ] {
        assert_names_nothing(&case(&format!("{name}.csv"), "").1, name);
    }
}

#[test]
#[ignore = "needs the test data"]
fn the_edid_is_recovered_from_every_format_and_beside_anything() {
    let named = "--wires scl=SCL,sda=SDA";
    for (name, flags) in [
        ("edid-bytewise-beside-0x54.csv", ""),
        ("i2c-beside-spi.csv", ""),
        ("i2c-beside-spi.csv", named),
        ("logic1-results.csv", ""),
        ("logic1-packets.csv", named),
        ("logic1-one-column.csv", ""),
        ("pulseview-annotations.txt", ""),
        ("dsview.dsl", ""),
        ("34-signals.vcd", ""),
        ("34-signals.vcd", named),
    ] {
        let (sandbox, found) = case(name, flags);
        assert_eq!(
            sandbox.read("out/edid.bin"),
            expected("test-tube.bin"),
            "{name}"
        );
        assert_eq!(each(&found["chips"], "chip"), ["EDID"], "{name}");
    }
}

#[test]
#[ignore = "needs the test data"]
fn each_bus_is_found_for_what_it_is() {
    for (name, writes) in [("busy-polling.csv", 4), ("i2c-beside-pwm.csv", 1)] {
        let (_, found) = case(name, "");
        assert_eq!(found["buses"], json!(["scl=SCL,sda=SDA"]));
        assert_eq!(found["unknown_chips"][0]["writes"], writes);
    }
    let (_, found) = case("spi-flash-beside-osd.vcd", "");
    assert_eq!(each(&found["chips"], "chip"), ["MTV121"]);
    assert_eq!(
        found["flags"]["osd"],
        json!(["--control-plane attribute", "--spi-mode 0"])
    );
    let line = format!("decode {}", test_data("captures/rate-advice.csv").display());
    Sandbox::new()
        .mtvctl(&line)
        .fails_with(&["no bus was found"]);
}

#[test]
#[ignore = "needs the test data"]
fn what_is_recovered_is_right_or_flagged() {
    for (name, warning) in [
        ("cut-off.vcd", "ends in mid-update"),
        ("lost-page-command.vcd", "programmed twice with no erase"),
        ("protected-readback.vcd", "read back as 0"),
        ("enter-factory-reset.vcd", "the way into ISP is not known"),
    ] {
        let (sandbox, found) = case(name, "");
        assert!(found["warnings"].to_string().contains(warning), "{found:#}");
        let (image, hex) = (expected("update-image.bin"), sandbox.read("out/flash.hex"));
        let recovered = mtvctl::read::firmware(&hex).unwrap();
        assert!(
            recovered.bytes().all(|(place, byte)| image[place] == byte),
            "{name}"
        );
        assert!(recovered.len() == image.len() || !name.starts_with("protected"));
        assert_eq!(found["enter"].is_null(), name.starts_with("enter"));
    }
    let (sandbox, _) = case("edid-two-monitors.vcd", "");
    assert_eq!(
        ["out/edid.bin", "out/edid-2.bin"].map(|it| sandbox.read(it).len()),
        [128, 256]
    );
    let (_, found) = case("presets-ends-on-return.vcd", "");
    assert_eq!(
        found["modes"][0]["dacs"],
        json!({ "DA0": 10, "DA1": 20, "DA2": 30 })
    );
}
