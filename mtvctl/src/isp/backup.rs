//! The backups that belong to jobs.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use isp_client::Memory;
use mtv_files::printable;

use super::job::Job;
use super::journal::{Journal, Record, RecordStatus};
use super::memory;
use crate::backups::{self, Flaw, Origin, Subject};
use crate::session::Location;

impl Journal {
    /// Saves `flash` as a backup from the chip of `job`, which `flags` will reach when it is wanted.
    pub(super) fn save_backup(
        &self,
        job: &Job,
        flash: &[u8],
        flags: &str,
        flaw: Option<Flaw>,
    ) -> Result<PathBuf> {
        let memory = memory::of_command(&job.command);
        backups::save(
            Subject::Flash(memory),
            &self.origin(job, flags, flaw),
            &flash[..memory.size()],
        )
    }

    fn origin(&self, job: &Job, flags: &str, flaw: Option<Flaw>) -> Origin {
        let location = self.location_of(job);
        let is_real = !matches!(location, Some(Location::Simulator(_)));
        let was_read_packed = job.is_version_1() && self.memory == Memory::Mtv230mFont && is_real;
        Origin {
            location,
            flags: flags.to_owned(),
            file: None,
            flaw: flaw.or(was_read_packed.then_some(Flaw::First288Glyphs)),
        }
    }

    /// Checks the backup of `record` against the record's own copy, and writes it again if they differ.
    pub(super) fn mend_backup(&self, record: &mut Record) -> Result<()> {
        let job = &record.job;
        let (Some(path), Some(old)) = (&job.backup, job.whole_before()) else {
            return Ok(());
        };
        let old = &old[..self.memory.size()];
        let found = fs::read(path);
        if found.is_ok() {
            // With this, a backup from before there were notes is known to be damaged from now on.
            backups::describe(path, &self.origin(job, &job.flags, None), old);
        }
        let fault = match found {
            Ok(found) if found == old => return Ok(()),
            Ok(_) => "damaged",
            Err(_) => "gone",
        };
        let fresh = self.save_backup(job, old, &job.flags, None)?;
        warn!(
            "the backup {} is {fault}, so it was written again as {}",
            printable::path(path),
            printable::path(&fresh)
        );
        record.job.backup = Some(fresh);
        record.save()
    }

    /// The same for every unfinished job, and for the jobs that those follow.
    pub(super) fn mend_backups(&self) -> Result<()> {
        let all = self.all()?;
        let open = || {
            all.iter()
                .filter(|record| record.status == RecordStatus::Open)
        };
        let is_needed = |record: &&Record| {
            open()
                .flat_map(|it| it.lineage(&all))
                .any(|it| it.path == record.path)
        };
        (all.iter().filter(is_needed)).try_for_each(|record| self.mend_backup(&mut record.clone()))
    }

    /// The backup of the last whole image that the chip of `record` held.
    pub(super) fn last_whole_backup(&self, record: &Record) -> Result<Option<PathBuf>> {
        let all = self.all()?;
        let mut whole = record
            .lineage(&all)
            .filter(|it| it.job.whole_before().is_some());
        Ok(whole.find_map(|it| it.job.backup.clone()))
    }
}
