//! `mtvctl vcp set`. DDC/CI does not answer a set, so the control is read before and after.

use anyhow::{Result, bail};
use ddc_edid::ci::VcpKind;

use super::feature::{Feature, Kind};
use super::{explain, get, print_value};
use crate::args;
use crate::edid::display::Display;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  mtvctl vcp set brightness 70 --bus 3
  mtvctl vcp set contrast 60 --save --bus 3
  mtvctl vcp set input-source 0x0f --no-verify --bus 3";

/// Set a control, and check that it took the value
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A name such as brightness, or a code in hex
    #[arg(value_name = "CODE", value_parser = Feature::parse)]
    feature: Feature,
    /// In decimal, or in hex after 0x
    #[arg(value_parser = args::number::<u16>)]
    value: u16,
    /// Then tell the monitor to store its settings
    #[arg(long)]
    save: bool,
    /// Only send the value: read nothing before or after
    #[arg(long)]
    no_verify: bool,
}

pub(super) fn run(args: &Args, display: &mut Display, session: &Session) -> Result<()> {
    let Args { feature, value, .. } = *args;
    if feature.kind() == Kind::Reset {
        session.confirm(&format!("overwrite the monitor's settings with {feature}"))?;
    }
    let mut verify = !args.no_verify && matches!(feature.kind(), Kind::Level | Kind::Choice);
    if verify {
        let before = get(display, feature)?;
        if feature.kind() == Kind::Level && value > before.maximum {
            bail!(
                "{feature} goes from 0 to {}, so it cannot be {value}",
                before.maximum
            );
        }
        verify = before.kind == VcpKind::Setting;
    }
    (display.set_vcp(feature.code(), value))
        .map_err(|error| explain(error).context(format!("cannot set {feature}")))?;
    if verify {
        read_back(display, feature, value)?;
    } else {
        say!("{feature}: sent {value}");
    }
    if args.save {
        (display.save_settings())
            .map_err(|error| explain(error).context("cannot tell the monitor to save"))?;
    }
    Ok(())
}

fn read_back(display: &mut Display, feature: Feature, wanted: u16) -> Result<()> {
    let is_choice = feature.kind() == Kind::Choice;
    match get(display, feature) {
        // Monitors put other things in the high byte of a choice.
        Ok(now) if now.current == wanted || is_choice && now.current & 0xFF == wanted => {
            print_value(feature, now);
        }
        Ok(now) => bail!(
            "{feature} is {} after being set to {wanted}; the monitor may not take that value, or \
             may lock the control in its present picture mode",
            now.current
        ),
        // One that has changed its input or switched off no longer answers.
        Err(_) if is_choice => warn!("sent {wanted} to {feature}, but could not read it back"),
        Err(error) => return Err(error.context("the value was sent, but not confirmed")),
    }
    Ok(())
}
