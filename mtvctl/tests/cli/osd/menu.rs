//! `[[menu]]`.

use super::{rows, saved};
use crate::support::Sandbox;
use crate::terminal::Terminal;

pub(super) const MENU: &str = r#"
text = [{ row = 0, id = "level" }]
[[menu]]
row = 1
col = 0
width = 21
height = 3
[[menu.item]]
label = "Level"
id = "level"
value = 90
step = 6
[[menu.item]]
label = "Input"
id = "input"
choices = ["VGA", "BNC", "SCART"]
value = "bnc"
[[menu.item]]
label = "More"
items = [{ label = "Degauss", id = "degauss" }, { label = "Red", id = "red", max = 3 }]
[[menu.item]]
label = "Quit"
id = "quit"
"#;

fn with_menu() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", MENU);
    sandbox
}

/// What is printed, and the first four rows with their spaces squeezed.
fn work(lines: &str) -> (String, String) {
    let sandbox = with_menu();
    let outcome = sandbox.piped(
        lines.replace(' ', "\n"),
        "osd show s.toml --live --sim=chips",
    );
    let squeeze = |row: &String| row.split_whitespace().collect::<Vec<_>>().join(" ");
    let rows: Vec<_> = rows(&sandbox)[..4].iter().map(squeeze).collect();
    (
        (outcome.succeeds().to_owned() + &outcome.stderr)
            .trim()
            .replace('\n', " "),
        rows.join("|"),
    )
}

#[test]
fn each_key_does_what_it_should_and_each_change_is_printed() {
    for (lines, printed, screen) in [
        ("", "", "90|Level |||||- 90|Input BNC|More >v"),
        (
            "right right right left",
            "level=96 level=100 level=94",
            "94|Level |||||- 94|",
        ),
        (
            "select down down back down select",
            "level=84 level=78 input=SCART",
            "Input SCART",
        ),
        (
            "down key=left {\"key\":\"LEFT\"}",
            "input=VGA input=SCART",
            "Input SCART",
        ),
        (
            "down down select select down enter up",
            "degauss=pressed red=1",
            "|Degauss|Red ||------ 1|",
        ),
        (
            "down down right back back up right",
            "input=SCART",
            "|Level |||||- 90|",
        ),
        ("up select", "quit=pressed", "|Input BNC^|More >|Quit"),
        (
            "level=10 input=vga right",
            "level=16",
            "16|Level |----- 16|Input VGA|",
        ),
        (
            "input=DVI",
            "warning: `input` takes one of: VGA, BNC, SCART",
            "Input BNC",
        ),
        (
            "quit=1",
            "warning: `quit` is an action, and has no value",
            "Level |||||- 90",
        ),
    ] {
        let (said, shown) = work(lines);
        assert!(
            said == printed && shown.contains(screen),
            "{lines}: {said:?} {shown:?}"
        );
    }
}

#[test]
fn a_slider_that_is_being_adjusted_looks_different() {
    let label = |keys| {
        let sandbox = with_menu();
        sandbox
            .piped(keys, "osd show s.toml --live --sim=chips")
            .succeeds();
        saved(&sandbox, "registers").attributes[1][0]
    };
    assert_eq!(
        [label(""), label("select"), label("down")],
        [0x16, 0x46, 0x07]
    );
}

#[test]
fn a_mistake_in_a_menu_has_its_line() {
    for (item, phrase) in [
        ("{ label = 'a' }", "needs an `id`"),
        ("{ label = 'a', id = 'a b' }", "an id is made of"),
        (
            "{ label = 'a', id = 'a', value = 101 }",
            "from 0 to its `max` of 100",
        ),
        ("{ label = 'a', id = 'a', step = 0 }", "at least 1"),
        ("{ label = 'a', id = 'a', choices = [] }", "list of words"),
        (
            "{ label = 'a', id = 'a', choices = ['b'], max = 2 }",
            "for sliders",
        ),
        ("{ label = 'a', items = [] }", "at least one item"),
        (
            "{ label = 'a', max = 1, items = [{ label = 'b', id = 'b' }] }",
            "only a `label`",
        ),
        ("{ label = 'a', items = [{ label = 'é', id = 'b' }] }", "é"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "s.toml",
            format!("[[menu]]\nrow = 0\ncol = 0\nwidth = 9\nitem = [\n{item}]"),
        );
        sandbox
            .mtvctl("osd show s.toml --sim")
            .fails_with(&["s.toml: line 6: ", phrase]);
    }
}

#[test]
#[ignore = "needs tmux"]
fn a_user_works_it_from_the_terminal_with_or_without_a_script() {
    for feeder in ["", "while echo red=2; do sleep 1; done |"] {
        let terminal = Terminal::start(
            with_menu(),
            &format!("{feeder} mtvctl osd show s.toml --live --sim"),
        );
        terminal.expect(&["│ Level", "q quits"]);
        terminal.answers(
            &["Right", "Down", "Enter"],
            &["\nlevel=96\ninput=SCART\n", "SCART "],
        );
        terminal.answers(&["C-c"], &["status 0", "restored"]);
    }
}
