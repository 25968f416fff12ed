//! `mtvctl isp flash` and `erase`: the steps, in the order that keeps the firmware safe.

use std::io::{self, IsTerminal};

use anyhow::Result;
use clap::ValueEnum;
use isp_client::{Finish, Update};

use super::chip::{Chip, place, say_how_to_leave};
use super::job::quoted;
use super::journal::{Journal, Record};
use super::options::{ChipOptions, FlashOptions, OverwriteOptions};
use super::start::{Request, Start};
use super::survey::survey;
use super::{entry, plan, write};
use crate::image::Image;
use crate::session::{Session, Simulation};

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
    let mut line = format!("flash {}", quoted(&file));
    let format = (options.read.format).and_then(|format| format.to_possible_value());
    line.extend(format.map(|format| format!(" --format {}", format.get_name())));
    line.extend(options.read.offset.map(|at| format!(" --offset {at:#x}")));
    line.extend(options.erase_all.then_some(" --erase-all"));
    line.extend(options.overwrite.new_job.then_some(" --new-job"));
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
    let mut chip = Chip::connect(session, chip_options)?;
    let prepared = prepare(session, &mut chip, &journal, request, &action);
    let Ok(Some((mut record, update))) = prepared else {
        say_how_to_leave(session);
        return prepared.map(|_| None);
    };
    note!("Keep the power on. If this is interrupted, run the same command again.");
    write::carry_out(session, &mut chip, &mut record, update)?;
    // The record is about to go, and a simulated chip must not be left behind it.
    session
        .simulation()
        .map_or(Ok(()), Simulation::save_state)?;
    say!("Verified {}.", options.verify.words());
    Ok(Some((chip, record)))
}

/// Everything before the first erase.
fn prepare(
    session: &Session,
    chip: &mut Chip,
    journal: &Journal,
    request: &Request,
    action: &str,
) -> Result<Option<(Record, Update)>> {
    let options = request.options;
    let needs_reading = !(request.erase_all && options.no_backup);
    let dump = needs_reading.then(|| survey(chip, session)).transpose()?;
    let start = Start::decide(request, dump.as_ref(), journal)?;
    if let Start::Resume(record) = &start {
        say!("Resuming: {}", record.job);
    }
    let target = &start.job().target.0;
    let update = plan::choose(dump.as_ref(), target, journal)?
        .with_verify(options.verify.method())
        .with_finish(Finish::StayInIsp);
    entry::warn_if_locked_out(&request.image, target);
    if options.dry_run {
        plan::print_time(session, target, update, options.verify)?;
        say!("This was a dry run, so nothing was written.");
        return Ok(None);
    }
    session.confirm(action)?;
    let record = start.put_on_record(session, journal, dump.as_ref(), options)?;
    Ok(Some((record, update)))
}
