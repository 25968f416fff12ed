//! `mtvctl edid edit`.

use serde_json::json;

use super::{backups, json, patched, sample};
use crate::support::{Outcome, Sandbox, run};

const PAL: &str = r#""720x576i" 13.5 720 732 795 864 576 580 586 625 -hsync -vsync interlace"#;
const PAL_BYTES: &[u8] = b"\x46\x05\xd0\x90\x20\x20\x18\x10\x0c\x3f\x23\0\x40\xf0\x10\0\0\x98";
const SERIAL: &[u8] = b"\0\0\0\xff\0A-17\n        ";
const LAST_SLOT: usize = 108;

struct Edit {
    sandbox: Sandbox,
    outcome: Outcome,
}

/// `arguments` have `|` between them.
fn edit(edid: &[u8], arguments: &str) -> Edit {
    let sandbox = Sandbox::new();
    sandbox.write("in.bin", edid);
    let arguments = arguments.split('|').filter(|word| !word.is_empty());
    let outcome = run(sandbox
        .command("edid edit in.bin -o out.bin")
        .args(arguments));
    Edit { sandbox, outcome }
}

impl Edit {
    #[track_caller]
    fn bytes(&self) -> Vec<u8> {
        self.outcome.succeeds();
        self.sandbox.read("out.bin")
    }

    #[track_caller]
    fn warns(&self, words: &str) {
        self.outcome.succeeds();
        assert!(
            self.outcome.stderr.contains(words),
            "no {words:?} in {:#?}",
            self.outcome
        );
    }

    #[track_caller]
    fn fails_with(&self, phrases: &[&str]) {
        self.outcome.fails_with(phrases);
        assert!(!self.sandbox.path("out.bin").exists());
    }
}

#[test]
fn each_key_changes_its_own_bytes() {
    let cases: &[(&str, usize, &[u8])] = &[
        ("manufacturer=SNY", 8, &[0x4D, 0xD9]),
        ("product_code=0xBEEF", 10, &[0xEF, 0xBE]),
        ("Serial-Number = 258", 12, &[2, 1]),
        ("serial_number=", 12, &[0]),
        ("week=", 16, &[0]),
        ("year=2001", 17, &[11]),
        (
            "edid_version=1.4|--set|model_year=2010",
            16,
            &[0xFF, 20, 1, 4],
        ),
        ("input.level=0.714/0.286", 20, &[0x28]),
        (r#"input.sync=["composite", "on-green"]"#, 20, &[0x06]),
        ("input.blank_to_black_setup=true", 20, &[0x18]),
        (
            "input.dfp_compatible=true|--set|input.kind=digital",
            20,
            &[0x81],
        ),
        (
            "input.bits_per_color=8|--set|input.interface=dvi|--set|input.kind=digital|--set|edid_version=1.4",
            19,
            &[4, 0xA1],
        ),
        ("screen_cm=[40, 30]", 21, &[40, 30]),
        ("screen_cm=40x30", 21, &[40, 30]),
        ("gamma=2.8", 23, &[180]),
        ("power_states=off,standby", 24, &[0xAA]),
        ("range_limits.formula=gtf", 24, &[0xEB]),
        (
            "chromaticity.white=0.25,0.5",
            26,
            &[0x90, 0xA3, 0x54, 0x4C, 0x99, 0x26, 0x0F, 0x40, 0x80],
        ),
        (
            "detailed_timings[0].pixel_clock_khz=64000",
            54,
            &[0x00, 0x19],
        ),
        ("detailed_timings.0.h_back_porch=161", 57, &[0x41]),
        (
            "detailed_timings[0].v_front_porch=4",
            60,
            &[0x27, 0x30, 0x18, 0x88, 0x46],
        ),
        ("detailed_timings[0].image_mm=300,200", 66, &[0x2C, 0xC8]),
        ("detailed_timings[0].v_polarity=positive", 71, &[0x1C]),
        ("range_limits.min_horizontal_khz=15", 79, &[15]),
        (
            "range_limits.min_vertical_hz=170|--set|range_limits.max_vertical_hz=180",
            77,
            &[170, 180],
        ),
        ("name=\"a=b, c\"", 95, b"a=b, c\n"),
        ("name=1234", 95, b"1234\n "),
        ("serial_text=A-17", LAST_SLOT, SERIAL),
    ];
    for &(setting, at, bytes) in cases {
        let edited = edit(&sample(2), &format!("--set|{setting}"));
        assert_eq!(edited.bytes(), patched(sample(2), at, bytes), "{setting}");
    }
    assert_eq!(edit(&sample(3), "--set|extensions=[]").bytes(), sample(1));
}

#[test]
fn it_prints_what_changed_and_keeps_trailing_bytes() {
    let edid = [sample(1), vec![0x5A; 128]].concat();
    let same = edit(&edid, "");
    assert_eq!(
        (same.bytes(), same.outcome.stdout.as_str()),
        (edid.clone(), "Nothing changed\n")
    );
    let edited = edit(&edid, "--set|serial_text=A-17|--set|year=2001");
    assert_eq!(
        edited.outcome.stdout,
        "year: 1999 -> 2001\nserial_text: none -> \"A-17\"\n"
    );
    assert_eq!(edited.bytes()[128..], edid[128..]);
}

#[test]
fn a_file_that_is_edited_in_place_is_backed_up() {
    let sandbox = edit(&sample(1), "").sandbox;
    sandbox
        .mtvctl("edid edit in.bin -o in.bin --set week=1")
        .succeeds();
    assert_eq!(std::fs::read(&backups(&sandbox)[0]).unwrap(), sample(1));
}

#[test]
fn a_mistake_names_its_cause_and_writes_nothing() {
    for (arguments, words) in [
        ("--set|nmae=x", "the nearest is name"),
        ("--set|serial_no=1", "the nearest is serial_number"),
        (
            "--set|min_horizontal_khz=15",
            "is range_limits.min_horizontal_khz",
        ),
        (
            "--set|range_limits.max_horizontal=15",
            "is range_limits.max_horizontal_khz",
        ),
        ("--set|modes=800x600@60", "--add-mode"),
        ("--set|name", "KEY=VALUE"),
        ("--set|name=Fourteen chars", "name: must be 1 to 13"),
        (
            "--set|product_code=70000",
            "product_code: 70000 is too large",
        ),
        (
            "--set|range_limits.min_horizontal_khz=71",
            "not above its maximum",
        ),
        ("--set|input.interface=dvi", "needs input.kind=digital"),
        (
            "--set|detailed_timings[1].h_active=8",
            "the base block has 1",
        ),
        (
            "--set|range_limits=|--set|range_limits.min_vertical_hz=50",
            "give all five",
        ),
        ("--add-mode|big", "is not a mode"),
        ("--add-mode|1000x1000@60", "give a modeline"),
        (
            "--add-mode|13.5 720 732 795 864 576 580 586 -hsync",
            "this has 8 before \"-hsync\"",
        ),
        (
            "--add-mode|13.5 720 732 795 764 576 580 586 625",
            "unlike 720 732 795 764",
        ),
        (
            "--add-mode|13.5 720 732 795 864 576 580 586 625 -hsink",
            "\"-hsink\"",
        ),
        (
            "--add-mode|12.6 320 336 384 400 240 245 246 262 doublescan",
            "no doublescan flag",
        ),
        (
            "--add-mode|13500 720 732 795 864 576 580 586 625",
            "the pixel clock must be",
        ),
        (
            "--add-mode|13.5 720 732 795 864 200 270 273 312",
            "63 lines",
        ),
        ("--remove-mode|640x480@75", "does not list it"),
        ("--remove-mode|720p", "block 1 (CTA-861) lists it"),
        ("--remove-mode|1024x768", "--prefer"),
        ("--prefer", "needs a MODE"),
    ] {
        edit(&sample(2), arguments).fails_with(&[words]);
    }
}

#[test]
fn damage_is_refused_unless_the_checksum_is_to_be_fixed() {
    let mut damaged = sample(2);
    damaged[200] = 1;
    edit(&damaged, "").fails_with(&["block 1 fails its checksum", "--fix-checksum"]);
    edit(&sample(2)[..128], "--set|week=1").fails_with(&["only 1 of 2"]);
    let fixed = edit(&damaged, "--fix-checksum");
    fixed.warns("any wrong byte is still wrong");
    assert_eq!(fixed.bytes(), patched(sample(2), 200, &[1]));
    edit(&sample(2)[..128], "--fix-checksum").warns("which no checksum can mend");
}

#[test]
fn a_modeline_is_taken_as_people_paste_it() {
    for text in [
        PAL,
        "576i",
        "720x576i@50",
        "13,5 720 732 795 864 576 580 586 625 Interlace",
        "Modeline 720x576i 13.500 720 732 795 864 576 580 586 625 –HSync –VSync interlace # 15 kHz",
        "xrandr --newmode '720 576 i' 13.5  720 732 795 864\t576 580 586 625 interlace",
        "# 720x576 50.00 Hz\r\nModeline “pal” 13.5 720 732 795 864 576 580 586 625 interlace\r\n",
        "[ 4.2] (II) Modeline \"576i\"x50.0 13.50 720 732 795 864 576 580 586 625 interlace -hsync (15.6 kHz e)",
    ] {
        let edited = edit(&sample(1), &format!("--add-mode|{text}"));
        assert_eq!(
            edited.bytes(),
            patched(sample(1), LAST_SLOT, PAL_BYTES),
            "{text}"
        );
    }
    let even = PAL.replace("625", "624");
    edit(&sample(1), &format!("--add-mode|{even}")).warns("becomes 576 of 625");
}

#[test]
fn a_named_mode_takes_a_slot_only_if_no_code_means_it() {
    for (name, at, bytes) in [
        ("800x600@75", 36, &[0x48][..]),
        ("640x480@72.8", 35, &[0x28]),
        ("1024x768i", 36, &[0x18]),
        ("1152x870@75", 37, &[0x80]),
        ("1280x1024", 40, &[0x81, 0x80]),
        ("1600x900@60", 40, &[0xA9, 0xC0]),
        ("1280x960@75", 40, &[0x81, 0x4F]),
        ("800x600@85", 0, &[]),
    ] {
        let edited = edit(&sample(1), &format!("--add-mode|{name}"));
        assert_eq!(edited.bytes(), patched(sample(1), at, bytes), "{name}");
    }
    for (name, khz) in [
        ("1280x800@60rb", 71_000),
        ("640x400@70", 25_180),
        ("1366x768", 85_500),
    ] {
        let shown = json(
            &edit(&sample(1), &format!("--add-mode|{name}")).sandbox,
            "out.bin",
        );
        assert_eq!(
            shown["detailed_timings"][1]["pixel_clock_khz"], khz,
            "{name}"
        );
    }
}

#[test]
fn a_slow_mode_is_doubled_and_can_be_named_either_way_afterwards() {
    let added = edit(&sample(1), "--add-mode|384x224");
    added.warns("384x224 at 8 MHz becomes 768x224 at 16 MHz");
    let timing = &json(&added.sandbox, "out.bin")["detailed_timings"][1];
    let figures = [
        "h_active",
        "h_front_porch",
        "h_sync_width",
        "h_back_porch",
        "line_rate_hz",
    ];
    assert_eq!(
        json!(figures.map(|key| &timing[key])),
        json!([768, 64, 72, 120, 15_625])
    );
    for name in [
        "384x224",
        "768x224@60",
        "768x224@59.64",
        "8 384 416 452 512 224 236 239 262",
    ] {
        assert_eq!(
            edit(&added.bytes(), &format!("--remove-mode|{name}")).bytes(),
            sample(1)
        );
    }
    edit(&sample(1), "--add-mode|4.9 256 264 288 312 224 236 239 262").warns("becomes 1024x224");
}

#[test]
fn with_no_free_slot_it_says_how_to_free_each_and_that_works() {
    let full = patched(sample(1), LAST_SLOT, SERIAL);
    let refusal = edit(&full, "--add-mode|576i");
    refusal.fails_with(&[
        "timing 1024x768@60",
        "name \"Bench\"",
        "serial_text \"A-17\"",
    ]);
    let remedies = refusal
        .outcome
        .stderr
        .lines()
        .filter_map(|line| line.split_once("free it with "));
    let freed = remedies.map(|(_, flag)| {
        edit(
            &full,
            &format!("--add-mode|576i|{}", flag.replace(' ', "|")),
        )
        .bytes()
    });
    let slots = freed.map(|edid| edid.windows(18).position(|slot| slot == PAL_BYTES));
    assert_eq!(Vec::from_iter(slots), [54, 72, 90, 108].map(Some));

    let codes = patched(full, 38, &[0x45, 0x59].repeat(8));
    edit(&codes, "--add-mode|1280x1024@85")
        .fails_with(&["800x600@85, 800x600@85", "--remove-mode"]);
}

#[test]
fn the_preferred_mode_goes_first_and_the_old_one_stays() {
    let expected = patched(
        patched(sample(1), LAST_SLOT, &sample(1)[54..72]),
        54,
        PAL_BYTES,
    );
    for arguments in [
        "--prefer|576i",
        "--add-mode|576i|--prefer",
        "--prefer|--add-mode|576i",
    ] {
        assert_eq!(edit(&sample(1), arguments).bytes(), expected);
    }
    let replaced = edit(&sample(1), "--remove-mode|1024x768|--add-mode|576i");
    replaced.warns("720x576i@50 has taken the first slot");
    let own = edit(
        &sample(1),
        "--prefer|384x224|--add-mode|7.5 384 400 436 480 224 236 239 262",
    );
    assert_eq!(
        json(&own.sandbox, "out.bin")["detailed_timings"][0]["pixel_clock_khz"],
        15_000
    );
    let back = edit(&expected, "--prefer|1024x768");
    assert_eq!(back.bytes(), patched(sample(1), LAST_SLOT, PAL_BYTES));
    let two_rates = edit(&sample(1), "--prefer|1024x768@75").bytes();
    edit(&two_rates, "--prefer|1024x768").fails_with(&["1024x768@75.03 or 1024x768@60"]);
}

#[test]
fn a_mode_outside_the_range_limits_gets_a_warning_whichever_of_them_changed() {
    edit(&sample(1), "--add-mode|576i")
        .warns("15.62 kHz is under 30 (range_limits.min_horizontal_khz=15");
    edit(&sample(1), "--add-mode|1280x1024@85").warns("157.50 MHz is over 110");
    edit(&sample(1), "--set|range_limits.max_vertical_hz=75").warns("800x600@85 is outside");
    edit(&sample(1), "--set|range_limits=|--add-mode|576i").warns("has no range limits");
    let within = edit(
        &sample(1),
        "--add-mode|576i|--set|range_limits.min_horizontal_khz=15|--timings-first",
    );
    assert!(
        within.outcome.succeeds().contains("720x576i")
            && !within.outcome.stderr.contains("warning")
    );
}

#[test]
#[ignore = "needs edid-decode"]
fn with_timings_first_an_added_mode_passes_edid_decodes_check() {
    let edid = patched(sample(1), 24, &[0xEE]);
    for mode in [PAL, "384x224", "240p", "480i"] {
        let flags = format!("--add-mode|{mode}|--set|range_limits.min_horizontal_khz=15");
        let unmoved = edit(&edid, &flags);
        unmoved.warns("--timings-first");
        let failures = unmoved.sandbox.tool("edid-decode --check out.bin").stdout;
        assert!(failures.contains("Invalid detailed timing descriptor ordering"));
        let moved = edit(&edid, &format!("{flags}|--timings-first"));
        moved.sandbox.tool("edid-decode --check out.bin").succeeds();
    }
}

#[test]
#[ignore = "needs edid-decode"]
fn each_television_mode_is_edid_decodes_own() {
    let names = [
        (2, "480p"),
        (17, "576p"),
        (4, "720p"),
        (19, "1280x720@50"),
        (5, "1080i"),
    ];
    for (code, name) in
        names
            .into_iter()
            .chain([(20, "1920x1080i@50"), (16, "1080p"), (31, "1920x1080@50")])
    {
        let sandbox = edit(&sample(1), &format!("--prefer|{name}")).sandbox;
        let figures = |line: &str| {
            let text = sandbox.tool(line).succeeds().to_owned();
            let (_, modeline) = text.split_once("Modeline").unwrap();
            modeline.lines().next().unwrap().to_owned()
        };
        let ours = sandbox.tool("edid-decode -X out.bin").succeeds().to_owned();
        assert!(
            ours.contains(&figures(&format!("edid-decode -X --vic {code}"))),
            "{name}"
        );
    }
}
