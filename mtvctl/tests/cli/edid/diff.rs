//! `mtvctl edid diff`.

use ddc_edid::Edid;
use mtv_files::edid::differences;

use super::{patched, sample};
use crate::support::{Outcome, Sandbox};

fn diff(old: &[u8], new: &[u8]) -> Outcome {
    let sandbox = Sandbox::new();
    sandbox.write("a.bin", old);
    sandbox.write("b.hex", hex::encode(new));
    sandbox.mtvctl("edid diff a.bin b.hex")
}

#[test]
fn the_status_is_0_for_the_same_1_for_different_and_2_for_trouble() {
    assert_eq!(diff(&sample(2), &sample(2)).succeeds(), "");
    let different = diff(&sample(1), &sample(2));
    assert_eq!(
        (different.status.code(), different.stderr.as_str()),
        (Some(1), "")
    );
    let trouble = diff(&sample(1), &[0; 128]);
    assert_eq!(trouble.status.code(), Some(2));
    trouble.fails_with(&["b.hex", "no EDID header"]);
}

#[test]
fn a_field_has_both_values_and_any_other_byte_its_offset() {
    let old = sample(2);
    let mut wrong_sum = old.clone();
    wrong_sum[255] = 0;
    let swapped = [&old[90..108], &old[72..90]].concat();
    let with = |at, bytes| patched(old.clone(), at, bytes);
    for (new, expected) in [
        (
            with(12, &[0, 1, 0, 0, 13]),
            "serial_number: 7 -> 256\nweek: 12 -> 13\n",
        ),
        (with(95, b"Arcade\n"), "name: \"Bench\" -> \"Arcade\"\n"),
        (with(95, b"\x1b"), "name: \"Bench\" -> \"\\x1bench\"\n"),
        (
            with(79, &[15]),
            "range_limits.min_horizontal_khz: 30 -> 15\n",
        ),
        (
            with(35, &[0x01]),
            "established_timings: 640x480@60 and 1 in common -> 800x600@60 and 1 in common\n",
        ),
        (
            with(71, &[0x1A]),
            "detailed_timings[0].h_polarity: \"negative\" -> \"positive\"\n",
        ),
        (
            with(142, &[0x20]),
            "extensions[0].cta.hdmi_address: \"1.0.0.0\" -> \"2.0.0.0\"\n",
        ),
        (with(103, &[0, 0]), "bytes 0x67-0x68: 20 20 -> 00 00\n"),
        (
            with(38, &[1, 1, 0x45, 0x59]),
            "bytes 0x26-0x29: 45 59 01 01 -> 01 01 45 59\n",
        ),
        (with(250, &[0xAB]), "byte 0xfa: 00 -> ab\n"),
        (
            with(72, &swapped),
            "slots: timing 1024x768@60, range_limits, name \"Bench\", nothing -> timing \
             1024x768@60, name \"Bench\", range_limits, nothing\n",
        ),
        (
            wrong_sum,
            "checksum of block 1: 0xa8 (right) -> 0x00 (wrong)\n",
        ),
        (
            sample(1),
            "length: 256 bytes -> 128 bytes\ndeclared_blocks: 2 -> 1\nextensions[0]: \"CTA-861\" -> none\n",
        ),
        (
            [&old[..], &[0; 128]].concat(),
            "length: 256 bytes -> 384 bytes\n",
        ),
    ] {
        assert_eq!(diff(&old, &new).stdout, expected);
    }
}

#[test]
fn no_changed_byte_goes_unlisted() {
    let old = [sample(2), vec![0x5A; 8]].concat();
    for at in 0..old.len() {
        let mut new = old.clone();
        new[at] ^= 1 << (at % 8);
        if at < 256 && at % 128 != 127 {
            new.splice(..256, super::with_checksums(new[..256].to_vec()));
        }
        let found = differences(Edid::new(&old).unwrap(), Edid::new(&new).unwrap());
        assert!(
            !found.is_empty() && found.iter().all(|one| one.old != one.new),
            "{at}: {found:?}"
        );
    }
}

#[test]
#[cfg(unix)]
fn a_pick_is_for_the_file_that_has_several_displays() {
    let sandbox = Sandbox::new();
    let other = patched(sample(1), 95, b"Other");
    sandbox.write("one.bin", &other);
    let both = format!("{}\n\n{}\n", hex::encode(sample(1)), hex::encode(other));
    sandbox
        .piped(&both, "edid diff one.bin -")
        .fails_with(&["--pick"]);
    sandbox
        .piped(&both, "edid diff one.bin - --pick 2")
        .succeeds();
}
