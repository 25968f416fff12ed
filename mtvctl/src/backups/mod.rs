//! `mtvctl backups`, and the folder that it lists.

mod name;
mod store;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;
use ddc_edid::Edid;
use mtv_files::printable;
use serde::Serialize;

pub(crate) use name::{Subject, now};
pub(crate) use store::{Flaw, Origin, check, describe, is_named_as_one, save, write_over};

use crate::session::{Location, Session};
use crate::ui::{self, quoted};
use crate::{edid, files, isp};
use store::Backup;

/// List each backup and unfinished flash job, with the command that restores or finishes it
///
/// It sends nothing to any chip. Each backup is checked, and one that an unfinished job needs is
/// written again if it is damaged or gone.
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  mtvctl backups
  mtvctl backups --json
  mtvctl backups --sim=chip   With the jobs of that simulated chip")]
pub(crate) struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// One backup or job. What is not known is `None`.
#[derive(Default, Serialize)]
pub(crate) struct Entry {
    pub(crate) time: Option<String>,
    pub(crate) bus: Option<String>,
    pub(crate) chip: Option<String>,
    /// The backup, or the job's record.
    pub(crate) file: String,
    /// What restores or finishes it.
    pub(crate) command: Option<String>,
    pub(crate) remark: Option<String>,
}

impl Entry {
    /// The entry for a file that cannot be read.
    pub(crate) fn failed(path: &Path, error: &anyhow::Error) -> Self {
        Self {
            file: path.to_string_lossy().into_owned(),
            remark: Some(ui::describe(error)),
            ..Self::default()
        }
    }
}

pub(crate) fn run(args: &Args, session: &Session) -> Result<()> {
    if session.simulation().is_none() {
        session.require_no_link("backups")?;
    }
    // Simulated chips keep their jobs in their own folders, which only their backups lead to.
    let origins = open_all()?
        .into_iter()
        .filter_map(|(_, backup)| backup.ok()?.origin.location);
    let simulators: BTreeSet<_> = (origins.chain(session.location()))
        .filter_map(|location| match location {
            Location::Simulator(folder) => folder.filter(|folder| folder.is_dir()),
            Location::Bus(_) => None,
        })
        .collect();
    let mut jobs = isp::unfinished_jobs(None)?;
    for folder in &simulators {
        jobs.extend(isp::unfinished_jobs(Some(folder))?);
    }
    // Read again, since listing the jobs may have written a backup afresh.
    let describe = |(path, backup): (PathBuf, Result<Backup>)| match backup {
        Ok(backup) => entry(&path, &backup),
        Err(error) => Entry::failed(&path, &error),
    };
    let mut backups = Vec::from_iter(open_all()?.into_iter().map(describe));
    for entries in [&mut jobs, &mut backups] {
        entries.sort_by(|a, b| {
            (&a.time, a.file.len(), &a.file).cmp(&(&b.time, b.file.len(), &b.file))
        });
    }
    if args.json {
        let both = serde_json::json!({ "backups": backups, "jobs": jobs });
        ui::say_json(&serde_json::to_string_pretty(&both)?);
        return Ok(());
    }
    match backups.is_empty() {
        true => say!("No backups in {}.", printable::path(&store::folder()?)),
        false => print("Backups, oldest first:", "Restore:", &backups),
    }
    // The jobs come last, where they cannot scroll out of sight.
    match jobs.is_empty() {
        true => say!("\nNo flash job is left to finish."),
        false => print(
            "\nJobs that are unfinished. Keep their chips' power on:",
            "Finish:",
            &jobs,
        ),
    }
    Ok(())
}

fn open_all() -> Result<Vec<(PathBuf, Result<Backup>)>> {
    let paths = files::list_folder(&store::folder()?)?.into_iter();
    let open = |path: PathBuf| Backup::open(&path).transpose().map(|backup| (path, backup));
    Ok(paths.filter_map(open).collect())
}

fn entry(path: &Path, backup: &Backup) -> Entry {
    let Backup {
        name,
        origin,
        bytes,
        ..
    } = backup;
    let (file, kind) = (quoted(path), name.subject.words());
    let reach = Location::flag_or_placeholder(origin.location.as_ref()) + &origin.flags;
    // A chip has no serial number, so its contents have to tell one board from another.
    let checksum = format!("{kind}, CRC-32 {:08x}", crc32fast::hash(bytes));
    let (chip, command) = match name.subject {
        Subject::Edid => {
            let is_sound = Edid::new(bytes).is_ok_and(|edid| edid.check().is_ok());
            let force = if is_sound { "" } else { " --force" };
            let command = format!("mtvctl edid write {file} --raw{force}{reach}");
            (format!("{kind} chip, {}", edid::identity(bytes)), command)
        }
        Subject::Flash(memory) | Subject::PartOfFlash(memory) => {
            let chip = isp::memory_flags(memory);
            (checksum, format!("mtvctl isp flash {file}{chip}{reach}"))
        }
        Subject::File => {
            let original = origin.file.as_deref().map_or("FILE".to_owned(), quoted);
            (checksum, format!("cp -i {file} {original}"))
        }
    };
    let objection = backup.objection();
    let unchecked = "it has no checksum on record, so damage may go unseen";
    Entry {
        time: Some(name.time.clone()),
        bus: origin.location.as_ref().map(Location::to_string),
        chip: Some(chip),
        file: path.to_string_lossy().into_owned(),
        command: objection.is_none().then_some(command),
        remark: (objection.or(origin.flaw.map(|flaw| flaw.to_string())))
            .or((!backup.has_checksum).then(|| unchecked.to_owned())),
    }
}

fn print(heading: &str, action: &str, entries: &[Entry]) {
    say!("{heading}");
    for entry in entries {
        say!();
        for (label, value) in [
            ("When:", entry.time.as_ref()),
            ("Bus:", entry.bus.as_ref()),
            ("Chip:", entry.chip.as_ref()),
            ("File:", Some(&entry.file)),
            (action, entry.command.as_ref()),
            ("Note:", entry.remark.as_ref()),
        ] {
            if let Some(value) = value {
                say!("  {label:9} {}", printable::line(value));
            }
        }
    }
}
