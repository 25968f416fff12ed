//! `mtvctl decode` beside sigrok-cli, on the same captures in one run. Every byte must agree.
//!
//! `cargo bench` uses long captures and holds mtvctl to ten times sigrok's speed. `cargo test` uses
//! short ones, and only compares the bytes.

use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

const MTVCTL: &str = env!("CARGO_BIN_EXE_mtvctl");
const I2C: &str = "-P i2c:scl=scl:sda=sda -A i2c=data-read:data-write";
const SPI: &str = "-P spi:cs=ssb:clk=sck:mosi=sda -A spi=mosi-data";

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let run = |program: &str, line: &str| -> Result<(String, Duration)> {
        let mut command = Command::new(program);
        command.current_dir(&folder).args(line.split_whitespace());
        let start = Instant::now();
        let output = command
            .output()
            .with_context(|| format!("cannot run {program}"))?;
        ensure!(output.status.success(), "{command:?}: {output:?}");
        Ok((String::from_utf8(output.stdout)?, start.elapsed()))
    };
    let median = |program: &str, line: &str| -> Result<(String, Duration)> {
        let rounds = if cfg!(debug_assertions) { 1 } else { 3 };
        let mut runs = Result::<Vec<_>>::from_iter((0..rounds).map(|_| run(program, line)))?;
        runs.sort_by_key(|run| run.1);
        Ok(runs.swap_remove(rounds / 2))
    };
    let length = if cfg!(debug_assertions) {
        1 << 10
    } else {
        32 << 10
    };
    let image =
        Vec::from_iter((0..length).map(|nth: u32| (nth.wrapping_mul(2_654_435_761) >> 24) as u8));
    std::fs::write(folder.path().join("image.bin"), image)?;
    run(
        MTVCTL,
        "isp flash image.bin --no-backup --enter 0x2a:77 --yes --sim --trace update.vcd",
    )?;
    run(
        "sigrok-cli",
        "-I vcd:downsample=5 -i update.vcd -o update.sr",
    )?;
    run(MTVCTL, "demo --out .")?;
    run("sigrok-cli", "-I vcd:downsample=10 -i osd.vcd -o osd.sr")?;

    println!(
        "{:34}{:>9}{:>12}{:>12}{:>8}",
        "", "Bytes", "sigrok-cli", "mtvctl", "Ratio"
    );
    for (name, file, decoder) in [
        ("An ISP update, as .sr at 2 MHz", "update.sr", I2C),
        ("The same, as VCD", "update.vcd", I2C),
        ("The demo's OSD, as .sr at 10 MHz", "osd.sr", SPI),
    ] {
        let format = if file.ends_with("vcd") { "-I vcd" } else { "" };
        let (theirs, their_time) = median("sigrok-cli", &format!("{format} -i {file} {decoder}"))?;
        let (ours, our_time) = median(MTVCTL, &format!("decode {file} --json --no-fold"))?;
        let theirs = String::from_iter(
            theirs
                .lines()
                .map(|line| line[line.len() - 2..].to_lowercase()),
        );
        let ours: serde_json::Value = serde_json::from_str(&ours)?;
        let lines = ours["timeline"].as_array().context("no timeline")?;
        let ours = String::from_iter(lines.iter().filter_map(|line| line["bytes"].as_str()));
        ensure!(
            !ours.is_empty() && ours == theirs,
            "{name}: the bytes differ"
        );
        let ratio = their_time.div_duration_f64(our_time);
        println!(
            "{name:34}{:9}{:10.3} s{:10.3} s{ratio:8.1}",
            ours.len() / 2,
            their_time.as_secs_f64(),
            our_time.as_secs_f64()
        );
        ensure!(
            cfg!(debug_assertions) || ratio >= 10.0,
            "under ten times as fast"
        );
    }
    Ok(())
}
