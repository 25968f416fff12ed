//! Reading the whole chip.

use anyhow::{Context, Result};
use isp_client::{Backup, Block, ERASED, FLASH_SIZE, PAGE_SIZE, Plan};
use mtv_files::printable;

use super::chip::Chip;
use super::condition::Condition;
use super::contents::{is_erased, protected_as};
use super::job::Stage;
use super::journal::{Journal, Record};
use super::memory;
use crate::backups::{self, Flaw, Origin, Subject};
use crate::ui::{self, quoted};

/// What the flash held when the reading began.
pub(super) struct Dump {
    pub(super) bytes: Vec<u8>,
    /// Blocks that noise may have damaged since.
    pub(super) disturbed: Plan,
}

impl Dump {
    pub(super) fn of(bytes: &[u8]) -> Self {
        Self {
            bytes: bytes.to_vec(),
            disturbed: Plan::NONE,
        }
    }

    /// A page that agrees with `likely` is read only once.
    pub(super) fn read(chip: &mut Chip, journal: &Journal, likely: &[u8]) -> Result<Self> {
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
            let origin = Origin {
                location: journal.here.clone(),
                flaw: Some(Flaw::Partial),
                ..Origin::default()
            };
            let (start, path) = (
                block.start(),
                backups::save(Subject::PartOfFlash(memory), &origin, &bytes)?,
            );
            warn!(
                "noise may have changed a byte in the block at {start:#06x}; the pages read so far \
                 are in {}, with zeros for the rest",
                printable::path(&path)
            );
        }
        outcome.context("cannot read the flash")?;
        bytes.resize(FLASH_SIZE, ERASED);
        Ok(Self { bytes, disturbed })
    }

    /// The bytes, unless the chip looks protected.
    pub(super) fn readable(&self) -> Option<&[u8]> {
        protected_as(&self.bytes).is_none().then_some(&self.bytes)
    }
}

/// Reads the chip, warns of protection, and puts on record any damage that the reading did.
pub(super) fn survey(chip: &mut Chip, journal: &Journal, likely: &[u8]) -> Result<Dump> {
    let dump = Dump::read(chip, journal, likely)?;
    if let Some(byte) = protected_as(&dump.bytes) {
        warn!(
            "every byte reads as {byte:#04x}, so the chip looks protected; if it is, this is no \
             copy of its firmware, and reading back cannot verify a new one"
        );
    }
    if is_erased(&dump.bytes) {
        note!("Every byte reads as 0xff, so this flash is erased, or hides what it holds.");
    }
    let Some(start) = dump.disturbed.blocks().next().map(Block::start) else {
        return Ok(dump);
    };
    if dump.readable().is_none() {
        // Restoring this dump would put rubbish over the firmware.
        warn!("noise on the bus may have changed a byte in the block at {start:#06x}");
        return Ok(dump);
    }
    let mut records = match Condition::of(&dump.bytes, journal)? {
        Condition::HalfWritten(records) => records,
        _ => vec![restoring(chip, journal, &dump)?],
    };
    for record in &mut records {
        (dump.disturbed.blocks()).for_each(|block| record.job.mark_suspect(block));
        record.save()?;
    }
    warn!(
        "noise on the bus may have changed a byte in the block at {start:#06x} after it was read. \
         A flash that finishes now repairs it, and so does `mtvctl isp {}`; keep the power on until \
         then",
        records[0].job.command
    );
    Ok(dump)
}

/// Begins a job that puts `dump` back.
fn restoring(chip: &Chip, journal: &Journal, dump: &Dump) -> Result<Record> {
    let flags = memory::flags(chip.isp.memory());
    let mut job = journal.new_job(format!("flash{flags}"), Some(&dump.bytes), &dump.bytes);
    let backup = journal.save_backup(&job, &dump.bytes, &chip.flags, None)?;
    job.command = format!("flash {}{flags}", quoted(&backup));
    // Nothing is left to program, so the chip closes this record as soon as it reads right.
    (job.backup, job.stage, job.flags) = (Some(backup), Stage::Verifying, chip.flags.clone());
    journal.begin(job)
}
