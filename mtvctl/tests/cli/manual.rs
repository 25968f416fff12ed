//! The commands in the README, run as they are written.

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
