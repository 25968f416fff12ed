//! Series of commands on several chips, none of which may restart with broken firmware.

use chip_models::mtv312m::{Fault, Mode, Part};
use serde_json::json;

use super::rig::{FLASH, Rig, firmware, half_written, with_patch};
use super::{ENTRY, assert_same, backups, padded, patched};
use crate::support::Sandbox;

const FASTEST: &str = "flash new.bin --erase-all --no-backup --verify crc --yes";

fn on_bus(mut rig: Rig<'_>, bus_number: u32) -> Rig<'_> {
    rig.bus_number = bus_number;
    rig
}

/// Checks that the chip is kept in ISP, that its job is listed, and that `line` mends it.
#[track_caller]
fn assert_is_mended_by(rig: &Rig<'_>, line: &str, result: &[u8]) {
    rig.isp("reset")
        .fails_with(&["unfinished", "Keep the power on"]);
    assert_eq!(rig.records(), 1);
    assert!(rig.isp(line).succeeds().contains("Resuming"));
    rig.assert_restarted_with(result);
}

#[test]
#[ignore = "slow"]
fn a_twin_with_the_same_old_firmware_does_not_take_the_job_over() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let first = half_written(&sandbox, &old);
    let twin = Rig::new(&sandbox, &old);
    twin.isp(FLASH).succeeds();
    twin.assert_restarted_with(&with_patch(&old));
    // Nor does it once it holds what the job was writing.
    twin.isp("reset --enter 0x2a:77").succeeds();
    twin.isp(&format!("{FLASH} --enter 0x2a:77")).succeeds();
    assert_is_mended_by(&first, FLASH, &with_patch(&old));
    assert_eq!(first.records(), 0);
}

#[test]
#[ignore = "slow"]
fn a_blank_chip_on_any_bus_does_not_take_the_job_over() {
    let (old, new) = (padded(&firmware(0)[..600]), &firmware(1)[..2000]);
    for (line, bus_number) in [
        ("flash new.bin --yes", 1),
        ("flash new.bin --yes", 2),
        (FASTEST, 1),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("new.bin", new);
        let first = Rig::new(&sandbox, &old);
        first.kill_after(line, 256);
        let blank = on_bus(Rig::new(&sandbox, &[]), bus_number);
        blank.isp(line).succeeds();
        blank.assert_restarted_with(&padded(new));
        assert_is_mended_by(&first, line, &padded(new));
    }
}

#[test]
fn a_job_that_read_nothing_outlasts_another_chips_flash() {
    let (sandbox, new) = (Sandbox::new(), patched(&firmware(0)[..2000], 1500, b"new"));
    sandbox.write("new.bin", &new);
    let first = Rig::new(&sandbox, &firmware(0));
    first.kill_after(FASTEST, 700);
    // Its firmware starts as the first chip's new one does.
    let second = Rig::new(&sandbox, &firmware(0));
    second.isp(FLASH).succeeds();
    second.assert_restarted_with(&with_patch(&firmware(0)));
    assert_is_mended_by(&on_bus(first, 2), FASTEST, &padded(&new));
}

#[test]
#[ignore = "slow"]
fn a_job_that_is_closed_for_the_wrong_chip_still_knows_its_own() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let first = half_written(&sandbox, &old);
    let updated_elsewhere = Rig::new(&sandbox, &with_patch(&old));
    updated_elsewhere.isp("reset").succeeds();
    assert_eq!(first.records(), 0);
    first.isp("reset").fails_with(&["unfinished"]);
    first.isp(FLASH).succeeds();
    first.assert_restarted_with(&with_patch(&old));
}

#[test]
#[ignore = "slow"]
fn two_twins_that_are_both_half_written_are_both_mended() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let twins = [(); 2].map(|()| half_written(&sandbox, &old));
    twins[0].isp(FLASH).succeeds();
    assert_is_mended_by(&twins[1], FLASH, &with_patch(&old));
}

#[test]
#[ignore = "slow"]
fn the_first_command_mends_a_chip_that_a_second_has_left_unfinished_too() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let rig = half_written(&sandbox, &old);
    sandbox.write("new.bin", firmware(1));
    rig.kill_after("flash new.bin --yes", 2000);
    assert_is_mended_by(&rig, FLASH, &with_patch(&old));
    assert!(backups(&sandbox).contains(&old));
}

#[test]
#[ignore = "slow"]
fn a_font_flash_leaves_a_chip_with_broken_code_in_isp() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let mtv230m =
        |flash: &[u8]| Rig::new(&sandbox, flash).with_chip(|it| it.with_part(Part::Mtv230m));
    let (first, line) = (mtv230m(&old), format!("{FLASH} --chip mtv230m"));
    first.kill_after(&line, 256);
    mtv230m(&firmware(1)).isp(&line).succeeds();
    sandbox.write("font.bin", [0; 36]);
    for rig in [&first, &mtv230m(&[])] {
        let outcome = rig.isp("flash font.bin --chip mtv230m --font --yes");
        outcome.succeeds();
        assert!(outcome.stderr.contains("not restarted"), "{outcome:#?}");
        assert_eq!((rig.chip.mode(), rig.chip.font()[1]), (Mode::Isp, 0));
    }
    assert_is_mended_by(&first, &line, &with_patch(&old));
}

#[test]
#[ignore = "slow"]
fn a_patch_is_no_firmware_for_an_erased_chip() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let erased_here = Rig::new(&sandbox, &old);
    erased_here.isp("erase --yes").succeeds();
    let elsewhere = Sandbox::new();
    for rig in [&erased_here, &Rig::new(&elsewhere, &[])] {
        for offset in ["0x4000", "0"] {
            let outcome = rig.isp(&format!("flash patch.bin --offset {offset} --yes"));
            outcome.fails_with(&["no whole firmware", "nothing was written"]);
        }
        rig.assert_in_isp_with(&padded(&[]));
        (rig.isp("flash patch.bin --offset 0x4000 --erase-all --yes"))
            .fails_with(&["not restarted"]);
        rig.isp("reset").fails_with(&["not restarted"]);
        // Real firmware need not show its way in, so its size has to do.
        rig.sandbox.write("new.bin", [0x02; 600]);
        rig.isp("flash new.bin --yes").succeeds();
        assert_eq!((rig.chip.mode(), rig.records()), (Mode::Running, 0));
    }
    assert!(backups(&sandbox).contains(&old));
}

#[test]
fn new_job_does_not_make_an_erased_chip_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("new.bin", ENTRY);
    let isp = |line| sandbox.mtvctl(&format!("isp {line} --sim=chip --yes"));
    for line in ["erase", "flash new.bin --new-job", "erase --new-job"] {
        isp(line).succeeds();
    }
    isp("reset").fails_with(&["not restarted"]);
}

#[test]
#[ignore = "slow"]
fn damage_that_the_record_missed_is_not_taken_for_another_chip() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let torn = half_written(&sandbox, &old).chip.flash();
    let damaged = patched(&torn, 0x9000, &[0]);
    let rig = Rig::new(&sandbox, &damaged);
    rig.isp("reset").fails_with(&["may be that job's chip"]);
    rig.isp(FLASH).fails_with(&["cannot tell", "--new-job"]);
    rig.assert_in_isp_with(&damaged);
    rig.isp(&format!("{FLASH} --new-job")).succeeds();
    rig.assert_restarted_with(&with_patch(&damaged));
}

#[test]
#[ignore = "slow"]
fn a_dump_of_a_half_written_chip_is_flashed_to_no_chip() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let first = half_written(&sandbox, &old);
    let outcome = first.isp("read -o dump.bin");
    assert!(outcome.stderr.contains("no whole image"), "{outcome:#?}");
    for rig in [&first, &Rig::new(&sandbox, &old)] {
        (rig.isp("flash dump.bin --yes")).fails_with(&["read from a half-written chip"]);
        assert_eq!(rig.chip.counters().resets, 0);
    }
}

#[test]
#[ignore = "slow"]
fn a_protected_chip_is_not_restarted_while_a_job_on_one_is_unfinished() {
    let sandbox = Sandbox::new();
    let rig = Rig::new(&sandbox, &firmware(0));
    rig.chip.inject(Fault::CodeProtection {
        reads_as: 0,
        lifted_by_blank: false,
    });
    rig.isp("reset").succeeds();
    sandbox.write("new.bin", ENTRY);
    rig.isp(&format!("{FASTEST} --enter 0x2a:77"))
        .fails_with(&["protected"]);
    let rig = on_bus(rig, 2);
    rig.isp("reset").fails_with(&["protected", "unfinished"]);
    assert_eq!(rig.chip.counters().resets, 1);
}

#[test]
#[ignore = "slow"]
fn records_of_version_1_know_their_chips_even_once_set_aside() {
    let (old, new) = (firmware(0), firmware(1));
    let in_a_block = patched(&patched(&old, 0, &new[..0x300]), 0x300, &[0xFF; 0x100]);
    let between_blocks = patched(&old, 0, &new[..0x400]);
    for (bus, before, flash) in [
        (None, Some(&old), &in_a_block),
        (Some("/dev/i2c-9"), None, &in_a_block),
        (Some("/dev/i2c-9"), None, &between_blocks),
    ] {
        let sandbox = Sandbox::new();
        let record = json!({
            "version": 1, "bus": bus, "command": "flash /new.bin", "started": "2026-01-02T03:04:05Z",
            "backup": null, "unsure": [], "before": before.map(hex::encode), "target": hex::encode(&new),
        });
        sandbox.write("state/mtvctl/isp-jobs/old.json", record.to_string());
        sandbox.write("new.bin", &new);
        let rig = Rig::new(&sandbox, flash);
        rig.isp("reset").fails_with(&["unfinished"]);
        rig.isp("flash new.bin --yes").succeeds();
        assert_same(&rig.chip.flash(), &new);
        assert_eq!(backups(&sandbox).contains(&old), before.is_some());
    }
}
