//! `mtvctl decode`.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use mtv_decode::{Bus, Decoder, Findings, Line, Wires};
use mtv_files::{file, printable};

use crate::args;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  mtvctl decode monitor.sr
  mtvctl decode digital.csv --out recovered
  mtvctl decode monitor.vcd --wires scl=D0,sda=D1 --json";

/// Learn a real monitor from a logic analyser's capture, and try the models against it
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// sigrok's .sr, a VCD, or the CSV of Saleae Logic 2 or PulseView
    capture: PathBuf,
    /// Save the EDID, screen, flash and presets that it holds in this folder
    #[arg(long, value_name = "DIR", value_parser = args::folder)]
    out: Option<PathBuf>,
    /// Print one JSON object, whose timeline has every byte
    #[arg(long)]
    json: bool,
    /// Name any of scl, sda, vsync, cmdb, dck, dio, ssb, sck and mosi; the rest are still found
    #[arg(long, value_name = "NAME=CHANNEL,...")]
    wires: Option<Wires>,
    /// Give every transfer a line of its own
    #[arg(long)]
    no_fold: bool,
}

pub(crate) fn run(args: &Args, session: &Session) -> Result<()> {
    session.require_no_link("decode")?;
    let decoder = Decoder::open(&args.capture, &args.wires.clone().unwrap_or_default())?;
    if let Some(folder) = &args.out {
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot make {}", printable::path(folder)))?;
    }
    // The object is printed in pieces, so that the timeline is never all in memory.
    if args.json {
        say!("{{\"timeline\": [");
    } else {
        print_wiring(&decoder);
    }
    let mut separator = ' ';
    let mut print = |line: &Line| match args.json {
        true => {
            let separator = std::mem::replace(&mut separator, ',');
            say!("{separator}{}", serde_json::json!(line));
        }
        false => say!("{line}"),
    };
    let findings = if args.no_fold {
        decoder.run(|line| print(&line))?
    } else {
        decoder.run_folded(print)?
    };
    if let Some(folder) = &args.out {
        (findings.files.iter())
            .try_for_each(|(name, file)| file::write_whole(&folder.join(name), &file.bytes()?))?;
    }
    if args.json {
        say!("],{}", &serde_json::to_string_pretty(&findings)?[1..]);
    } else {
        print_findings(&findings, args.out.as_ref());
    }
    findings
        .warnings
        .iter()
        .for_each(|warning| warn!("{warning}"));
    Ok(())
}

fn print_wiring(decoder: &Decoder) {
    let wiring = decoder.wiring();
    let rate = wiring
        .sample_hz
        .map(|hz| format!(" at {} MHz", hz as f64 / 1e6));
    say!("{:.3} s{}", wiring.seconds, rate.unwrap_or_default());
    for (bus, wires) in decoder.buses().iter().zip(&wiring.buses) {
        let kind = match bus {
            Bus::I2c { .. } => "I2C",
            Bus::Ddc1 { .. } => "DDC1",
            Bus::ThreeWire(_) => "an MTV003",
            _ => "an MTV121's SPI",
        };
        say!("Found {kind} on {wires}");
    }
    if !wiring.unused_channels.is_empty() {
        say!("No bus on {}", wiring.unused_channels.join(", "));
    }
    say!();
}

fn section(heading: &str, lines: impl IntoIterator<Item = String>) {
    for (nth, line) in lines.into_iter().enumerate() {
        say!(
            "{}  {line}",
            if nth == 0 {
                format!("\n{heading}\n")
            } else {
                String::new()
            }
        );
    }
}

fn print_findings(findings: &Findings, out: Option<&PathBuf>) {
    let Findings {
        learned,
        modes,
        files,
        trial,
        ..
    } = findings;
    if findings.glitches > 0 {
        say!(
            "\n{} pulses were too short to be meant, and were left out",
            findings.glitches
        );
    }
    section(
        "Modes",
        modes.iter().map(|mode| {
            let (khz, hz) = (
                f64::from(mode.h_hz) / 1e3,
                f64::from(mode.v_millihertz) / 1e3,
            );
            let dacs = String::from_iter(
                mode.dacs
                    .iter()
                    .map(|(name, level)| format!(", {name} {level}")),
            );
            format!(
                "{}: {khz:.2} kHz, {hz:.2} Hz{dacs}",
                mode.name.as_deref().unwrap_or("not a standard mode")
            )
        }),
    );
    section(
        "Flags to use",
        learned
            .flags
            .iter()
            .map(|(command, flags)| format!("mtvctl {command} {}", flags.join(" "))),
    );
    match out {
        Some(folder) => section(
            "Saved",
            files.keys().map(|name| printable::path(&folder.join(name))),
        ),
        None => section("Add --out DIR to save", files.keys().cloned()),
    }
    let differences = trial.differences.iter().map(|it| {
        let times = if it.count > 1 {
            format!(" ({} times)", it.count)
        } else {
            String::new()
        };
        format!(
            "Answered otherwise: {} at {:.6} s: {}{times}",
            it.chip, it.seconds, it.text
        )
    });
    let (compared, differing, broken) = (
        trial.compared,
        trial.differences.len(),
        trial.violations.len(),
    );
    let totals = format!(
        "{compared} transfers compared; differences: {differing}; rules that the host broke: {broken}"
    );
    let violations = trial
        .violations
        .iter()
        .map(|violation| format!("Broken rule: {violation}"));
    let settled = trial
        .settled
        .iter()
        .map(|it| format!("Settled: the {}'s {} is {}", it.chip, it.point, it.reading));
    section(
        "The models on trial",
        [totals]
            .into_iter()
            .chain(differences)
            .chain(violations)
            .chain(settled),
    );
}
