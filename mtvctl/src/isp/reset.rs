//! `mtvctl isp reset`.

use anyhow::{Result, bail, ensure};

use super::chip::Chip;
use super::journal::{Journal, Record};
use super::options::ChipOptions;
use super::survey::survey;
use crate::session::Session;

pub(super) fn run(session: &Session, options: &ChipOptions, force: bool) -> Result<()> {
    ensure!(
        !options.font,
        "`reset` restarts the whole chip; leave out --font"
    );
    let journal = Journal::of_code(session)?;
    if force {
        let records = journal.here()?;
        Chip::connect(session, options)?.restart()?;
        return records.into_iter().try_for_each(Record::set_aside);
    }
    refuse_if_unfinished(journal.here()?.first())?;
    let mut chip = Chip::connect(session, options)?;
    if !journal.all()?.is_empty() {
        // A job that began on another bus may be this chip's.
        let dump = survey(&mut chip, session, &[])?;
        refuse_if_unfinished(journal.job_of(&dump.bytes)?.as_ref())?;
    }
    chip.restart()
}

fn refuse_if_unfinished(record: Option<&Record>) -> Result<()> {
    if let Some(Record { job, .. }) = record {
        bail!(
            "a job is unfinished ({job}), and a chip that restarts without working firmware needs \
             a parallel programmer. Keep the power on and finish with `mtvctl isp flash`, or add \
             --force to reset anyway"
        );
    }
    Ok(())
}
