//! `mtvctl check`: the first minute with a real chip. Each chip's steps are in its own module.

mod finding;
pub(crate) mod i2c;
mod report;

use anyhow::Result;

use crate::session::{A_BUS, Link, Session};
use crate::{edid, isp, osd, sync};
pub(crate) use finding::Finding;
use report::Format;
pub(crate) use report::Report;

const EXAMPLES: &str = "\
Examples:
  mtvctl check ddc --bus 3
  mtvctl check sync --gpio 0:17,27,22
  mtvctl check osd --spi 0.0
  mtvctl check isp --bus 1 --enter 0x2a:77 --json --trace isp.vcd > isp.json

It exits 1 if a line says ATTENTION or CANNOT TELL.";

/// Check a newly connected chip, and say what was tried, what was seen and what to do next
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    part: Part,
    /// Print the report as JSON
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Debug, clap::Subcommand)]
enum Part {
    Sync(sync::check::Args),
    Osd(osd::check::Args),
    Ddc(edid::check::Args),
    Isp(isp::check::Args),
}

pub(crate) fn run(args: &Args, session: &Session) -> Result<()> {
    let name = match (&args.part, session.link()) {
        (Part::Sync(_), Some(Link::Gpio(_) | Link::Spi(_) | Link::Sim(_))) => "sync",
        (Part::Sync(_), _) => return Err(session.wrong_link("--gpio or --spi")),
        (Part::Osd(_), Some(Link::I2c(_) | Link::Spi(_) | Link::Sim(_))) => "osd",
        (Part::Osd(_), _) => return Err(session.wrong_link("--bus or --spi")),
        (Part::Ddc(_), Some(Link::I2c(_) | Link::Sim(_))) => "ddc",
        (Part::Isp(_), Some(Link::I2c(_) | Link::Sim(_))) => "isp",
        (Part::Ddc(_) | Part::Isp(_), _) => return Err(session.wrong_link(A_BUS)),
    };
    let format = if args.json {
        Format::Json
    } else {
        Format::Text
    };
    let mut report = Report::new(name, session, format);
    let outcome = match &args.part {
        Part::Sync(args) => sync::check::run(args, session, &mut report),
        Part::Osd(args) => osd::check::run(args, session, &mut report),
        Part::Ddc(args) => edid::check::run(args, session, &mut report),
        Part::Isp(args) => isp::check::run(args, session, &mut report),
    };
    report.finish(outcome)
}
