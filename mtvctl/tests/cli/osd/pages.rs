//! Pages in real time, `on` and `export`. `mtv-files` tests the rules of both.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use super::{DISPLAY_ON, SWITCHES, rows, simulate, with_samples};
use crate::support::Sandbox;

const PAGES: &str = r#"
[[page]]
id = "main"
text = [{ id = "clock", row = 2, width = 5, text = "12:00" }]

[[page]]
id = "volume"
timeout = 60
text = [{ row = 9, text = "Volume" }]
"#;

fn with_pages(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", text);
    sandbox
}

#[test]
fn a_page_times_out_with_no_further_input() {
    let sandbox = with_pages(&PAGES.replace("60", "0.2"));
    let mut command = sandbox.command("osd show s.toml --live --sim=chips");
    let mut live = (command.stdin(Stdio::piped()).stdout(Stdio::piped()))
        .spawn()
        .unwrap();
    let mut input = live.stdin.take().unwrap();
    write!(input, "page=volume\nclock=12:01\n").unwrap();
    let events = BufReader::new(live.stdout.take().unwrap()).lines().take(4);
    let expected = [
        "main=closed",
        "volume=opened",
        "volume=timeout",
        "main=opened",
    ];
    assert_eq!(Vec::from_iter(events.map(Result::unwrap)), expected);
    drop(input);
    assert!(live.wait().unwrap().success());
    assert_eq!(rows(&sandbox).concat(), "12:01");
}

#[test]
fn the_page_stays_at_the_end_of_the_input_and_a_flag_picks_one() {
    let sandbox = with_pages(PAGES);
    sandbox
        .piped("page=volume", "osd show s.toml --live --sim=chips")
        .succeeds();
    assert_eq!(rows(&sandbox).concat(), "Volume");
    for (flag, text) in [("", "12:00"), ("--page volume", "Volume")] {
        simulate(&sandbox, &format!("show s.toml {flag}"));
        assert_eq!(rows(&sandbox).concat(), text);
    }
    let wrong = sandbox.mtvctl("osd show s.toml --page sound --sim");
    wrong.fails_with(&["no page `sound`", "main, volume"]);
}

#[test]
fn on_undoes_off() {
    let sandbox = with_samples();
    sandbox.write("dark.toml", "frame = { blank_video = true }");
    for (show, flag) in [
        ("text --row 0 --col 0 a", ""),
        ("show screen.toml", "--frame screen.toml"),
        ("show dark.toml", "--frame dark.toml"),
    ] {
        let lit = simulate(&sandbox, show);
        let dark = simulate(&sandbox, &format!("off {flag}"));
        assert_eq!(dark.control[SWITCHES] & DISPLAY_ON, 0);
        assert_eq!(simulate(&sandbox, &format!("on {flag}")), lit);
    }
    assert_eq!(sandbox.mtvctl("osd on --sim=chips").stderr, "");
    assert!(sandbox.mtvctl("osd on --sim").stderr.contains("rubbish"));
}

#[test]
fn export_writes_the_module_and_never_harms_a_file() {
    let sandbox = with_samples();
    sandbox.mtvctl("osd export screen.toml -o ui.rs").succeeds();
    let library = mtv_files::osd::export(sandbox.path("screen.toml"), &Default::default());
    assert_eq!(sandbox.read("ui.rs"), library.unwrap().rust.as_bytes());

    sandbox.write("bad.toml", "\ntext = [{ row = 0, text = '€' }]");
    for (line, output, phrase) in [
        ("bad.toml", "ui.rs", "bad.toml: line 2: "),
        (
            "screen.toml --map alphanumeric",
            "ui.rs",
            "no glyph for '°'",
        ),
        ("screen.toml --sim", "ui.rs", "--sim"),
        ("screen.toml", "./screen.toml", "would overwrite"),
        ("screen.toml", "map.toml", "would overwrite"),
    ] {
        let before = sandbox.read(output);
        let outcome = sandbox.mtvctl(&format!("osd export {line} -o {output}"));
        outcome.fails_with(&[phrase]);
        assert_eq!(sandbox.read(output), before);
    }
}
