//! `text`, `pwm` and `off` on the simulator, and the state that it keeps.

use chip_models::mtv121::Registers;

use super::{DISPLAY_ON, PWM, SWITCHES, saved, simulate, with_samples};
use crate::support::{Sandbox, run};

#[test]
fn text_defines_all_but_the_pwm_outputs_and_replaces_the_screen() {
    let sandbox = with_samples();
    simulate(&sandbox, "show screen.toml");
    let chip = simulate(&sandbox, "text --row 14 --col 25 Hello");
    let mut codes = Registers::default().codes;
    codes[14][25..].copy_from_slice(b"Hello");
    assert_eq!((chip.codes, chip.row_control), (codes, [0; 15]));
    assert_eq!(chip.attributes[14][25..], [0x07; 5]);
    assert_eq!(chip.control[1] & 0x04, 0, "the window is gone");
    assert_eq!(chip.control[SWITCHES], 0xC0, "on, with a border");

    let mut undefined = Registers::default();
    undefined.control[PWM].fill(0xFF);
    assert_eq!(saved(&sandbox, "undefined"), undefined);
}

#[test]
fn text_takes_a_style_a_map_a_mode_and_a_frame() {
    let sandbox = with_samples();
    let flags = "--colour Yellow --background red --blink --map alphanumeric --mode 800x600";
    let chip = simulate(&sandbox, &format!("text --row 0 --col 0 0Aa {flags}"));
    assert_eq!(chip.codes[0][..3], [1, 11, 37]);
    assert_eq!(chip.attributes[0][..3], [0x4E; 3]);
    assert_eq!(chip.control[18], 0x4C, "the mode's syncs are positive");

    let chip = simulate(&sandbox, "text --row 0 --col 0 b --frame screen.toml");
    assert_eq!(chip.codes[0][..2], [12, 0x3F]);
    assert_eq!(chip.control[12..14], [3, 8]);
}

#[test]
fn text_goes_on_to_the_next_row_and_warns_when_it_is_cut() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("osd text --row 3 --col 28 --sim=chips");
    let outcome = run(command.arg("abc\r\nd"));
    outcome.succeeds();
    assert!(outcome.stderr.contains("cut off"), "{outcome:#?}");
    let codes = saved(&sandbox, "registers").codes;
    assert_eq!([&codes[3][28..], &codes[4][28..]], [b"ab", b"d\0"]);
    assert_eq!(codes[4][0], 0);
}

#[test]
fn pwm_and_off_each_change_one_register() {
    let sandbox = with_samples();
    let mut expected = simulate(&sandbox, "show screen.toml");
    for (channel, duty, value) in [(0, "0x2a", 42), (7, "100%", 255), (3, "50%", 128)] {
        expected.control[PWM.start + channel] = value;
        let line = format!("pwm {channel} {duty}");
        assert_eq!(simulate(&sandbox, &line), expected);
    }
    let lit = expected.clone();
    expected.control[SWITCHES] &= !DISPLAY_ON;
    assert_eq!(simulate(&sandbox, "off --frame screen.toml"), expected);
    assert_eq!(simulate(&sandbox, "show screen.toml"), lit);
    expected.control[SWITCHES] = 0x40;
    assert_eq!(simulate(&sandbox, "off"), expected);
}

#[test]
fn off_gives_the_video_back() {
    let sandbox = Sandbox::new();
    sandbox.write("dark.toml", "frame = { blank_video = true }");
    let switches = |line| simulate(&sandbox, line).control[SWITCHES] & 0x88;
    assert_eq!(switches("show dark.toml"), 0x88);
    assert_eq!(switches("off --frame dark.toml"), 0);
}

#[test]
fn every_way_to_reach_the_simulated_chip_gives_the_same_registers() {
    let reach = |flags| simulate(&with_samples(), &format!("show screen.toml {flags}"));
    let expected = reach("");
    for flags in [
        "--address 0x3c --message-limit 3",
        "--control-plane address",
        "--control-plane attribute",
        "--spi-hz 1000000",
        "--spi-mode 1",
        "--spi-mode 2",
        "--spi-mode 3 --message-limit 32",
    ] {
        assert_eq!(reach(flags), expected, "{flags}");
    }
}

#[test]
fn state_in_version_1_still_opens() {
    let sandbox = Sandbox::new();
    let stored = include_str!("version_1/mtv121.json");
    sandbox.write("chips/mtv121.json", stored);
    let chip = simulate(&sandbox, "pwm 1 9");
    assert_eq!(&chip.codes[7][12..17], b"HELLO");
    assert_eq!(chip.control[PWM][..2], [128, 9]);
    assert_eq!(saved(&sandbox, "undefined").control[PWM][..3], [0, 0, 0xFF]);

    for (from, to, phrase) in [
        (r#""version":1"#, r#""version":2"#, "needs a newer mtvctl"),
        (r#""registers":"00"#, r#""registers":""#, "947 bytes"),
    ] {
        let changed = stored.replace(from, to);
        sandbox.write("chips/mtv121.json", &changed);
        let outcome = sandbox.mtvctl("osd off --sim=chips");
        outcome.fails_with(&["mtv121.json", phrase]);
        assert_eq!(sandbox.read("chips/mtv121.json"), changed.as_bytes());
    }
}

#[test]
#[ignore = "needs sigrok-cli"]
fn sigrok_finds_a_pwm_write_in_the_trace_of_either_bus() {
    let sandbox = Sandbox::new();
    for (flags, decoder) in [
        ("", "i2c:scl=scl:sda=sda -A i2c=data-write"),
        (
            "--spi-mode 0",
            "spi:clk=sck:mosi=sda:cs=ssb -A spi=mosi-data",
        ),
    ] {
        let line = format!("pwm 2 0x55 --control-plane attribute --trace bus.vcd {flags}");
        simulate(&sandbox, &line);
        let decoded = sandbox.tool(&format!("sigrok-cli -i bus.vcd -P {decoder}"));
        let bytes = (decoded.succeeds().lines()).filter_map(|line| line.rsplit(' ').next());
        assert_eq!(Vec::from_iter(bytes), ["AF", "59", "55"]);
    }
}

#[test]
fn text_may_start_with_a_dash() {
    let chip = simulate(&Sandbox::new(), "text --row 0 --col 0 -5dB");
    assert_eq!(&chip.codes[0][..4], b"-5dB");
}
