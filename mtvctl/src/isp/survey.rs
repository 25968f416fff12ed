//! Reading the whole chip.

use anyhow::{Context, Result};
use isp_client::{Backup, ERASED, FLASH_SIZE, Memory, PAGE_SIZE, Plan};

use super::chip::Chip;
use super::contents::is_erased;
use super::job::{Job, quoted};
use super::journal::Journal;
use super::memory::{self, save_backup};
use crate::session::Session;
use crate::{files, ui};

/// What the flash held when the reading began.
pub(super) struct Dump {
    pub(super) bytes: Vec<u8>,
    /// Blocks that noise may have damaged since.
    pub(super) disturbed: Plan,
}

impl Dump {
    /// A page that agrees with `likely` is read only once.
    pub(super) fn read(chip: &mut Chip, likely: &[u8]) -> Result<Self> {
        let memory = chip.isp.memory();
        let bar = ui::progress_bar("Reading", memory.size() as u64);
        let (mut backup, mut page) = (Backup::new(), [0; PAGE_SIZE]);
        let mut bytes = vec![0; memory.size()];
        let outcome = loop {
            match chip.isp.back_up_expecting(&mut backup, &mut page, likely) {
                Ok(Some(start)) => bytes[start.into()..][..PAGE_SIZE].copy_from_slice(&page),
                Ok(None) => break Ok(()),
                Err(error) => break Err(chip.explain(error)),
            }
            bar.inc(PAGE_SIZE as u64);
        };
        bar.finish_and_clear();
        let disturbed = backup.disturbed();
        if let (Err(_), Some(block)) = (&outcome, disturbed.blocks().next()) {
            // The rest of the chip is unknown, so this is all that can be kept.
            let label = format!("{}-part", memory::label(memory));
            let (start, path) = (block.start(), files::save_backup(&label, &bytes)?);
            warn!(
                "noise may have changed a byte in the block at {start:#06x}; the pages read so far \
                 are in {}, with zeros for the rest",
                path.display()
            );
        }
        outcome.context("cannot read the flash")?;
        bytes.resize(FLASH_SIZE, ERASED);
        Ok(Self { bytes, disturbed })
    }

    /// The byte that the whole flash reads as, if that suggests code protection.
    pub(super) fn protected_as(&self) -> Option<u8> {
        let first = self.bytes[0];
        (first != ERASED && self.bytes.iter().all(|&byte| byte == first)).then_some(first)
    }
}

/// Reads the chip, warns of protection, and puts on record any damage that the reading did.
pub(super) fn survey(chip: &mut Chip, session: &Session, likely: &[u8]) -> Result<Dump> {
    let (dump, memory) = (Dump::read(chip, likely)?, chip.isp.memory());
    if let Some(byte) = dump.protected_as() {
        warn!(
            "every byte reads as {byte:#04x}, so the chip looks protected; if it is, this is no \
             copy of its firmware, and reading back cannot verify a new one"
        );
    }
    if is_erased(&dump.bytes) {
        note!("Every byte reads as 0xff, so what was read is no firmware.");
    }
    let first_disturbed = dump.disturbed.blocks().next();
    if let Some(block) = first_disturbed {
        if dump.protected_as().is_some() {
            // Restoring this dump would put rubbish over the firmware.
            let start = block.start();
            warn!("noise on the bus may have changed a byte in the block at {start:#06x}");
            return Ok(dump);
        }
        let journal = Journal::open(session, memory)?;
        let mut record = match journal.job_of(&dump.bytes)? {
            Some(record) => record,
            None => journal.begin(restoring(session, memory, &dump)?)?,
        };
        (dump.disturbed.blocks()).for_each(|block| record.job.doubt(block));
        record.save()?;
        warn!(
            "noise on the bus may have changed a byte in the block at {:#06x} after it was read. \
             Any flash that finishes now repairs it, and so does `mtvctl isp {}`; keep the power \
             on until then",
            block.start(),
            record.job.command
        );
    }
    Ok(dump)
}

fn restoring(session: &Session, memory: Memory, dump: &Dump) -> Result<Job> {
    let backup = save_backup(session, memory, &dump.bytes)?;
    let command = format!("flash {}{}", quoted(&backup), memory::flags(memory));
    let mut job = Job::new(command, Some(&dump.bytes), &dump.bytes);
    job.backup = Some(backup);
    Ok(job)
}
