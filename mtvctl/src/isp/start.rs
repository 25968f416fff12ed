//! Deciding what the chip must end up holding, given what it holds and what earlier runs left.

use anyhow::{Result, bail, ensure};
use isp_client::FLASH_SIZE;

use super::job::Job;
use super::journal::{Journal, Record};
use super::options::OverwriteOptions;
use super::survey::Dump;
use crate::files;
use crate::image::Image;

/// What the user asked for.
pub(super) struct Request {
    /// As typed after `mtvctl isp`, without the connection.
    pub(super) command: String,
    pub(super) image: Image,
    pub(super) erase_all: bool,
    pub(super) options: OverwriteOptions,
}

impl Request {
    /// Whether the result depends on what the chip holds.
    fn keeps_bytes(&self) -> bool {
        !self.erase_all && self.image.len() < FLASH_SIZE
    }

    fn applied_to(&self, flash: &[u8]) -> Vec<u8> {
        self.image.over(if self.erase_all { &[] } else { flash })
    }
}

pub(super) enum Start {
    /// The same chip and the same result as an unfinished job.
    Resume(Record),
    /// `replaces` is this chip's unfinished job, which the new one makes pointless.
    New { job: Job, replaces: Option<Record> },
}

impl Start {
    pub(super) fn job(&self) -> &Job {
        match self {
            Self::Resume(Record { job, .. }) | Self::New { job, .. } => job,
        }
    }

    /// `dump` is `None` if the chip was not read, since nothing of it is wanted.
    pub(super) fn decide(
        request: &Request,
        dump: Option<&Dump>,
        journal: &Journal,
    ) -> Result<Self> {
        let new = |before: Option<&[u8]>, replaces| {
            let target = request.applied_to(before.unwrap_or_default());
            let job = Job::new(request.command.clone(), before, &target);
            Ok(Self::New { job, replaces })
        };
        let Some(Dump { bytes: flash, .. }) = dump.filter(|dump| dump.protected_as().is_none())
        else {
            ensure!(
                !request.keeps_bytes(),
                "the bytes that the file does not name cannot be kept, because they cannot be \
                 read; add --erase-all to erase them"
            );
            return new(None, None);
        };
        if request.options.new_job {
            return new(Some(flash), None);
        }
        let Some(record) = journal.job_of(flash)? else {
            if let (true, Some(other)) = (request.keeps_bytes(), journal.here()?.first()) {
                return Err(another_chip(other)?);
            }
            return new(Some(flash), None);
        };
        let Job { before, target, .. } = &record.job;
        if (before.iter()).any(|before| request.applied_to(&before.0) == target.0) {
            return Ok(Self::Resume(record));
        }
        // The bytes to keep must all be from before that job, or all from after it.
        let result = request.applied_to(flash);
        if !(before.iter().chain([target])).any(|state| request.applied_to(&state.0) == result) {
            bail!(
                "a job with a different image is unfinished ({}), so the bytes that this file \
                 would keep are half written. Keep the power on and run that command again, or \
                 add --erase-all to keep nothing (--new-job if this is another chip)",
                record.job
            );
        }
        new(Some(flash), Some(record))
    }
}

/// Damage that the record cannot explain looks the same as another chip, so the user must say.
fn another_chip(record: &Record) -> Result<anyhow::Error> {
    let target = record.path.with_extension("bin");
    files::write_whole(&target, &record.job.target.0)?;
    Ok(anyhow::anyhow!(
        "a job on this bus is unfinished ({}), but this looks like a different chip. If it is, add \
         --new-job. If it is the same chip, keep the power on and flash {}, which is what that job \
         was writing",
        record.job,
        target.display()
    ))
}
