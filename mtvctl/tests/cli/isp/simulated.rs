//! Each command on `--sim`.

use std::process::Stdio;
use std::time::Duration;

use super::{ENTRY, assert_same, backups, padded, patched, simulated_firmware, simulated_flash};
use crate::sampling::Cases;
use crate::support::{Outcome, Sandbox};

fn isp(sandbox: &Sandbox, line: &str) -> Outcome {
    sandbox.mtvctl(&format!("isp {line} --sim=chip"))
}

#[test]
fn what_is_flashed_is_kept_verified_and_read_in_either_format() {
    let sandbox = Sandbox::new();
    sandbox.write("new.hex", ":02100000AABB89\n:00000001FF\n");
    isp(&sandbox, "verify new.hex").fails_with(&["2 of 2 bytes, first at 0x1000"]);
    isp(&sandbox, "flash new.hex --yes --message-limit 32").succeeds();
    let new = patched(&simulated_firmware(), 0x1000, &[0xAA, 0xBB]);
    assert_same(&simulated_flash(&sandbox), &new);

    isp(&sandbox, "read -o dump.bin --enter 0x2a:77").succeeds();
    assert_same(&sandbox.read("dump.bin"), &new);
    isp(&sandbox, "read -o DUMP.HEX").succeeds();
    assert!(
        isp(&sandbox, "verify DUMP.HEX")
            .succeeds()
            .contains("all 65536 bytes")
    );
    assert!(sandbox.read("DUMP.HEX").ends_with(b":00000001FF\n"));
    assert!(
        isp(&sandbox, "status")
            .succeeds()
            .contains("none unfinished")
    );
    assert!(isp(&sandbox, "reset").succeeds().contains("Restarted"));
}

#[test]
fn reading_over_an_earlier_dump_keeps_a_copy_of_it() {
    let sandbox = Sandbox::new();
    sandbox.write("old.bin", "the only copy");
    for _ in 0..2 {
        isp(&sandbox, "read -o old.bin").succeeds();
    }
    assert_eq!(backups(&sandbox), [b"the only copy"]);
}

#[test]
fn a_dry_run_prints_the_plan_and_its_time_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("table.bin", [0x55; 512]);
    let outcome = isp(&sandbox, "flash table.bin --offset 0xf000 --dry-run");
    assert!(
        outcome
            .succeeds()
            .contains("1 of 128 blocks: 0xf000-0xf1ff")
    );
    // 512 bytes out and back take 92 ms and 66 ms, and the erase 10 ms. The checks add the rest.
    assert!(
        outcome
            .stdout
            .contains("0.14 s at 100 kHz or 0.10 s at 140 kHz"),
        "{outcome:#?}"
    );
    assert_same(&simulated_flash(&sandbox), &simulated_firmware());
    assert!(backups(&sandbox).is_empty());
    isp(&sandbox, "reset").succeeds();
}

#[test]
fn an_erased_chip_is_not_reset_until_it_has_firmware_again() {
    let sandbox = Sandbox::new();
    isp(&sandbox, "erase --yes").succeeds();
    assert_same(&simulated_flash(&sandbox), &padded(&[]));
    assert!(backups(&sandbox) == [simulated_firmware()]);
    isp(&sandbox, "reset").fails_with(&["unfinished", "--force"]);
    sandbox.write("new.bin", ENTRY);
    let outcome = isp(&sandbox, "flash new.bin --yes");
    assert!(outcome.succeeds().contains("Restarted"));
    assert!(!outcome.stderr.contains("warning"), "{outcome:#?}");
    assert_same(&simulated_flash(&sandbox), &padded(&ENTRY));
}

fn firmware_that_may_lock_the_chip_gets_a_warning_and_is_flashed(cases: &Cases) {
    let (no_entry, no_start) = ("no ISP entry", "nothing at address 0");
    let spin = [0x80, 0xFE];
    for (bytes, flags, expected) in cases.of([
        (&spin[..], "--erase-all --no-backup --verify crc", no_entry),
        (&spin, "--offset 7", no_entry),
        (&spin, "", no_entry),
        (
            &ENTRY,
            "--offset 0x100 --erase-all --no-backup --verify crc",
            no_start,
        ),
    ]) {
        let sandbox = Sandbox::new();
        sandbox.write("new.bin", bytes);
        let outcome = isp(&sandbox, &format!("flash new.bin --yes {flags}"));
        assert!(outcome.succeeds().contains("Restarted"));
        for words in [no_entry, no_start] {
            assert_eq!(
                outcome.stderr.contains(words),
                words == expected,
                "{outcome:#?}"
            );
        }
    }
}
sampled!(firmware_that_may_lock_the_chip_gets_a_warning_and_is_flashed, 1 in 4);

#[test]
fn a_chip_and_a_job_stored_in_version_1_are_resumed() {
    let sandbox = Sandbox::new();
    let chip = include_str!("version-1/mtv312m-flash.json");
    sandbox.write("chip/mtv312m-flash.json", chip);
    sandbox.write("chip/isp-jobs/job.json", include_str!("version-1/job.json"));
    let status = isp(&sandbox, "status");
    assert!(
        status
            .succeeds()
            .contains("Program\nAddress:  0x0004\nCRC:      0x1234")
    );
    // The proof of ISP clears the CRC.
    let saved = chip.replace("4660", "65535");
    assert_eq!(sandbox.read("chip/mtv312m-flash.json"), saved.as_bytes());

    sandbox.write("patch.bin", "v2");
    let outcome = isp(&sandbox, "flash patch.bin --offset 0x10 --yes");
    assert!(outcome.succeeds().contains("Resuming"));
    let with = |bytes| patched(&simulated_firmware(), 0x0F, bytes);
    assert_same(&simulated_flash(&sandbox), &with(b"\0v2kept"));
    // The record's backup is gone, so it is made again from the record.
    assert!(backups(&sandbox) == [with(b"\0v1kept")]);
}

#[test]
#[ignore = "slow"]
fn every_command_works_on_a_chip_that_is_not_kept() {
    let sandbox = Sandbox::new();
    sandbox.write("new.hex", ":02100000AABB89\n:00000001FF\n");
    let outcome = sandbox.mtvctl("isp flash new.hex --sim --yes");
    assert!(outcome.succeeds().contains("Restarted"));
    for command in ["erase --yes", "status", "read -o dump.bin", "reset"] {
        sandbox.mtvctl(&format!("isp {command} --sim")).succeeds();
    }
}

#[test]
#[ignore = "slow"]
fn a_kill_leaves_the_simulated_chip_half_written_and_the_same_command_finishes() {
    let sandbox = Sandbox::new();
    isp(&sandbox, "status").succeeds();
    let (old, new) = (simulated_flash(&sandbox), vec![0x5A; 0x1_0000]);
    sandbox.write("new.bin", &new);
    let line = "flash new.bin --format binary --yes";

    let mut command = sandbox.command(&format!("isp {line} --sim=chip"));
    let mut child = command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while simulated_flash(&sandbox) == old {
        assert!(
            child.try_wait().unwrap().is_none(),
            "nothing was saved on the way"
        );
        std::thread::sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();

    assert!(simulated_flash(&sandbox) != new);
    isp(&sandbox, "reset").fails_with(&["unfinished"]);
    assert!(isp(&sandbox, line).succeeds().contains("Resuming"));
    assert_same(&simulated_flash(&sandbox), &new);
}

#[test]
fn an_entry_address_that_may_be_8_bit_gets_a_hint() {
    isp(&Sandbox::new(), "status --enter 0x54:77").fails_with(&["try 0x2a"]);
}
