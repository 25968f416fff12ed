//! Running the update, with its record kept true as it goes.

use anyhow::{Result, anyhow};
use indicatif::ProgressBar;
use isp_client::{
    BLOCK_SIZE, Block, Error, Phase, Progress, SliceImage, Step, Update, UpdateError,
};

use super::chip::{Chip, explain};
use super::journal::Record;
use super::survey::Dump;
use crate::session::{Session, Simulation};
use crate::ui;

const STAYS_IN_ISP: &str = "The chip was not reset, and its firmware may be incomplete: keep the \
                            power on";

struct Watcher<'a> {
    record: &'a mut Record,
    simulation: Option<&'a Simulation>,
    bar: ProgressBar,
    at: Block,
}

impl Progress for Watcher<'_> {
    fn step(&mut self, step: Step) {
        self.at = step.block;
        // Verifying changes nothing, so only its first step has a new state to save.
        if let Some(simulation) = self.simulation
            && (step.phase != Phase::Compare || step.done == 0)
        {
            // The save at the end of the run reports a failure.
            let _ = simulation.save_state();
        }
        self.bar.set_message(match step.phase {
            Phase::Compare => "Verifying",
            _ => "Writing",
        });
        self.bar.set_length((step.total * BLOCK_SIZE) as u64);
        self.bar.set_position((step.done * BLOCK_SIZE) as u64);
    }

    fn suspect(&mut self, block: Block) {
        // A record with no `before` fits any chip, so it has no use for doubts.
        if self.record.job.before.is_some() {
            self.record.job.doubt(block);
            save_or_warn(self.record);
        }
    }
}

/// Finishing the flash matters more than the record of it.
fn save_or_warn(record: &Record) {
    if let Err(error) = record.save() {
        warn!("{}", ui::describe(&error));
    }
}

pub(super) fn carry_out(
    session: &Session,
    chip: &mut Chip,
    record: &mut Record,
    update: Update,
) -> Result<()> {
    let target = record.job.target.0.clone();
    let mut watcher = Watcher {
        record,
        simulation: session.simulation(),
        bar: ui::progress_bar("Writing", 0),
        at: Block::containing(0),
    };
    let outcome = (chip.isp).update(&mut SliceImage::new(&target)?, update, &mut watcher);
    watcher.bar.finish_and_clear();
    match outcome {
        Ok(report) => {
            if report.repairs > 0 {
                let count = report.repairs;
                warn!("blocks written again after a fault: {count}; check the wiring");
            }
            Ok(())
        }
        Err(UpdateError::Chip(error @ Error::Mismatch { .. })) => {
            let advice = examine(chip, record);
            Err(anyhow!(
                "verification failed: {error}.\n{STAYS_IN_ISP}. {advice}"
            ))
        }
        Err(UpdateError::Chip(error)) => Err(anyhow!(
            "stopped in the block at {:#06x}: {}.\n{STAYS_IN_ISP}, and run the same command again \
             to finish.",
            watcher.at.start(),
            explain(error)
        )),
        Err(other) => Err(other.into()),
    }
}

/// Finds out why the flash reads wrong, and says what to do next.
fn examine(chip: &mut Chip, record: &mut Record) -> &'static str {
    if let Ok(dump) = Dump::read(chip) {
        if dump.protected_as().is_some() {
            return "Every byte reads the same, so the chip looks protected and cannot be read \
                    back: run the command again with --verify crc.";
        }
        // Doubting only the bad bytes lets the rest of their blocks tell this chip from another.
        let job = &mut record.job;
        (job.unsure).retain(|&at| dump.bytes[usize::from(at)] != job.target.0[usize::from(at)]);
        dump.disturbed.blocks().for_each(|block| job.doubt(block));
        save_or_warn(record);
    }
    "Run the same command again. If the same address fails, its cell is worn: flash an image that \
     does not need it, or accept it with `mtvctl isp reset --force`."
}
