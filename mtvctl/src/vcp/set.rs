//! `mtvctl vcp set`.

use anyhow::{Result, anyhow, bail};
use ddc_edid::Error;
use ddc_edid::ci::{Saving, SetOutcome, VcpClass, VcpCode, VcpKind};

use super::errors::{cannot_read, explain, print_reply_warning};
use super::feature::{Feature, both_settings};
use crate::args;
use crate::edid::display::Display;
use crate::session::{PortError, Session};

const EXAMPLES: &str = "\
Examples:
  mtvctl vcp set brightness 70 --bus 3
  mtvctl vcp set brightness -10 --bus 3                    Ten less than now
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
    /// A name such as hdmi-1, or a number: in decimal, or in hex after 0x. With + or - it is a step,
    /// which stops at the control's limits
    #[arg(value_parser = value, allow_hyphen_values = true)]
    value: Value,
    /// Tell the monitor to store its settings, which some need before they apply one
    #[arg(long)]
    save: bool,
    /// Only send the value: do not check it, and read first only for a step or a second setting
    #[arg(long)]
    no_verify: bool,
}

#[derive(Clone, Debug)]
enum Value {
    Number(u16),
    Step(i32),
    Name(String),
}

fn value(text: &str) -> Result<Value, String> {
    let step = |size| args::number::<u16>(size).map(i32::from);
    match text.split_at_checked(1) {
        Some(("+" | "-", size)) if size.starts_with(['+', '-']) => {
            return Err("give a value, or a step such as +5 or -5".to_owned());
        }
        Some(("+", size)) => return step(size).map(Value::Step),
        Some(("-", size)) => return step(size).map(|size| Value::Step(-size)),
        _ => {}
    }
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
    let mut value = match &args.value {
        Value::Number(number) => *number,
        Value::Name(name) => feature.value_named(name).map_err(anyhow::Error::msg)?,
        Value::Step(_) if matches!(code.class(), VcpClass::OneByte | VcpClass::Action) => {
            bail!("{feature} is not a level, so it takes no step; give a value without a sign")
        }
        Value::Step(_) => 0,
    };
    if code.restores_factory_settings(value) {
        session.confirm(&format!(
            "overwrite the monitor's settings with the factory's, by {feature}"
        ))?;
    }
    let display = &mut open()?;
    if let Value::Step(step) = args.value {
        value = after_step(display, feature, step)?;
    }
    let mut saving = if args.save {
        Saving::Save
    } else {
        Saving::Skip
    };
    let outcome = match args.value {
        _ if args.no_verify => send_unchecked(display, code, value, saving),
        Value::Step(_) => change_saving_if_needed(display, code, value, &mut saving),
        _ => display.change_vcp(code, value, saving),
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
                both_settings(now)
            );
        }
        SetOutcome::Kept(now) => bail!(
            "{feature} is {} after being set to {value}; {}the monitor may not take that value, or \
             may lock the control in its present picture mode",
            both_settings(now),
            if args.save || matches!(args.value, Value::Step(_)) {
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

fn after_step(display: &mut Display, feature: Feature, step: i32) -> Result<u16> {
    let now = (display.get_vcp(feature.code())).map_err(|error| {
        cannot_read(feature, error).context("a step needs the present value, so nothing was sent")
    })?;
    if now.kind == VcpKind::Momentary || now.maximum == 0 || now.current > now.maximum {
        bail!(
            "{}, which is no level to step from; give a value without a sign",
            feature.describe(now)
        );
    }
    Ok((i32::from(now.current) + step).clamp(0, now.maximum.into()) as u16)
}

fn send_unchecked(
    display: &mut Display,
    code: VcpCode,
    value: u16,
    saving: Saving,
) -> Result<SetOutcome, Error<PortError>> {
    let old = code
        .has_second_setting()
        .then(|| display.get_vcp(code).ok())
        .flatten();
    display.set_vcp(
        code,
        old.map_or(value, |old| old.keeping_other_setting(code, value)),
    )?;
    if saving == Saving::Save {
        display.save_settings()?;
    }
    Ok(SetOutcome::Triggered)
}

/// Tries a save if the monitor keeps its old value without one. If that helps, `saving` says so for
/// the next control.
pub(super) fn change_saving_if_needed(
    display: &mut Display,
    code: VcpCode,
    value: u16,
    saving: &mut Saving,
) -> Result<SetOutcome, Error<PortError>> {
    let is_kept = |outcome| matches!(outcome, SetOutcome::Kept(_));
    let outcome = display.change_vcp(code, value, *saving)?;
    if !is_kept(outcome) || *saving == Saving::Save || !code.is_safe_to_repeat(value) {
        return Ok(outcome);
    }
    let outcome = display.change_vcp(code, value, Saving::Save)?;
    if !is_kept(outcome) {
        note!(
            "This monitor applies a set only after a save; --save spares the wait to find that out"
        );
        *saving = Saving::Save;
    }
    Ok(outcome)
}
