//! `mtvctl edid edit`.

use anyhow::{Result, bail};
use ddc_edid::Edid;
use mtv_files::edid::edit::{Edits, Setting};
use mtv_files::edid::{self, VideoMode};

use super::{Input, Output, save};
use crate::backups;
use crate::session::Session;

const EXAMPLES: &str = r#"Examples:
  mtvctl edid edit old.bin -o new.bin --set name=Arcade --set serial_number=17
  mtvctl edid edit old.bin -o new.bin --set range_limits.min_horizontal_khz=15 --prefer 240p
  mtvctl edid edit old.bin -o new.bin --remove-mode 1280x1024 --add-mode 800x600@85
  mtvctl edid edit old.bin -o new.bin --add-mode '13.5 720 732 795 864 576 580 586 625 interlace'"#;

/// Change an EDID file, and keep every other byte of it
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    /// Give a key of a spec a new value, such as name=Arcade. An empty value removes a text
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<Setting>,
    /// List a mode, given by a name such as 800x600@75 or 576i, or as an X modeline in quotes
    #[arg(long, value_name = "MODE")]
    add_mode: Vec<VideoMode>,
    /// Stop listing a mode. With no rate, such as 1280x1024, every rate of that size goes
    #[arg(long, value_name = "MODE")]
    remove_mode: Vec<VideoMode>,
    /// Make a mode the preferred one, adding it if need be. With no MODE, the one of --add-mode
    #[arg(long, value_name = "MODE")]
    prefer: Option<Option<VideoMode>>,
    /// Move the detailed timings ahead of the other descriptors, as the standard asks
    #[arg(long)]
    timings_first: bool,
    /// Take a damaged file too, and put its header and checksums right. That hides the damage
    #[arg(long)]
    fix_checksum: bool,
}

pub(super) fn run(args: Args, session: &Session) -> Result<()> {
    session.require_no_link("edid edit")?;
    let mut edits = Edits::default();
    edits.prefer = match (args.prefer, &args.add_mode[..]) {
        (Some(None), [only]) => Some(*only),
        (Some(None), _) => bail!("--prefer needs a MODE, unless there is just one --add-mode"),
        (mode, _) => mode.flatten(),
    };
    (edits.set, edits.add_modes, edits.remove_modes) = (args.set, args.add_mode, args.remove_mode);
    (edits.timings_first, edits.fix_checksum) = (args.timings_first, args.fix_checksum);
    let old = edid::read(&args.input.file, args.input.pick.as_deref())?;
    let new = edits
        .apply(&old)
        .map_err(|error| error.in_file(&args.input.file))?;
    let changes = edid::differences(Edid::new(&old)?, Edid::new(&new.bytes)?);
    let lines = Vec::from_iter(changes.iter().map(ToString::to_string));
    let text = if lines.is_empty() {
        "Nothing changed".to_owned()
    } else {
        lines.join("\n")
    };
    // An output that is no plain file may be standard output, where the list would spoil it.
    match args
        .output
        .path
        .metadata()
        .is_ok_and(|file| !file.is_file())
    {
        true => note!("{text}"),
        false => say!("{text}"),
    }
    new.warnings.iter().for_each(|warning| warn!("{warning}"));
    save(&args.output.path, &new.bytes, backups::write_over)
}
