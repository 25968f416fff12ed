//! `mtvctl demo`.

mod flash;
mod inputs;
mod interactive;
mod picture;
mod report;
mod tour;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use monitor_firmware::sim::Monitor;
use mtv_files::printable;

use crate::image_options::ImageOptions;
use crate::session::{Link, Session};
use report::Report;

const EXAMPLES: &str = "\
Examples:
  mtvctl demo                                      Write osd.png and the traces to demo-out
  mtvctl demo --edid my.edid --firmware my.ihx     Use your monitor's EDID and your 8051 image
  mtvctl demo --interactive                        Press the keys and change the video mode";

/// Run every driver in a simulated monitor.
///
/// A host reads the monitor's EDID. The reference firmware measures the sync, sets the DACs and
/// draws its menu. Then an MTV312M is flashed and verified. No hardware is touched.
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The folder for osd.png and each bus's VCD trace
    #[arg(long, short, value_name = "DIR", default_value = "demo-out", value_parser = crate::args::folder)]
    out: PathBuf,

    /// The monitor's EDID, in any form that `mtvctl edid show` reads [default: built in]
    #[arg(long, value_name = "FILE")]
    edid: Option<PathBuf>,

    /// The image to flash: Intel HEX, S-records or raw binary [default: built in]
    #[arg(long, value_name = "FILE")]
    firmware: Option<PathBuf>,

    #[command(flatten)]
    image_options: ImageOptions,

    /// Operate the monitor from the keyboard
    #[arg(long, short, conflicts_with_all = ["firmware", "format", "offset"])]
    interactive: bool,
}

pub(crate) fn run(args: Args, session: &Session) -> Result<()> {
    // The demo is always simulated, so a bare --sim is accepted.
    match session.link() {
        Some(Link::Sim(None)) => {}
        Some(Link::Sim(Some(_))) => bail!("`demo` keeps no state, so leave out --sim=DIR"),
        _ => session.require_no_link("demo")?,
    }
    let edid = inputs::edid(args.edid.as_deref())?;
    let image = inputs::firmware(args.firmware.as_deref(), args.image_options)?;
    let mut monitor = Monitor::builder().with_edid(&edid).build();
    if let [fault, ..] = monitor.take_faults()[..] {
        let range = monitor_firmware::CLASSIC.range();
        let (khz, hz) = (
            (range.min_horizontal_khz, range.max_horizontal_khz),
            (range.min_vertical_hz, range.max_vertical_hz),
        );
        warn!(
            "{fault} ({} to {} kHz, {} to {} Hz), so the demo shows only what both allow",
            khz.0, khz.1, hz.0, hz.1
        );
    }
    let outcome = if args.interactive {
        interactive::run(&mut monitor, &args.out)
    } else {
        make_folder(&args.out).and_then(|()| {
            let mut report = Report::new(&args.out);
            tour::run(&mut monitor, &edid, &mut report)?;
            flash::run(monitor.sim(), &image, &mut report)?;
            report.finish()
        })
    };
    // They may be why a step failed, so they are listed either way.
    let checked = report::violations(monitor.sim(), outcome.is_ok());
    outcome.and(checked)
}

fn make_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).with_context(|| {
        let path = printable::path(path);
        format!("cannot make the folder {path} (choose another with --out)")
    })
}
