//! `mtvctl isp flash` and `erase`: the steps, in the order that keeps the firmware safe.

use std::io::{self, IsTerminal};

use anyhow::Result;
use isp_client::{Block, Finish, Plan, SliceImage, Update};

use super::chip::{Chip, message_limit, place};
use super::inspect::STILL_IN_ISP;
use super::journal::{Journal, Record};
use super::options::{ChipOptions, FlashOptions, OverwriteOptions};
use super::start::{Request, Start};
use super::survey::{Dump, save_backup, survey};
use super::{entry, simulated, write};
use crate::image::Image;
use crate::session::Session;

pub(super) fn flash(session: &Session, chip: &ChipOptions, options: &FlashOptions) -> Result<()> {
    let (image, format) = Image::read(&options.file, options.read)?;
    let file = options.file.display();
    say!("Image:    {} bytes of {format} in {file}", image.len());
    let request = Request {
        command: command_line(options),
        image,
        erase_all: options.erase_all,
        options: options.overwrite,
    };
    if let Some((mut chip, record)) = overwrite(session, chip, &request)? {
        // In this order, a kill in between leaves nothing to stop `reset`.
        record.remove()?;
        chip.restart()?;
    }
    Ok(())
}

pub(super) fn erase(
    session: &Session,
    chip: &ChipOptions,
    options: OverwriteOptions,
) -> Result<()> {
    let request = Request {
        command: "erase".to_owned(),
        image: Image::empty(),
        erase_all: true,
        options,
    };
    // The record stays, so that `reset` refuses until there is firmware again.
    if overwrite(session, chip, &request)?.is_some() {
        warn!("the chip is erased; keep the power on until `mtvctl isp flash` has put firmware in");
    }
    Ok(())
}

/// The part of the command that decides what the chip ends up holding.
fn command_line(options: &FlashOptions) -> String {
    let file = std::path::absolute(&options.file).unwrap_or_else(|_| options.file.clone());
    let mut line = format!("flash {}", file.display());
    line.extend(options.read.offset.map(|at| format!(" --offset {at:#x}")));
    line.extend(options.erase_all.then_some(" --erase-all"));
    line
}

/// Everything up to a verified flash. Returns `None` after a dry run.
fn overwrite(
    session: &Session,
    chip_options: &ChipOptions,
    request: &Request,
) -> Result<Option<(Chip, Record)>> {
    let options = request.options;
    let journal = Journal::open(session)?;
    let action = format!("overwrite the firmware on {}", place(session));
    if !options.dry_run && !io::stdin().is_terminal() {
        // With nobody to ask later, refuse before the firmware is stopped.
        session.confirm(&action)?;
    }
    let is_any_job_open = journal.all()?.iter().any(|record| record.job.bus.is_some());

    let mut chip = Chip::connect(session, chip_options)?;
    let needs_reading = !(request.erase_all && options.no_backup);
    let dump = needs_reading
        .then(|| survey(&mut chip, session))
        .transpose()?;
    let start = Start::decide(request, dump.as_ref(), &journal)?;
    if let Start::Resume(record) = &start {
        say!("Resuming: {}", record.job);
    }
    let target = &start.job().target.0;
    let update = choose_update(dump.as_ref(), target, is_any_job_open)?
        .with_verify(options.verify.method())
        .with_finish(Finish::StayInIsp);
    if request.image.len() > 0 && !entry::can_enter_isp(target) {
        warn!(
            "no ISP entry was found in the new firmware (no sign of 0x93 going to ISPEN), so this \
             flash may be the last without a parallel programmer. This is a guess from code patterns"
        );
    }

    let was_whole =
        journal.here()?.is_empty() && matches!(start, Start::New { replaces: None, .. });
    let say_how_to_leave = || {
        note!(
            "{}",
            if was_whole {
                STILL_IN_ISP
            } else {
                "Keep the power on."
            }
        )
    };
    if options.dry_run {
        let limit = message_limit(session)?;
        let seconds = |hz| simulated::rehearse(target, update, limit, hz).map(|t| t.as_secs_f64());
        let (slow, fast) = (seconds(100_000)?, seconds(140_000)?);
        let how = options.verify.words();
        say!(
            "Time:     {slow:.2} s at 100 kHz or {fast:.2} s at 140 kHz, to write and verify {how}"
        );
        say!("This was a dry run, so nothing was written.");
        say_how_to_leave();
        return Ok(None);
    }
    session
        .confirm(&action)
        .inspect_err(|_| say_how_to_leave())?;

    let mut record = put_on_record(session, &journal, start, dump.as_ref(), options)?;
    note!("Keep the power on. If this is interrupted, run the same command again.");
    write::carry_out(&mut chip, &mut record, update)?;
    say!("Verified {}.", options.verify.words());
    Ok(Some((chip, record)))
}

/// Works out the least that must be rewritten, and prints it.
fn choose_update(dump: Option<&Dump>, target: &[u8], is_any_job_open: bool) -> Result<Update> {
    let plan = match dump.filter(|dump| dump.protected_as().is_none()) {
        Some(dump) => {
            let (mut old, mut new) = (SliceImage::new(&dump.bytes)?, SliceImage::new(target)?);
            let Ok(mut plan) = Plan::between(&mut old, &mut new);
            plan.extend(dump.disturbed.blocks());
            plan
        }
        // One flipped bit makes Blank a reset, which a half-written chip would not survive.
        None if is_any_job_open => Plan::ALL,
        None => {
            say!("Plan:     erase the whole flash, then program it");
            return Ok(Update::after_blank());
        }
    };
    match plan.len() {
        0 => say!("Plan:     rewrite 0 of 128 blocks, since the chip already holds this"),
        count => say!("Plan:     rewrite {count} of 128 blocks: {}", spans(&plan)),
    }
    Ok(Update::new(plan))
}

fn spans(plan: &Plan) -> String {
    let blocks: Vec<Block> = plan.blocks().collect();
    let runs = blocks.chunk_by(|a, b| a.index() + 1 == b.index());
    let spans = runs.map(|run| {
        let (first, last) = (run[0].start(), run[run.len() - 1].range().end - 1);
        format!("{first:#06x}-{last:#06x}")
    });
    spans.collect::<Vec<_>>().join(", ")
}

/// Saves the backup and the job. Older records go only once the new one is on disk.
fn put_on_record(
    session: &Session,
    journal: &Journal,
    start: Start,
    dump: Option<&Dump>,
    options: OverwriteOptions,
) -> Result<Record> {
    let mut job = start.job().clone();
    let old = job.before.as_ref().map(|before| &before.0);
    if let Some(old) = old.or(dump.map(|dump| &dump.bytes))
        && !options.no_backup
        && !job.backup.as_ref().is_some_and(|path| path.exists())
    {
        job.backup = Some(save_backup(session, old)?);
    }
    if let Some(backup) = &job.backup {
        say!("Backup:   {}", backup.display());
    }
    let disturbed = dump.map_or(Plan::NONE, |dump| dump.disturbed);
    disturbed.blocks().for_each(|block| job.doubt(block));

    let record = match start {
        Start::Resume(Record { path, .. }) => journal.adopt(Record { path, job })?,
        Start::New { replaces, .. } => {
            let record = journal.begin(job)?;
            if let Some(replaced) = replaces {
                if let Some(backup) = &replaced.job.backup {
                    say!(
                        "Earlier:  {} is from before {}",
                        backup.display(),
                        replaced.job
                    );
                }
                replaced.remove()?;
            }
            record
        }
    };
    let others = journal.here()?.into_iter();
    (others.filter(|other| other.path != record.path)).try_for_each(Record::set_aside)?;
    Ok(record)
}
