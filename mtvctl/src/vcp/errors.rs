//! Putting what went wrong on DDC/CI into words.

use anyhow::anyhow;
use ddc_edid::Error;

use super::feature::Feature;
use crate::edid::display::{self, Display};
use crate::session::PortError;

pub(super) fn explain(error: Error<PortError>) -> anyhow::Error {
    const SWITCH_ON: &str = "DDC/CI is switched on in the monitor's menu";
    match error {
        Error::Bus(error) if error.is_silence() => anyhow!("{error}, and that {SWITCH_ON}"),
        Error::Unsupported => anyhow!("{error}; check that {SWITCH_ON}"),
        Error::BufferTooSmall => anyhow!("the string has no end; `mtvctl vcp get` may still work"),
        other => display::explain(other),
    }
}

pub(super) fn print_reply_warning(display: &Display) {
    if let Some(warning) = display.reply_warning() {
        warn!("{warning}, so this was believed only because repeated reads agreed");
    }
}

pub(super) fn cannot_read(feature: Feature, error: Error<PortError>) -> anyhow::Error {
    match error {
        Error::Unsupported => anyhow!(
            "the monitor does not support {feature}; `mtvctl vcp capabilities` lists what it does"
        ),
        other => explain(other).context(format!("cannot read {feature}")),
    }
}
