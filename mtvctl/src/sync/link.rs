//! Making sure that a chip is there, since it acknowledges nothing.

use anyhow::{Result, bail};
use mtv003::{Interface, Link};

use super::Chip;
use super::record::Record;
use crate::session::PortError;

const WIRING: &str = "check its power, the wiring of CMDB, DCK and DIO, and with --spi the \
                      --spi-mode, or give --no-check to go on without evidence";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Evidence {
    Required,
    Waived,
}

pub(super) fn check(
    chip: &mut Chip<impl Interface<Error = PortError>>,
    record: &mut Record,
    evidence: Evidence,
) -> Result<()> {
    if evidence == Evidence::Waived {
        return Ok(());
    }
    let known = record.settings().sync;
    // Forcing the polarities writes the shared register, so the driver must know what that holds.
    if let Some(sync) = known
        && chip.status()?.is_all_zeros()
    {
        chip.set_sync_config(sync.into())?;
    }
    let link = chip.check_link()?;
    // A proof that failed has written that register too, and a chip may have taken the write.
    if known.is_none() && matches!(link, Link::Proven | Link::ReadsLow) {
        note!(
            "note: the status reads as all zeros, so mtvctl forced the polarities to look for a \
             chip. It has no record of them, so any chip there now has their power-on values"
        );
    }
    match link {
        Link::Proven if known.is_none() => {
            record.update(|settings| settings.sync = Some(Default::default()))
        }
        Link::Proven | Link::Answers => Ok(()),
        Link::ReadsHigh => bail!("no MTV003 answers: DIO always reads high; {WIRING}"),
        Link::ReadsLow => bail!(
            "no MTV003 answers: DIO always reads low, even with the polarities forced. If HS and \
             VS are both held low, try again with sync on them. Otherwise {WIRING}"
        ),
        _ => bail!("no MTV003 answers: DIO reads differently each time; {WIRING}"),
    }
}
