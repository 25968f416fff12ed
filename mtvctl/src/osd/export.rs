//! `osd export`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use mtv_files::{file, osd, printable};

use super::design::OverrideOptions;
use crate::session::Session;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// The screen file
    #[arg(value_name = "SCREEN.toml")]
    screen: PathBuf,
    /// Where to save the Rust module
    #[arg(short, long, value_name = "FILE.rs", value_parser = crate::args::output_file)]
    output: PathBuf,
    #[command(flatten)]
    options: OverrideOptions,
}

pub(super) fn run(args: &Args, session: &Session) -> Result<()> {
    session.require_no_link("osd export")?;
    let export = osd::export(&args.screen, &args.options.overrides())?;
    let name = printable::path(&args.output);
    ensure!(
        !export.sources.contains(&args.output),
        "-o would overwrite {name}, which is an input; give the module another name"
    );
    (export.warnings.iter()).for_each(|warning| warn!("{warning}"));
    file::write_whole(&args.output, export.rust.as_bytes())?;
    say!("Wrote {name}. Its `engine()` runs the design, in any crate that depends on mtv121.");
    Ok(())
}
