//! The commands that only look: `status`, `read` and `verify`.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use isp_client::Memory;
use mtv_files::image::{self, Format};
use mtv_files::printable;

use super::chip::{Chip, say_how_to_leave};
use super::condition::Condition;
use super::contents::is_erased;
use super::journal::Journal;
use super::memory::read_image;
use super::options::ChipOptions;
use super::survey::{Dump, survey};
use crate::backups;
use crate::image_options::ImageOptions;
use crate::session::Session;

pub(super) fn status(session: &Session, options: &ChipOptions) -> Result<()> {
    // The record matters most when the chip does not answer, so it comes first.
    let mut has_jobs = false;
    for memory in [Memory::Mtv312m, Memory::Mtv230mFont] {
        let journal = Journal::open(session, memory)?;
        journal.mend_backups()?;
        for record in journal.unfinished()? {
            let bus = record.job.bus.as_deref().unwrap_or("some bus");
            say!(
                "Job:      unfinished, {}, on {bus}; keep that chip's power on",
                record.job
            );
            if let Some(backup) = journal.last_whole_backup(&record)? {
                say!("Backup:   {}", printable::path(&backup));
            }
            has_jobs = true;
        }
    }
    let status = Chip::connect(session, options)?.found;
    if !has_jobs {
        say!("Job:      none unfinished");
    }
    let (data, command) = (options.address.data(), options.address.command());
    let place = session.place();
    say!("Chip:     in ISP on {place}, at {data:#04x} and {command:#04x}");
    match status.command() {
        Some(command) => say!("Command:  {command:?}"),
        None => say!("Command:  none"),
    }
    say!("Address:  {:#06x}", status.address());
    say!("CRC:      {:#06x}", status.crc().value());
    Ok(())
}

pub(super) fn read(session: &Session, options: &ChipOptions, output: &Path) -> Result<()> {
    let format = Format::promised_by(output).unwrap_or(Format::Binary);
    ensure!(
        format != Format::Srec,
        "`read` does not write S-records; name the file .bin or .hex"
    );
    let journal = Journal::open(session, options.memory())?;
    let dump = survey(&mut Chip::connect(session, options)?, &journal, &[])?;
    let bytes = &dump.bytes[..options.memory().size()];
    let contents = match format {
        Format::Hex => image::to_intel_hex((0..=u16::MAX).zip(bytes.iter().copied())).into_bytes(),
        _ => bytes.to_vec(),
    };
    backups::write_over(output, &contents)?;
    note!(
        "Saved all {} KiB in {} as {format}.",
        bytes.len() / 1024,
        printable::path(output)
    );
    // A damaged record must not fail a read, and `finish_reading` names it.
    if let Ok(condition) = Condition::of(&dump.bytes, &journal)
        && !condition.is_whole()
    {
        warn!("this may be no whole image: {condition}");
        if let Condition::HalfWritten(_) = condition
            && !is_erased(&dump.bytes)
        {
            journal.seen.note_half_written(&dump.bytes);
        }
    }
    finish_reading(session, &dump)
}

pub(super) fn verify(
    session: &Session,
    options: &ChipOptions,
    file: &Path,
    read: ImageOptions,
) -> Result<()> {
    let (image, _) = read_image(options.memory(), file, read)?;
    let journal = Journal::open(session, options.memory())?;
    let dump = survey(&mut Chip::connect(session, options)?, &journal, &[])?;
    let (file, total) = (printable::path(file), image.len());
    let mut wrong = image.bytes().filter(|&(at, byte)| dump.bytes[at] != byte);
    if let Some((address, expected)) = wrong.next() {
        say_how_to_leave(session);
        let (count, found) = (1 + wrong.count(), dump.bytes[address]);
        bail!(
            "the flash differs from {file} in {count} of {total} bytes, first at {address:#06x}, \
             which reads {found:#04x} and should be {expected:#04x}"
        );
    }
    finish_reading(session, &dump)?;
    say!("The flash holds all {total} bytes of {file}.");
    Ok(())
}

fn finish_reading(session: &Session, dump: &Dump) -> Result<()> {
    ensure!(
        dump.disturbed.is_empty(),
        "the chip may no longer hold what was read; see the warning above"
    );
    say_how_to_leave(session);
    Ok(())
}
