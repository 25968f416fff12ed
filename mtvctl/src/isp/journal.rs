//! The folder of job records. A record is on disk from before the first erase until the flash is
//! verified.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use isp_client::Memory;

use super::job::Job;
use crate::files;
use crate::session::{Link, Session};

pub(super) struct Journal {
    folder: PathBuf,
    bus: String,
}

#[derive(Clone)]
pub(super) struct Record {
    pub(super) path: PathBuf,
    pub(super) job: Job,
}

impl Journal {
    /// The jobs that a chip must not restart in the middle of.
    pub(super) fn of_code(session: &Session) -> Result<Self> {
        Self::open(session, Memory::Mtv312m)
    }

    pub(super) fn open(session: &Session, memory: Memory) -> Result<Self> {
        let name = match memory {
            Memory::Mtv230mFont => "isp-font-jobs",
            _ => "isp-jobs",
        };
        let (folder, bus) = match (session.link(), session.simulation()) {
            (Some(Link::I2c(path)), _) => {
                let device = fs::canonicalize(path).unwrap_or_else(|_| path.clone());
                (files::state_folder(name)?, device.display().to_string())
            }
            (_, Some(simulation)) => (
                simulation.folder_or_scratch()?.join(name),
                "the simulator".to_owned(),
            ),
            _ => return Err(session.wrong_link("--bus (`mtvctl list` names the buses)")),
        };
        fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
        Ok(Self { folder, bus })
    }

    /// The records of every bus, newest first.
    pub(super) fn all(&self) -> Result<Vec<Record>> {
        let listing = || format!("cannot list {}", self.folder.display());
        let mut records = Vec::new();
        for entry in fs::read_dir(&self.folder).with_context(listing)? {
            let path = entry.with_context(listing)?.path();
            if path.extension().is_some_and(|ending| ending == "json") {
                let job = Job::read(&path)?;
                records.push(Record { path, job });
            }
        }
        records.sort_by(|a, b| b.job.started.cmp(&a.job.started));
        Ok(records)
    }

    /// The records of this bus, newest first.
    pub(super) fn here(&self) -> Result<Vec<Record>> {
        let mut records = self.all()?;
        records.retain(|record| self.is_here(record));
        Ok(records)
    }

    /// The newest job of any bus that has not been set aside.
    pub(super) fn any_open(&self) -> Result<Option<Job>> {
        let mut jobs = self.all()?.into_iter().map(|record| record.job);
        Ok(jobs.find(|job| job.bus.is_some()))
    }

    /// A bus that has vanished may be this one, plugged in again under a new number.
    fn is_here(&self, record: &Record) -> bool {
        let is_this_one = |bus: &String| *bus == self.bus || !Path::new(bus).exists();
        record.job.bus.as_ref().is_some_and(is_this_one)
    }

    /// The unfinished job of the chip that holds `flash`. It may have begun on another bus, since
    /// the cable can move to another adapter.
    pub(super) fn job_of(&self, flash: &[u8]) -> Result<Option<Record>> {
        let records = self.all()?;
        let find = |wanted: &dyn Fn(&Record) -> bool| records.iter().find(|r| wanted(r)).cloned();
        Ok(find(&|r| self.is_here(r) && r.job.is_half_done_on(flash))
            .or_else(|| find(&|r| self.is_here(r) && r.job.explains(flash)))
            .or_else(|| find(&|r| r.job.is_half_done_on(flash))))
    }

    /// Puts `job` on disk in a new record, as this bus's.
    pub(super) fn begin(&self, job: Job) -> Result<Record> {
        let stem = format!("{}-{}", job.started, std::process::id()).replace(':', "");
        let mut path = self.folder.join(format!("{stem}.json"));
        for copy in 2.. {
            if !path.exists() {
                break;
            }
            path = self.folder.join(format!("{stem}-{copy}.json"));
        }
        self.adopt(Record { path, job })
    }

    /// Saves `record` as this bus's.
    pub(super) fn adopt(&self, mut record: Record) -> Result<Record> {
        record.job.bus = Some(self.bus.clone());
        record.save()?;
        Ok(record)
    }
}

impl Record {
    pub(super) fn save(&self) -> Result<()> {
        files::write_whole(&self.path, &serde_json::to_vec(&self.job)?)
    }

    pub(super) fn remove(self) -> Result<()> {
        fs::remove_file(&self.path)
            .with_context(|| format!("cannot remove {}", self.path.display()))
    }

    /// Saves what the job was writing as a file that `flash` takes, for when its own file is gone.
    pub(super) fn export_target(&self, memory: Memory) -> Result<PathBuf> {
        let path = self.path.with_extension("bin");
        files::write_whole(&path, &self.job.target.0[..memory.size()])?;
        Ok(path)
    }

    /// Stops the record from holding up its bus. It is kept if it could know its chip again.
    pub(super) fn set_aside(mut self) -> Result<()> {
        if self.job.before.is_none() {
            return self.remove();
        }
        self.job.bus = None;
        self.save()
    }
}
