//! The MTV230M's two flashes, through Linux's I²C interface.

use chip_models::mtv312m::{FONT_SIZE, Fault, FontAddress, OpenPoints, Part};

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

/// Each glyph of `font` as 32 words, of which `unused` gives the last 14.
fn padded_glyphs(font: &[u8], dots: fn(u16) -> u16, unused: fn(&[u16], usize) -> u16) -> Vec<u8> {
    let pad = |glyph: &[u8]| {
        let rows = Vec::from_iter(
            glyph
                .chunks(2)
                .map(|word| dots(u16::from_be_bytes([word[0], word[1]]))),
        );
        let words = rows
            .iter()
            .copied()
            .chain((0..14).map(|slot| unused(&rows, slot)));
        Vec::from_iter(words.flat_map(u16::to_be_bytes))
    };
    font.chunks(36).flat_map(pad).collect()
}

#[test]
#[ignore = "slow"]
fn the_makers_form_is_flashed_and_verified_under_either_form_of_address() {
    for font_address in [FontAddress::Shifted, FontAddress::Unshifted] {
        let (sandbox, mut open) = (Sandbox::new(), OpenPoints::default());
        open.font_address = font_address;
        let rig = mtv230m(&sandbox).with_chip(|chip| chip.with_open_points(open));
        let new = patched(&font(1), 511 * 36, &[0xF0, 0xF0]);
        let file = padded_glyphs(&new, |word| word << 4, |_, _| 0);
        assert_eq!(file[511 * 64..][..2], [0x0F, 0x00]);
        sandbox.write("maker.bin", file);
        let outcome = rig.isp(&format!("flash maker.bin {FONT} --yes"));
        assert!(
            outcome
                .succeeds()
                .contains("1 of 64 blocks: glyphs 504-511")
        );
        assert_same(&rig.chip.font(), &new);
        assert_eq!(rig.chip.counters().block_erases, 1);
        (rig.isp(&format!("verify maker.bin {FONT} --enter 0x2a:77"))).succeeds();
    }
}

#[test]
#[ignore = "slow"]
fn a_font_that_was_read_from_a_real_chip_as_packed_puts_its_288_glyphs_back() {
    let readings: [fn(&[u16], usize) -> u16; 2] = [|_, _| 0xFFFF, |rows, slot| rows[16 + slot % 2]];
    for unused in readings {
        let sandbox = Sandbox::new();
        let rig = mtv230m(&sandbox);
        sandbox.write(
            "old.bin",
            &padded_glyphs(&font(2), |word| word, unused)[..FONT_SIZE],
        );
        let outcome = rig.isp(&format!("flash old.bin {FONT} --yes"));
        outcome.succeeds();
        assert!(
            outcome.stderr.contains("only glyphs 0 to 287"),
            "{outcome:#?}"
        );
        assert_same(
            &rig.chip.font(),
            &patched(&font(1), 0, &font(2)[..288 * 36]),
        );
    }
}

#[test]
#[ignore = "slow"]
fn a_font_job_of_version_1_is_resumed() {
    let sandbox = Sandbox::new();
    let new = patched(&font(1), 0x300, &font(2)[..0x20]);
    let record = serde_json::json!({
        "version": 1, "bus": "the simulator", "command": format!("flash /font.bin --offset 0x300 {FONT}"),
        "started": "2026-01-02T03:04:05Z", "backup": null, "unsure": [],
        "before": hex::encode(font(1)), "target": hex::encode(&new),
    });
    sandbox.write("state/mtvctl/isp-font-jobs/old.json", record.to_string());
    sandbox.write("font.bin", &font(2)[..0x20]);
    // Its blocks had 512 bytes.
    let rig = mtv230m(&sandbox).with_chip(|it| it.with_font(&patched(&new, 0x210, &[0xFF; 0x1F0])));
    let outcome = rig.isp(&format!("flash font.bin --offset 0x300 {FONT} --yes"));
    assert!(outcome.succeeds().contains("Resuming"));
    assert_same(&rig.chip.font(), &new);
}

#[test]
#[ignore = "slow"]
fn a_font_is_never_flashed_as_code_nor_32_kib_of_code_as_a_font() {
    let sandbox = Sandbox::new();
    let rig = mtv230m(&sandbox);
    let with_zeros = Vec::from_iter(font(2).chunks(2).flat_map(|word| [word[0] & 0x0F, word[1]]));
    let makers = padded_glyphs(&font(2), |word| word << 4, |_, _| 0);
    for (bytes, flags) in [
        (&font(2)[..], "--chip mtv230m"),
        (&with_zeros, "--format binary --erase-all"),
        (&makers, "--chip mtv230m"),
        (&[0xFF; FONT_SIZE], ""),
        (&font(2)[..100], ""),
        (&with_zeros[..72], "--offset 360"),
    ] {
        sandbox.write("file.bin", bytes);
        (rig.isp(&format!("flash file.bin {flags} --yes"))).fails_with(&["file.bin", "--font"]);
    }
    sandbox.write("code.bin", &firmware(1)[..0x8000]);
    (rig.isp(&format!("flash code.bin {FONT} --yes"))).fails_with(&["not firmware"]);
    sandbox.write("edid.bin", crate::edid::sample(1));
    rig.isp("flash edid.bin --yes").fails_with(&["an EDID"]);
    assert_eq!(rig.i2c.stats().transfers, 0);

    sandbox.write("code.bin", &firmware(1)[..FONT_SIZE]);
    for line in ["code.bin", "file.bin --offset 360 --format binary"] {
        (sandbox.mtvctl(&format!("isp flash {line} --sim --dry-run"))).succeeds();
    }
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
#[ignore = "slow"]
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
