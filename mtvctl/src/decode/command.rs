//! `mtvctl decode`.

use std::fs;
use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Seek, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use mtv_decode::{Assumption, Decoder, Findings, Line, Wires};
use mtv_files::{file, printable};
use tempfile::SpooledTempFile;

use super::summary;
use crate::session::Session;
use crate::{args, ui};

const EXAMPLES: &str = "\
Examples:
  mtvctl decode monitor.sr
  mtvctl decode digital.csv --out recovered
  mtvctl decode monitor.vcd --wires scl=D0,sda=D1 --json
  mtvctl decode i2c-table.csv --assume mtv121=0x3c --verbose";

const TIMELINE_KEPT_IN_MEMORY: usize = 1 << 20;

/// Learn a real monitor from a logic analyser's capture, and try the models against it
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Samples as .sr, .dsl, VCD or CSV, or a table of I2C from Saleae Logic or PulseView
    capture: PathBuf,
    /// Save the EDID, screen, flash and presets that it holds in this folder
    #[arg(long, value_name = "DIR", value_parser = args::folder)]
    out: Option<PathBuf>,
    /// Print one JSON object, whose timeline has every byte
    #[arg(long)]
    json: bool,
    /// Name any of scl, sda, vsync, cmdb, dck, dio, ssb, cs, sck and mosi; the rest are still found.
    /// cmdb says that the chip is an MTV003, ssb an MTV121, and cs neither
    #[arg(long, value_name = "NAME=CHANNEL,...")]
    wires: Option<Wires>,
    /// Take a chip to be on I2C, whatever the evidence: edid, ddc-ci, mtv121[=ADDR] or isp[=ADDR]
    #[arg(long, value_name = "CHIP,...", value_delimiter = ',', value_parser = assumption)]
    assume: Vec<Assumption>,
    /// Show each transfer in the timeline, with only its repeats folded, and every register
    #[arg(long)]
    verbose: bool,
    /// As --verbose, but give every transfer a line of its own
    #[arg(long)]
    no_fold: bool,
}

fn assumption(text: &str) -> Result<Assumption, String> {
    let text = text.to_lowercase();
    let (chip, address) = match text.split_once('=') {
        Some((chip, address)) => (chip, Some(args::address(address.trim())?)),
        None => (text.as_str(), None),
    };
    match (chip.trim(), address) {
        ("edid", None) => Ok(Assumption::Edid),
        ("ddc-ci", None) => Ok(Assumption::DdcCi),
        ("mtv121", _) => Ok(Assumption::Mtv121(
            address.unwrap_or(mtv121::Address::DEFAULT.get()),
        )),
        ("isp", _) => Ok(Assumption::Isp(
            address.unwrap_or(isp_client::Address::DEFAULT.data()),
        )),
        _ => Err(
            "give edid, ddc-ci, mtv121[=ADDR] or isp[=ADDR]; for an MTV003, or an MTV121 on SPI, \
                  name its select with --wires"
                .to_owned(),
        ),
    }
}

pub(crate) fn run(args: &Args, session: &Session) -> Result<()> {
    session.require_no_link("decode")?;
    let wires = args.wires.clone().unwrap_or_default();
    let decoder = Decoder::open_assuming(&args.capture, &wires, &args.assume)?;
    if let Some(folder) = &args.out {
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot make {}", printable::path(folder)))?;
    }
    let findings = match args.json {
        true => print_json(args, decoder)?,
        false => print_text(args, decoder)?,
    };
    match findings.warnings.len() {
        count @ 1.. if !args.json && io::stdout().is_terminal() => {
            warn!(
                "the summary above has {}",
                ui::counted(count as u64, "warning")
            );
        }
        _ => findings
            .warnings
            .iter()
            .for_each(|warning| warn!("{warning}")),
    }
    Ok(())
}

fn decode_and_save(
    args: &Args,
    decoder: Decoder,
    mut timeline: impl FnMut(&Line),
) -> Result<Findings> {
    let findings = if args.no_fold {
        decoder.run(|line| timeline(&line))?
    } else if args.verbose || args.json {
        decoder.run_folded(timeline)?
    } else {
        decoder.run_brief(timeline)?
    };
    if let Some(folder) = &args.out {
        (findings.files.iter())
            .try_for_each(|(name, file)| file::write_whole(&folder.join(name), &file.bytes()?))?;
    }
    Ok(findings)
}

/// The object is printed in pieces, so that the timeline is never all in memory.
fn print_json(args: &Args, decoder: Decoder) -> Result<Findings> {
    say!("{{\"timeline\": [");
    let mut separator = ' ';
    let findings = decode_and_save(args, decoder, |line| {
        let separator = std::mem::replace(&mut separator, ',');
        say!("{separator}{}", serde_json::json!(line));
    })?;
    say!("],{}", &serde_json::to_string_pretty(&findings)?[1..]);
    Ok(findings)
}

/// The summary is known last and printed first, so the timeline waits in a temporary file.
fn print_text(args: &Args, decoder: Decoder) -> Result<Findings> {
    const NO_ROOM: &str = "cannot keep the timeline in a temporary file; TMPDIR chooses the folder";
    let buses = decoder.buses().to_vec();
    let mut timeline = BufWriter::new(SpooledTempFile::new(TIMELINE_KEPT_IN_MEMORY));
    let mut written = Ok(());
    let findings = decode_and_save(args, decoder, |line| {
        if written.is_ok() {
            written = writeln!(timeline, "{line}");
        }
    })?;
    written.and_then(|()| timeline.rewind()).context(NO_ROOM)?;

    let (heading, most_registers) = match args.verbose || args.no_fold {
        true => ("Timeline", usize::MAX),
        false => (
            "Timeline (--verbose shows each transfer)",
            summary::REGISTERS_SHOWN,
        ),
    };
    summary::print(&findings, &buses, args.out.as_deref(), most_registers);
    say!("\n{heading}");
    for line in BufReader::new(timeline.get_mut()).lines() {
        say!("{}", line.context(NO_ROOM)?);
    }
    Ok(findings)
}
