//! Runs that nobody interrupts, through Linux's I²C interface.

use std::time::Duration;

use chip_models::Level;
use chip_models::i2c::{I2cFault, Quirk};
use chip_models::mtv312m::{Fault, Mode};

use super::rig::{FLASH, Rig, firmware, with_patch};
use super::{ENTRY, assert_same, backups, padded, patched};
use crate::sampling::Cases;
use crate::support::Sandbox;

#[test]
fn by_default_it_enters_backs_up_rewrites_what_differs_and_restarts() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let rig = Rig::running(&sandbox, &old, 100_000);
    rig.chip
        .inject(Fault::SlowEntry(Duration::from_millis(500)));
    let outcome = rig.isp(&format!("{FLASH} --enter 0x2a:77"));
    assert!(
        outcome
            .succeeds()
            .contains("2 of 128 blocks: 0x0200-0x05ff")
    );
    assert!(!outcome.stderr.contains("warning"), "{outcome:#?}");
    rig.assert_restarted_with(&with_patch(&old));
    assert_eq!((rig.chip.counters().block_erases, rig.records()), (2, 0));
    let named = outcome
        .stdout
        .lines()
        .find_map(|l| l.strip_prefix("Backup:"));
    assert_same(&sandbox.read(named.unwrap().trim()), &old);
}

#[test]
fn a_bad_file_or_no_consent_stops_it_before_the_bus() {
    let sandbox = Sandbox::new();
    let rig = Rig::running(&sandbox, &firmware(0), 100_000);
    sandbox.write("cut.hex", ":0100000002FD\n");
    (rig.isp("flash cut.hex --enter 0x2a:77 --yes")).fails_with(&["line 1", "no end record"]);
    (rig.isp("flash patch.bin --enter 0x2a:77")).fails_with(&["--yes"]);
    rig.isp("erase --enter 0x2a:77").fails_with(&["--yes"]);
    assert_eq!(rig.i2c.stats().transfers, 0);
}

#[test]
fn a_silent_chip_gets_an_explanation_of_how_to_enter_isp() {
    let sandbox = Sandbox::new();
    let rig = Rig::running(&sandbox, &firmware(0), 100_000);
    rig.isp(FLASH).fails_with(&["0x93 to ISPEN", "--enter"]);
    assert_eq!(rig.chip.mode(), Mode::Running);
}

#[test]
#[ignore = "slow"]
fn nothing_is_erased_if_the_backup_cannot_be_saved() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let rig = Rig::new(&sandbox, &old);
    sandbox.write("state/mtvctl/backups", "a file in the way");
    (rig.isp(FLASH)).fails_with(&["XDG_STATE_HOME", "`mtvctl isp reset` restarts it"]);
    rig.assert_in_isp_with(&old);
}

#[test]
#[ignore = "slow"]
fn reading_needs_no_state_folder() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    sandbox.write("state", "a file in the way");
    Rig::new(&sandbox, &old).isp("read -o old.bin").succeeds();
    assert_same(&sandbox.read("old.bin"), &old);
}

#[test]
fn the_fastest_flash_of_64_kib_takes_at_most_4_55_s_of_bus_time() {
    let (sandbox, new) = (Sandbox::new(), firmware(1));
    let rig = Rig::new(&sandbox, &firmware(0));
    sandbox.write("new.bin", &new);
    (rig.isp("flash new.bin --erase-all --no-backup --verify crc --yes")).succeeds();
    rig.assert_restarted_with(&new);
    assert!(backups(&sandbox).is_empty());
    let erase = Duration::from_millis(10);
    assert!(rig.i2c.stats().time + erase <= Duration::from_millis(4550));
}

#[test]
#[ignore = "slow"]
fn an_adapter_limited_to_32_bytes_works_without_being_declared() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let mut rig = Rig::new(&sandbox, &old);
    rig.i2c = rig.i2c.with_quirk(Quirk::MessageLimit(32));
    rig.isp(FLASH).succeeds();
    rig.assert_restarted_with(&with_patch(&old));
    assert_same(&backups(&sandbox)[0], &old);
}

#[test]
#[ignore = "slow"]
fn a_400_khz_bus_works() {
    let (sandbox, new) = (Sandbox::new(), &firmware(1)[..600]);
    let rig = Rig::running(&sandbox, &firmware(0), 400_000);
    sandbox.write("new.bin", new);
    (rig.isp("flash new.bin --erase-all --no-backup --enter 0x2a:77 --yes")).succeeds();
    rig.assert_restarted_with(&padded(new));
    assert!(rig.chip.counters().refused_bytes > 0);
    for violation in rig.sim.take_violations() {
        assert!(violation.to_string().contains("1/fSCL"), "{violation}");
    }
}

#[test]
#[ignore = "slow"]
fn a_dead_cell_is_named_and_the_chip_stays_in_isp_until_forced() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let rig = Rig::new(&sandbox, &old);
    rig.chip.inject(Fault::DeadCell {
        address: 0x400,
        mask: 0x02,
        stuck_at: Level::Low,
    });
    let nearly = patched(&with_patch(&old), 0x400, &[0x2C]);
    for _ in 0..2 {
        let words = ["0x0400 reads 0x2c and should be 0x2e", "keep the power on"];
        rig.isp(FLASH).fails_with(&words);
        rig.assert_in_isp_with(&nearly);
    }
    assert_eq!(backups(&sandbox).len(), 1);
    rig.isp("reset").fails_with(&["unfinished", "--force"]);
    rig.isp("reset --force").succeeds();
    rig.assert_restarted_with(&nearly);
}

#[test]
fn a_protected_chip_gets_a_warning_and_is_never_patched() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let rig = Rig::new(&sandbox, &old);
    rig.chip.inject(Fault::CodeProtection {
        reads_as: 0,
        lifted_by_blank: true,
    });
    (rig.isp(FLASH)).fails_with(&["warning: every byte reads as 0x00", "--erase-all"]);
    rig.assert_in_isp_with(&old);

    sandbox.write("new.bin", ENTRY);
    let outcome = rig.isp("flash new.bin --erase-all --yes");
    outcome.succeeds();
    assert!(outcome.stderr.contains("looks protected"));
    rig.assert_restarted_with(&padded(&ENTRY));
}

fn a_locked_flash_is_named_however_it_is_verified(cases: &Cases) {
    for flags in cases.of(["", "--verify crc", "--erase-all --no-backup --verify crc"]) {
        let (sandbox, old) = (Sandbox::new(), firmware(0));
        let rig = Rig::new(&sandbox, &old);
        rig.chip.inject(Fault::Locked);
        let outcome = rig.isp(&format!("{FLASH} {flags}"));
        outcome.fails_with(&["the flash is protected"]);
        rig.assert_in_isp_with(&old);
        let was_read = !flags.contains("--no-backup");
        assert_eq!(outcome.stderr.contains("untouched"), was_read);
        assert_eq!(rig.records(), usize::from(!was_read));
    }
}
sampled!(a_locked_flash_is_named_however_it_is_verified, 1 in 3);

#[test]
#[ignore = "slow"]
fn a_flash_that_hides_as_erased_gets_the_whole_image_and_is_trusted_only_once_it_reads() {
    for lifted_by_blank in [true, false] {
        let (sandbox, new) = (Sandbox::new(), &firmware(1)[..2000]);
        let rig = Rig::new(&sandbox, &firmware(0));
        rig.chip.inject(Fault::CodeProtection {
            reads_as: 0xFF,
            lifted_by_blank,
        });
        sandbox.write("new.bin", new);
        let outcome = rig.isp("flash new.bin --erase-all --verify crc --yes");
        if lifted_by_blank {
            outcome.succeeds();
            rig.assert_restarted_with(&padded(new));
        } else {
            outcome.fails_with(&["protected", "none of it can be checked"]);
            rig.assert_in_isp_with(&padded(new));
        }
    }
}

#[test]
#[ignore = "slow"]
fn a_byte_that_noise_damages_during_a_read_is_saved_and_then_repaired() {
    let (sandbox, old) = (Sandbox::new(), patched(&firmware(0), 0xFFA0, &[0xFF]));
    let rehearsal = Rig::new(&sandbox, &old);
    rehearsal.i2c.start_log();
    rehearsal.isp("read -o old.bin").succeeds();
    let log = rehearsal.i2c.take_log();
    let second_page = log.iter().position(|sent| sent[0].bytes == [0xA0, 0xFE]);

    let rig = Rig::new(&sandbox, &old);
    let to_the_data_address = I2cFault::Flip { byte: 0, mask: 2 };
    rig.i2c.inject(second_page.unwrap(), to_the_data_address);
    let outcome = rig.isp("read -o noisy.bin");
    outcome.fails_with(&["block at 0xfe00", "keep the power on"]);
    assert_same(&sandbox.read("noisy.bin"), &old);
    rig.isp("reset").fails_with(&["unfinished"]);
    rig.assert_in_isp_with(&patched(&old, 0xFFA0, &[0xFE]));

    let advice = outcome.stderr.split('`').nth(1).unwrap();
    let repair = advice.strip_prefix("mtvctl isp ").unwrap();
    rig.isp(&format!("{repair} --yes")).succeeds();
    rig.assert_restarted_with(&old);
}

#[test]
#[ignore = "slow"]
fn a_second_run_on_the_same_bus_is_refused() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    let rig = Rig::new(&sandbox, &old);
    let writing = |rig: &Rig| rig.chip.counters().block_erases == 1;
    let outcome = rig.disturb(FLASH, writing, |rig| {
        (rig.isp("reset --force")).fails_with(&["another program is using dev/i2c-1"]);
        None
    });
    outcome.succeeds();
    rig.assert_restarted_with(&with_patch(&old));
}

#[test]
#[ignore = "slow"]
fn a_repeat_flash_takes_under_5_s_of_bus_time_and_still_backs_up_another_chip_truly() {
    let (sandbox, old) = (Sandbox::new(), firmware(0));
    Rig::new(&sandbox, &old).isp(FLASH).succeeds();

    let rig = Rig::new(&sandbox, &with_patch(&old));
    sandbox.write("patch.bin", "v1.2");
    rig.isp("flash patch.bin --offset 0x3f0 --yes").succeeds();
    let on_the_wires = rig.i2c.stats().time;
    assert!(on_the_wires < Duration::from_secs(5), "{on_the_wires:?}");
    rig.assert_restarted_with(&patched(&with_patch(&old), 0x3F0, b"v1.2"));

    let other = patched(&old, 0x8000, b"another chip");
    let rig = Rig::new(&sandbox, &other);
    rig.isp(FLASH).succeeds();
    rig.assert_restarted_with(&with_patch(&other));
    assert!(backups(&sandbox).contains(&other));
}
