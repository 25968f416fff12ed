//! The MTV230M's two flashes, through Linux's I²C interface.

use chip_models::mtv312m::{FONT_SIZE, Fault, Part};

use super::rig::{FLASH, Rig, firmware, with_patch};
use super::{assert_same, backups, patched};
use crate::support::Sandbox;

const FONT: &str = "--chip mtv230m --font";

/// The upper four bits of each word are not stored.
pub(super) fn font(seed: usize) -> Vec<u8> {
    Vec::from_iter((0..FONT_SIZE).map(|n| ((n + seed) % 251) as u8 | [0xF0, 0][n % 2]))
}

fn mtv230m(sandbox: &Sandbox) -> Rig<'_> {
    Rig::new(sandbox, &firmware(0))
        .with_chip(|chip| chip.with_part(Part::Mtv230m).with_font(&font(1)))
}

#[test]
fn a_font_is_backed_up_flashed_after_a_kill_verified_and_read() {
    let sandbox = Sandbox::new();
    let rig = mtv230m(&sandbox);
    let new = patched(&font(1), 0x300, &font(2)[..0x200]);
    sandbox.write("font.bin", &font(2)[..0x200]);
    let flash = format!("flash font.bin --offset 0x300 {FONT} --yes");
    rig.kill_after(&flash, 100);
    assert!(rig.chip.font() != font(1));
    // Unlike half of the code, half of a font does not keep the chip from coming back.
    rig.isp("reset --chip mtv230m").succeeds();
    rig.isp(&format!("{flash} --enter 0x2a:77")).succeeds();
    assert_same(&rig.chip.flash(), &firmware(0));
    assert_same(&rig.chip.font(), &new);
    assert!(backups(&sandbox) == [font(1)]);

    rig.isp(&format!("read -o read.bin {FONT} --enter 0x2a:77"))
        .succeeds();
    assert_same(&sandbox.read("read.bin"), &new);
    rig.isp(&format!("verify read.bin {FONT} --enter 0x2a:77"))
        .succeeds();
    rig.isp(&format!("verify font.bin {FONT} --enter 0x2a:77"))
        .fails_with(&["0x0000"]);
}

#[test]
fn the_code_is_flashed_and_the_font_stays() {
    let sandbox = Sandbox::new();
    let rig = mtv230m(&sandbox);
    rig.isp(&format!("{FLASH} --chip mtv230m")).succeeds();
    rig.assert_restarted_with(&with_patch(&firmware(0)));
    assert_same(&rig.chip.font(), &font(1));
}

#[test]
fn code_that_will_not_read_back_gets_no_blank_and_no_promise_of_one() {
    let sandbox = Sandbox::new();
    let rig = mtv230m(&sandbox);
    rig.chip.inject(Fault::CodeProtection {
        reads_as: 0xFF,
        lifted_by_blank: false,
    });
    let outcome = rig.isp(&format!("{FLASH} --chip mtv230m --erase-all"));
    outcome.fails_with(&["protected", "keep the power on"]);
    assert!(!outcome.stderr.contains("may lift"), "{}", outcome.stderr);
    assert_eq!(rig.chip.counters().blanks, 0);
    assert_same(&rig.chip.font(), &font(1));
}

#[test]
fn a_font_that_is_too_long_or_for_the_wrong_chip_changes_nothing() {
    let sandbox = Sandbox::new();
    let rig = Rig::new(&sandbox, &firmware(0));
    sandbox.write("long.bin", [0; FONT_SIZE + 1]);
    rig.isp(&format!("flash long.bin {FONT} --yes"))
        .fails_with(&["only 18432 bytes"]);
    rig.isp(&format!("{FLASH} --font"))
        .fails_with(&["--chip mtv230m"]);
    rig.isp(&format!("{FLASH} {FONT}")).fails_with(&["MTV230M"]);
    rig.assert_in_isp_with(&firmware(0));
}
