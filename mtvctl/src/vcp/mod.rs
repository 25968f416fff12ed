//! `mtvctl vcp`.

mod capabilities;
mod dump;
mod errors;
mod feature;
mod get;
mod load;
mod restore;
mod set;
mod survey;

use anyhow::Result;

use crate::edid::display;
use crate::session::Session;
pub use capabilities::Capabilities;
use errors::{explain, print_reply_warning};

/// Several times the longest seen, and little enough that an endless one is soon given up on.
pub(crate) const LONGEST_CAPABILITIES: usize = 8192;

const EXAMPLES: &str = "\
Examples:
  mtvctl vcp capabilities --bus 3
  mtvctl vcp get brightness --bus 3
  mtvctl vcp set brightness 70 --bus 3
  mtvctl vcp dump -o monitor.vcp --bus 3";

const CAPABILITIES_EXAMPLES: &str = "\
Examples:
  mtvctl vcp capabilities --bus 3
  mtvctl vcp capabilities --json --sim";

/// Read, set, save and restore a monitor's controls over DDC/CI
#[derive(Debug, clap::Args)]
#[command(after_help = format!("{EXAMPLES}\n\nControls with names: {}", feature::names()))]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
    /// Go ahead on an adapter that is known to be an SMBus
    #[arg(long, global = true)]
    force: bool,
    /// The byte that starts each request. Some LG monitors switch their input only for 0x50
    #[arg(long, global = true, value_name = "BYTE", default_value = "0x51", value_parser = crate::args::number::<u8>)]
    source_address: u8,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    Get(get::Args),
    Set(set::Args),
    /// List the controls that the monitor says it has
    #[command(after_help = CAPABILITIES_EXAMPLES)]
    Capabilities {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    Dump(dump::Args),
    Load(load::Args),
}

pub(crate) fn run(args: Args, session: &Session) -> Result<()> {
    if !args.force {
        display::refuse_smbus(session, "0x37 controls the EEPROMs of memory modules")?;
    }
    let open = || Ok(display::open(session)?.with_source_address(args.source_address));
    match args.command {
        Command::Get(args) => get::run(&args, &mut open()?)?,
        Command::Dump(args) => dump::run(&args, &mut open()?)?,
        Command::Load(args) => load::run(&args, session, open)?,
        Command::Set(args) => set::run(&args, session, open)?,
        Command::Capabilities { json } => {
            let (mut display, mut buffer) = (open()?, vec![0; LONGEST_CAPABILITIES]);
            let text = (display.capabilities(&mut buffer))
                .map_err(|error| explain(error).context("cannot read the capabilities"))?;
            print_reply_warning(&display);
            let report = Capabilities::new(text);
            if json {
                say!("{}", serde_json::to_string_pretty(&report)?);
            } else {
                say!("{report}");
                report
                    .warnings()
                    .iter()
                    .for_each(|warning| warn!("{warning}"));
            }
        }
    }
    Ok(())
}
