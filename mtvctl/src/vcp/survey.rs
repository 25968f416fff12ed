//! Finding a monitor's controls, and reading them all.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use ddc_edid::Error;
use ddc_edid::ci::{
    Capabilities, CapabilitiesPart, MccsVersion, ReplyFault, VcpClass, VcpCode, VcpValue,
};

use super::LONGEST_CAPABILITIES;
use super::errors::explain;
use super::feature::Feature;
use crate::edid::display::Display;
use crate::session::PortError;
use crate::ui;

/// Nearly every monitor has these, and some leave them out of their list.
const COMMON: [VcpCode; 6] = [
    VcpCode::BRIGHTNESS,
    VcpCode::CONTRAST,
    VcpCode::COLOR_PRESET,
    VcpCode::RED_GAIN,
    VcpCode::GREEN_GAIN,
    VcpCode::BLUE_GAIN,
];

/// What a monitor's capabilities say.
#[derive(Default)]
pub(super) struct Listing {
    pub(super) codes: BTreeSet<VcpCode>,
    pub(super) mccs_version: Option<MccsVersion>,
    is_whole: bool,
}

pub(super) struct Survey {
    pub(super) listing: Listing,
    pub(super) values: BTreeMap<VcpCode, VcpValue>,
    /// A sentence for each control that gave no usable reply.
    pub(super) failures: Vec<String>,
}

impl Listing {
    /// It is empty if the monitor has no capabilities to give.
    pub(super) fn read(display: &mut Display) -> Self {
        let mut buffer = vec![0; LONGEST_CAPABILITIES];
        let Ok(capabilities) = display.capabilities(&mut buffer).map(Capabilities::new) else {
            return Self::default();
        };
        let codes = BTreeSet::from_iter(capabilities.features().map(|feature| feature.code()));
        let mut malformed = capabilities.malformed_parts();
        Self {
            is_whole: !codes.is_empty()
                && !malformed.any(|part| part == CapabilitiesPart::Features),
            mccs_version: capabilities.mccs_version(),
            codes,
        }
    }
}

impl Survey {
    /// Reads each control for which `is_wanted` holds. No action is read, since some monitors take
    /// that for an order.
    pub(super) fn take(display: &mut Display, is_wanted: fn(VcpCode) -> bool) -> Result<Self> {
        let listing = Listing::read(display);
        let mut others = listing.codes.clone();
        if !listing.is_whole {
            warn!(
                "the monitor gives no whole list of its controls, so each that has a name is tried"
            );
            others.extend(VcpCode::names().map(|(code, _)| code));
        }
        others.retain(|&code| {
            is_wanted(code) && code.class() != VcpClass::Action && !COMMON.contains(&code)
        });
        let (mut values, mut failures) = (BTreeMap::new(), Vec::new());
        let bar = ui::step_bar().with_message("Reading");
        bar.set_length((COMMON.len() + others.len()) as u64);
        for code in bar.wrap_iter(COMMON.into_iter().chain(others)) {
            let cannot = format!("cannot read {}", Feature(code.0));
            let has_answered = !listing.codes.is_empty() || !values.is_empty();
            match read(display, code) {
                Ok(Some(value)) => drop(values.insert(code, value)),
                Ok(None) if listing.codes.contains(&code) => {
                    bar.suspend(|| {
                        warn!("{cannot}, though the monitor lists it; it may be write-only")
                    });
                }
                Ok(None) => {}
                Err(error @ Error::Reply(_)) if has_answered => {
                    failures.push(format!("{cannot}: {error}"))
                }
                // Nothing may be there, and each further control would take seconds to show it.
                Err(error) => {
                    bar.finish_and_clear();
                    return Err(explain(error).context(cannot));
                }
            }
        }
        bar.finish_and_clear();
        if values.is_empty() {
            return Err(explain(Error::Unsupported).context("no control can be read"));
        }
        Ok(Self {
            listing,
            values,
            failures,
        })
    }
}

/// `None` for each of the ways in which a monitor says that it cannot read a control.
pub(super) fn read(
    display: &mut Display,
    code: VcpCode,
) -> Result<Option<VcpValue>, Error<PortError>> {
    match display.get_vcp(code) {
        Ok(value) if (value.raw_current, value.raw_maximum) == (0, 0) => Ok(None),
        Ok(value) => Ok(Some(value)),
        Err(Error::Unsupported | Error::Reply(ReplyFault::Zeros)) => Ok(None),
        Err(error) => Err(error),
    }
}
