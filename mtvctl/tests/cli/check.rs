//! `mtvctl check`: on `--sim` here, and with seeded faults behind the kernel's interface below.

#[cfg(target_os = "linux")]
mod ddc;
#[cfg(target_os = "linux")]
mod isp;
#[cfg(target_os = "linux")]
mod osd;
#[cfg(target_os = "linux")]
mod report;
#[cfg(target_os = "linux")]
mod sync;
#[cfg(target_os = "linux")]
mod wiring;

use serde_json::Value;

use crate::support::Sandbox;

const OSD_ANSWERS: &str = "red green blue\nblue red\nJazz 1908\ny\n";

#[test]
fn each_model_passes_and_the_text_says_what_the_json_does() {
    for part in ["sync", "osd --yes", "ddc", "isp --enter 0x2a:77"] {
        let sandbox = Sandbox::new();
        let run = |flag| sandbox.piped(OSD_ANSWERS, &format!("check {part} --sim {flag}"));
        let (text, json) = (run(""), run("--json"));
        let (text, report) = (text.succeeds(), json.succeeds());
        let report: Value = serde_json::from_str(report).unwrap();
        assert_eq!(
            (&report["passed"], &report["simulated"]),
            (&true.into(), &true.into())
        );
        let disturbs = report["disturbs"].as_str().unwrap();
        assert!(text.starts_with(disturbs) && json.stderr.starts_with(disturbs));
        assert!(text.ends_with("passed, on the models.\n"), "{text}");
        let lines = report["lines"].as_array().unwrap();
        assert_eq!(lines.len(), text.matches("\n    Seen: ").count());
        for line in lines {
            let [tried, seen, next] =
                ["tried", "seen", "next"].map(|key| line[key].as_str().unwrap());
            assert!(text.contains(&format!("] {tried}\n    Seen: {seen}\n    Next: {next}\n")));
        }
    }
}

#[test]
fn a_simulated_chip_that_is_not_in_isp_is_left_running() {
    let sandbox = Sandbox::new();
    for _ in 0..2 {
        let outcome = sandbox.mtvctl("check isp --sim=chip");
        outcome.fails_with(&["is in ISP", "--enter ADDR:BYTES"]);
        assert_eq!(outcome.status.code(), Some(1));
        sandbox
            .mtvctl("check isp --sim=chip --enter 0x2a:77")
            .succeeds();
    }
}

#[test]
fn answers_that_are_no_evidence_never_pass() {
    for answers in ["", "y\n", "1\n", "\n", "red green blue\n", "white yellow\n"] {
        let outcome = Sandbox::new().piped(answers.repeat(50), "check osd --sim --yes");
        outcome.fails_with(&["did not pass"]);
    }
}

#[test]
fn answers_may_have_any_letter_case_commas_and_line_ends() {
    let answers = "what?\r\n Red, Green and BLUE \r\nblue,red\r\nJazz1908\r\nYES\r\n";
    let outcome = Sandbox::new().piped(answers, "check osd --sim --yes");
    assert!(
        outcome
            .succeeds()
            .contains("--control-plane attribute --map ascii")
    );
}

#[test]
fn a_mistake_of_usage_gets_no_report() {
    for (line, phrase) in [
        ("ddc", "none is ever guessed"),
        ("sync --bus 1", "--gpio or --spi"),
        ("sync --gpio 0:1,2", "three lines"),
        ("osd --gpio 0:1,2,3", "--bus or --spi"),
        ("osd --sim --map absent.toml", "absent.toml"),
        ("isp --sim --font", "leave out --font"),
    ] {
        let outcome = Sandbox::new().mtvctl(&format!("check {line} --json"));
        outcome.fails_with(&[phrase]);
        assert_eq!(outcome.stdout, "");
    }
}

#[test]
fn a_device_that_cannot_be_opened_gets_a_line() {
    for line in ["ddc --bus", "isp --bus", "osd --spi", "sync --spi"] {
        let outcome = Sandbox::new().mtvctl(&format!("check {line} ./absent --json"));
        outcome.fails_with(&["./absent"]);
        let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
        assert_eq!(report["lines"][0]["verdict"], "attention");
    }
}

#[test]
#[cfg(unix)]
#[ignore = "needs tmux"]
fn in_a_terminal_it_asks_first_and_draws_the_model() {
    let terminal = crate::terminal::Terminal::start(Sandbox::new(), "mtvctl check osd --sim");
    terminal.expect(&["leaves the", "Go ahead?"]);
    terminal.answers(&["y", "Enter"], &["stripes"]);
    terminal.answers(&["red green blue", "Enter"], &["two boxes"]);
    terminal.answers(
        &["blue red", "Enter"],
        &["Jazz 1908", "a word and a number"],
    );
    terminal.answers(
        &["Jazz 1908", "Enter", "y", "Enter"],
        &["passed", "status 0"],
    );
}
