//! `mtvctl demo`.

mod decoded;
mod interactive;

use std::io::Cursor;

use ddc_edid::edid::with_checksum;
use monitor_firmware::ddc::EDID;

use crate::sampling::Cases;
use crate::support::Sandbox;

/// A PNG file's lines of pixels.
fn pixels(file: &[u8]) -> Vec<Vec<u8>> {
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let line_size = reader.next_frame(&mut bytes).unwrap().line_size;
    bytes.chunks(line_size).map(<[u8]>::to_vec).collect()
}

fn manuals_picture() -> Vec<Vec<u8>> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/osd.png");
    pixels(&std::fs::read(path).unwrap())
}

fn edid_with(name: &[u8; 13], extensions: u8) -> Vec<u8> {
    let mut edid = EDID;
    let start = edid.windows(7).position(|w| w == b"Classic").unwrap();
    edid[start..][..13].copy_from_slice(name);
    edid[126] = extensions;
    with_checksum(edid).to_vec()
}

#[track_caller]
fn assert_has(report: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(report.contains(phrase), "no {phrase:?} in\n{report}");
    }
}

#[test]
fn with_no_flags_it_reports_each_step_and_draws_the_manuals_picture() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.mtvctl("demo");
    let steps = [
        "Classic 17 (MTV 0112), 128 bytes",
        // Counts of 330 and 260.
        "1024x768@60 from 48.48 kHz and 60.10 Hz",
        "brightness 65 by DDC/CI (DA0 166), contrast 77 by the keys (DA1 196)",
        "\"Classic 17, 1024x768 48.5 kHz 60 Hz\"",
        "35 bytes written to 1 of the MTV312M's 128 blocks, and verified",
        // The EDID and one DDC/CI request: 139 bytes of nine clocks.
        "139     12.6 ms",
        "Violations of the datasheets' rules: 0",
    ];
    assert_has(outcome.succeeds(), &steps);
    assert_eq!(outcome.stderr, "");
    for (file, signals) in [
        ("ddc", &[" scl ", " sda "][..]),
        ("sync", &[" cmdb ", " dck ", " dio "]),
        ("osd", &[" ssb ", " sck ", " sda "]),
        ("isp", &[" scl ", " sda "]),
    ] {
        let trace = sandbox.read(&format!("demo-out/{file}.vcd"));
        assert_has(&String::from_utf8_lossy(&trace[..400]), signals);
    }
    assert!(
        pixels(&sandbox.read("demo-out/osd.png")) == manuals_picture(),
        "docs/osd.png is out of date: run `mtvctl demo` and copy demo-out/osd.png over it"
    );
}

#[test]
fn the_users_files_are_used_and_only_the_title_changes() {
    let sandbox = Sandbox::new();
    let edid = edid_with(b"Studio\x1b21\n   ", 0);
    sandbox.write("my.txt", hex::encode_upper(edid) + "\r\n");
    let out_of_order = ":02040000AABB95\r\n:03000000020400F7\r\n:00000001FF\r\n";
    sandbox.write("my.hex", out_of_order);
    let outcome = sandbox.mtvctl("demo --edid my.txt --firmware my.hex --out a/b --sim");
    let steps = [
        r"Studio\x1b21 (",
        "\"Studio?21, ",
        "5 bytes written to 2 of",
    ];
    assert_has(outcome.succeeds(), &steps);

    let (ours, usual) = (pixels(&sandbox.read("a/b/osd.png")), manuals_picture());
    let changed: Vec<_> = (0..768).filter(|&y| ours[y] != usual[y]).collect();
    assert!(changed.len() > 30, "{changed:?}");
    assert!(changed.iter().all(|y| (90..180).contains(y)), "{changed:?}");
}

fn an_edid_is_read_as_far_as_it_is_declared_and_there(cases: &Cases) {
    let extension = |tag| with_checksum([tag; 128]).to_vec();
    let base = |extensions| edid_with(b"Long\n        ", extensions);
    for (blocks, length, is_short) in cases.of([
        (vec![base(2), extension(0x10), extension(0x40)], 384, false),
        (vec![base(0), base(0)], 128, false),
        (vec![base(1)], 128, true),
        (vec![base(1), base(1)], 128, true),
    ]) {
        let sandbox = Sandbox::new();
        sandbox.write("my.bin", blocks.concat());
        let outcome = sandbox.mtvctl("demo --edid my.bin");
        assert_has(outcome.succeeds(), &[&format!(" {length} bytes read")]);
        assert_eq!(outcome.stderr.starts_with("warning: my.bin: "), is_short);
    }
}
sampled!(an_edid_is_read_as_far_as_it_is_declared_and_there, 1 in 4);

#[test]
fn a_whole_flash_is_written_and_its_trace_stays_small() {
    let sandbox = Sandbox::new();
    let image: Vec<_> = (0..0x1_0000_u32).map(|at| (at % 251) as u8).collect();
    sandbox.write("full.bin", image);
    let outcome = sandbox.mtvctl("demo --firmware full.bin");
    let steps = ["65536 bytes written to 128 of", "(the first second)"];
    assert_has(outcome.succeeds(), &steps);
    assert!(sandbox.read("demo-out/isp.vcd").len() < 4 << 20);
}

#[test]
fn an_image_that_cannot_start_gets_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("blank.bin", [0xFF, 0xFF, 0x01]);
    let outcome = sandbox.mtvctl("demo --firmware blank.bin");
    outcome.succeeds();
    assert_has(&outcome.stderr, &["no code at address 0"]);
}

#[test]
fn a_bad_file_or_flag_is_named_and_nothing_is_written() {
    let sandbox = Sandbox::new();
    let mut damaged = EDID;
    damaged[20] ^= 1;
    sandbox.write("damaged.bin", damaged);
    sandbox.write("cut.bin", &EDID[..100]);
    sandbox.write("empty", "");
    sandbox.write(
        "sum.hex",
        ":03000000020400F7\n:02040000AABB96\n:00000001FF\n",
    );
    sandbox.write("big.bin", vec![2; 0x1_0001]);
    for (flags, phrases) in [
        ("--edid missing", &["cannot read missing"][..]),
        ("--edid empty", &["empty", "is empty"]),
        ("--edid cut.bin", &["cut.bin is not an EDID"]),
        (
            "--edid damaged.bin",
            &["damaged.bin", "checksum", "edid show"],
        ),
        ("--edid sum.hex", &["sum.hex", "no EDID header"]),
        ("--firmware missing", &["cannot read missing"]),
        ("--firmware sum.hex", &["sum.hex", "line 2", "checksum"]),
        ("--firmware big.bin", &["big.bin", "64 KiB"]),
        ("--offset 4", &["--firmware"]),
        ("--out empty", &["folder empty", "--out"]),
        ("--bus 1", &["does not use --bus"]),
        ("--interactive", &["needs a terminal"]),
    ] {
        let outcome = sandbox.mtvctl(&format!("demo {flags}"));
        outcome.fails_with(phrases);
        assert_eq!(outcome.stdout, "");
        assert!(!sandbox.path("demo-out").exists());
    }
}
