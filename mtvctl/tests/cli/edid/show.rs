//! `mtvctl edid show FILE`.

use serde_json::json;

use super::{json, sample, with_checksums};
use crate::support::Sandbox;

fn holding(contents: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("edid", contents);
    sandbox
}

#[test]
fn the_text_covers_the_base_block_and_the_extensions() {
    let outcome = holding(sample(2)).mtvctl("edid show edid");
    assert_eq!(
        outcome.succeeds(),
        "\
Bench (EDID 1.3, 256 bytes)
  Manufacturer        MTV
  Product code        4660 (0x1234)
  Serial number       7
  Made                week 12 of 1999

Picture
  Input               analog, 0.700/0.300 V
  Sync                separate
  Screen              32 x 24 cm (15.7 in)
  Power saving        standby, suspend, off
  Colour              rgb
  Gamma               2.20
  Chromaticity        red 0.640 0.330, green 0.300 0.600, blue 0.150 0.060, white 0.312 0.329

Timings
  Preferred           1024x768 at 60.00 Hz, 48.36 kHz, 65.00 MHz, 320 x 240 mm
                        H front 24, sync 136, back 160, negative
                        V front 3, sync 6, back 29, negative
  Established         640x480@60, 1024x768@60
  Standard            800x600@85
  Range limits        50-160 Hz, 30-70 kHz, up to 110 MHz

Block 1: CTA-861
  Modes               1280x720@60
  Features            basic-audio
  Audio               LPCM, 2 channels, 32/44.1/48 kHz
  HDMI                address 1.0.0.0
  Data blocks         video, audio, HDMI
"
    );
    assert_eq!(outcome.stderr, "");
}

#[test]
fn the_json_has_the_promised_keys() {
    let shown = json(&holding(sample(2)), "edid");
    for (pointer, expected) in [
        ("/manufacturer", json!("MTV")),
        ("/product_code", json!(0x1234)),
        ("/name", json!("Bench")),
        ("/version", json!("1.3")),
        ("/detailed_timings/0/pixel_clock_khz", json!(65_000)),
        ("/detailed_timings/0/h_active", json!(1024)),
        ("/detailed_timings/0/v_active", json!(768)),
        ("/range_limits/max_horizontal_khz", json!(70)),
        ("/extensions/0/cta/vics", json!([4])),
        ("/warnings", json!([])),
    ] {
        assert_eq!(shown.pointer(pointer), Some(&expected), "{pointer}");
    }
}

#[test]
fn damage_is_a_warning() {
    let mut bad_sum = sample(2);
    bad_sum[200] ^= 1;
    for (bytes, words) in [
        (bad_sum, "block 1 fails its checksum"),
        (sample(2)[..128].to_vec(), "only 1 of 2"),
        (sample(2)[..200].to_vec(), "only 1 of 2"),
        (sample(1).repeat(2), "128 trailing bytes"),
    ] {
        let sandbox = holding(bytes);
        let outcome = sandbox.mtvctl("edid show edid");
        assert!(outcome.succeeds().starts_with("Bench"));
        assert!(outcome.stderr.contains(words), "{outcome:?}");
        assert!(
            json(&sandbox, "edid")["warnings"]
                .to_string()
                .contains(words)
        );
    }
}

#[test]
fn a_name_cannot_act_on_the_terminal() {
    let mut bytes = sample(1);
    bytes[95..99].copy_from_slice(b"\x1b[2J");
    let sandbox = holding(with_checksums(bytes));
    assert!(
        sandbox
            .mtvctl("edid show edid")
            .succeeds()
            .starts_with(r"\x1b[2Jh ")
    );
    assert_eq!(json(&sandbox, "edid")["name"], r"\x1b[2Jh");
    for command in ["write edid", "write edid --yes", "read -o copy"] {
        let outcome = sandbox.mtvctl(&format!("edid {command} --sim=rig"));
        let printed = outcome.stdout + &outcome.stderr;
        assert!(printed.contains(r"\x1b[2Jh") && !printed.contains('\x1b'));
    }
}

#[test]
fn a_video_code_over_192_has_no_native_flag() {
    let cta = super::block("0203 0800 43 84da61");
    let sandbox = holding(with_checksums([&sample(2)[..128], &cta].concat()));
    assert_eq!(
        json(&sandbox, "edid")["extensions"][0]["cta"]["vics"],
        json!([4, 218, 97])
    );
    let outcome = sandbox.mtvctl("edid show edid");
    assert!(
        outcome
            .succeeds()
            .contains("1280x720@60, 4096x2160@100, 3840x2160@60\n")
    );
}

#[test]
fn a_display_id_block_gives_its_timings() {
    // 1920x1080 at 148.5 MHz, as a type I timing.
    let mut block =
        super::block("7012170000 030014 013a0084 7f07 1701 5780 2b00 3704 2c00 0300 0400");
    block[28] = (block[1..28].iter()).fold(0, |sum, byte| sum.wrapping_sub(*byte));
    let show = |block: &[u8]| {
        holding(with_checksums([&sample(2)[..128], block].concat())).mtvctl("edid show edid")
    };
    let outcome = show(&block);
    assert!(outcome.succeeds().ends_with(
        "\
Block 1: DisplayID
  Preferred           1920x1080 at 60.00 Hz, 67.50 kHz, 148.50 MHz
                        H front 88, sync 44, back 148, positive
                        V front 4, sync 5, back 36, negative
  Data blocks         detailed timings
"
    ));
    assert_eq!(outcome.stderr, "");
    block[7] = 0x15;
    let warnings = show(&block).stderr;
    assert!(warnings.contains("fails its checksum") && warnings.contains("runs past the end"));
}

#[test]
fn filler_is_not_a_timing_but_a_15_khz_mode_is() {
    let mut bytes = sample(1);
    bytes[54..72].fill(1);
    // 320x240 at 6.7 MHz.
    bytes[108..120].copy_from_slice(b"\x9e\x02\x40\x6a\x10\xf0\x16\x00\x10\x20\x33\x00");
    let shown = json(&holding(with_checksums(bytes)), "edid");
    let [timing] = &shown["detailed_timings"].as_array().unwrap()[..] else {
        panic!("{shown}")
    };
    assert_eq!(timing["h_active"], 320);
    assert_eq!(timing["preferred"], false);
    assert!(shown["warnings"].to_string().contains("0 is filler"));
}

#[test]
#[cfg(unix)]
fn a_dash_is_standard_input() {
    let sandbox = holding(hex::encode(sample(1)));
    let input = std::fs::File::open(sandbox.path("edid")).unwrap();
    let outcome = crate::support::run(sandbox.command("edid show -").stdin(input));
    assert!(outcome.succeeds().starts_with("Bench"));
}

#[test]
fn what_is_not_an_edid_is_refused_with_the_cause() {
    for (contents, words) in [
        (
            sample(1)[..100].to_vec(),
            "at least 128 bytes, and this has 100",
        ),
        (vec![0xFF; 256], "does not start with the EDID header"),
        (b"hello\n".to_vec(), "no EDID header"),
        (Vec::new(), "empty"),
        (vec![b'0'; (1 << 20) + 1], "over 1 MiB"),
    ] {
        holding(contents)
            .mtvctl("edid show edid")
            .fails_with(&[words]);
    }
    let sandbox = holding(sample(1));
    sandbox
        .mtvctl("edid show absent")
        .fails_with(&["cannot read absent"]);
    sandbox.mtvctl("edid show").fails_with(&["a FILE or --bus"]);
    sandbox
        .mtvctl("edid show edid --bus 3")
        .fails_with(&["does not use --bus"]);
}

#[test]
fn every_command_has_examples() {
    for command in [
        "edid",
        "edid read",
        "edid write",
        "edid show",
        "edid build",
        "vcp",
        "vcp get",
        "vcp set",
        "vcp capabilities",
    ] {
        let outcome = Sandbox::new().mtvctl(&format!("{command} --help"));
        assert!(
            outcome
                .succeeds()
                .contains(&format!("Examples:\n  mtvctl {command}"))
        );
    }
}
