//! The unfinished jobs, for `mtvctl backups`.

use std::path::Path;

use anyhow::Result;
use isp_client::Memory;
use mtv_files::printable;

use super::contents::lacks_firmware;
use super::job::Job;
use super::journal::{Journal, Record, RecordStatus};
use super::memory;
use crate::backups::{Entry, Subject};
use crate::session::Location;
use crate::ui::{self, quoted};

/// The jobs in the folder of a simulator, or else those of real chips.
pub(crate) fn unfinished_jobs(simulator: Option<&Path>) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for memory in [Memory::Mtv312m, Memory::Mtv230mFont] {
        let here = simulator.map(|folder| Location::Simulator(Some(folder.to_owned())));
        let journal = Journal::at(simulator, memory, here)?;
        if let Err(error) = journal.mend_backups() {
            warn!("cannot check the jobs' backups: {}", ui::describe(&error));
        }
        for path in journal.paths(RecordStatus::Open)? {
            let record = Job::read(&path).map(|job| Record {
                path: path.clone(),
                status: RecordStatus::Open,
                job,
            });
            let entry = record.and_then(|record| entry(&record, &journal));
            entries.push(entry.unwrap_or_else(|error| Entry::failed(&path, &error)));
        }
    }
    Ok(entries)
}

fn entry(record: &Record, journal: &Journal) -> Result<Entry> {
    let job = &record.job;
    let (memory, location) = (memory::of_command(&job.command), journal.location_of(job));
    let flash = |file: String| format!("flash {file}{}", memory::flags(memory));
    // Another record may be damaged, and this one is worth listing without its backup.
    let backup = journal.last_whole_backup(record).unwrap_or_default();
    let command = match shlex::split(&job.command).as_deref() {
        _ if lacks_firmware(memory, &job.target.0) => {
            flash(backup.as_deref().map_or("FIRMWARE".to_owned(), quoted))
        }
        Some([verb, file, ..]) if verb == "flash" && !Path::new(file).is_file() => {
            flash(quoted(&record.export_target(memory)?))
        }
        _ => job.command.clone(),
    };
    let reach = Location::flag_or_placeholder(location.as_ref()) + &job.flags;
    Ok(Entry {
        time: Some(job.started.clone()),
        bus: location.as_ref().map(Location::to_string),
        chip: Some(format!(
            "{}, left by `mtvctl isp {}`",
            Subject::Flash(memory).words(),
            job.command
        )),
        file: record.path.to_string_lossy().into_owned(),
        command: Some(format!("mtvctl isp {command}{reach}")),
        remark: Some(match backup {
            Some(backup) => format!("what it held before is in {}", printable::path(&backup)),
            None => "there is no backup of what it held before".to_owned(),
        }),
    })
}
