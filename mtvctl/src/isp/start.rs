//! Deciding what the chip must end up holding, given what it holds and what earlier runs left.

use anyhow::{Result, bail, ensure};
use isp_client::Memory;

use super::job::Job;
use super::journal::{Journal, Record};
use super::memory::save_backup;
use super::options::OverwriteOptions;
use super::survey::Dump;
use crate::image::Image;
use crate::session::Session;

/// What the user asked for.
pub(super) struct Request {
    /// As typed after `mtvctl isp`, without the connection.
    pub(super) command: String,
    pub(super) memory: Memory,
    pub(super) image: Image,
    pub(super) erase_all: bool,
    pub(super) options: OverwriteOptions,
}

impl Request {
    /// Whether the result depends on what the chip holds.
    pub(super) fn keeps_bytes(&self) -> bool {
        !self.erase_all && self.image.len() < self.memory.size()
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
        let mut record = journal.job_of(flash)?;
        if request.options.new_job {
            // The same command must finish a job that it began itself.
            record.take_if(|record| record.job.command != request.command);
        }
        let Some(record) = record else {
            if request.keeps_bytes() && !request.options.new_job {
                check_no_job_claims_the_chip(request, journal)?;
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
                 would keep are half written. Keep the power on, and run that command again or \
                 flash {}, which is what it was writing. Or add --erase-all to keep nothing, or \
                 --new-job if this is another chip",
                record.job,
                record.export_target(request.memory)?.display()
            );
        }
        new(Some(flash), Some(record))
    }

    /// Saves the backup and the job. Older records go only once the new one is on disk.
    pub(super) fn put_on_record(
        self,
        session: &Session,
        journal: &Journal,
        dump: Option<&Dump>,
        request: &Request,
    ) -> Result<Record> {
        let mut job = self.job().clone();
        let old = job.before.as_ref().map(|before| &before.0);
        if let Some(old) = old.or(dump.map(|dump| &dump.bytes))
            && !request.options.no_backup
            && !job.backup.as_ref().is_some_and(|path| path.exists())
        {
            job.backup = Some(save_backup(session, request.memory, old)?);
        }
        if let Some(backup) = &job.backup {
            say!("Backup:   {}", backup.display());
        }
        if let Some(dump) = dump {
            dump.disturbed.blocks().for_each(|block| job.doubt(block));
        }

        let record = match self {
            Self::Resume(Record { path, .. }) => journal.adopt(Record { path, job })?,
            Self::New { replaces, .. } => {
                let record = journal.begin(job)?;
                if let Some(replaced) = replaces {
                    name_earlier_backup(&replaced.job);
                    replaced.remove()?;
                }
                record
            }
        };
        for other in journal.here()? {
            if other.path != record.path {
                name_earlier_backup(&other.job);
                other.set_aside()?;
            }
        }
        Ok(record)
    }
}

/// After an unfinished job, the newest backup may be of a half-written chip.
fn name_earlier_backup(job: &Job) {
    if let Some(backup) = &job.backup {
        say!("Earlier:  {} is from before {job}", backup.display());
    }
}

/// Damage that a record cannot explain looks the same as another chip, so the user must say.
fn check_no_job_claims_the_chip(request: &Request, journal: &Journal) -> Result<()> {
    if let Some(record) = journal.here()?.first() {
        bail!(
            "a job is unfinished ({}), but this looks like a different chip. If it is, add \
             --new-job. If it is the same chip, keep the power on and flash {}, which is what that \
             job was writing",
            record.job,
            record.export_target(request.memory)?.display()
        );
    }
    if let Some(job @ Job { bus: Some(bus), .. }) = &journal.any_open()? {
        warn!("a job on {bus} is unfinished ({job}), but this chip shows no sign of it");
    }
    Ok(())
}
