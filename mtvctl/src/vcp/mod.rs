//! `mtvctl vcp`.

mod capabilities;
mod feature;
mod set;

use anyhow::{Result, anyhow};
use ddc_edid::Error;
use ddc_edid::ci::VcpValue;
use embedded_hal::i2c::{Error as _, ErrorKind};

use crate::edid::display::{self, Display};
use crate::session::{PortError, Session};
use feature::{Feature, Kind};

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
    maximum: u16,
}

pub(crate) fn run(args: Args, session: &Session) -> Result<()> {
    if !args.force {
        display::refuse_smbus(session, "0x37 controls the EEPROMs of memory modules")?;
    }
    let display = &mut display::open(session)?;
    match args.command {
        Command::Get { feature, json } => {
            let value = get(display, feature)?;
            if json {
                let reading = Reading {
                    code: feature.0,
                    name: feature.name(),
                    value: value.current,
                    maximum: value.maximum,
                };
                say!("{}", serde_json::to_string_pretty(&reading)?);
            } else {
                print_value(feature, value);
            }
        }
        Command::Set(args) => set::run(&args, display, session)?,
        Command::Capabilities { json } => {
            let mut buffer = vec![0; LONGEST_CAPABILITIES];
            let text = (display.capabilities(&mut buffer))
                .map_err(|error| explain(error).context("cannot read the capabilities"))?;
            if json {
                capabilities::print_json(text)?;
            } else {
                capabilities::print(text);
            }
        }
    }
    Ok(())
}

fn get(display: &mut Display, feature: Feature) -> Result<VcpValue> {
    display.get_vcp(feature.code()).map_err(|error| match error {
        Error::Unsupported => anyhow!(
            "the monitor does not support {feature}; `mtvctl vcp capabilities` lists what it does"
        ),
        other => explain(other).context(format!("cannot read {feature}")),
    })
}

fn print_value(feature: Feature, value: VcpValue) {
    let (current, maximum) = (value.current, value.maximum);
    match feature.kind() {
        Kind::Level => say!("{feature}: {current} of {maximum}"),
        _ => say!("{feature}: {current} ({current:#04x}), maximum {maximum}"),
    }
}

fn explain(error: Error<PortError>) -> anyhow::Error {
    const SWITCH_ON: &str = "DDC/CI is switched on in the monitor's menu";
    match error {
        Error::Bus(error) if matches!(error.kind(), ErrorKind::NoAcknowledge(_)) => {
            anyhow!("{error}, and that {SWITCH_ON}")
        }
        Error::Unsupported => anyhow!("{error}; check that {SWITCH_ON}"),
        Error::BufferTooSmall => anyhow!(
            "the monitor sent over {LONGEST_CAPABILITIES} bytes with no end; `mtvctl vcp get` may \
             still work"
        ),
        other => display::explain(other),
    }
}
