//! What is stored of one run that writes a flash.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;
use isp_client::Block;
use mtv_files::file::SizeLimit;
use serde::{Deserialize, Serialize};

use super::contents::Contents;
use crate::backups;
use crate::files::json;

const LIMIT: SizeLimit = SizeLimit::new(4, "a job record");

/// Version 2 adds the fields after `target`, and erases a font eight glyphs at a time.
const VERSION: u64 = 2;

#[derive(Clone, Serialize, Deserialize, derive_more::Display)]
#[display("`mtvctl isp {command}` of {started}")]
pub(super) struct Job {
    version: u64,
    /// Where the chip was. Version 1 made this null when it set a job aside.
    pub(super) bus: Option<String>,
    /// What the user asked for, such as `flash new.hex`.
    pub(super) command: String,
    pub(super) started: String,
    /// A copy of what the chip held.
    pub(super) backup: Option<PathBuf>,
    /// Addresses that a fault has touched, so that any value there proves nothing.
    pub(super) unsure: BTreeSet<u16>,
    /// What the chip held. It is left out only if the target does not depend on it.
    pub(super) before: Option<Contents>,
    pub(super) target: Contents,
    #[serde(default)]
    pub(super) found: Found,
    #[serde(default)]
    pub(super) stage: Stage,
    /// The file name of the record that this one took over from.
    #[serde(default)]
    pub(super) follows: Option<String>,
    /// The same for every record that could have left the chip as it was found.
    #[serde(default)]
    pub(super) may_follow: Vec<String>,
    /// The flags that reached the chip, apart from its bus. Each is after a space.
    #[serde(default)]
    pub(super) flags: String,
}

/// How the chip's contents were classified when the job began.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Found {
    #[default]
    Whole,
    NotWhole,
}

/// What the job was last about to do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Stage {
    /// Try the adapter, and perhaps erase the whole flash and program it from address 0 up.
    Begun,
    /// Erase and program one block after another. Version 1 does not say, and this allows the most.
    #[default]
    Rewriting,
    /// Read back a flash that is all programmed.
    Verifying,
}

impl Job {
    pub(super) fn new(command: String, before: Option<&[u8]>, target: &[u8]) -> Self {
        Self {
            version: VERSION,
            bus: None,
            command,
            started: backups::now(),
            backup: None,
            unsure: BTreeSet::new(),
            before: before.map(|bytes| Contents(bytes.to_vec())),
            target: Contents(target.to_vec()),
            found: Found::Whole,
            stage: Stage::Begun,
            follows: None,
            may_follow: Vec::new(),
            flags: String::new(),
        }
    }

    pub(super) fn read(path: &Path) -> Result<Self> {
        json::read(path, VERSION, LIMIT, "move it away to go on without it")
    }

    /// Whether it took a font's glyphs to be packed, with 512 bytes of them to a block.
    pub(super) fn is_version_1(&self) -> bool {
        self.version == 1
    }

    /// What the chip held, if that is known and was a whole image.
    pub(super) fn whole_before(&self) -> Option<&[u8]> {
        let before = self.before.as_ref().filter(|_| self.found == Found::Whole);
        before.map(|before| &before.0[..])
    }

    pub(super) fn mark_suspect(&mut self, block: Block) {
        self.unsure.extend(block.range().map(|at| at as u16));
    }
}

#[cfg(test)]
mod tests {
    use isp_client::FLASH_SIZE;

    use super::*;

    fn from_json(text: &str) -> Result<Job> {
        let file = tempfile::NamedTempFile::new()?;
        std::fs::write(&file, text)?;
        Job::read(file.path())
    }

    const VERSION_1: &str = include_str!("../../tests/cli/isp/version-1/job.json");
    const VERSION_2: &str = include_str!("../../tests/cli/isp/version-2/job.json");

    #[test]
    fn version_2_is_what_is_written() {
        let job = from_json(VERSION_2).unwrap();
        assert_eq!(job.version, VERSION);
        assert_eq!(serde_json::to_string(&job).unwrap(), VERSION_2.trim_end());
    }

    #[test]
    fn version_1_is_saved_again_with_all_that_it_had() {
        let saved = serde_json::to_string(&from_json(VERSION_1).unwrap()).unwrap();
        assert!(saved.starts_with(VERSION_1.trim_end().trim_end_matches('}')));
    }

    #[test]
    fn the_largest_record_opens_whole() {
        let mut job = Job::new(String::new(), Some(&[0; FLASH_SIZE]), &[1; FLASH_SIZE]);
        Block::all().for_each(|block| job.mark_suspect(block));
        let read = from_json(&serde_json::to_string_pretty(&job).unwrap()).unwrap();
        assert_eq!(
            (read.unsure.len(), read.target.0),
            (FLASH_SIZE, job.target.0)
        );
    }

    #[test]
    fn a_newer_or_damaged_record_is_refused() {
        let refusal = |text: &str| format!("{:#}", from_json(text).err().unwrap());
        assert!(refusal(r#"{"version":3}"#).contains("needs a newer mtvctl"));
        let overlong = format!(r#""target":"{}"#, "00".repeat(FLASH_SIZE));
        assert!(refusal(&VERSION_1.replace(r#""target":""#, &overlong)).contains("over 64 KiB"));
    }
}
