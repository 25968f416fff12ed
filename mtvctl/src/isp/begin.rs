//! Putting a job and its backup on disk, before the first erase.

use std::path::PathBuf;

use anyhow::Result;
use mtv_files::printable;

use super::job::Found;
use super::journal::{Journal, Record, RecordStatus};
use super::start::{Request, Start};
use super::survey::Dump;
use crate::backups::Flaw;

impl Start {
    /// The chip's earlier record is closed only once the new one is on disk.
    pub(super) fn put_on_record(
        mut self,
        journal: &Journal,
        dump: Option<&Dump>,
        request: &Request,
    ) -> Result<Record> {
        let wants_backup = !request.options.no_backup;
        let earlier = self.earlier_backup(journal, wants_backup)?;
        let is_backed_up = self.resumes.is_some() && earlier.is_some();
        if let Some(dump) = dump.filter(|_| wants_backup && !is_backed_up) {
            let flaw = match (dump.readable(), self.job.found) {
                (None, _) => Some(Flaw::Unreadable),
                (_, Found::NotWhole) => Some(Flaw::NotWhole),
                (_, Found::Whole) => None,
            };
            let backup = journal.save_backup(&self.job, &dump.bytes, &request.later_flags, flaw)?;
            say!("Backup:   {}", printable::path(&backup));
            self.job.backup = Some(backup);
        }
        match (earlier, &self.own) {
            (Some(backup), _) if is_backed_up => say!("Backup:   {}", printable::path(&backup)),
            (Some(backup), Some(own)) => {
                say!(
                    "Earlier:  {} is from before {}",
                    printable::path(&backup),
                    own.job
                )
            }
            _ => {}
        }
        let record = journal.begin(self.job)?;
        if let Some(own) = self.own.filter(|own| own.status == RecordStatus::Open) {
            journal.close(&own)?;
        }
        // --new-job applies only to this run.
        if let Some(old) = record
            .job
            .whole_before()
            .filter(|_| !request.options.new_job)
        {
            journal.seen.note_whole(old);
        }
        let others = journal.unfinished()?;
        if let Some(other) = others.iter().find(|other| other.path != record.path) {
            note!(
                "A job that may be another chip's stays unfinished ({}).",
                other.job
            );
        }
        Ok(record)
    }

    /// Checks or writes the backup from before the chip's earlier jobs, and returns it.
    fn earlier_backup(&self, journal: &Journal, wants_backup: bool) -> Result<Option<PathBuf>> {
        let Some(own) = &self.own else {
            return Ok(None);
        };
        let all = journal.all()?;
        let Some(whole) = own.lineage(&all).find(|it| it.job.whole_before().is_some()) else {
            return Ok(None);
        };
        let mut whole = whole.clone();
        journal.mend_backup(&mut whole)?;
        if let (None, Some(old), true) = (&whole.job.backup, whole.job.whole_before(), wants_backup)
        {
            whole.job.backup =
                Some(journal.save_backup(&whole.job, old, &whole.job.flags, None)?);
            whole.save()?;
        }
        Ok(whole.job.backup)
    }
}
