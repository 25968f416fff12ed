//! What `mtvctl decode` found, in words.

use std::path::Path;

use mtv_decode::{Bus, Findings, MeasuredMode, RegisterSummary, Trial, UnknownChip};
use mtv_files::printable;

use crate::ui::{self, counted};

/// Enough for a deflection or video chip. More is likely to be a memory.
pub(super) const REGISTERS_SHOWN: usize = 48;

pub(super) fn print(findings: &Findings, buses: &[Bus], out: Option<&Path>, most_registers: usize) {
    print_buses(findings, buses);
    section("Warnings", findings.warnings.iter().cloned());
    section("Modes", findings.modes.iter().map(mode));
    let flags = findings.learned.flags.iter();
    section(
        "Flags to use",
        flags.map(|(command, flags)| format!("mtvctl {command} {}", flags.join(" "))),
    );
    let names = findings.files.keys();
    match out {
        Some(folder) => section(
            "Saved",
            names.map(|name| printable::path(&folder.join(name))),
        ),
        None => section("Add --out DIR to save", names.cloned()),
    }
    let unknown = findings.unknown_chips.iter();
    section(
        "Other chips (a write's first byte is taken for the register)",
        unknown.flat_map(|chip| unknown_chip(chip, findings, most_registers)),
    );
    if !findings.chips.is_empty() {
        section("The models on trial", trial(&findings.trial));
    }
}

fn section(heading: &str, lines: impl IntoIterator<Item = String>) {
    let mut lines = lines.into_iter().peekable();
    if lines.peek().is_some() {
        say!("\n{heading}");
    }
    lines.for_each(|line| say!("  {line}"));
}

fn print_buses(findings: &Findings, buses: &[Bus]) {
    let wiring = &findings.wiring;
    let rate = wiring
        .sample_hz
        .map(|hz| format!(" at {} MHz", hz as f64 / 1e6));
    say!("{:.3} s{}", wiring.seconds, rate.unwrap_or_default());
    let at = |address: Option<u8>| address.map_or_else(String::new, |it| format!(" at {it:#04x}"));
    for (nth, (bus, wires)) in buses.iter().zip(&wiring.buses).enumerate() {
        let kind = match bus {
            Bus::I2c { .. } => "I2C",
            Bus::Ddc1 { .. } => "DDC1",
            Bus::ThreeWire(_) => "an MTV003",
            Bus::Spi(_) => "an MTV121's SPI",
            _ => "SPI",
        };
        say!("Found {kind} on {wires}");
        for it in findings.chips.iter().filter(|it| it.bus == nth) {
            match bus {
                Bus::ThreeWire(_) | Bus::Spi(_) => say!("  Evidence: {}", it.evidence),
                _ => say!(
                    "  It has {}{}. Evidence: {}",
                    it.chip,
                    at(it.address),
                    it.evidence
                ),
            }
        }
        for it in findings.guesses.iter().filter(|it| it.bus == nth) {
            let (flag, value) = &it.flag;
            let value = match value
                .chars()
                .all(|c| c.is_alphanumeric() || "=,_-.".contains(c))
            {
                true => value.clone(),
                false => ui::quoted(Path::new(value)),
            };
            say!(
                "  It may have {}{}, but too little shows it; {flag} {value} reads it so",
                it.chip,
                at(it.address)
            );
        }
    }
    if !wiring.unused_channels.is_empty() {
        say!("No bus on {}", wiring.unused_channels.join(", "));
    }
    if findings.glitches > 0 {
        say!(
            "Left out as too short to be meant: {}",
            counted(findings.glitches, "pulse")
        );
    }
}

fn mode(mode: &MeasuredMode) -> String {
    let [khz, hz] = [mode.h_hz, mode.v_millihertz].map(|it| f64::from(it) / 1e3);
    let dacs = mode
        .dacs
        .iter()
        .map(|(name, level)| format!(", {name} {level}"));
    let name = mode.name.as_deref().unwrap_or("not a standard mode");
    format!(
        "{name}: {khz:.2} kHz, {hz:.2} Hz{}",
        String::from_iter(dacs)
    )
}

fn unknown_chip(chip: &UnknownChip, findings: &Findings, most_registers: usize) -> Vec<String> {
    let (writes, reads) = (counted(chip.writes, "write"), counted(chip.reads, "read"));
    let wires = &findings.wiring.buses[chip.bus];
    let mut lines = vec![format!(
        "{:#04x} on {wires}: {writes}, {reads}",
        chip.address
    )];
    if !chip.registers.is_empty() {
        let by_mode = match findings.modes.len() {
            0 | 1 => "(two measured modes would show which change with the mode)",
            _ => "changes with the mode, in the order above",
        };
        lines.push(format!("  register  first  last  writes  {by_mode}"));
    }
    lines.extend(chip.registers.iter().take(most_registers).map(register));
    if let Some(more @ 1..) = chip.registers.len().checked_sub(most_registers) {
        lines.push(format!("  and {more} more, which --verbose shows"));
    }
    lines
}

fn register(summary: &RegisterSummary) -> String {
    let RegisterSummary {
        register,
        first,
        last,
        writes,
        ..
    } = summary;
    let value = |it: &Option<u8>| it.map_or("?".to_owned(), |it| format!("{it:#04x}"));
    let by_mode = match summary.changes_with_mode {
        Some(true) => format!(
            "  yes: {}",
            Vec::from_iter(summary.by_mode.iter().map(value)).join(", ")
        ),
        Some(false) => "  no".to_owned(),
        None => String::new(),
    };
    format!("  {register:#04x}      {first:#04x}   {last:#04x}  {writes:6}{by_mode}")
}

fn trial(trial: &Trial) -> Vec<String> {
    let mut lines = vec![format!(
        "{} transfers compared; differences: {}; rules that the host broke: {}",
        trial.compared,
        trial.differences.len(),
        trial.violations.len()
    )];
    for it in &trial.differences {
        let times = (it.count > 1).then(|| format!(" ({} times)", it.count));
        let (chip, seconds, text, times) =
            (it.chip, it.seconds, &it.text, times.unwrap_or_default());
        lines.push(format!(
            "Answered otherwise: {chip} at {seconds:.6} s: {text}{times}"
        ));
    }
    lines.extend(
        trial
            .violations
            .iter()
            .map(|it| format!("Broken rule: {it}")),
    );
    let settled = trial.settled.iter();
    lines.extend(
        settled.map(|it| format!("Settled: the {}'s {} is {}", it.chip, it.point, it.reading)),
    );
    lines
}
