//! What the checks on an I²C bus share.

use anyhow::Result;

use super::{Finding, Report};
use crate::session::{PortError, SLOW_THE_BUS, Session, Transfer};

/// Describes the adapter from what the kernel says, and stops on an SMBus. It sends nothing.
pub(crate) fn adapter(session: &Session, report: &mut Report, rated_hz: u32) -> Result<()> {
    let (adapter, rated_khz) = (session.adapter(), rated_hz / 1000);
    let finding = match session.bus_clock_hz().map(|hz| hz / 1000) {
        _ if session.is_on_smbus() => Finding::attention(
            format!("{adapter} is an SMBus, which has the system's memory and sensors on it"),
            "find the right bus with `mtvctl list`",
        ),
        Some(khz) if khz > rated_khz => Finding::note(
            format!("{adapter} runs at {khz} kHz, which is over the rated {rated_khz} kHz"),
            SLOW_THE_BUS,
        ),
        Some(khz) => Finding::ok(format!("{adapter} runs at {khz} kHz")),
        None => Finding::ok(format!("{adapter} does not state its clock")),
    };
    report.require("adapter", "Look up the adapter", finding)
}

/// Why the very first transfers to `chip` failed, as far as a host can know.
pub(crate) fn no_contact(error: &PortError, chip: &str) -> Finding {
    let cause = error.cause();
    if error.is_silence() {
        Finding::attention(
            format!(
                "{cause}. From here an absent or unpowered {chip}, and a swapped, broken or stuck \
                 wire, all look alike"
            ),
            "check the bus number, the power and ground, and that SCL and SDA are not swapped and \
             both rest high",
        )
    } else if error.is_contention() {
        Finding::attention(
            format!("{cause}: SCL or SDA is held low, or another host is on the bus"),
            "check that both wires rest high, and that no other controller drives them",
        )
    } else {
        Finding::of_error(&error.clone().into())
    }
}

/// How many transfers failed although another of the same shape worked. A limit of the adapter
/// would fail them all.
pub(crate) fn intermittent_failures(transfers: &[Transfer]) -> usize {
    let shape = |transfer: &Transfer| {
        let messages = transfer.messages.iter();
        Vec::from_iter(messages.map(|it| (it.address, it.direction, it.bytes.len())))
    };
    let (worked, failed): (Vec<_>, Vec<_>) = transfers.iter().partition(|it| it.error.is_none());
    let worked = std::collections::HashSet::<_>::from_iter(worked.into_iter().map(shape));
    let failed = failed.into_iter();
    failed.filter(|it| worked.contains(&shape(it))).count()
}
