//! Every kind of trace that `--trace` writes decodes to what was sent.

use serde_json::{Value, json};

use super::{assert_agrees_with_the_models, decode, each, settled};
use crate::sampling::Cases;
use crate::support::{Sandbox, repository};

#[track_caller]
fn traced(sandbox: &Sandbox, line: &str) -> Value {
    sandbox
        .mtvctl(&format!("{line} --sim=first --trace t.vcd"))
        .succeeds();
    let found = decode(sandbox, "t.vcd");
    assert_agrees_with_the_models(&found);
    assert!(
        !each(&found["chips"], "chip").is_empty(),
        "{line}: {found:#}"
    );
    found
}

fn says(found: &Value, text: &str) -> bool {
    each(&found["timeline"], "text")
        .iter()
        .any(|line| line.contains(text))
}

#[test]
#[ignore = "slow"]
fn a_screen_comes_back_as_the_same_cells_and_settings() {
    let examples = std::fs::read_dir(repository("examples/screens")).unwrap();
    let screens = examples
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file());
    let screens = screens.chain([repository("mtvctl/tests/cli/osd/version_1/screen.toml")]);
    let links = [
        ("", "both", json!(null)),
        (
            "--spi-mode 0 --control-plane attribute",
            "attribute",
            json!(0),
        ),
        ("--spi-mode 1 --control-plane address", "address", json!(1)),
        ("--spi-mode 2", "both", json!(2)),
        ("--spi-mode 3 --spi-hz 1000000", "both", json!(3)),
        ("--address 0x3c --adapter ft260", "both", json!(null)),
    ];
    for (screen, (link, plane, mode)) in screens.zip(links.iter().cycle()) {
        let sandbox = Sandbox::new();
        let found = traced(&sandbox, &format!("osd show {} {link}", screen.display()));
        assert_eq!(
            (&found["control_plane"], &found["spi_mode"]),
            (&json!(plane), mode)
        );
        assert_eq!(
            [
                &found["enter"],
                &found["isp_address"],
                &found["mtv003_drive_edge"]
            ],
            [&json!(null); 3]
        );
        assert_eq!(found["warnings"], json!([]), "{screen:?}");
        sandbox
            .mtvctl("osd show out/screen.toml --sim=second")
            .succeeds();
        let [first, second] =
            ["first", "second"].map(|chip| sandbox.read(&format!("{chip}/mtv121.json")));
        assert!(first == second, "{screen:?}");
        assert!(sandbox.read("out/osd.png").starts_with(b"\x89PNG"));
    }
}

fn the_shortest_traces_decode(cases: &Cases) {
    let sandbox = Sandbox::new();
    for (line, text) in cases.of([
        ("osd pwm 6 200", "PWM6 = 0xc8"),
        (
            "osd pwm 6 0 --spi-mode 1 --control-plane address",
            "PWM6 = 0x00",
        ),
        ("osd off --spi-mode 2", "OSDEN…FBKGC = 0x40"),
        (
            "osd text --row 7 --col 12 HELLO --keep",
            "row 7 column 12: \"HELLO\"",
        ),
        ("sync dac xda4 77", "XDA4 = 77"),
        ("sync dac da1 9 --no-check", "DA1 = 9"),
        ("osd pwm 1 2 --address 0x3c", "PWM1 = 0x02"),
        (
            "osd text --row 0 --col 0 A --keep --spi-mode 0",
            "row 0 column 0: \"A\"",
        ),
        ("sync dac da0 0", "DA0 = 0"),
        ("sync dac xda0 255", "XDA0 = 255"),
        ("sync pattern white", "self-test on"),
        ("sync reset --crystal 4", "CLK4M"),
        ("vcp get brightness", "brightness (0x10) is 50 of 100"),
        ("vcp set contrast 20 --save", "save the settings"),
        ("vcp capabilities", "capabilities at 0: (prot(monitor)"),
        ("isp status --enter 0x2a:77", "Command Read: Program"),
    ]) {
        let found = traced(&sandbox, line);
        assert!(says(&found, text), "{line}: {found:#}");
    }
}
sampled!(the_shortest_traces_decode, 1 in 3);

/// The command reads the whole flash before it resets the chip, which makes a long trace.
#[test]
#[ignore = "slow"]
fn a_reset_decodes() {
    let found = traced(&Sandbox::new(), "isp reset");
    assert!(says(&found, "Command Write: Reset"), "{found:#}");
}

#[test]
fn a_measurement_gives_the_mode_and_leaves_the_sample_edge_open() {
    let found = traced(&Sandbox::new(), "sync status");
    assert_eq!(each(&found["modes"], "name"), ["1024x768@60"]);
    assert_eq!(
        json!([found["mtv003_sample_edge"], found["mtv003_drive_edge"]]),
        json!([null, "falling"])
    );
    assert!(
        settled(&found).contains(&"count_overlap Together".to_owned()),
        "{found:#}"
    );
}

#[test]
fn an_edid_comes_back_as_read_and_as_written() {
    let sandbox = Sandbox::new();
    traced(&sandbox, "edid read -o read.bin");
    assert_eq!(sandbox.read("out/edid.bin"), sandbox.read("read.bin"));
    sandbox
        .mtvctl(&format!(
            "edid build {} -o new.bin",
            repository("examples/edid/crt17.toml").display()
        ))
        .succeeds();
    traced(&sandbox, "edid write new.bin --yes");
    assert_eq!(sandbox.read("out/edid.bin"), sandbox.read("new.bin"));
}

#[test]
#[ignore = "slow"]
fn a_flash_gives_the_old_bytes_the_new_ones_and_the_way_in() {
    let sandbox = Sandbox::new();
    sandbox.write("patch.bin", b"new");
    let found = traced(
        &sandbox,
        "isp flash patch.bin --offset 0x1fe --enter 0x2a:77 --no-backup --yes",
    );
    assert_eq!(
        (&found["enter"], &found["isp_address"]),
        (&json!("0x2a:77"), &json!(0x3E))
    );
    assert_eq!(found["warnings"], json!([]));
    assert_eq!(
        found["flags"]["isp"],
        json!(["--address 0x3e", "--enter 0x2a:77"])
    );
    let bytes = |name| {
        mtvctl::read::firmware(&sandbox.read(name))
            .unwrap()
            .over(&[0x55; 0x1_0000])
    };
    assert_eq!(
        [
            &bytes("out/flash.hex")[0x1FD..0x202],
            &bytes("out/flash-before.hex")[0x1FD..0x202]
        ],
        [b"\xffnew\xff", &[0xFF; 5]]
    );
    sandbox
        .mtvctl("isp verify out/flash.hex --enter 0x2a:77 --sim=first")
        .succeeds();
}

#[test]
#[ignore = "slow"]
fn a_font_update_gives_its_words_and_satisfies_the_mtv230m_model() {
    let sandbox = Sandbox::new();
    sandbox.write("font.bin", b"\x01\x23\x04\x56");
    let line =
        "isp flash font.bin --offset 0x100 --chip mtv230m --font --no-backup --erase-all --yes";
    traced(&sandbox, line);
    let font = mtvctl::read::firmware(&sandbox.read("out/font.hex")).unwrap();
    assert_eq!(font.over(&[])[0x100..0x104], sandbox.read("font.bin"));
}
