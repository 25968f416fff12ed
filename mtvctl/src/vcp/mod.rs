//! `mtvctl vcp`.

mod capabilities;
mod errors;
mod feature;
mod set;

use anyhow::{Result, anyhow};
use ddc_edid::Error;
use ddc_edid::ci::VcpValue;

use crate::edid::display::{self, Display};
use crate::session::Session;
pub use capabilities::Capabilities;
use errors::{explain, print_reply_warning};
pub(crate) use feature::Feature;

/// Several times the longest seen, and little enough that an endless one is soon given up on.
const LONGEST_CAPABILITIES: usize = 8192;

const EXAMPLES: &str = "\
Examples:
  mtvctl vcp capabilities --bus 3
  mtvctl vcp get brightness --bus 3
  mtvctl vcp set brightness 70 --bus 3";

const GET_EXAMPLES: &str = "\
Examples:
  mtvctl vcp get brightness --bus 3
  mtvctl vcp get 0x12 --json --sim";

const CAPABILITIES_EXAMPLES: &str = "\
Examples:
  mtvctl vcp capabilities --bus 3
  mtvctl vcp capabilities --json --sim";

/// Read and set a monitor's controls over DDC/CI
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
    /// Print a control's value and maximum
    #[command(after_help = GET_EXAMPLES)]
    Get {
        /// A name such as brightness, or a code in hex
        #[arg(value_name = "CODE", value_parser = Feature::parse)]
        feature: Feature,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    Set(set::Args),
    /// List the controls that the monitor says it has
    #[command(after_help = CAPABILITIES_EXAMPLES)]
    Capabilities {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
}

#[derive(serde::Serialize)]
struct Reading {
    code: u8,
    name: Option<&'static str>,
    value: u16,
    value_name: Option<&'static str>,
    maximum: u16,
    raw_value: u16,
    raw_maximum: u16,
}

pub(crate) fn run(args: Args, session: &Session) -> Result<()> {
    if !args.force {
        display::refuse_smbus(session, "0x37 controls the EEPROMs of memory modules")?;
    }
    let open = || Ok(display::open(session)?.with_source_address(args.source_address));
    match args.command {
        Command::Get { feature, json } => {
            let value = get(&mut open()?, feature)?;
            if json {
                let reading = Reading {
                    code: feature.0,
                    name: feature.name(),
                    value: value.current,
                    value_name: feature.code().value_name(value.current),
                    maximum: value.maximum,
                    raw_value: value.raw_current,
                    raw_maximum: value.raw_maximum,
                };
                say!("{}", serde_json::to_string_pretty(&reading)?);
            } else {
                say!("{}", feature.describe(value));
            }
        }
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

fn get(display: &mut Display, feature: Feature) -> Result<VcpValue> {
    let value = display.get_vcp(feature.code());
    print_reply_warning(display);
    value.map_err(|error| match error {
        Error::Unsupported => anyhow!(
            "the monitor does not support {feature}; `mtvctl vcp capabilities` lists what it does"
        ),
        other => explain(other).context(format!("cannot read {feature}")),
    })
}
