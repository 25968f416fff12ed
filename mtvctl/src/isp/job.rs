//! The record of a job that has not finished, and whether a chip is the one that it describes.
//!
//! The chip has no serial number, so it is known by its contents.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::Result;
use isp_client::Block;
use serde::{Deserialize, Serialize};

use super::contents::{Contents, is_erased};
use crate::files::{SizeLimit, json};

const LIMIT: SizeLimit = SizeLimit {
    mebibytes: 4,
    kind: "a job record",
};

#[derive(Clone, Serialize, Deserialize, derive_more::Display)]
#[display("`mtvctl isp {command}` of {started}")]
pub(super) struct Job {
    version: u64,
    /// Where the chip is, unless the job was set aside.
    pub(super) bus: Option<String>,
    /// What the user asked for, such as `flash new.hex`.
    pub(super) command: String,
    pub(super) started: String,
    pub(super) backup: Option<PathBuf>,
    /// Addresses that a fault has touched, so that any value there proves nothing.
    pub(super) unsure: BTreeSet<u16>,
    /// What the chip held. It is left out only if the target does not depend on it.
    pub(super) before: Option<Contents>,
    pub(super) target: Contents,
}

impl Job {
    pub(super) fn new(command: String, before: Option<&[u8]>, target: &[u8]) -> Self {
        let now = std::time::SystemTime::now().max(std::time::UNIX_EPOCH);
        Self {
            version: json::VERSION,
            bus: None,
            command,
            started: humantime::format_rfc3339_seconds(now).to_string(),
            backup: None,
            unsure: BTreeSet::new(),
            before: before.map(|bytes| Contents(bytes.to_vec())),
            target: Contents(target.to_vec()),
        }
    }

    pub(super) fn read(path: &Path) -> Result<Self> {
        json::read(path, LIMIT, "move it away to go on without it")
    }

    pub(super) fn doubt(&mut self, block: Block) {
        self.unsure.extend(block.range().map(|at| at as u16));
    }

    /// Whether this job could have left a chip holding `flash`.
    pub(super) fn explains(&self, flash: &[u8]) -> bool {
        let Some(Contents(before)) = &self.before else {
            return true;
        };
        Block::all().all(|block| {
            let sure = |bytes: &[u8]| -> Vec<u8> {
                let addresses = block.range();
                let sure = addresses.filter(|&at| !self.unsure.contains(&(at as u16)));
                sure.map(|at| bytes[at]).collect()
            };
            let (now, before, target) = (sure(flash), sure(before), sure(&self.target.0));
            let may_be_rewritten = before != target || now.len() < block.range().len();
            now == before || may_be_rewritten && is_on_the_way(&now, &target)
        })
    }

    /// Whether `flash` shows this very job half done, which no other chip would. An erase counts as
    /// half done until there is firmware again.
    pub(super) fn is_half_done_on(&self, flash: &[u8]) -> bool {
        let Contents(target) = &self.target;
        let begun = match &self.before {
            Some(Contents(before)) => before != flash && self.explains(flash),
            None => Block::all().all(|b| is_on_the_way(&flash[b.range()], &target[b.range()])),
        };
        begun && (target != flash || is_erased(flash))
    }
}

/// Whether a block was erased and then programmed with some first part of `target`.
fn is_on_the_way(now: &[u8], target: &[u8]) -> bool {
    let done = now.iter().zip(target).take_while(|(a, b)| a == b).count();
    match (&now[done..], &target[done..]) {
        (rest, _) if is_erased(rest) => true,
        // A cable pulled in mid-byte leaves the rest of its bits high. With nothing still to come,
        // that could not be told from another chip's serial number.
        ([torn, rest @ ..], [meant, to_come @ ..]) => {
            torn & meant == *meant && is_erased(rest) && !is_erased(to_come)
        }
        _ => false,
    }
}

/// A path as a shell would take it, for a job's command.
pub(super) fn quoted(path: &Path) -> String {
    let text = path.display().to_string();
    if text
        .chars()
        .all(|c| c.is_alphanumeric() || "/._-".contains(c))
    {
        return text;
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}

#[cfg(test)]
mod tests {
    use isp_client::FLASH_SIZE;

    use super::*;

    /// Block 1 goes from 0x11 to 0x22, and the rest stay 0x11.
    fn job() -> Job {
        let mut target = vec![0x11; FLASH_SIZE];
        target[0x200..0x400].fill(0x22);
        Job::new(String::new(), Some(&[0x11; FLASH_SIZE]), &target)
    }

    fn programmed_up_to(end: usize) -> Vec<u8> {
        let mut flash = job().target.0;
        flash[end..0x400].fill(0xFF);
        flash
    }

    fn changed(mut flash: Vec<u8>, address: usize, byte: u8) -> Vec<u8> {
        flash[address] = byte;
        flash
    }

    #[test]
    fn every_stage_of_the_job_is_explained() {
        let job = job();
        let torn = changed(programmed_up_to(0x300), 0x300, 0x2F);
        for flash in [programmed_up_to(0x200), programmed_up_to(0x3FF), torn] {
            assert!(job.explains(&flash) && job.is_half_done_on(&flash));
        }
        for flash in [vec![0x11; FLASH_SIZE], programmed_up_to(0x400)] {
            assert!(job.explains(&flash) && !job.is_half_done_on(&flash));
        }
    }

    #[test]
    fn one_byte_tells_another_chip_apart_unless_a_fault_touched_it() {
        let untouched = || vec![0x11; FLASH_SIZE];
        for (flash, address, byte) in [
            (untouched(), 0xFFFF, 0xFF),
            (untouched(), 0x3FF, 0xFF),
            (programmed_up_to(0x300), 0x8000, 0x10),
            (programmed_up_to(0x300), 0x300, 0x20),
            (programmed_up_to(0x300), 0x301, 0x22),
            (programmed_up_to(0x400), 0x3FF, 0x23),
        ] {
            let (mut job, flash) = (job(), changed(flash, address, byte));
            assert!(!job.explains(&flash), "{address:#x}");
            job.unsure.insert(address as u16);
            assert!(job.explains(&flash), "{address:#x}");
        }
    }

    #[test]
    fn a_job_that_never_read_the_chip_knows_it_once_it_is_erased() {
        let target = job().target.0;
        let job = Job::new(String::new(), None, &target);
        let mut half = target.clone();
        half[0x300..].fill(0xFF);
        assert!(job.is_half_done_on(&half) && job.is_half_done_on(&[0xFF; FLASH_SIZE]));
        assert!(!job.is_half_done_on(&target) && !job.is_half_done_on(&[0x33; FLASH_SIZE]));
    }

    fn from_json(text: &str) -> Result<Job> {
        let file = tempfile::NamedTempFile::new()?;
        std::fs::write(&file, text)?;
        Job::read(file.path())
    }

    const VERSION_1: &str = include_str!("../../tests/cli/isp/version-1/job.json");

    #[test]
    fn version_1_is_what_is_written() {
        let job = from_json(VERSION_1).unwrap();
        assert_eq!(serde_json::to_string(&job).unwrap(), VERSION_1.trim_end());
    }

    #[test]
    fn the_largest_record_opens_whole() {
        let mut job = Job::new(String::new(), Some(&[0; FLASH_SIZE]), &[1; FLASH_SIZE]);
        Block::all().for_each(|block| job.doubt(block));
        let read = from_json(&serde_json::to_string_pretty(&job).unwrap()).unwrap();
        assert_eq!(
            (read.unsure.len(), read.target.0),
            (FLASH_SIZE, job.target.0)
        );
    }

    #[test]
    fn a_newer_or_damaged_record_is_refused() {
        let refusal = |text: &str| format!("{:#}", from_json(text).err().unwrap());
        assert!(refusal(r#"{"version":2}"#).contains("needs a newer mtvctl"));
        let overlong = format!(r#""target":"{}"#, "00".repeat(FLASH_SIZE));
        assert!(refusal(&VERSION_1.replace(r#""target":""#, &overlong)).contains("over 64 KiB"));
    }
}
