//! Bad files and flags are refused, with the place and the cause, before the chip is touched.

use super::with_samples;
use crate::support::Sandbox;

/// Each case is a file, the line at fault and part of the message.
fn check(line: &str, cases: &[(&str, usize, &str)]) {
    let sandbox = Sandbox::new();
    for (text, number, phrase) in cases {
        sandbox.write("bad.toml", format!("# One.\n# Two.\n{text}"));
        let outcome = sandbox.mtvctl(&format!("osd {line} --sim=chips"));
        outcome.fails_with(&[&format!("bad.toml: line {}: ", number + 2), phrase]);
        assert!(!sandbox.path("chips").exists());
    }
}

#[test]
fn a_mistake_in_a_setting_names_its_line() {
    let odd = "[frame]\nmode = '40 800 840 968 1055 600 601 605 628'\ndouble_width = true";
    let cases = [
        ("version = 2\nnew_key = 1", 1, "needs a newer mtvctl"),
        ("version = 0", 1, "must be 1"),
        ("\n[[txt]]", 2, "unknown field `txt`"),
        ("\nmap = 'asci'", 2, "ascii, alphanumeric or stand-in"),
        ("[frame]\nfade = yes", 2, "quoted"),
        ("[frame]\n\nchar_height = 72", 3, "from 18 to 71"),
        ("[frame]\nedge = 'thick'", 2, "none, border, shadow"),
        ("[frame]\nmode = '1920x1080'", 2, "640x480"),
        (odd, 3, "even number of clocks"),
        ("[rows]\n1 = 'double'\n15 = 'double'", 3, "0 to 14"),
    ];
    check("show bad.toml", &cases);
}

#[test]
fn a_mistake_in_a_text_names_its_line() {
    let cases = [
        ("[[text]]\nrow = 15\ntext = 'a'", 2, "from 0 to 14"),
        ("[[text]]\nrow = '1'\ntext = 'a'", 2, "whole number"),
        ("[[text]]\nrow = 1\ntext = 'a\n", 3, "string"),
        ("[[text]]\nrow = 1\ntext = 'é'", 3, "no glyph for 'é'"),
        ("[[text]]\nrow = 1\ncolor = 'pink'", 3, "magenta"),
        ("[[text]]\nrow = 1\nbackground = 'black'", 3, "black window"),
        ("[[text]]\nrow = 14\ntext = \"a\\nb\"", 3, "below row 14"),
        ("\n[[text]]\ntext = 'a'", 2, "missing field `row`"),
        ("\n[[text]]\nrow = 1", 2, "either `text` or `codes`"),
        ("[[text]]\nrow = 1\ncodes = [\n1,\n256]", 5, "0 to 255"),
        (
            "[[text]]\nrow = 1\ncodes = [1]\nwidth = 2",
            1,
            "not `codes`",
        ),
    ];
    check("show bad.toml", &cases);
}

#[test]
fn a_mistake_in_a_window_or_bar_names_its_line() {
    let window = |keys| format!("{{ row = 5, col = 5, color = 'red', {keys} }},\n");
    let good = window("width = 1, height = 1");
    let windows = |last| format!("window = [\n{good}{last}]");
    let bar = |keys| format!("\nbar = [{{ row = 0, col = 0, width = 4, {keys} }}]");
    let cases = [
        (windows(window("width = 26, height = 1")), 3, "column 30"),
        (windows(window("width = 1, height = 11")), 3, "row 15"),
        (windows(window("shadow = 3")), 3, "2, 4, 6 or 8"),
        (windows(good.repeat(4)), 6, "only four windows"),
        (bar("value = 101"), 2, "over the bar's `max` of 100"),
        (bar("value = 0, max = 0"), 2, "at least 1"),
        (bar("value = 1, color = 'black'"), 2, "`bar` glyphs"),
        (bar("value = 1, track = '─'"), 2, "no glyph for '─'"),
    ];
    let cases = (cases.each_ref()).map(|(text, line, phrase)| (text.as_str(), *line, *phrase));
    check("show bad.toml", &cases);
}

#[test]
fn a_mistake_in_a_map_names_its_line() {
    let aliases = ('一'..).take(2049).map(|alias| format!("'{alias}',"));
    let crowded = format!("[glyphs]\n1 = [{}]", String::from_iter(aliases));
    let cases = [
        (crowded.as_str(), 2, "at most 2048 characters"),
        ("[glyphs]\n10 = 'c'\n8 = 'a b'", 3, "another at code 10"),
        ("[glyphs]\n1 = 'a b'\n3 = 'c'", 2, "another at code 3"),
        ("version = 2", 1, "needs a newer mtvctl"),
        ("[glyphs]\n1 = 'a'\nA = 'b'", 3, "not a number"),
        ("[glyphs]\n254 = 'abc'", 2, "'c' would be past code 255"),
        ("[glyphs]\n1 = 2", 2, "characters in quotes"),
        ("replacement = '?'\n[glyphs]", 1, "not under [glyphs]"),
    ];
    check("text --row 0 --col 0 a --map bad.toml", &cases);
}

#[test]
fn a_bad_command_line_says_what_would_do() {
    let sandbox = with_samples();
    for (line, phrase) in [
        ("text --row 0 --col 0 a", "--bus, --spi or --png FILE"),
        ("off", "--bus or --spi"),
        ("off --gpio ./chip:1,2,3", "cannot use --gpio"),
        ("text --row 15 --col 0 a --sim", "0..=14"),
        ("text --row 0 --col 30 a --sim", "0..=29"),
        ("text --row 0 --col 0 ! --map alphanumeric --sim", "'!'"),
        ("show missing.toml --sim", "cannot read missing.toml"),
        (
            "show screen.toml --png no/such.png",
            "there is no folder no",
        ),
        ("pwm 8 0 --sim", "0 to 7"),
        ("pwm 0 256 --sim", "the most is 255"),
        ("pwm 0 101% --sim", "0% to 100%"),
        ("off --sim --address 0x7a", "try 0x3d"),
        ("off --sim --message-limit 2", "at least 3"),
        ("off --sim --spi-hz 1000001", "1000000"),
        ("off --bus ./bus --spi-mode 1", "not for --bus"),
        ("off --spi ./spi --address 0x3d", "no address on SPI"),
    ] {
        sandbox.mtvctl(&format!("osd {line}")).fails_with(&[phrase]);
    }
}

#[test]
fn a_picture_never_replaces_an_input() {
    let sandbox = with_samples();
    for name in ["./screen.toml", "map.toml"] {
        let before = sandbox.read(name);
        let outcome = sandbox.mtvctl(&format!("osd show screen.toml --png {name}"));
        outcome.fails_with(&["would overwrite", name]);
        assert_eq!(sandbox.read(name), before);
    }
}
