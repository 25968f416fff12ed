//! `mtvctl edid diff`.

use std::path::PathBuf;

use anyhow::Result;
use ddc_edid::Edid;
use mtv_files::{ErrorKind, edid};

use crate::exit::Exit;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  mtvctl edid diff old.bin new.bin
  mtvctl edid diff /sys/class/drm/card0-VGA-1/edid new.hex";

/// List the differences between two EDID files
///
/// As with diff, the exit status is 0 if they are the same, 1 if they differ, and 2 for an error.
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// An EDID, in any form that `edid show` reads
    #[arg(value_name = "A")]
    old: PathBuf,
    /// The one to compare it with
    #[arg(value_name = "B")]
    new: PathBuf,
    /// Which display of a file that has several, by its number, its name or its xrandr output
    #[arg(long, value_name = "WHICH")]
    pick: Option<String>,
}

pub(super) fn run(args: &Args, session: &Session) -> Result<()> {
    // The pick comes first, since standard input can be read only once.
    let read = |path| match edid::read(path, args.pick.as_deref()) {
        Err(error) if error.kind() == (ErrorKind::PickNeeded { displays: 1 }) => {
            edid::read(path, None)
        }
        picked => picked,
    };
    let compare = || {
        session.require_no_link("edid diff")?;
        let (old, new) = (read(&args.old)?, read(&args.new)?);
        anyhow::Ok(edid::differences(Edid::new(&old)?, Edid::new(&new)?))
    };
    let differences = compare().map_err(Exit::CannotCompare)?;
    differences
        .iter()
        .for_each(|difference| say!("{difference}"));
    match differences.is_empty() {
        true => Ok(()),
        false => Err(Exit::Different.into()),
    }
}
