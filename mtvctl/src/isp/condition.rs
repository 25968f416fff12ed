//! Whether a flash holds a whole image, judged from its contents and from every record.

use std::fmt;

use anyhow::Result;

use super::contents::{is_erased, lacks_firmware, protected_as};
use super::job::Stage;
use super::journal::{Journal, Record, RecordStatus};
use super::likeness::Likeness;

pub(super) enum Condition {
    /// Neither its contents nor any record suggests an unfinished job.
    Whole,
    /// Any of these jobs would leave it so. There is at least one, and the likeliest is first.
    HalfWritten(Vec<Record>),
    /// It may be this job's chip, or another that is much like it.
    Uncertain(Box<Record>),
    /// It is code-protected, so it may be the chip of this job, which could not read its chip either.
    Hidden(Box<Record>),
    NoFirmware,
}

impl Condition {
    /// The bus plays no part, since cables are swapped and buses get renumbered.
    pub(super) fn of(flash: &[u8], journal: &Journal) -> Result<Self> {
        let records = journal.all()?;
        if journal.seen.is_whole(flash) {
            return Ok(Self::Whole);
        }
        let (mut half_done, mut uncertain, mut hidden) = (Vec::new(), None, None);
        for record in records {
            let is_open = record.status == RecordStatus::Open;
            match record.job.likeness(flash, journal.memory) {
                // All erased chips are alike, so one is no reason to go back to a closed job.
                Likeness::HalfDone if is_open || !is_erased(flash) => half_done.push(record),
                Likeness::Uncertain if is_open => _ = uncertain.get_or_insert(record),
                Likeness::None if is_open && record.job.before.is_none() => {
                    hidden = hidden.or(protected_as(flash).and(Some(record)));
                }
                _ => {}
            }
        }
        Ok(match (uncertain, hidden) {
            _ if !half_done.is_empty() => Self::HalfWritten(half_done),
            _ if lacks_firmware(journal.memory, flash) => Self::NoFirmware,
            (Some(record), _) => Self::Uncertain(Box::new(record)),
            (_, Some(record)) => Self::Hidden(Box::new(record)),
            _ => Self::Whole,
        })
    }

    pub(super) fn is_whole(&self) -> bool {
        matches!(self, Self::Whole)
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole => f.write_str("it shows no sign of an unfinished job"),
            Self::HalfWritten(records) => {
                write!(
                    f,
                    "it is as an unfinished job would leave it ({})",
                    records[0].job
                )
            }
            Self::Uncertain(record) => write!(
                f,
                "it is so much as an unfinished job would leave it ({}) that it may be that job's chip",
                record.job
            ),
            Self::Hidden(record) => write!(
                f,
                "it is protected, so nothing shows that it is not the chip of an unfinished job ({})",
                record.job
            ),
            Self::NoFirmware => {
                f.write_str("it has nothing at address 0, where the firmware starts")
            }
        }
    }
}

/// The open record of a chip that is now seen to hold all that its job was writing.
///
/// If another chip has been given the same image, this may be that one. A record then counts only
/// if it shows that its own chip had been programmed to the end.
pub(super) fn finished_on(flash: &[u8], journal: &Journal) -> Result<Option<Record>> {
    let may_be_another_chip = journal.seen.is_whole(flash);
    Ok(journal
        .unfinished()?
        .into_iter()
        .find(|Record { job, .. }| {
            job.likeness(flash, journal.memory) == Likeness::Finished
                && (!may_be_another_chip || job.stage == Stage::Verifying)
        }))
}
