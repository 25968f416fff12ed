//! Jobs that are interrupted, and what later runs make of them.

use std::fs;

use chip_models::i2c::I2cFault;

use super::rig::{FLASH, Rig, firmware, half_written, with_patch};
use super::{assert_same, backups, padded, patched};
use crate::support::Sandbox;

#[test]
#[ignore = "slow"]
fn the_same_command_finishes_after_ctrl_c_a_kill_and_a_pulled_cable_in_turn() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let rig = Rig::new(&sandbox, &old);

    let erased = |rig: &Rig| rig.chip.counters().block_erases == 1;
    let outcome = rig.disturb(FLASH, erased, |_| Some("INT"));
    assert_eq!(outcome.status.code(), None);
    assert!(outcome.stderr.contains("Keep the power on"));
    rig.assert_in_isp_with(&patched(&old, 0x200, &[0xFF; 512]));

    rig.kill_after(FLASH, 512 + 256);
    rig.assert_in_isp_with(&patched(&with_patch(&old), 0x500, &[0xFF; 256]));
    assert!(
        rig.isp("status")
            .succeeds()
            .contains("unfinished, `mtvctl isp flash")
    );
    rig.isp("reset").fails_with(&["unfinished", "--force"]);

    // A Command Read comes between two writes.
    let outcome = rig.disturb(FLASH, rig.has_programmed(64), |rig| {
        rig.i2c.inject(1, I2cFault::Disconnect { after_bytes: 36 });
        None
    });
    outcome.fails_with(&["0x0400", "keep the power on", "same command"]);
    rig.assert_in_isp_with(&patched(&with_patch(&old), 0x400 + 98, &[0xFF; 512 - 98]));

    assert!(rig.isp(FLASH).succeeds().contains("1 of 128 blocks"));
    rig.assert_restarted_with(&with_patch(&old));
    assert!(backups(&sandbox) == [old]);
    assert_eq!(rig.records(), 0);
}

#[test]
fn a_job_is_found_again_when_the_cable_moves_to_another_adapter() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let mut rig = half_written(&sandbox, &old);
    rig.bus_number = 7;
    rig.isp("reset").fails_with(&["unfinished"]);
    rig.isp(FLASH).succeeds();
    rig.assert_restarted_with(&with_patch(&old));
}

#[test]
#[ignore = "slow"]
fn a_job_cut_off_while_verifying_is_finished_when_its_adapter_gets_a_new_number() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let mut rig = Rig::new(&sandbox, &old);
    rig.kill_after(FLASH, 1024);
    fs::remove_file(sandbox.path("dev/i2c-1")).unwrap();
    rig.bus_number = 7;
    assert!(rig.isp(FLASH).succeeds().contains("Resuming"));
    rig.assert_restarted_with(&with_patch(&old));
    assert_eq!(rig.records(), 0);
}

#[test]
#[ignore = "slow"]
fn a_job_that_read_nothing_also_stops_a_reset_and_is_finished_without_blank() {
    let (sandbox, new) = (Sandbox::new(), &firmware(1)[..1024]);
    let mut rig = Rig::new(&sandbox, &firmware(0));
    sandbox.write("new.bin", new);
    let line = "flash new.bin --erase-all --no-backup --verify crc --yes";
    rig.kill_after(line, 256);
    rig.bus_number = 7;
    rig.isp("reset").fails_with(&["unfinished"]);
    rig.bus_number = 1;
    rig.isp(line).succeeds();
    rig.assert_restarted_with(&padded(new));
    assert_eq!((rig.chip.counters().blanks, rig.records()), (1, 0));
}

#[test]
#[ignore = "slow"]
fn a_silent_chip_with_an_unfinished_job_is_not_to_be_switched_off() {
    let sandbox = Sandbox::new();
    half_written(&sandbox, &firmware(0));
    let silent = Rig::running(&sandbox, &firmware(0), 100_000);
    silent
        .isp(FLASH)
        .fails_with(&["unfinished", "keep the power on"]);
}

#[test]
#[ignore = "slow"]
fn another_chip_never_gets_the_first_ones_bytes() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let first = half_written(&sandbox, &old);
    // The same firmware, with its own calibration in the very block that is half written.
    let twin = patched(&old, 0x380, &[0]);
    let second = Rig::new(&sandbox, &twin);
    second.kill_after(FLASH, 512 + 256);
    second.isp(FLASH).succeeds();
    second.assert_restarted_with(&with_patch(&twin));

    first.isp(FLASH).succeeds();
    first.assert_restarted_with(&with_patch(&old));
}

#[test]
#[ignore = "slow"]
fn a_command_with_new_job_still_finishes_its_own() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let (rig, line) = (Rig::new(&sandbox, &old), format!("{FLASH} --new-job"));
    rig.kill_after(&line, 256);
    rig.isp(&line).succeeds();
    rig.assert_restarted_with(&with_patch(&old));
}

#[test]
#[ignore = "slow"]
fn another_image_is_refused_and_the_job_can_finish_without_its_file() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let rig = half_written(&sandbox, &old);
    let before = rig.chip.flash();
    sandbox.write("patch.bin", "v2.0");
    let outcome = rig.isp(FLASH);
    outcome.fails_with(&["different image", "Keep the power on"]);
    rig.assert_in_isp_with(&before);

    let mut words = outcome.stderr.split_whitespace();
    let exported = words.find_map(|word| word.strip_suffix(".bin,")).unwrap();
    rig.isp(&format!("flash {exported}.bin --yes")).succeeds();
    rig.assert_restarted_with(&with_patch(&old));
}

#[test]
#[ignore = "slow"]
fn the_backup_puts_a_half_written_chip_back_as_it_was() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let rig = half_written(&sandbox, &old);
    sandbox.write("backup.bin", &backups(&sandbox)[0]);
    assert!(
        rig.isp("flash backup.bin --yes")
            .succeeds()
            .contains("Earlier:")
    );
    rig.assert_restarted_with(&old);
    assert_eq!(rig.records(), 0);
}

#[test]
#[ignore = "slow"]
fn a_damaged_record_stops_everything_that_could_lose_its_bytes() {
    let sandbox = Sandbox::new();
    let rig = half_written(&sandbox, &firmware(0));
    let before = rig.chip.flash();
    for entry in fs::read_dir(sandbox.path("state/mtvctl/isp-jobs")).unwrap() {
        fs::write(entry.unwrap().path(), r#"{"version":1,"bus":"#).unwrap();
    }
    for line in [FLASH, "reset"] {
        rig.isp(line).fails_with(&["move it away"]);
    }
    assert_same(&rig.chip.flash(), &before);
    assert_eq!(rig.chip.counters().resets, 0);
}
