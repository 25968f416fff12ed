//! Images from real tools, judged by `srec_cat`.

use super::{assert_same, simulated_flash};
use crate::support::Sandbox;

const PROGRAM: &str = r#"
__xdata __at(0x0F0B) volatile unsigned char ISPSLV;
__xdata __at(0x0F0C) volatile unsigned char ISPEN;
__sfr __at(0x87) PCON;
__sfr __at(0xA0) P2;
__code __at(0xFFF0) const char version[] = "monitor 1.0";

void write_register(unsigned char number, unsigned char value) {
    ((__xdata volatile unsigned char *)0x0F00)[number] = value;
}

void main(void) {
    ISPSLV = 0x7C;
    ENTER;
    PCON |= 1;
}
"#;

/// Flashes `file` over an erased chip, checks the chip against `srec_cat`, and returns stderr.
#[track_caller]
fn lands_as_srec_cat_reads_it(sandbox: &Sandbox, file: &str, format: &str) -> String {
    let fill = "-fill 0xFF 0 0x10000 -o expected.bin -binary";
    (sandbox.tool(&format!("srec_cat {file} {format} {fill}"))).succeeds();
    let outcome = sandbox.mtvctl(&format!("isp flash {file} --erase-all --sim=chip --yes"));
    outcome.succeeds();
    assert_same(&simulated_flash(sandbox), &sandbox.read("expected.bin"));
    outcome.stderr
}

#[test]
#[ignore = "needs sdcc and srec_cat"]
fn sdcc_images_land_exactly_and_their_isp_entry_is_recognised() {
    for (statement, enters) in [
        ("ISPEN = 0x93", true),
        ("write_register(0x0C, 0x93)", true),
        ("P2 = 0x0F; *(__pdata volatile char *)0x0C = 0x93", true),
        ("*(__pdata volatile char *)0x0C = 0x93", false),
        ("if (version[0] == PCON) ISPEN = 0x93", false),
        ("ISPEN = 0x39", false),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("main.c", PROGRAM.replace("ENTER", statement));
        sandbox.tool("sdcc -mmcs51 main.c").succeeds();
        let stderr = lands_as_srec_cat_reads_it(&sandbox, "main.ihx", "-intel");
        assert_eq!(!stderr.contains("no ISP entry"), enters, "{statement}");
    }
}

#[test]
#[ignore = "needs srec_cat"]
fn every_kind_of_srec_cat_image_lands_exactly() {
    let source = "-generate 0 0x333 -repeat-string firmware \
                  -generate 0x7FF1 0x8123 -repeat-data 1 0xFF 0xFF 0 0x80 \
                  -generate 0xFFFB 0x10000 -constant 0x5A";
    for (format, options) in [
        ("-intel", "-address-length=2"),
        ("-intel", "-address-length=3 -execution-start-address=0"),
        (
            "-intel",
            "-address-length=4 -execution-start-address=0 -obs=255",
        ),
        ("-motorola", "-address-length=2"),
        (
            "-motorola",
            "-address-length=3 -execution-start-address=0 -crlf",
        ),
        (
            "-motorola",
            "-address-length=4 -execution-start-address=0 -disable=data-count",
        ),
    ] {
        let sandbox = Sandbox::new();
        (sandbox.tool(&format!("srec_cat {source} -o image {format} {options}"))).succeeds();
        lands_as_srec_cat_reads_it(&sandbox, "image", format);
    }
}

#[test]
#[ignore = "needs srec_cat"]
fn srec_cat_reads_our_hex_as_the_whole_flash() {
    let sandbox = Sandbox::new();
    sandbox.mtvctl("isp read -o dump.hex --sim=chip").succeeds();
    (sandbox.tool("srec_cat dump.hex -intel -o dump.bin -binary")).succeeds();
    assert_same(&sandbox.read("dump.bin"), &simulated_flash(&sandbox));
}

#[test]
#[ignore = "needs sdcc"]
#[cfg(target_os = "linux")]
fn the_example_firmware_boots_serves_its_edid_and_lets_itself_be_replaced() {
    use chip_models::mtv312m::{Mode, Mtv312m};

    use super::rig::Rig;
    use crate::support::repository;

    let sandbox = Sandbox::new();
    let source = std::fs::read_to_string(repository("examples/mtv312m-firmware/main.c")).unwrap();
    for (name, byte) in [("first", "0x77"), ("second", "0x78")] {
        sandbox.write(
            &format!("{name}.c"),
            source.replace("== 0x77", &format!("== {byte}")),
        );
        sandbox
            .tool(&format!(
                "sdcc --Werror --xram-loc 0x800 --xram-size 512 {name}.c"
            ))
            .succeeds();
    }
    let search = sandbox.mtvctl("isp rehearse first.ihx");
    assert!(
        ["--enter 0x2a:77", "--pin P1.3=0"]
            .iter()
            .all(|way| search.succeeds().contains(way))
    );
    assert!(!search.stdout.contains("Caution"), "{search:#?}");

    let rig = Rig::running(&sandbox, &super::ENTRY, 100_000).with_chip(Mtv312m::with_core);
    rig.isp("flash first.ihx --require-entry --yes").succeeds();
    sandbox.write(
        "crt17.toml",
        std::fs::read(repository("examples/edid/crt17.toml")).unwrap(),
    );
    sandbox
        .mtvctl("edid build crt17.toml -o built.bin")
        .succeeds();
    rig.kernel()
        .mtvctl("edid read -o read.bin --bus dev/i2c-1")
        .succeeds();
    assert_eq!(sandbox.read("read.bin"), sandbox.read("built.bin"));

    rig.isp("flash second.ihx --enter 0x2a:78 --yes")
        .fails_with(&["--enter"]);
    let outcome = rig.isp("flash second.ihx --enter 0x2a:77 --require-entry --yes");
    assert!(
        outcome.succeeds().contains("enters ISP on --enter 0x2a:78"),
        "{outcome:#?}"
    );
    assert_eq!(
        (rig.chip.mode(), rig.chip.counters().resets),
        (Mode::Running, 2)
    );
    rig.isp("verify second.ihx --enter 0x2a:78").succeeds();
    assert_eq!(
        (rig.chip.watchdog_resets(), rig.chip.unmodelled()),
        (0, vec![])
    );
}
