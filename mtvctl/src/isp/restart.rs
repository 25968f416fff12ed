//! Restarting the chip. No other file sends Reset.

use anyhow::{Context, Result, bail, ensure};
use isp_client::{Error, Memory, Restart};

use super::chip::Chip;
use super::condition::{Condition, finished_on};
use super::journal::Journal;
use super::options::ChipOptions;
use super::survey::{Dump, survey};
use crate::session::Session;

pub(super) const UNACKNOWLEDGED: &str = "the chip went silent without acknowledging the reset";
pub(super) const IF_NOT_RUNNING: &str =
    "if its firmware is not running, check the cable and run `mtvctl isp reset`";

/// What is known of the code that the chip would start.
#[derive(Clone, Copy)]
pub(super) enum Evidence<'a> {
    /// Nothing yet, so it has to be read.
    Unread,
    /// This run has verified it, or read it with no fault.
    Known(&'a [u8]),
    /// The user gave --force, so nothing is checked.
    Forced,
}

#[must_use]
pub(super) enum Outcome {
    Restarted(Restart),
    /// Why the chip must stay in ISP.
    Refused(String),
}

/// `mtvctl isp reset`.
pub(super) fn reset(
    session: &Session,
    options: &ChipOptions,
    evidence: Evidence<'_>,
) -> Result<()> {
    ensure!(
        !options.font,
        "`reset` restarts the whole chip; leave out --font"
    );
    let chip = Chip::connect(session, options)?;
    match restart_if_whole(session, chip, evidence)? {
        Outcome::Restarted(restart) => announce(restart),
        Outcome::Refused(reason) => {
            bail!("{reason}. To take the risk and reset anyway, add --force")
        }
    }
    // The chip has restarted, so a font record that cannot be read must not fail the command.
    let fonts =
        Journal::open(session, Memory::Mtv230mFont).and_then(|journal| journal.unfinished());
    if let Some(record) = fonts.unwrap_or_default().first() {
        warn!(
            "a font job is unfinished ({}), which does not stop the firmware",
            record.job
        );
    }
    Ok(())
}

/// Decides every restart, from the code that the chip holds and from every record of every bus.
pub(super) fn restart_if_whole(
    session: &Session,
    chip: Chip,
    evidence: Evidence<'_>,
) -> Result<Outcome> {
    let mut chip = chip.on_code();
    let journal = Journal::open(session, chip.isp.memory())?;
    let code = match evidence {
        Evidence::Unread => survey(&mut chip, &journal, &journal.seen.last_verified())?,
        Evidence::Known(image) => Dump::of(image),
        Evidence::Forced => return send_reset(&mut chip),
    };
    let refusal = |cause: &dyn std::fmt::Display| {
        Ok(Outcome::Refused(format!(
            "the chip was not restarted, because {cause}. A chip that restarts without whole \
             firmware needs a parallel programmer. Keep the power on and flash it; `mtvctl backups` \
             has the commands"
        )))
    };
    if !code.disturbed.is_empty() {
        return refusal(&"noise may have changed it while it was read");
    }
    let condition = Condition::of(&code.bytes, &journal)?;
    if !condition.is_whole() {
        return refusal(&condition);
    }
    if let Evidence::Unread = evidence
        && let Some(record) = finished_on(&code.bytes, &journal)?
    {
        note!("The chip holds all that {} was writing.", record.job);
        journal.close(&record)?;
        journal.seen.note_verified(&code.bytes);
    }
    send_reset(&mut chip)
}

fn send_reset(chip: &mut Chip) -> Result<Outcome> {
    match chip.isp.reset() {
        Ok(restart) => Ok(Outcome::Restarted(restart)),
        Err(Error::Ignored(_)) => {
            let advice = "if a key or jumper makes the firmware enter ISP, release it, then run \
                          `mtvctl isp reset`";
            bail!("the chip is still in ISP after a reset; {advice}");
        }
        Err(other) => Err(chip.explain(other)).context("cannot reset the chip"),
    }
}

pub(super) fn announce(restart: Restart) {
    match restart {
        Restart::Acknowledged => say!("Restarted the chip."),
        Restart::Unacknowledged => warn!("{UNACKNOWLEDGED}; {IF_NOT_RUNNING}"),
    }
}
