//! `mtvctl backups`, and backups that are damaged.

use std::fs;

use serde_json::Value;

use super::rig::{FLASH, Rig, firmware, half_written, with_patch};
use super::{assert_same, backups, patched, simulated_firmware, simulated_flash};
use crate::edid::sample;
use crate::support::{Outcome, Sandbox, run};

fn listed(sandbox: &Sandbox, kind: &str) -> Vec<Value> {
    let listing: Value = serde_json::from_str(sandbox.mtvctl("backups --json").succeeds()).unwrap();
    listing[kind].as_array().unwrap().clone()
}

fn text<'a>(entry: &'a Value, key: &str) -> &'a str {
    entry[key]
        .as_str()
        .unwrap_or_else(|| panic!("no {key} in {entry:#}"))
}

/// Runs the command of an entry as a shell would, with the chip of `rig` on its bus.
fn run_command_of(rig: &Rig<'_>, entry: &Value) -> Outcome {
    let words = shlex::split(text(entry, "command")).unwrap();
    let mut command = rig.sandbox.program(&words[0]);
    command.args(&words[1..]);
    command.args((words[0] == "mtvctl").then_some("--yes"));
    rig.kernel().spawn_in_virtual_time(command).wait()
}

#[test]
fn with_nothing_stored_it_says_so_and_takes_no_bus() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.mtvctl("backups");
    assert!(outcome.succeeds().contains("No backups") && outcome.stdout.contains("No flash job"));
    (sandbox.mtvctl("backups --bus 1")).fails_with(&["does not use --bus"]);
}

#[test]
#[ignore = "slow"]
fn its_commands_finish_a_job_whose_file_is_gone_and_restore_the_old_firmware() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let rig = Rig::running(&sandbox, &old, 100_000);
    rig.kill_after(&format!("{FLASH} --enter 0x2a:77"), 256);
    let (job, backup) = (
        &listed(&sandbox, "jobs")[0],
        &listed(&sandbox, "backups")[0],
    );
    for entry in [job, backup] {
        humantime::parse_rfc3339(text(entry, "time")).unwrap();
        assert!(
            text(entry, "bus").ends_with("dev/i2c-1") && text(entry, "chip").contains("MTV312M")
        );
        assert!(
            sandbox
                .mtvctl("backups")
                .succeeds()
                .contains(text(entry, "command"))
        );
    }
    assert!(text(job, "command").contains("patch.bin --offset 0x3fe --bus"));

    fs::remove_file(sandbox.path("patch.bin")).unwrap();
    run_command_of(&rig, &listed(&sandbox, "jobs")[0]).succeeds();
    rig.assert_restarted_with(&with_patch(&old));
    assert!(listed(&sandbox, "jobs").is_empty());
    run_command_of(&rig, backup).succeeds();
    assert_same(&rig.chip.flash(), &old);
}

#[test]
fn its_commands_undo_an_erase_an_edid_write_and_a_read_over_a_file() {
    let sandbox = Sandbox::new();
    sandbox.write("new.bin", sample(2));
    sandbox.write("my edid.bin", "the only good copy");
    for _ in 0..2 {
        run(sandbox
            .command("edid read --sim=chip -o")
            .arg("my edid.bin"))
        .succeeds();
    }
    let old_edid = sandbox.read("my edid.bin");
    for line in ["edid write new.bin", "isp erase"] {
        sandbox
            .mtvctl(&format!("{line} --sim=chip --yes"))
            .succeeds();
    }
    let (rig, stored) = (Rig::new(&sandbox, &[]), listed(&sandbox, "backups"));
    assert_eq!(stored.len(), 3);
    let find = |words| {
        stored
            .iter()
            .find(|it| text(it, "chip").contains(words))
            .unwrap()
    };

    run_command_of(&rig, &listed(&sandbox, "jobs")[0]).succeeds();
    assert_same(&simulated_flash(&sandbox), &simulated_firmware());
    run_command_of(&rig, find("Simulated CRT")).succeeds();
    sandbox.mtvctl("edid read -o now.bin --sim=chip").succeeds();
    assert_eq!(sandbox.read("now.bin"), old_edid);
    fs::remove_file(sandbox.path("my edid.bin")).unwrap();
    run_command_of(&rig, find("replaced file")).succeeds();
    assert_eq!(sandbox.read("my edid.bin"), b"the only good copy");
}

#[test]
#[ignore = "slow"]
fn a_damaged_backup_is_written_again_from_its_job_and_never_flashed() {
    let old = firmware(0);
    let flipped = patched(&old, 0x5000, &[!old[0x5000]]);
    for (damaged, cause) in [
        (&old[..0x300], "768 bytes"),
        (&flipped, "changed"),
        (&[], "0 bytes"),
    ] {
        let sandbox = Sandbox::new();
        let rig = half_written(&sandbox, &old);
        let path = text(&listed(&sandbox, "backups")[0], "file").to_owned();
        fs::write(&path, damaged).unwrap();
        let outcome = rig.isp(FLASH);
        outcome.succeeds();
        assert!(outcome.stderr.contains("written again") && backups(&sandbox).contains(&old));

        // The job is gone now, and the copy is known by its name.
        let copy = path.rsplit('/').next().unwrap();
        sandbox.write(copy, damaged);
        (rig.isp(&format!("flash {copy} --yes"))).fails_with(&["damaged", cause]);
        let commands = listed(&sandbox, "backups")
            .into_iter()
            .map(|it| it["command"].is_string());
        assert_eq!(Vec::from_iter(commands), [false, true]);
    }
}

#[test]
fn backups_with_no_note_and_a_damaged_record_are_listed_for_what_they_are() {
    let sandbox = Sandbox::new();
    let stored =
        |name: &str, bytes: &[u8]| sandbox.write(&format!("state/mtvctl/backups/{name}"), bytes);
    stored("mtv312m-20260101T000000Z.bin", &firmware(0));
    stored("mtv312m-20260102T000000Z.bin", &firmware(0)[..0x8000]);
    stored("mtv312m-part-20260103T000000Z.bin", &firmware(0));
    stored("mtv230m-font-20260104T000000Z.bin", &[0xF0; 18432]);
    stored("somebody else's.bin", b"?");
    sandbox.write("state/mtvctl/isp-jobs/cut.json", r#"{"version":1,"bu"#);
    let expected = [
        ("no checksum", true),
        ("32768 bytes", false),
        ("part of the way", false),
        ("nothing of glyphs 288 to 511", true),
    ];
    let entries = listed(&sandbox, "backups");
    assert_eq!(entries.len(), expected.len());
    for (entry, (words, is_restorable)) in entries.iter().zip(expected) {
        assert!(text(entry, "remark").contains(words), "{entry:#}");
        assert_eq!(entry["command"].is_string(), is_restorable);
    }
    assert!(text(&listed(&sandbox, "jobs")[0], "remark").contains("is damaged"));
    let cut = text(&entries[1], "file");
    (sandbox.mtvctl(&format!("isp flash {cut} --sim --yes"))).fails_with(&["damaged"]);
}
