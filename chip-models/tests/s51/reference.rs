//! Running `s51`, the simulator that comes with sdcc, and sdcc itself.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The programs jump here when they have finished.
pub(crate) const END: u16 = 0x7FF0;

fn run(command: &mut Command) -> String {
    let output = command.output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {output:?}");
    String::from_utf8_lossy(&output.stdout).into_owned()
}

/// Compiles one of the programs beside this file.
pub(crate) fn compile(name: &str, rounds: u32) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let source = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/s51/programs")
        .join(name);
    let flags = [
        "--Werror",
        "--model-large",
        "-o",
        "out.ihx",
        &format!("-DROUNDS={rounds}"),
    ];
    run(Command::new("sdcc")
        .current_dir(&folder)
        .args(flags)
        .arg(source));
    run(Command::new("makebin")
        .current_dir(&folder)
        .args(["-p", "out.ihx", "out.bin"]));
    fs::read(folder.path().join("out.bin")).unwrap()
}

/// The commands that put `bytes` in `memory`.
pub(crate) fn set(memory: &str, address: usize, bytes: &[u8]) -> String {
    let lines = (address..)
        .step_by(16)
        .zip(bytes.chunks(16))
        .map(|(at, bytes)| {
            let bytes = String::from_iter(bytes.iter().map(|byte| format!(" {byte}")));
            format!("set mem {memory} {at}{bytes}\n")
        });
    lines.collect()
}

/// Runs `script`, and gives the numbers that it prints: the clocks of each `step` and `run`, the
/// value of each `expr`, and the bytes of each `dump /i`, which is Intel HEX.
pub(crate) fn s51(script: &str) -> Vec<u64> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, format!("{script}quit\n")).unwrap();
    let output = run(Command::new("s51")
        .args(["-t", "C52", "-b", "-C"])
        .arg(file.path()));
    let numbers = output.lines().flat_map(|line| {
        let words = Vec::from_iter(line.split_whitespace());
        let byte = |at| u64::from_str_radix(&line[at..][..2], 16).unwrap();
        match words[..] {
            _ if line.starts_with(':') => Vec::from_iter((9..line.len() - 2).step_by(2).map(byte)),
            [number] | [.., "stepped", number, "ticks"] | ["Simulated", number, "ticks", ..] => {
                Vec::from_iter(number.parse())
            }
            _ => Vec::new(),
        }
    });
    numbers.collect()
}

/// What a whole program leaves: its machine cycles, then the first KiB of external RAM.
pub(crate) fn in_s51(program: &[u8]) -> (u64, Vec<u8>) {
    let script = set("rom", 0, program) + &set("iram", 0, &[0; 256]) + &set("xram", 0, &[0; 1024]);
    let numbers = s51(&format!("{script}break {END}\nrun\ndump /i xram 0 1023\n"));
    (
        numbers[0] / 12,
        numbers[1..].iter().map(|&byte| byte as u8).collect(),
    )
}
