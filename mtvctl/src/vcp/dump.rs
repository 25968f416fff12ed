//! `mtvctl vcp dump`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use ddc_edid::Edid;
use ddc_edid::ci::VcpKind;
use mtv_files::printable;
use mtv_files::vcp::{Monitor, Settings};

use super::errors::print_reply_warning;
use super::feature::{Feature, both_settings};
use super::survey::Survey;
use crate::edid::display::{self, Display};
use crate::{backups, ui};

const EXAMPLES: &str = "\
Examples:
  mtvctl vcp dump -o monitor.vcp --bus 3";

/// Save a monitor's settings, in a file that `vcp load` and `ddcutil loadvcp` take
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Where to save them. What the file held is backed up first
    #[arg(short = 'o', long = "output", value_name = "FILE", value_parser = crate::args::output_file)]
    path: PathBuf,
}

pub(super) fn run(args: &Args, display: &mut Display) -> Result<()> {
    let mut settings = Settings::default();
    let base = display::read_base_block(display);
    let survey = Survey::take(display, |code| code.is_setting() || code.is_makers_own())?;
    print_reply_warning(display);
    match &base {
        Some(base) => settings.monitor = Monitor::of(Edid::new(base)?),
        None => warn!("the EDID cannot be read, so the file does not say which monitor it is from"),
    }
    let time = backups::now();
    settings.time = Some(time.replace(['-', ':', 'Z'], "").replace('T', "-"));
    // For version 3, ddcutil would take the input source for a table.
    let version = survey
        .listing
        .mccs_version
        .filter(|version| version.major == 2 && version.minor <= 2);
    settings.mccs_version = version.map(|version| version.to_string());
    for (code, value) in survey
        .values
        .into_iter()
        .filter(|(_, value)| value.kind == VcpKind::Setting)
    {
        if code.is_setting() {
            settings.values.insert(code, both_settings(value));
        } else {
            let own = Feature(code.0).describe(value);
            settings.comments.push(format!(
                "A maker's own control may be an action, so no load sends {own}"
            ));
        }
    }
    if settings.values.is_empty() {
        bail!("the monitor has no setting that a load could put back; see `mtvctl vcp get --all`");
    }
    backups::write_over(&args.path, settings.to_string().as_bytes())?;
    let (count, path) = (
        ui::counted(settings.values.len() as u64, "setting"),
        printable::path(&args.path),
    );
    // On stderr, because the file may be standard output.
    note!("Saved {count} of {} to {path}", settings.monitor);
    if !settings.comments.is_empty() {
        note!("The maker's own controls are there only as comments");
    }
    if !survey.failures.is_empty() {
        bail!("{path} is incomplete: {}", survey.failures.join("\n"));
    }
    Ok(())
}
