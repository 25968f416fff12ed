//! The folder of job records.
//!
//! Each run puts its own record on disk before the first erase, and deletes it once it has verified
//! the flash. No run deletes another's record, because it may have mistaken a chip with the same
//! contents for that record's. It moves it to `closed/`, where it is still used to recognise a chip.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use isp_client::Memory;
use mtv_files::{file, printable};

use super::job::Job;
use super::seen::Seen;
use crate::files;
use crate::session::{A_BUS, Location, Session};

const CLOSED: &str = "closed";

pub(super) struct Journal {
    folder: PathBuf,
    /// Whose records these are. Both chips' code shares one folder.
    pub(super) memory: Memory,
    /// Where this run's chip is.
    pub(super) here: Option<Location>,
    pub(super) seen: Seen,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RecordStatus {
    Open,
    /// A later run took over its chip, or saw it whole.
    Closed,
}

#[derive(Clone)]
pub(super) struct Record {
    pub(super) path: PathBuf,
    pub(super) status: RecordStatus,
    pub(super) job: Job,
}

impl Journal {
    /// The jobs that a chip must not restart in the middle of.
    pub(super) fn of_code(session: &Session) -> Result<Self> {
        Self::open(session, Memory::Mtv312m)
    }

    pub(super) fn open(session: &Session, memory: Memory) -> Result<Self> {
        let Some(here) = session.location() else {
            return Err(session.wrong_link(A_BUS));
        };
        let simulator = session
            .simulation()
            .map(|it| it.folder_or_scratch())
            .transpose()?;
        Self::at(simulator, memory, Some(here))
    }

    /// The journal in the folder of a simulator, or else that of the real chips.
    pub(super) fn at(
        simulator: Option<&Path>,
        memory: Memory,
        here: Option<Location>,
    ) -> Result<Self> {
        let name = match memory {
            Memory::Mtv230mFont => "isp-font-jobs",
            _ => "isp-jobs",
        };
        let (folder, seen) = match simulator {
            Some(simulator) => (simulator.join(name), simulator.to_owned()),
            None => (
                files::state_path(name)?,
                files::state_path("last-verified")?,
            ),
        };
        Ok(Self {
            folder,
            memory,
            here,
            seen: Seen::new(seen, memory),
        })
    }

    /// The file of each record that has this status.
    pub(super) fn paths(&self, status: RecordStatus) -> Result<Vec<PathBuf>> {
        let folder = match status {
            RecordStatus::Open => self.folder.clone(),
            RecordStatus::Closed => self.folder.join(CLOSED),
        };
        let mut paths = files::list_folder(&folder)?;
        paths.retain(|path| path.extension().is_some_and(|ending| ending == "json"));
        Ok(paths)
    }

    /// Every record. The open ones come first, then those of this bus, then the newest.
    pub(super) fn all(&self) -> Result<Vec<Record>> {
        Ok([self.unfinished()?, self.with_status(RecordStatus::Closed)?].concat())
    }

    /// The open records of every bus, in the same order.
    pub(super) fn unfinished(&self) -> Result<Vec<Record>> {
        self.with_status(RecordStatus::Open)
    }

    fn with_status(&self, status: RecordStatus) -> Result<Vec<Record>> {
        let mut records = Vec::new();
        for path in self.paths(status)? {
            match Job::read(&path) {
                Ok(job) => records.push(Record { path, status, job }),
                // A run on another bus has just finished.
                Err(_) if !path.exists() => {}
                Err(error) => return Err(error),
            }
        }
        records.sort_by_cached_key(|record| (self.is_here(record), record.job.started.clone()));
        records.reverse();
        Ok(records)
    }

    /// A bus that has vanished may be this one, plugged in again under a new number.
    pub(super) fn is_here(&self, record: &Record) -> bool {
        let here = self.here.as_ref().map(Location::to_string);
        let is_this_one = |bus: &String| Some(bus) == here.as_ref() || !Path::new(bus).exists();
        record.job.bus.as_ref().is_some_and(is_this_one)
    }

    /// Where the chip of `job` was.
    pub(super) fn location_of(&self, job: &Job) -> Option<Location> {
        match &self.here {
            Some(Location::Simulator(_)) => self.here.clone(),
            _ => job.bus.as_ref().map(|bus| Location::Bus(bus.into())),
        }
    }

    pub(super) fn new_job(&self, command: String, before: Option<&[u8]>, target: &[u8]) -> Job {
        let mut job = Job::new(command, before, target);
        job.bus = self.here.as_ref().map(Location::to_string);
        job
    }

    /// Puts `job` on disk in a new record.
    pub(super) fn begin(&self, job: Job) -> Result<Record> {
        let stem = format!("{}-{}", job.started, std::process::id()).replace(':', "");
        let mut name = format!("{stem}.json");
        for copy in 2.. {
            if !self.folder.join(&name).exists() && !self.folder.join(CLOSED).join(&name).exists() {
                break;
            }
            name = format!("{stem}-{copy}.json");
        }
        let record = Record {
            path: self.folder.join(name),
            status: RecordStatus::Open,
            job,
        };
        files::make_state_folder(&self.folder)?;
        record.save()?;
        Ok(record)
    }

    /// Stops `record` from counting as unfinished.
    pub(super) fn close(&self, record: &Record) -> Result<()> {
        let closed = self.folder.join(CLOSED);
        files::make_state_folder(&closed)?;
        match fs::rename(&record.path, closed.join(record.name())) {
            Err(_) if !record.path.exists() => Ok(()),
            moved => {
                moved.with_context(|| format!("cannot move {}", printable::path(&record.path)))
            }
        }
    }
}

impl Record {
    pub(super) fn name(&self) -> String {
        self.path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    }

    /// This record, then the one that it follows, and so on.
    pub(super) fn lineage<'a>(&'a self, all: &'a [Self]) -> impl Iterator<Item = &'a Self> {
        let earlier = |record: &&Self| {
            let name = record.job.follows.as_ref()?;
            all.iter().find(|other| other.name() == *name)
        };
        // Records that were edited could follow each other in a circle.
        std::iter::successors(Some(self), earlier).take(1 + all.len())
    }

    /// This record and every earlier one that may be of the same chip, the newest first.
    pub(super) fn possible_past<'a>(&'a self, all: &'a [Self]) -> Vec<&'a Self> {
        let (mut past, mut next) = (vec![self], 0);
        while let Some(Self { job, .. }) = past.get(next).copied() {
            for record in all.iter().filter(|it| job.may_follow.contains(&it.name())) {
                if !past.iter().any(|seen| seen.path == record.path) {
                    past.push(record);
                }
            }
            next += 1;
        }
        past
    }

    pub(super) fn save(&self) -> Result<()> {
        Ok(file::write_whole(
            &self.path,
            &serde_json::to_vec(&self.job)?,
        )?)
    }

    /// Only the run that began the record may call this.
    pub(super) fn remove(self) -> Result<()> {
        match fs::remove_file(&self.path) {
            // A run on another bus has closed it, because its own chip matched this record.
            Err(_) if !self.path.exists() => Ok(()),
            removed => {
                removed.with_context(|| format!("cannot remove {}", printable::path(&self.path)))
            }
        }
    }

    /// Saves what the job was writing as a file that `flash` takes, for when its own file is gone.
    pub(super) fn export_target(&self, memory: Memory) -> Result<PathBuf> {
        let path = self.path.with_extension("bin");
        file::write_whole(&path, &self.job.target.0[..memory.size()])?;
        Ok(path)
    }
}
