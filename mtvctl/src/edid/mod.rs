//! `mtvctl edid`.

pub(crate) mod check;
mod diff;
pub(crate) mod display;
mod edit;
mod simulated;
mod write;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use ddc_edid::Edid;
use mtv_files::edid::{self, Report, spec};
use mtv_files::{file, printable};

use crate::backups::{self, Origin, Subject};
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  mtvctl edid show --bus 3
  mtvctl edid read -o monitor.bin --bus 3
  mtvctl edid edit monitor.bin -o new.bin --set name=Arcade
  mtvctl edid diff monitor.bin new.bin
  mtvctl edid write new.bin --bus 3";

const READ_EXAMPLES: &str = "\
Examples:
  mtvctl edid read -o monitor.bin --bus 3
  mtvctl edid read -o monitor.h --bus 3        As a C array
  mtvctl edid read -o chip.bin --raw --bus 3   The chip's bytes, EDID or not";

const SHOW_EXAMPLES: &str = "\
Examples:
  mtvctl edid show --bus 3
  mtvctl edid show /sys/class/drm/card0-HDMI-A-1/edid
  mtvctl edid show monitor.bin --json
  xrandr --verbose | mtvctl edid show - --pick HDMI-1";

const BUILD_EXAMPLES: &str = r#"Examples:
  mtvctl edid build crt.toml -o crt.bin
  mtvctl edid build crt.toml -o crt.h          As a C array

A small spec:
  manufacturer = "MTV"
  product_code = 1
  name = "My monitor"
  year = 1999
  modes = ["640x480@60", "800x600@60"]

  [range_limits]
  min_vertical_hz = 50
  max_vertical_hz = 90
  min_horizontal_khz = 30
  max_horizontal_khz = 50
  max_pixel_clock_mhz = 70

  [[detailed_timings]]
  pixel_clock_khz = 65000
  h_active = 1024
  h_front_porch = 24
  h_sync_width = 136
  h_back_porch = 160
  v_active = 768
  v_front_porch = 3
  v_sync_width = 6
  v_back_porch = 29"#;

/// Read, write, describe, edit, compare or make a display's EDID
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Save a display's EDID to a file, after backing up what that file held
    #[command(after_help = READ_EXAMPLES)]
    Read {
        #[command(flatten)]
        output: Output,
        /// Save the chip's first 256 bytes, whatever they hold
        #[arg(long)]
        raw: bool,
    },
    Write(write::Args),
    /// Describe the EDID of a display or in a file
    #[command(after_help = SHOW_EXAMPLES)]
    Show {
        /// Binary, or any text with the bytes in it: hex, a C array, a log, a Windows or macOS
        /// override, or a tool's output; - is standard input
        file: Option<PathBuf>,
        /// Which of the file's displays, by its number, its name or its xrandr output
        #[arg(long, value_name = "WHICH", requires = "file")]
        pick: Option<String>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Make an EDID from a description in TOML
    #[command(after_help = BUILD_EXAMPLES)]
    Build {
        /// The description
        #[arg(value_name = "SPEC.toml")]
        spec: PathBuf,
        #[command(flatten)]
        output: Output,
    },
    Edit(edit::Args),
    Diff(diff::Args),
}

#[derive(Debug, clap::Args)]
struct Input {
    /// The EDID, in any form that `edid show` reads
    file: PathBuf,
    /// Which of the file's displays, by its number, its name or its xrandr output
    #[arg(long, value_name = "WHICH")]
    pick: Option<String>,
}

#[derive(Debug, clap::Args)]
struct Output {
    /// Where to save it: as hex if the name ends in .hex or .txt, as C for .c or .h, else binary
    #[arg(short = 'o', long = "output", value_name = "FILE", value_parser = crate::args::output_file)]
    path: PathBuf,
}

pub(crate) fn run(args: Args, session: &Session) -> Result<()> {
    match args.command {
        Command::Read { output, raw: true } => {
            let memory = display::read_memory(&mut display::open(session)?)?;
            save(&output.path, memory.as_bytes(), backups::write_over)
        }
        Command::Read { output, raw: false } => read(&output.path, session),
        Command::Write(args) => write::run(&args, session),
        Command::Edit(args) => edit::run(args, session),
        Command::Diff(args) => diff::run(&args, session),
        Command::Show { file, pick, json } => {
            let report = match file {
                Some(path) => {
                    session.require_no_link("edid show FILE")?;
                    Report::new(Edid::new(&edid::read(&path, pick.as_deref())?)?)
                }
                None => describe_display(session)?,
            };
            if json {
                say!("{}", serde_json::to_string_pretty(&report)?);
            } else {
                say!("{report}");
                report
                    .warnings()
                    .iter()
                    .for_each(|warning| warn!("{warning}"));
            }
            Ok(())
        }
        Command::Build { spec, output } => {
            session.require_no_link("edid build")?;
            if output
                .path
                .canonicalize()
                .is_ok_and(|path| spec.canonicalize().is_ok_and(|spec| spec == path))
            {
                bail!("-o names the spec itself; give the EDID another name");
            }
            let built = spec::read_with_warnings(&spec)?;
            built.warnings.iter().for_each(|warning| warn!("{warning}"));
            save(&output.path, &built.bytes, |path, bytes| {
                Ok(file::write_whole(path, bytes)?)
            })
        }
    }
}

fn describe_display(session: &Session) -> Result<Report> {
    if session.link().is_none() {
        return Err(session.wrong_link("a FILE or --bus"));
    }
    let reading = display::read_edid(session)?;
    let mut report = Report::new(Edid::new(&reading.bytes)?);
    if let Some(reason) = reading.cut_short {
        report.add_warning(reason);
    }
    Ok(report)
}

fn read(path: &Path, session: &Session) -> Result<()> {
    let reading = display::read_edid(session)?;
    save(path, &reading.bytes, backups::write_over)?;
    if let Some(reason) = reading.cut_short {
        bail!(
            "{reason}; {} holds the part that was read",
            printable::path(path)
        );
    }
    let damage = Edid::new(&reading.bytes)?.warnings();
    (damage.filter(|warning| warning.is_damage())).for_each(|warning| warn!("{warning}"));
    Ok(())
}

fn save(path: &Path, bytes: &[u8], write: fn(&Path, &[u8]) -> Result<()>) -> Result<()> {
    write(path, &edid::contents_for(path, bytes))?;
    // On stderr, because the file may be standard output.
    note!("Saved {} to {}", summary(bytes), printable::path(path));
    Ok(())
}

fn save_backup(session: &Session, bytes: &[u8]) -> Result<PathBuf> {
    let origin = Origin {
        location: session.location(),
        ..Origin::default()
    };
    backups::save(Subject::Edid, &origin, bytes)
}

/// Such as `128 bytes (MTV "Classic 17")`.
fn summary(bytes: &[u8]) -> String {
    format!("{} bytes ({})", bytes.len(), identity(bytes))
}

pub(crate) fn identity(bytes: &[u8]) -> String {
    match Edid::new(bytes).map(|edid| (edid, edid.name())) {
        Ok((edid, Some(name))) => format!("{} \"{name}\"", edid.manufacturer()),
        Ok((edid, None)) => format!("{} {:#06x}", edid.manufacturer(), edid.product_code()),
        Err(_) => "no EDID".to_owned(),
    }
}
