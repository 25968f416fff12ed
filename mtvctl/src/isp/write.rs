//! Running the update, and saving its progress in the job record.

use anyhow::{Context, Result, bail};
use indicatif::ProgressBar;
use isp_client::{Block, Error, Phase, Progress, Report, SliceImage, Step, Update, UpdateError};

use super::chip::Chip;
use super::contents::is_erased;
use super::job::{Found, Stage};
use super::journal::{Journal, Record};
use super::survey::Dump;
use crate::session::{PortError, Session, Simulation};
use crate::ui;

const STAYS_IN_ISP: &str = "The chip was not reset, and its firmware may be incomplete: keep the \
                            power on";

/// Where an update stopped, and why.
type Failure = (Block, Error<PortError>);

struct Watcher<'a> {
    record: &'a mut Record,
    simulation: Option<&'a Simulation>,
    bar: ProgressBar,
    erase_size: usize,
    at: Block,
    has_written: bool,
}

impl Progress for Watcher<'_> {
    fn step(&mut self, step: Step) {
        self.at = step.block;
        self.has_written |= step.phase != Phase::Compare;
        let stage = match step.phase {
            Phase::Rewrite => Stage::Rewriting,
            Phase::Compare if self.has_written => Stage::Verifying,
            _ => self.record.job.stage,
        };
        if std::mem::replace(&mut self.record.job.stage, stage) != stage {
            save_or_warn(self.record);
        }
        // Verifying changes nothing, so only its first step has a new state to save.
        if let Some(simulation) = self.simulation
            && (step.phase != Phase::Compare || step.done == 0)
        {
            // The save at the end of the run reports a failure.
            let _ = simulation.save_state();
        }
        self.bar.set_message(match step.phase {
            Phase::Compare if self.has_written => "Verifying",
            Phase::Compare => "Comparing",
            _ => "Writing",
        });
        self.bar.set_length((step.total * self.erase_size) as u64);
        self.bar.set_position((step.done * self.erase_size) as u64);
    }

    fn suspect(&mut self, block: Block) {
        self.record.job.mark_suspect(block);
        save_or_warn(self.record);
    }
}

/// A record that cannot be saved is only a warning, since stopping would leave the chip half written.
fn save_or_warn(record: &Record) {
    if let Err(error) = record.save() {
        warn!("{}", ui::describe(&error));
    }
}

/// A job that is on record, and about to be written.
pub(super) struct Task {
    pub(super) record: Record,
    pub(super) update: Update,
    pub(super) old_bytes: OldBytes,
}

/// What becomes of the bytes that the file does not name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OldBytes {
    Kept,
    Erased,
}

impl Task {
    /// Gives the record back once the flash is verified.
    pub(super) fn carry_out(
        mut self,
        session: &Session,
        chip: &mut Chip,
        journal: &Journal,
    ) -> Result<Record> {
        let (block, error) = match self.attempt(session, chip)? {
            Ok(report) => {
                if report.repairs > 0 {
                    let count = report.repairs;
                    warn!("blocks written again after a fault: {count}; check the wiring");
                }
                return Ok(self.record);
            }
            Err(failure) => failure,
        };
        match error {
            Error::Adapter(_) => bail!("{}.\n{}", chip.explain(error), self.withdraw()?),
            Error::Protected(_) => self.deal_with_protection(session, chip, journal, &error),
            Error::Mismatch { .. } => {
                if let Ok(dump) = Dump::read(chip, journal, &[]) {
                    self.narrow_suspect_ranges(&dump);
                }
                bail!(
                    "verification failed: {error}.\n{STAYS_IN_ISP}. Run the same command again. If \
                     the same address fails, its cell is worn: flash an image that does not need \
                     it, or accept it with `mtvctl isp reset --force`."
                )
            }
            _ => bail!(
                "stopped in the block at {:#06x}: {}.\n{STAYS_IN_ISP}, and run the same command \
                 again to finish.",
                block.start(),
                chip.explain(error)
            ),
        }
    }

    fn attempt(&mut self, session: &Session, chip: &mut Chip) -> Result<Result<Report, Failure>> {
        let target = self.record.job.target.0.clone();
        let mut watcher = Watcher {
            record: &mut self.record,
            simulation: session.simulation(),
            bar: ui::progress_bar("Writing", 0),
            erase_size: chip.isp.memory().erase_size(),
            at: Block::containing(0),
            has_written: false,
        };
        let outcome = (chip.isp).update(&mut SliceImage::new(&target)?, self.update, &mut watcher);
        watcher.bar.finish_and_clear();
        match outcome {
            Ok(report) => Ok(Ok(report)),
            Err(UpdateError::Chip(error)) => Ok(Err((watcher.at, error))),
            Err(other) => Err(other.into()),
        }
    }

    /// Ends a job that changed nothing, and says where that leaves the chip.
    fn withdraw(self) -> Result<&'static str> {
        let job = &self.record.job;
        let was_whole = job.found == Found::Whole;
        // A record that has taken over from another is now the one that lists the chip as unfinished.
        if job.follows.is_none() {
            self.record.remove()?;
        }
        Ok(match was_whole {
            true => "The chip is untouched, and still in ISP; `mtvctl isp reset` restarts it.",
            false => "This run changed nothing, but the chip is unfinished: keep the power on.",
        })
    }

    /// A flash may refuse to change, or change and hide what it holds.
    fn deal_with_protection(
        mut self,
        session: &Session,
        chip: &mut Chip,
        journal: &Journal,
        error: &Error<PortError>,
    ) -> Result<Record> {
        let dump =
            Dump::read(chip, journal, &[]).with_context(|| format!("{error}.\n{STAYS_IN_ISP}"))?;
        let may_be_hidden = dump.readable().is_none() || is_erased(&dump.bytes);
        let before = self.record.job.before.as_ref();
        if !may_be_hidden && before.is_some_and(|before| before.0 == dump.bytes) {
            bail!("{error}.\n{}", self.withdraw()?);
        }
        let blank_may_help =
            may_be_hidden && chip.isp.memory().takes_blank() && !self.update.starts_with_blank();
        if blank_may_help && self.old_bytes == OldBytes::Erased {
            note!("The flash looks protected, which erasing all of it at once may lift.");
            self.update = Update::after_blank()
                .with_verify(self.update.verify())
                .with_finish(self.update.finish());
            return self.carry_out(session, chip, journal);
        }
        self.narrow_suspect_ranges(&dump);
        let advice = if blank_may_help {
            "Flash a whole firmware with --erase-all, which may lift the protection"
        } else if may_be_hidden && self.update.starts_with_blank() {
            "The whole image was sent, but none of it can be checked"
        } else {
            "`mtvctl isp read` shows what it holds"
        };
        bail!("{error}.\n{STAYS_IN_ISP}. {advice}. `mtvctl isp reset --force` starts it as it is.")
    }

    /// Marks only the wrong bytes as suspect, so that the rest of their blocks can still identify the chip.
    fn narrow_suspect_ranges(&mut self, dump: &Dump) {
        let job = &mut self.record.job;
        (job.unsure).retain(|&at| dump.bytes[usize::from(at)] != job.target.0[usize::from(at)]);
        dump.disturbed
            .blocks()
            .for_each(|block| job.mark_suspect(block));
        save_or_warn(&self.record);
    }
}
