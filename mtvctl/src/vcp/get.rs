//! `mtvctl vcp get`.

use anyhow::{Result, bail};
use ddc_edid::Error;
use ddc_edid::ci::VcpValue;

use super::errors::{cannot_read, print_reply_warning};
use super::feature::Feature;
use super::survey::Survey;
use crate::edid::display::Display;
use crate::ui;

const EXAMPLES: &str = "\
Examples:
  mtvctl vcp get brightness contrast --bus 3
  mtvctl vcp get --all --bus 3
  mtvctl vcp get 0x12 --json --sim";

/// Print the value and maximum of some controls
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A name such as brightness, or a code in hex
    #[arg(value_name = "CODE", value_parser = Feature::parse, required_unless_present = "all")]
    features: Vec<Feature>,
    /// Every control that the monitor lists, but for its actions
    #[arg(long, conflicts_with = "features")]
    all: bool,
    /// Print JSON: an object for one CODE, and otherwise a list of them
    #[arg(long)]
    json: bool,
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
    #[serde(flatten)]
    second: Option<SecondSetting>,
}

#[derive(serde::Serialize)]
struct SecondSetting {
    second_value: Option<u8>,
    second_value_name: Option<&'static str>,
}

impl Reading {
    fn new(&(feature, value): &(Feature, VcpValue)) -> Self {
        let code = feature.code();
        Self {
            code: code.0,
            name: code.name(),
            value: value.current,
            value_name: code.value_name(value.current),
            maximum: value.maximum,
            raw_value: value.raw_current,
            raw_maximum: value.raw_maximum,
            second: code.has_second_setting().then(|| SecondSetting {
                second_value: value.second_setting,
                second_value_name: value
                    .second_setting
                    .and_then(|high| code.second_setting_name(high)),
            }),
        }
    }
}

pub(super) fn run(args: &Args, display: &mut Display) -> Result<()> {
    let (mut values, mut failures) = (Vec::new(), Vec::new());
    if args.all {
        let survey = Survey::take(display, |_| true)?;
        values.extend(
            survey
                .values
                .into_iter()
                .map(|(code, value)| (Feature(code.0), value)),
        );
        failures = survey.failures;
    }
    for &feature in &args.features {
        match display.get_vcp(feature.code()) {
            Ok(value) => values.push((feature, value)),
            Err(error) => {
                let is_silent = matches!(error, Error::Bus(_));
                failures.push(ui::describe(&cannot_read(feature, error)));
                if is_silent {
                    break;
                }
            }
        }
    }
    print_reply_warning(display);
    let readings = Vec::from_iter(values.iter().map(Reading::new));
    match (args.json, args.features.len()) {
        (false, _) => values
            .iter()
            .for_each(|(feature, value)| say!("{}", feature.describe(*value))),
        (true, 1) if readings.is_empty() => {}
        (true, 1) => say!("{}", serde_json::to_string_pretty(&readings[0])?),
        (true, _) => say!("{}", serde_json::to_string_pretty(&readings)?),
    }
    if !failures.is_empty() {
        bail!("{}", failures.join("\n"));
    }
    Ok(())
}
