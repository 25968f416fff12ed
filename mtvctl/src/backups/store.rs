//! Saving backups, and checking that one is still as it was saved.
//!
//! A backup is raw binary in `backups/`. A note of the same name in `backup-notes/` has its checksum
//! and says where it came from. Backups from before there were notes have none.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use isp_client::Memory;
use mtv_files::file::{self, SizeLimit};
use mtv_files::printable;
use serde::{Deserialize, Serialize};

use super::name::{Name, Subject};
use crate::files::{self, json};
use crate::session::Location;
use crate::ui;

pub(super) const LIMIT: SizeLimit = SizeLimit::new(16, "a backup");

const NOTES: &str = "backup-notes";
const NOTE_VERSION: u64 = 1;

/// Where a backup came from.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Origin {
    pub(crate) location: Option<Location>,
    /// Other flags that reach the chip, each after a space.
    pub(crate) flags: String,
    /// For a replaced file, its path.
    pub(crate) file: Option<PathBuf>,
    pub(crate) flaw: Option<Flaw>,
}

/// Why a backup is not the whole of what its chip should hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, derive_more::Display)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Flaw {
    #[display("it was taken from a chip that was half written or erased")]
    NotWhole,
    #[display("it was taken from a protected chip, and is no copy of the firmware")]
    Unreadable,
    #[display("the reading stopped part of the way, and the rest is zeros")]
    Partial,
    /// Such a backup can still be put back.
    #[display(
        "an earlier mtvctl read it from a real chip as if the glyphs were packed, so it holds glyphs \
         0 to 287 with 14 unused words after each, and nothing of glyphs 288 to 511"
    )]
    First288Glyphs,
}

#[derive(Serialize, Deserialize)]
struct Note {
    version: u64,
    length: usize,
    crc32: u32,
    #[serde(flatten)]
    origin: Origin,
}

/// A backup as it is now.
pub(super) struct Backup {
    pub(super) name: Name,
    pub(super) origin: Origin,
    pub(super) bytes: Vec<u8>,
    /// How it differs from what was saved.
    pub(super) damage: Option<String>,
    pub(super) has_checksum: bool,
}

impl Backup {
    /// Returns `None` if `path` is not named as a backup is.
    pub(super) fn open(path: &Path) -> Result<Option<Self>> {
        let Some(name) = Name::of(path) else {
            return Ok(None);
        };
        let (bytes, note) = (file::read(path, LIMIT)?, read_note(path));
        let length = match (&note, name.subject) {
            (Some(note), _) => note.length,
            (None, Subject::Flash(memory)) => memory.size(),
            (None, _) => bytes.len(),
        };
        let damage = if bytes.len() != length {
            Some(format!(
                "it has {} bytes and was saved with {length}",
                bytes.len()
            ))
        } else {
            let is_changed = note
                .as_ref()
                .is_some_and(|note| note.crc32 != crc32fast::hash(&bytes));
            is_changed.then(|| "its bytes have changed since it was saved".to_owned())
        };
        let has_checksum = note.is_some();
        let origin = note.map_or_else(|| origin_by_name(&name), |note| note.origin);
        Ok(Some(Self {
            name,
            origin,
            bytes,
            damage,
            has_checksum,
        }))
    }

    /// Why it must not be written to a chip.
    pub(super) fn objection(&self) -> Option<String> {
        let flaw = (self.origin.flaw).filter(|&flaw| flaw != Flaw::First288Glyphs);
        let damage = (self.damage.as_ref()).map(|damage| format!("it is damaged: {damage}"));
        damage.or(flaw.map(|flaw| flaw.to_string()))
    }
}

fn origin_by_name(name: &Name) -> Origin {
    Origin {
        location: name.is_simulated.then_some(Location::Simulator(None)),
        flaw: match name.subject {
            Subject::PartOfFlash(_) => Some(Flaw::Partial),
            Subject::Flash(Memory::Mtv230mFont) if !name.is_simulated => Some(Flaw::First288Glyphs),
            _ => None,
        },
        ..Origin::default()
    }
}

pub(super) fn folder() -> Result<PathBuf> {
    files::state_path("backups")
}

fn note_path(backup: &Path) -> Result<PathBuf> {
    let name = backup.file_name().unwrap_or_default();
    Ok(files::state_path(NOTES)?.join(name).with_extension("json"))
}

/// A note that cannot be read must not keep a backup from being put back.
fn read_note(backup: &Path) -> Option<Note> {
    let path = note_path(backup).ok().filter(|path| path.exists())?;
    let note = json::read(&path, NOTE_VERSION, LIMIT, "its backup cannot be checked");
    note.inspect_err(|error| warn!("{}", ui::describe(error)))
        .ok()
}

/// Notes that the backup at `path` should hold `bytes`, unless it has a note already.
pub(crate) fn describe(path: &Path, origin: &Origin, bytes: &[u8]) {
    let note = Note {
        version: NOTE_VERSION,
        length: bytes.len(),
        crc32: crc32fast::hash(bytes),
        origin: origin.clone(),
    };
    let written = (files::state_folder(NOTES).and_then(|_| note_path(path))).and_then(|path| {
        match path.exists() {
            true => Ok(()),
            false => Ok(file::write_whole(&path, &serde_json::to_vec(&note)?)?),
        }
    });
    if let Err(error) = written {
        warn!(
            "{} will have no checksum: {}",
            printable::path(path),
            ui::describe(&error)
        );
    }
}

/// Saves `bytes` as a new backup, which is on disk before this returns.
pub(crate) fn save(subject: Subject, origin: &Origin, bytes: &[u8]) -> Result<PathBuf> {
    let folder = folder()?;
    files::make_state_folder(&folder)?;
    let is_simulated = matches!(origin.location, Some(Location::Simulator(_)));
    let path = file::write_new(&folder, &Name::stem(subject, is_simulated), bytes)
        .with_context(|| format!("cannot save a backup in {}", printable::path(&folder)))?;
    // A backup that was deleted within the second has left its note under this name.
    _ = note_path(&path).map(fs::remove_file);
    describe(&path, origin, bytes);
    Ok(path)
}

/// Writes `contents` to `path`, having saved what that file held if it was something else. The same
/// `read`, run again after a write, would replace what may be the only good copy.
pub(crate) fn write_over(path: &Path, contents: &[u8]) -> Result<()> {
    if fs::metadata(path).is_ok_and(|old| old.is_file() && old.len() > 0) {
        let old = file::read(path, LIMIT)?;
        if old != contents {
            let origin = Origin {
                file: std::path::absolute(path).ok(),
                ..Origin::default()
            };
            let copy = save(Subject::File, &origin, &old)?;
            note!(
                "What {} held before is in {}.",
                printable::path(path),
                printable::path(&copy)
            );
        }
    }
    Ok(file::write_whole(path, contents)?)
}

/// Whether `path` is named as a backup is, wherever it has been copied to.
pub(crate) fn is_named_as_one(path: &Path) -> bool {
    Name::of(path).is_some()
}

/// Refuses a backup that must not be written to a chip. Any other file passes.
pub(crate) fn check(path: &Path) -> Result<()> {
    let Some(backup) = Backup::open(path)? else {
        return Ok(());
    };
    if let Some(objection) = backup.objection() {
        bail!(
            "the backup {} cannot be put back, because {objection}. `mtvctl backups` lists the \
             others. If you know that it is good, copy it to another name",
            printable::path(path)
        );
    }
    if let Some(flaw) = backup.origin.flaw {
        warn!("{} is not a whole font: {flaw}", printable::path(path));
    }
    Ok(())
}
