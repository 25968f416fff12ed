//! `mtvctl isp flash` and `erase`: the steps, in the order that keeps the firmware safe.

use std::io::{self, IsTerminal};

use anyhow::{Result, bail};
use clap::ValueEnum;
use isp_client::Finish;
use mtv_files::image::Image;
use mtv_files::printable;

use super::chip::{Chip, say_how_to_leave};
use super::journal::Journal;
use super::options::{ChipOptions, FlashOptions, OverwriteOptions};
use super::restart::{self, Evidence, Outcome, restart_if_whole};
use super::start::{Request, Start};
use super::survey::survey;
use super::write::{OldBytes, Task};
use super::{memory, plan, rehearse};
use crate::backups;
use crate::session::{Session, Simulation};
use crate::ui::quoted;

/// What a job leaves in its flash.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FlashResult {
    WholeImage,
    /// Its record stays open until there is firmware again.
    NoFirmware,
}

/// A chip that is verified and still in ISP, and what it holds.
type Written = (Chip, Vec<u8>);

pub(super) fn flash(session: &Session, chip: &ChipOptions, options: &FlashOptions) -> Result<()> {
    let memory = chip.memory();
    let inputs = rehearse::inputs(chip, &options.board)?;
    if backups::is_named_as_one(&options.file) {
        // An unfinished job's record may show that this backup is damaged, and replace it.
        Journal::open(session, memory)?.mend_backups()?;
        backups::check(&options.file)?;
    }
    let (image, format) = memory::read_image(memory, &options.file, options.read)?;
    let file = printable::path(&options.file);
    say!("Image:    {} bytes of {format} in {file}", image.len());
    let request = Request {
        command: command_line(options) + memory::flags(memory),
        memory,
        image,
        erase_all: options.erase_all,
        options: options.overwrite,
        later_flags: chip.flags(options.new_enter.as_ref()),
    };
    let check = |start: &Start| {
        let enters =
            !chip.font && rehearse::before_flash(&start.job.target.0, chip, inputs, options)?;
        check_can_start(start, enters, options)
    };
    let Some((written, image)) = overwrite(session, chip, &request, check)? else {
        return Ok(());
    };
    let evidence = if chip.font {
        Evidence::Unread
    } else {
        Evidence::Known(&image)
    };
    match restart_if_whole(session, written, evidence)? {
        Outcome::Restarted(restart) => restart::announce(restart),
        Outcome::Refused(reason) if chip.font => warn!("the font is written, but {reason}"),
        Outcome::Refused(reason) => bail!(reason),
    }
    Ok(())
}

/// `enters` is whether a rehearsal has seen the result enter ISP.
fn check_can_start(start: &Start, enters: bool, options: &FlashOptions) -> Result<FlashResult> {
    if !start.needs_proof || enters {
        return Ok(FlashResult::WholeImage);
    }
    if !options.erase_all {
        bail!(
            "this would leave the chip with no whole firmware, only this file's bytes or nothing at \
             address 0, so nothing was written. If the chip is erased, keep the power on and flash \
             a whole firmware first: `mtvctl backups` lists the old ones. If this file is one, add \
             --erase-all"
        );
    }
    warn!("this leaves no firmware to start, so the chip will stay in ISP");
    Ok(FlashResult::NoFirmware)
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
        later_flags: chip.flags(None),
    };
    let flash_result = if chip.font {
        FlashResult::WholeImage
    } else {
        FlashResult::NoFirmware
    };
    match overwrite(session, chip, &request, |_| Ok(flash_result))? {
        Some(_) if chip.font => say_how_to_leave(session),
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
    check: impl FnOnce(&Start) -> Result<FlashResult>,
) -> Result<Option<Written>> {
    let options = request.options;
    let journal = Journal::open(session, request.memory)?;
    let what = if chip_options.font {
        "font"
    } else {
        "firmware"
    };
    let action = format!("overwrite the {what} on {}", session.place());
    if !options.dry_run && !io::stdin().is_terminal() {
        // A run that cannot ask for consent must be refused before --enter stops the firmware.
        session.confirm(&action)?;
    }
    let mut chip = Chip::connect(session, chip_options)?;
    let prepared = prepare(session, &mut chip, &journal, request, &action, check);
    let Ok(Some((task, flash_result))) = prepared else {
        say_how_to_leave(session);
        return prepared.map(|_| None);
    };
    note!("Keep the power on. If this is interrupted, run the same command again.");
    let mut record = task.carry_out(session, &mut chip, &journal)?;
    // Save a simulated chip before its record is deleted, so that a kill cannot lose the write.
    session
        .simulation()
        .map_or(Ok(()), Simulation::save_state)?;
    say!("Verified {}.", options.verify.words());
    let image = record.job.target.0.clone();
    if flash_result == FlashResult::WholeImage {
        // The record has the last other copy of the old bytes.
        journal.mend_backup(&mut record)?;
        record.remove()?;
        journal.seen.note_verified(&image);
    }
    Ok(Some((chip, image)))
}

/// Everything before the first erase.
fn prepare(
    session: &Session,
    chip: &mut Chip,
    journal: &Journal,
    request: &Request,
    action: &str,
    check: impl FnOnce(&Start) -> Result<FlashResult>,
) -> Result<Option<(Task, FlashResult)>> {
    let options = request.options;
    // Only after Blank does a half-written chip hold nothing that its record does not know.
    let needs_reading = !(request.erase_all && options.no_backup && plan::may_blank(journal)?);
    let dump = (needs_reading.then(|| survey(chip, journal, &journal.seen.last_verified())))
        .transpose()?;
    let mut start = Start::decide(request, dump.as_ref(), journal)?;
    start.job.flags.clone_from(&chip.flags);
    if let Some(job) = &start.resumes {
        say!("Resuming: {job}");
    }
    let target = &start.job.target.0;
    let update = plan::choose(dump.as_ref(), target, journal)?
        .with_verify(options.verify.method())
        .with_finish(Finish::StayInIsp);
    let flash_result = check(&start)?;
    if options.dry_run {
        plan::print_time(session, request.memory, &start.job, update, options.verify)?;
        say!("This was a dry run, so nothing was written.");
        return Ok(None);
    }
    session.confirm(action)?;
    let task = Task {
        record: start.put_on_record(journal, dump.as_ref(), request)?,
        update,
        old_bytes: match request.keeps_bytes() {
            true => OldBytes::Kept,
            false => OldBytes::Erased,
        },
    };
    Ok(Some((task, flash_result)))
}
