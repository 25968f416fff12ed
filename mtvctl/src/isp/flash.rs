//! `mtvctl isp flash` and `erase`: the steps, in the order that keeps the firmware safe.

use std::io::{self, IsTerminal};

use anyhow::Result;
use clap::ValueEnum;
use isp_client::{Finish, Memory};

use super::chip::{Chip, place, say_how_to_leave};
use super::job::quoted;
use super::journal::{Journal, Record};
use super::options::{ChipOptions, FlashOptions, OverwriteOptions};
use super::start::{Request, Start};
use super::survey::survey;
use super::write::{OldBytes, OldFirmware, Task};
use super::{memory, plan, rehearse};
use crate::image::Image;
use crate::session::{Session, Simulation};

pub(super) fn flash(session: &Session, chip: &ChipOptions, options: &FlashOptions) -> Result<()> {
    let memory = chip.memory();
    let inputs = rehearse::inputs(chip, &options.board)?;
    let (image, format) = memory::read_image(memory, &options.file, options.read)?;
    let file = options.file.display();
    say!("Image:    {} bytes of {format} in {file}", image.len());
    let request = Request {
        command: command_line(options) + memory::flags(memory),
        memory,
        image,
        erase_all: options.erase_all,
        options: options.overwrite,
    };
    let check = |target: &[u8]| match chip.font {
        true => Ok(()),
        false => rehearse::before_flash(target, chip, inputs, options),
    };
    let Some((mut chip, record)) = overwrite(session, chip, &request, check)? else {
        return Ok(());
    };
    // In this order, a kill in between leaves nothing to stop `reset`.
    record.remove()?;
    if memory == Memory::Mtv230mFont && Journal::of_code(session)?.any_open()?.is_some() {
        say_how_to_leave(session);
        return Ok(());
    }
    chip.restart()
}

pub(super) fn erase(
    session: &Session,
    chip: &ChipOptions,
    options: OverwriteOptions,
) -> Result<()> {
    let request = Request {
        command: format!("erase{}", memory::flags(chip.memory())),
        memory: chip.memory(),
        image: Image::empty(),
        erase_all: true,
        options,
    };
    match overwrite(session, chip, &request, |_| Ok(()))? {
        Some((_, record)) if chip.font => {
            record.remove()?;
            say_how_to_leave(session);
        }
        // The record stays, so that `reset` refuses until there is firmware again.
        Some(_) => warn!(
            "the chip is erased; keep the power on until `mtvctl isp flash` has put firmware in"
        ),
        None => {}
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
///
/// `check` sees what the chip will end up holding, before the user is asked.
fn overwrite(
    session: &Session,
    chip_options: &ChipOptions,
    request: &Request,
    check: impl FnOnce(&[u8]) -> Result<()>,
) -> Result<Option<(Chip, Record)>> {
    let options = request.options;
    let journal = Journal::open(session, request.memory)?;
    let what = if chip_options.font {
        "font"
    } else {
        "firmware"
    };
    let action = format!("overwrite the {what} on {}", place(session));
    if !options.dry_run && !io::stdin().is_terminal() {
        // With nobody to ask later, refuse before the firmware is stopped.
        session.confirm(&action)?;
    }
    let mut chip = Chip::connect(session, chip_options)?;
    let prepared = prepare(session, &mut chip, &journal, request, &action, check);
    let Ok(Some(task)) = prepared else {
        say_how_to_leave(session);
        return prepared.map(|_| None);
    };
    note!("Keep the power on. If this is interrupted, run the same command again.");
    let record = task.carry_out(session, &mut chip)?;
    // The record is about to go, and a simulated chip must not be left behind it.
    session
        .simulation()
        .map_or(Ok(()), Simulation::save_state)?;
    memory::remember_verified(session, request.memory, &record.job.target.0);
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
    check: impl FnOnce(&[u8]) -> Result<()>,
) -> Result<Option<Task>> {
    let options = request.options;
    let needs_reading = !(request.erase_all && options.no_backup);
    let dump = needs_reading
        .then(|| {
            survey(
                chip,
                session,
                &memory::last_verified(session, request.memory),
            )
        })
        .transpose()?;
    let start = Start::decide(request, dump.as_ref(), journal)?;
    if let Start::Resume(record) = &start {
        say!("Resuming: {}", record.job);
    }
    let target = &start.job().target.0;
    let update = plan::choose(request.memory, dump.as_ref(), target, journal)?
        .with_verify(options.verify.method())
        .with_finish(Finish::StayInIsp);
    check(target)?;
    if options.dry_run {
        plan::print_time(session, request.memory, target, update, options.verify)?;
        say!("This was a dry run, so nothing was written.");
        return Ok(None);
    }
    session.confirm(action)?;
    let old_firmware = match (&start, journal.here()?.is_empty()) {
        (Start::New { replaces: None, .. }, true) => OldFirmware::Whole,
        _ => OldFirmware::InDoubt,
    };
    Ok(Some(Task {
        record: start.put_on_record(session, journal, dump.as_ref(), request)?,
        update,
        old_firmware,
        old_bytes: match request.keeps_bytes() {
            true => OldBytes::Kept,
            false => OldBytes::Erased,
        },
    }))
}
