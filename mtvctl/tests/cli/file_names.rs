//! File names in messages: escaped, and only the user's own.
#![cfg(unix)]

use crate::support::{Outcome, Sandbox, repository, run};

/// A terminal's code, a line break, and a control character that JSON leaves as it is.
const NAME: &str = "a\x1b[2J\nb\u{9b}";
const ESCAPED: &str = r"a\u{1b}[2J\nb\u{9b}";

/// Runs `line` with `NAME` in place of each `@`, and a state folder of that name too.
fn mtvctl(sandbox: &Sandbox, line: &str) -> Outcome {
    let words = line.split_whitespace().map(|word| word.replace('@', NAME));
    let state = sandbox.path(&format!("{NAME}.state"));
    let outcome = run(sandbox.command("").args(words).env("XDG_STATE_HOME", state));
    let printed = format!("{}{}", outcome.stdout, outcome.stderr);
    let is_raw = |c: char| c.is_control() && c != '\n';
    assert!(!printed.contains(is_raw), "{line}: {outcome:#?}");
    assert!(!printed.contains("2J\n"), "{line}: {outcome:#?}");
    outcome
}

#[test]
fn control_characters_are_escaped_in_every_message() {
    let sandbox = Sandbox::new();
    let spec = std::fs::read(repository("examples/edid/crt17.toml")).unwrap();
    sandbox.write(&format!("{NAME}.spec"), spec);
    sandbox.write(
        &format!("{NAME}.toml"),
        "text = [{ row = 0, col = 29, text = 'cut' }]",
    );
    sandbox.write(&format!("{NAME}.code"), [0xFF; 4]);
    for (line, status) in [
        ("edid read -o @.bin --sim=@ --trace @.vcd", 0),
        ("edid build @.spec -o @.new", 0),
        ("edid write @.new --sim=@ --yes", 0),
        ("edid read -o @.bin --sim=@", 0),
        ("backups", 0),
        ("osd show @.toml --png @.png", 0),
        ("decode @.vcd --out @.out", 0),
        ("isp verify @.code --offset 0xf000 --sim=@", 0),
        ("edid show @.absent", 1),
        ("edid show @.toml", 1),
        ("edid show --bus ./@.absent", 1),
        ("decode @.toml", 1),
        ("edid read -o @.absent/x --sim", 2),
        ("list @", 2),
    ] {
        let outcome = mtvctl(&sandbox, line);
        assert_eq!(outcome.status.code(), Some(status), "{line}: {outcome:#?}");
        let names_it = outcome.stdout.contains(ESCAPED) || outcome.stderr.contains(ESCAPED);
        assert!(names_it, "{line}: {outcome:#?}");
    }

    // JSON has the true name, and a shell gets it back from the command that is printed.
    let listing = mtvctl(&sandbox, "backups --json");
    let listing: serde_json::Value = serde_json::from_str(listing.succeeds()).unwrap();
    let backups = listing["backups"].as_array().unwrap();
    let exists = |it: &serde_json::Value| std::fs::exists(it["file"].as_str().unwrap()).unwrap();
    assert!(backups.len() == 2 && backups.iter().all(exists));
    let mut commands = backups.iter().filter_map(|it| it["command"].as_str());
    let restore = commands.find(|it| it.contains("edid write")).unwrap();
    let restored = run(sandbox
        .program("bash")
        .args(["-c", &format!("{restore} --yes")]));
    assert!(restored.succeeds().contains("Wrote and verified"));
}

#[test]
fn a_write_that_fails_part_of_the_way_names_only_the_users_file() {
    let sandbox = Sandbox::new();
    sandbox.write("kept.png", "old");
    for (line, named) in [
        (
            "osd text --row 0 --col 0 A --png kept.png",
            "write kept.png: ",
        ),
        ("edid show --sim --trace t.vcd", "write t.vcd: "),
        ("isp erase --sim --yes", "backup in "),
    ] {
        // A limit on the size of files fails a write as a full disk does.
        let limited = format!("trap '' XFSZ; ulimit -f 2; exec mtvctl {line}");
        let outcome = run(sandbox.program("sh").args(["-c", &limited]));
        outcome.fails_with(&[named, "too large"]);
        assert!(!outcome.stderr.contains(".mtvctl-"), "{outcome:#?}");
    }
    assert_eq!(sandbox.read("kept.png"), b"old");
    let names = std::fs::read_dir(sandbox.path("")).unwrap();
    let mut names = names.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    assert!(!names.any(|name| name.starts_with(".mtvctl-")));
}

#[test]
fn a_missing_temporary_folder_is_not_blamed_on_the_users_file() {
    let sandbox = Sandbox::new();
    // More edges than are kept in memory.
    let edges = String::from_iter((0..140_000).map(|time| format!("#{time} {}!\n", time % 2)));
    let header = "$timescale 1 us $end $var wire 1 ! a $end $enddefinitions $end";
    sandbox.write("long.vcd", format!("{header}\n{edges}"));
    for line in ["decode long.vcd", "isp status --sim"] {
        let outcome = run(sandbox.command(line).env("TMPDIR", "absent"));
        outcome.fails_with(&["temporary", "TMPDIR"]);
        assert!(!outcome.stderr.contains(".tmp"), "{outcome:#?}");
    }
}
