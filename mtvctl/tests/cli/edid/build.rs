//! `mtvctl edid build`.

use serde_json::json;

use super::{CTA, json, sample};
use crate::support::Sandbox;

/// The sample EDID in version 1 of the format, which every later release must read.
const VERSION_1: &str = r#"version = 1
manufacturer = "MTV"
product_code = 0x1234
name = "Bench"
serial_number = 7
year = 1999
week = 12
screen_cm = [32, 24]
power_states = ["standby", "suspend", "off"]
modes = [
    "640x480@60",
    "1024x768@60",
    "800x600@85",
]

[range_limits]
min_vertical_hz = 50
max_vertical_hz = 160
min_horizontal_khz = 30
max_horizontal_khz = 70
max_pixel_clock_mhz = 110

[[detailed_timings]]
pixel_clock_khz = 65000
h_active = 1024
h_front_porch = 24
h_sync_width = 136
h_back_porch = 160
v_active = 768
v_front_porch = 3
v_sync_width = 6
v_back_porch = 29
"#;

const DIGITAL: &str = r#"edid_version = "1.4"
manufacturer = "MTV"
product_code = 2
name = "Wide"
model_year = 2012
text = "Panel"
gamma = 2.35
screen_cm = [52, 29]
input = { kind = "digital", bits_per_color = 8, interface = "displayport" }

[[detailed_timings]]
pixel_clock_khz = 74250
h_active = 1920
h_front_porch = 88
h_sync_width = 44
h_back_porch = 148
h_polarity = "positive"
v_active = 1080
v_front_porch = 2
v_sync_width = 5
v_back_porch = 15
interlaced = true
"#;

fn built(spec: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("spec.toml", spec);
    sandbox.mtvctl("edid build spec.toml -o out.bin").succeeds();
    sandbox
}

fn expected(blocks: u8) -> Vec<u8> {
    let mut bytes = sample(blocks);
    // The builder flags the sRGB primaries as such.
    bytes[24] |= 0x04;
    super::with_checksums(bytes)
}

#[test]
fn a_version_1_spec_gives_the_same_bytes_however_it_was_saved() {
    let windows = format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for spec in [VERSION_1.into(), windows.into_bytes(), utf16] {
        assert_eq!(built(spec).read("out.bin"), expected(1));
    }
}

#[test]
fn extension_blocks_are_counted_and_summed() {
    let spec = format!("extensions = [{CTA:?}]\n{VERSION_1}");
    assert_eq!(built(spec).read("out.bin"), expected(2));
}

#[test]
fn a_block_count_override_must_agree_with_the_list() {
    let spec = |count| format!("extensions = [\n'02030700 e278 0{count}', '70']\n{VERSION_1}");
    let sandbox = built(spec(2));
    for count in [1, 3] {
        sandbox.write("spec.toml", spec(count));
        let outcome = sandbox.mtvctl("edid build spec.toml -o out.bin");
        outcome.fails_with(&[
            "line 2: extensions: ",
            &format!("count of {count}"),
            "has 2",
        ]);
    }
}

#[test]
fn a_digital_spec_shows_as_it_was_written() {
    let shown = json(&built(DIGITAL), "out.bin");
    for (pointer, expected) in [
        ("/version", json!("1.4")),
        ("/model_year", json!(2012)),
        ("/texts", json!(["Panel"])),
        ("/gamma", json!(2.35)),
        ("/input/interface", json!("displayport")),
        ("/input/bits_per_color", json!(8)),
        ("/detailed_timings/0/v_active", json!(1080)),
        ("/detailed_timings/0/refresh_hz", json!(60.0)),
        ("/detailed_timings/0/h_polarity", json!("positive")),
        ("/detailed_timings/0/v_polarity", json!("negative")),
    ] {
        assert_eq!(shown.pointer(pointer), Some(&expected), "{pointer}");
    }
}

#[test]
fn a_modeline_gives_the_timing_that_its_figures_do() {
    let modeline = r#"'"1024x768" 65.00 1024 1048 1184 1344 768 771 777 806 -hsync -vsync'"#;
    let (start, _) = VERSION_1.split_once("[[detailed_timings]]").unwrap();
    for spec in [
        format!("detailed_timings = [{modeline}]\n{start}"),
        format!("detailed_timings = ['1024x768@60']\n{start}"),
        format!("{start}[[detailed_timings]]\nmodeline = {modeline}\nimage_mm = [320, 240]"),
        start.replace("modes = [", &format!("modes = [{modeline},")),
    ] {
        assert_eq!(built(&spec).read("out.bin"), expected(1), "{spec}");
    }
}

#[test]
fn a_slow_modeline_is_doubled_with_a_warning_and_a_bad_one_names_its_line() {
    let sandbox = Sandbox::new();
    let build = |spec: &str, modeline| {
        sandbox.write("spec.toml", spec.replace("\"800x600@85\"", modeline));
        sandbox.mtvctl("edid build spec.toml -o out.bin")
    };
    let arcade = "'8 384 416 452 512 224 236 239 262'";
    build(VERSION_1, arcade).fails_with(&["line 13: modes: this timing is outside"]);
    build(VERSION_1, "'8 384 416 452 512 224'").fails_with(&["line 13: ", "this has 6"]);
    let outcome = build(&VERSION_1.replace("khz = 30", "khz = 15"), arcade);
    outcome.succeeds();
    assert!(
        outcome
            .stderr
            .contains("384x224 at 8 MHz becomes 768x224 at 16 MHz")
    );
    assert_eq!(
        json(&sandbox, "out.bin")["detailed_timings"][1]["h_active"],
        768
    );
}

#[test]
fn text_outputs_read_back_as_the_same_edid() {
    let sandbox = built(VERSION_1);
    for (name, start) in [
        ("out.HEX", "00 ff ff"),
        ("out.h", "const unsigned char edid[128] = {"),
    ] {
        sandbox
            .mtvctl(&format!("edid build spec.toml -o {name}"))
            .succeeds();
        assert!(sandbox.read(name).starts_with(start.as_bytes()));
        assert_eq!(json(&sandbox, name), json(&sandbox, "out.bin"));
    }
    sandbox
        .mtvctl("edid build spec.toml -o ./spec.toml")
        .fails_with(&["the spec itself"]);
}

#[test]
fn a_mistake_names_its_line_and_leaves_the_output_alone() {
    let sandbox = built(VERSION_1);
    for (old, new, words) in [
        (
            "version = 1",
            "version = 2\nnovel = 1",
            "needs a newer mtvctl",
        ),
        ("version = 1", "version = \"1.3\"", "`edid_version`"),
        (
            "\"MTV\"",
            "\"Myson\"",
            "line 2: manufacturer: must be three",
        ),
        ("name = \"Bench\"", "", "missing field `name`"),
        ("name =", "nmae =", "line 4: unknown field `nmae`"),
        ("Bench", "Fourteen chars", "line 4: name: must be 1 to 13"),
        ("h_active = 1024", "", "line 23: missing field `h_active`"),
        (
            "h_active = 1024",
            "h_activ = 1024",
            "line 25: unknown field",
        ),
        (
            "h_active = 1024",
            "modeline = 'pal'",
            "leave the others out",
        ),
        ("week = 12", "week = 60", "line 7: week:"),
        ("week = 12", "model_year = 2010", "line 7: model_year:"),
        ("year = 1999", "", "year: give the year"),
        ("800x600@85", "800*600", "is not a mode"),
        (
            "800x600@85",
            "1600x1200@85",
            "line 13: modes: 1600x1200@85: this mode is outside",
        ),
        (
            "v_sync_width = 6",
            "v_sync_width = 0",
            "line 23: detailed_timings:",
        ),
    ] {
        sandbox.write("spec.toml", VERSION_1.replace(old, new));
        let outcome = sandbox.mtvctl("edid build spec.toml -o out.bin");
        outcome.fails_with(&["spec.toml", words]);
        assert_eq!(sandbox.read("out.bin"), expected(1));
    }
}

#[test]
#[ignore = "needs edid-decode"]
fn every_spec_that_we_ship_passes_edid_decode() {
    let read =
        |path| std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let help = Sandbox::new().mtvctl("edid build --help");
    let (_, in_help) = help.succeeds().split_once("A small spec:").unwrap();
    let (example, simulated) = (
        read("../examples/edid/crt17.toml"),
        read("src/edid/simulated.toml"),
    );
    for spec in [VERSION_1, DIGITAL, in_help, &example, &simulated] {
        let outcome = built(spec).tool("edid-decode --check out.bin");
        assert!(outcome.succeeds().contains("EDID conformity: PASS"));
    }
}
