//! The commands in the README and the walk-throughs, run as they are written.

use crate::support::Sandbox;

#[test]
fn the_readme_works() {
    let sandbox = Sandbox::new();
    let readme = include_str!("../../README.md");
    let block = readme.split("```").nth(1).unwrap();
    let commands: Vec<_> = (block.lines().skip(1))
        .map(|line| line.split('#').next().unwrap())
        .collect();
    assert!(!commands.is_empty());
    for command in commands {
        let arguments = command.strip_prefix("mtvctl ").unwrap();
        sandbox.mtvctl(arguments).succeeds();
    }
}

/// Runs each `sh` block of a page, and checks that a `text` block is what the one before printed.
/// A step on the real wires gets a model in place of its bus.
#[cfg(unix)]
fn walk_through(page: &str) {
    use crate::support::{repository, run};

    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink(repository("examples"), sandbox.path("examples")).unwrap();
    let page = std::fs::read_to_string(repository(page)).unwrap();
    let mut printed = None;
    for block in page.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", script) => {
                let on_models = |script: String, bus| script.replace(bus, "--sim=wires --yes");
                let script = ["--bus 1", "--bus 3"]
                    .into_iter()
                    .fold(script.to_owned(), on_models);
                let mut shell = sandbox.program("bash");
                if script.starts_with("cargo ") {
                    // Cargo needs the checkout, and its own files in the real home folder.
                    shell = std::process::Command::new("bash");
                    shell.current_dir(repository(""));
                }
                let outcome = run(shell.args(["-eo", "pipefail", "-c", &script]));
                printed = Some(outcome.succeeds().to_owned() + &outcome.stderr);
            }
            ("text", expected) => {
                let printed = printed.as_deref().unwrap();
                assert!(printed.contains(expected), "no {expected:?} in {printed}");
            }
            _ => {}
        }
    }
    assert!(printed.is_some(), "it has no commands");
}

#[test]
#[cfg(unix)]
#[ignore = "needs bash, sdcc and the repository"]
fn every_walk_through_works() {
    for page in ["osd", "tube", "edid", "reflash"] {
        walk_through(&format!("docs/walk-throughs/{page}.md"));
    }
}

#[test]
#[cfg(unix)]
#[ignore = "needs bash and the repository"]
fn the_commands_of_the_other_pages_work() {
    walk_through("docs/mtv003.md");
    walk_through("docs/first-contact.md");
}
