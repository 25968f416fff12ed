//! `mtvctl vcp set`.

use anyhow::{Result, anyhow, bail};
use ddc_edid::Error;
use ddc_edid::ci::{Saving, SetOutcome};

use super::errors::{explain, print_reply_warning};
use super::feature::Feature;
use crate::args;
use crate::edid::display::Display;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  mtvctl vcp set brightness 70 --bus 3
  mtvctl vcp set contrast 60 --save --bus 3
  mtvctl vcp set input-source hdmi-1 --bus 3
  mtvctl vcp set 0xf4 0x90 --source-address 0x50 --bus 3   HDMI 1, on some LG monitors";

/// Set a control, and check that it took the value
///
/// The exit status is 0 if the value took or cannot be checked, and 1 if the monitor kept the old one.
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A name such as brightness, or a code in hex
    #[arg(value_name = "CODE", value_parser = Feature::parse)]
    feature: Feature,
    /// A name such as hdmi-1, or a number: in decimal, or in hex after 0x
    #[arg(value_parser = value)]
    value: Value,
    /// Tell the monitor to store its settings, which some need before they apply one
    #[arg(long)]
    save: bool,
    /// Only send the value: read nothing before or after
    #[arg(long)]
    no_verify: bool,
}

#[derive(Clone, Debug)]
enum Value {
    Number(u16),
    Name(String),
}

fn value(text: &str) -> Result<Value, String> {
    match args::number(text) {
        // Some names start with a digit, such as 6500k.
        Err(_)
            if text.contains(|c: char| c.is_alphabetic() && !c.is_ascii_hexdigit() && c != 'x') =>
        {
            Ok(Value::Name(text.to_owned()))
        }
        number => number.map(Value::Number),
    }
}

pub(super) fn run(
    args: &Args,
    session: &Session,
    open: impl FnOnce() -> Result<Display>,
) -> Result<()> {
    let (feature, code) = (args.feature, args.feature.code());
    let value = match &args.value {
        Value::Number(number) => *number,
        Value::Name(name) => feature.value_named(name).map_err(anyhow::Error::msg)?,
    };
    if code.restores_factory_settings(value) {
        session.confirm(&format!(
            "overwrite the monitor's settings with the factory's, by {feature}"
        ))?;
    }
    let display = &mut open()?;
    let outcome = match (args.no_verify, args.save) {
        (false, true) => display.change_vcp(code, value, Saving::Save),
        (false, false) => display.change_vcp(code, value, Saving::Skip),
        (true, save) => (display.set_vcp(code, value))
            .and_then(|()| {
                if save {
                    display.save_settings()
                } else {
                    Ok(())
                }
            })
            .map(|()| SetOutcome::Triggered),
    };
    print_reply_warning(display);
    let outcome = outcome.map_err(|error| match error {
        Error::OverMaximum(most) => {
            anyhow!("{feature} goes from 0 to {most}, so it cannot be {value}")
        }
        other => explain(other).context(format!("cannot set {feature}")),
    })?;
    match outcome {
        SetOutcome::Confirmed(now) => say!("{}", feature.describe(now)),
        SetOutcome::Differs(now) => {
            say!("{}", feature.describe(now));
            warn!(
                "it changed, but reads as {} and not {value}; the monitor may round it, or have two \
                 codes for it",
                now.current
            );
        }
        SetOutcome::Kept(now) => bail!(
            "{feature} is {} after being set to {value}; {}the monitor may not take that value, or \
             may lock the control in its present picture mode",
            now.current,
            if args.save {
                ""
            } else {
                "try --save, which some monitors need. Otherwise "
            }
        ),
        SetOutcome::Triggered => say!("{feature}: sent {value}"),
        _ => {
            say!("{feature}: sent {value}, unconfirmed");
            warn!(
                "the value is unconfirmed, because the control cannot be read: it may be write-only \
                 or unsupported, or the monitor may have left this input"
            );
        }
    }
    Ok(())
}
