//! `mtvctl isp rehearse`, and the rehearsal before a flash.

use super::{ENTRY, assert_same, simulated_firmware, simulated_flash};
use crate::support::{Outcome, Sandbox};

/// Sets HIICE, and puts slave B at 0x2A.
const LISTEN: &[u8] = b"\x90\x0f\x52\x74\x80\xf0\x90\x0f\x09\x74\xaa\xf0";
/// Takes slave B's bytes until one is 0x77.
const AWAIT_0X77: &[u8] = b"\x90\x0f\x03\xe0\x30\xe6\xfc\x90\x0f\x08\xe0\xb4\x77\xf2";
const AWAIT_P1_3_LOW: &[u8] = b"\x20\x93\xfd";
const SPIN: &[u8] = b"\x80\xfe";

fn rehearse(firmware: &[&[u8]], flags: &str) -> Outcome {
    let sandbox = Sandbox::new();
    sandbox.write("image.bin", firmware.concat());
    sandbox.mtvctl(&format!("isp rehearse image.bin {flags}"))
}

#[test]
fn it_exits_0_only_if_the_message_enters() {
    let firmware = [LISTEN, AWAIT_0X77, &ENTRY];
    for flags in ["", "--enter 0x2a:77"] {
        assert!(
            rehearse(&firmware, flags)
                .succeeds()
                .contains("enters ISP on --enter 0x2a:77")
        );
    }
    let outcome = rehearse(&firmware, "--enter 0x37:77");
    outcome.fails_with(&["does not enter", "another way in"]);
    for words in [
        "listens at 0x2a",
        "loop from 0x000f to 0x0010",
        "polls INTFLG (0x0f03)",
    ] {
        assert!(outcome.stdout.contains(words), "{outcome:#?}");
    }
}

#[test]
#[ignore = "slow"]
fn a_wrong_message_is_told_what_came_close() {
    let firmware = [LISTEN, AWAIT_0X77, &ENTRY];
    for (message, how) in [
        ("0x2a:78", "same address"),
        ("0x37:77", "another address"),
        ("0x54:77", "7 bits"),
    ] {
        let outcome = rehearse(&firmware, &format!("--enter {message}"));
        outcome.fails_with(&["Searching", "the closest is --enter 0x2a:77", how]);
    }
    // This one goes back for the next byte.
    let no_way_in = [LISTEN, AWAIT_0X77, b"\x80\xf0"];
    rehearse(&no_way_in, "--enter 0x2a:77").fails_with(&["takes the bytes"]);
    rehearse(&no_way_in, "--enter 0x2b:77").fails_with(&["not listen at 0x2b", "is 0x2a"]);
}

#[test]
#[ignore = "slow"]
fn an_image_for_the_other_chip_gets_a_hint() {
    let on_an_mtv230m = [&LISTEN[..2], b"\x2b", &LISTEN[3..], AWAIT_0X77, &ENTRY];
    rehearse(&on_an_mtv230m, "--enter 0x2a:77").fails_with(&["--chip mtv230m"]);
    let outcome = rehearse(&on_an_mtv230m, "--enter 0x2a:77 --chip mtv230m");
    outcome.succeeds();
    assert_eq!(outcome.stderr, "");
    let outcome = rehearse(&[LISTEN, SPIN], "--enter 0x2a:77");
    assert!(!outcome.stderr.contains("--chip"), "{outcome:#?}");
}

#[test]
#[ignore = "slow"]
fn new_enter_is_rehearsed_and_only_enter_is_sent() {
    let sandbox = Sandbox::new();
    let awaits_0x5a = [&AWAIT_0X77[..12], b"\x5a", &AWAIT_0X77[13..]].concat();
    sandbox.write("new.bin", [LISTEN, &awaits_0x5a, &ENTRY].concat());
    let flash = |flags| {
        sandbox.mtvctl(&format!(
            "isp flash new.bin --enter 0x2a:77 --require-entry --sim=chip {flags}"
        ))
    };
    assert!(
        flash("--dry-run")
            .stderr
            .contains("give that as --new-enter")
    );
    flash("--new-enter 0x2a:5b --yes")
        .fails_with(&["closest is --new-enter 0x2a:5a", "nothing was written"]);
    let outcome = flash("--new-enter 0x2a:5a --yes");
    assert!(
        outcome.succeeds().contains("Restarted") && !outcome.stderr.contains("warning"),
        "{outcome:#?}"
    );
    // The old firmware goes back in through the new one.
    assert!(
        sandbox
            .mtvctl("backups")
            .succeeds()
            .contains("--enter 0x2a:5a")
    );
}

#[test]
fn a_wait_for_a_key_is_left_open_until_the_key_is_given() {
    let firmware = [AWAIT_P1_3_LOW, LISTEN, AWAIT_0X77, &ENTRY];
    let outcome = rehearse(&firmware, "--enter 0x2a:77");
    outcome.fails_with(&["could not tell"]);
    assert!(outcome.stdout.contains("polls P1.3"), "{outcome:#?}");
    rehearse(&firmware, "--enter 0x2a:77 --pin P1.3=0").succeeds();
}

#[test]
fn inputs_that_the_chip_lacks_are_named() {
    for (flags, words) in [
        ("--pin P2.0=0", "no input P2.0"),
        ("--pin P1.8=0", "P1.8"),
        ("--adc AD0=64", "63"),
        ("--chip mtv230m --font", "not run"),
    ] {
        let outcome = rehearse(&[&ENTRY], flags);
        assert!(
            !outcome.status.success() && outcome.stderr.contains(words),
            "{outcome:#?}"
        );
    }
}

#[test]
fn require_entry_judges_the_image_that_the_chip_would_hold() {
    let sandbox = Sandbox::new();
    sandbox.write("spin.bin", SPIN);
    let flash = |offset| {
        sandbox.mtvctl(&format!(
            "isp flash spin.bin --offset {offset} --require-entry --yes --sim=chip"
        ))
    };
    flash(7).fails_with(&["does not enter", "nothing was written"]);
    assert_same(&simulated_flash(&sandbox), &simulated_firmware());
    assert!(flash(0x100).succeeds().contains("enters ISP by itself"));
}
