//! What each reader costs as its input grows tenfold, and what it costs to refuse an oversized file.
//!
//! The figures are processor time, which other work on the machine hardly changes.

mod captures;
mod cases;

use std::fs::{self, File};
use std::hint::black_box;
use std::path::Path;
use std::process::Command;

use cases::{CAPABILITIES, READERS, Reader};
use mtvctl::read::Capabilities;

/// In bytes. The larger is just under the limit of most readers.
const FILE_SIZES: [usize; 2] = [100_000, 1_000_000];
/// mtvctl takes up to 8 KiB from a monitor.
const CAPABILITIES_SIZES: [usize; 2] = [800, 8000];
const OVERSIZED: u64 = 1 << 30;
/// Unoptimised, this only shows that the benchmark still works.
const RUNS: usize = if cfg!(debug_assertions) { 1 } else { 5 };

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("input");
    fs::write(folder.path().join("blank.toml"), "version = 1").unwrap();
    println!("Processor time in ms. 1x and 10x leave out the start-up, which an empty file shows.");
    println!("{:44}{:>9}{:>9}{:>7}", "", "1x", "10x", "ratio");
    captures::measure(folder.path());
    for reader in READERS {
        let file = File::create(&input).unwrap();
        let start_up = run(reader, folder.path(), "error");
        file.set_len(OVERSIZED).unwrap();
        let refusal = run(reader, folder.path(), "too big");
        let name = reader.name;
        println!("{name}: an empty file takes {start_up:.1}, and 1 GiB is refused in {refusal:.1}");
        for (shape, outcome) in reader.cases {
            let times = FILE_SIZES.map(|size| {
                fs::write(&input, shape.filled_to(size)).unwrap();
                run(reader, folder.path(), outcome) - start_up
            });
            print_row(shape.name, times);
        }
    }
    println!("Capabilities, of {CAPABILITIES_SIZES:?} bytes");
    for shape in CAPABILITIES {
        let texts = CAPABILITIES_SIZES.map(|size| shape.filled_to(size));
        let times =
            texts.map(|text| least_ms(|| drop(black_box(Capabilities::new(&text).to_string()))));
        print_row(shape.name, times);
    }
}

fn print_row(name: &str, [small, large]: [f64; 2]) {
    println!("  {name:42}{small:9.2}{large:9.2}{:7.1}", large / small);
}

/// `outcome` is a part of the output, which shows that the reader got as far as it should.
fn run(reader: &Reader, folder: &Path, outcome: &str) -> f64 {
    least_ms(|| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mtvctl"));
        command.args(reader.command.split(' ')).current_dir(folder);
        command.env("XDG_STATE_HOME", folder);
        let output = command.env("RUST_BACKTRACE", "0").output().unwrap();
        let said = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
        assert!(said.contains(outcome), "no {outcome:?} in {said:.500}");
    })
}

fn least_ms(mut work: impl FnMut()) -> f64 {
    let times = (0..RUNS).map(|_| {
        let before = processor_ms();
        work();
        processor_ms() - before
    });
    times.fold(f64::INFINITY, f64::min)
}

/// Of this process and its finished children.
#[cfg(unix)]
fn processor_ms() -> f64 {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;

    let micros = [UsageWho::RUSAGE_SELF, UsageWho::RUSAGE_CHILDREN].map(|who| {
        let usage = getrusage(who).unwrap();
        (usage.user_time() + usage.system_time()).num_microseconds()
    });
    micros.iter().sum::<i64>() as f64 / 1000.0
}

#[cfg(not(unix))]
fn processor_ms() -> f64 {
    panic!("this benchmark reads processor time with getrusage, so it needs Unix")
}
