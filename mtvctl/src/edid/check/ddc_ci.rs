//! Finding out whether the display has DDC/CI. It only asks, and sets nothing.

use ddc_edid::ci::{Capabilities, ReplyFault, VcpCode};
use ddc_edid::{CI_ADDRESS, Error};

use super::quirks;
use crate::check::{Finding, Report};
use crate::edid::display::Display;
use crate::session::{Log, Transfer};
use crate::ui::counted;
use crate::vcp::LONGEST_CAPABILITIES;

const TRIED: &str = "Ask for the brightness and the capabilities over DDC/CI, at 0x37";
const IF_EXPECTED: &str = "nothing. If it should have DDC/CI, switch that on in its menu";

/// Returns the quirks that it met.
pub(super) fn check(display: &mut Display, log: &Log, report: &mut Report) -> Vec<String> {
    let (brightness, transfers) = log.during(|| display.get_vcp(VcpCode::BRIGHTNESS));
    let brightness = match brightness {
        Ok(value) => Some(value),
        Err(Error::Unsupported | Error::Reply(ReplyFault::Zeros)) => None,
        Err(error) => {
            let is_silent = match &error {
                Error::Bus(error) => error.is_silence() && replies(&transfers).next().is_none(),
                _ => replies(&transfers).flatten().all(|&byte| byte == 0xFF),
            };
            let finding = match is_silent {
                true => Finding::ok(
                    "no DDC/CI answers. That is healthy: many monitors have only an EDID",
                ),
                false => Finding::cannot_tell(
                    format!("something may be there, but {error}"),
                    "stop other programs that use the bus, and check the cable and the monitor's menu",
                ),
            };
            report.add("ddc-ci", TRIED, finding);
            return Vec::new();
        }
    };
    let mut buffer = vec![0; LONGEST_CAPABILITIES];
    let listed = display.capabilities(&mut buffer);
    let listed = listed.map(|text| Capabilities::new(text).features().count() as u64);
    let mut quirks = quirks::of_ddc_ci(&transfers, brightness.is_some());
    quirks.extend(display.reply_warning().map(|warning| warning.to_string()));
    let brightness =
        brightness.map(|it| format!("the brightness is {} of {}", it.current, it.maximum));
    let finding = match (brightness, listed) {
        (Some(brightness), Ok(count)) => {
            let controls = counted(count, "control");
            Finding::ok(format!(
                "DDC/CI works: {brightness}, and it lists {controls}"
            ))
        }
        (None, Ok(count @ 1..)) => {
            let controls = counted(count, "control");
            Finding::ok(format!(
                "DDC/CI works: it gives no brightness, and lists {controls}"
            ))
        }
        (Some(brightness), Err(error)) => Finding::note(
            format!("DDC/CI works: {brightness}. It gives no capabilities ({error})"),
            "`mtvctl vcp get --all` finds its controls without them",
        ),
        (None, _) => Finding::note(
            "the address answers with neither, so there is no DDC/CI to use. That is healthy",
            IF_EXPECTED,
        ),
    };
    report.add("ddc-ci", TRIED, finding);
    quirks
}

fn replies(transfers: &[Transfer]) -> impl Iterator<Item = &[u8]> {
    transfers.iter().filter_map(|it| it.read_from(CI_ADDRESS))
}
