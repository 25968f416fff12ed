//! `show --live` and `text --keep`, on the simulator.

use super::{rows, saved, shown, simulate};
use crate::support::{Outcome, Sandbox};

pub(super) const PANEL: &str = r#"
text = [
    { row = 0, id = "clock", text = "12:00:00" },
    { row = 1, id = "load", width = 6, align = "right" },
    { row = 2, id = "note", text = "one\ntwo" },
    { row = 4, text = "fixed" },
]
bar = [{ row = 5, col = 0, width = 8, id = "load", max = 4, color = "red" }]
"#;

fn feed(input: impl AsRef<[u8]>) -> (Sandbox, Outcome) {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", PANEL);
    let outcome = sandbox.piped(input, "osd show s.toml --live --sim=chips");
    assert_eq!(outcome.succeeds(), "");
    (sandbox, outcome)
}

fn bar_cells(sandbox: &Sandbox) -> usize {
    let attributes = saved(sandbox, "registers").attributes[5];
    attributes.iter().filter(|&&cell| cell >> 4 != 0).count()
}

#[test]
fn with_no_input_it_shows_the_file_as_it_is() {
    let (sandbox, outcome) = feed("");
    assert_eq!(
        (saved(&sandbox, "registers"), &*outcome.stderr),
        (shown(PANEL), "")
    );
    assert_eq!(rows(&sandbox)[..5], ["12:00:00", "", "one", "two", "fixed"]);
}

#[test]
fn lines_and_json_set_the_same_values_however_they_are_saved() {
    for input in [
        "clock=9:15 a=b\nload=1.5\nnote=x\n",
        "\u{feff}clock=9:15 a=b\r\n\r\n load =1.5\r\nnote=x",
        "clock=9:15 a=b\rload=1.5 \t\rnote=x\r",
        "note=old\n {\"clock\": \"9:15 a=b\", \"load\": 1.5, \"note\": \"x\"}\n",
    ] {
        let (sandbox, outcome) = feed(input);
        assert_eq!(
            rows(&sandbox)[..5],
            ["9:15 a=b", "   1.5", "x", "", "fixed"]
        );
        assert_eq!(
            (bar_cells(&sandbox), &*outcome.stderr),
            (3, ""),
            "{input:?}"
        );
    }
}

#[test]
fn a_value_stays_in_its_place() {
    let long = "x".repeat(5000);
    let (sandbox, _) = feed(format!(
        "clock={long}\nload=900%\n{{\"note\":\"a\\né\\u001b\\nc\\nd\"}}"
    ));
    assert_eq!(
        rows(&sandbox)[..5],
        [&long[..30], "  900%", "a", "??", "fixed"]
    );
    assert_eq!(bar_cells(&sandbox), 8);
    assert_eq!(bar_cells(&feed("load=2\nload=-1").0), 0);
}

#[test]
fn a_mistake_is_named_once_and_stops_nothing() {
    let mut input = b"what\nnope=1\nload=high\nload=NaN\n{oops\nup\nnote=\xb0C\n".repeat(50);
    input.extend(vec![b'x'; 3 << 20]);
    input.extend(b"\n\x1b[2J=1\nclock=done\n");
    let (sandbox, outcome) = feed(input);
    for phrase in [
        "\"what\" is not id=value",
        "no id `nope`",
        "`load` takes a number",
        "not JSON",
        "no [[menu]]",
        "not UTF-8",
        "over 64 KiB",
        r"no id `\u{1b}[2J`",
    ] {
        assert_eq!(
            outcome.stderr.matches(phrase).count(),
            1,
            "{phrase}: {outcome:#?}"
        );
    }
    assert_eq!(rows(&sandbox)[..3], ["done", "", "?C"]);

    let endless: String = (0..5000).map(|nth| format!("id{nth}=1\n")).collect();
    assert_eq!(feed(endless).1.stderr.lines().count(), 101);
    let wide = sandbox.piped(b"\xff\xfea\0=\0", "osd show s.toml --live --sim");
    wide.fails_with(&["UTF-16", "send UTF-8"]);
}

#[test]
fn the_terminal_shows_the_screen_in_colour_with_no_device() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "s.toml",
        "map = 'alphanumeric'\ntext = [{ row = 0, id = 'a', color = 'red' }]",
    );
    sandbox.write("in", "a=Hi 5!");
    let mut command = sandbox.command("osd show s.toml --live --terminal");
    command
        .env_remove("NO_COLOR")
        .stdin(std::fs::File::open(sandbox.path("in")).unwrap());
    let outcome = crate::support::run(&mut command);
    assert_eq!(outcome.succeeds(), "");
    assert!(
        outcome.stderr.contains("\x1b[38;5;196mHi 5 "),
        "{outcome:?}"
    );
}

#[test]
fn keep_adds_to_what_is_showing_and_touches_nothing_else() {
    let (sandbox, _) = feed("");
    let mut expected = saved(&sandbox, "registers");
    expected.codes[4][28..].copy_from_slice(b"ab");
    expected.attributes[4][28..].fill(0x04);
    let line = "text --row 4 --col 28 abc --color red --keep --png both.png";
    assert_eq!(simulate(&sandbox, line), expected);
    sandbox
        .mtvctl("osd text --row 4 --col 28 abc --color red --png one.png")
        .succeeds();
    assert!(sandbox.read("both.png") != sandbox.read("one.png"));

    let unknown = sandbox.mtvctl("osd text --row 0 --col 0 a --keep --png x.png");
    unknown.fails_with(&["only with --sim=DIR"]);
    let dark = sandbox.mtvctl("osd text --row 0 --col 0 a --keep --sim");
    assert!(dark.stderr.contains("the display is off"), "{dark:?}");
}

#[test]
fn a_television_mode_says_what_it_cuts_off() {
    let sandbox = Sandbox::new();
    for (mode, place, warning) in [
        ("576i", "--row 14 --col 29", ""),
        ("240p", "--row 12 --col 29", ""),
        ("240p", "--row 13 --col 0", "first 13 rows and 30 columns"),
        (
            "320x240",
            "--row 0 --col 26",
            "first 13 rows and 26 columns",
        ),
        ("384x224", "--row 12 --col 0", "first 12 rows"),
    ] {
        let outcome = sandbox.mtvctl(&format!("osd text {place} A --mode {mode} --sim"));
        outcome.succeeds();
        let is_right =
            outcome.stderr.contains(warning) && outcome.stderr.is_empty() == warning.is_empty();
        assert!(is_right, "{mode}: {outcome:?}");
    }
}
