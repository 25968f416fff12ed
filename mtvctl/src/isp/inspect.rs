//! The commands that only look: `status`, `read` and `verify`.

use std::fs;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use isp_client::Memory;

use super::chip::{Chip, place, say_how_to_leave};
use super::journal::Journal;
use super::memory::read_image;
use super::options::ChipOptions;
use super::survey::{Dump, survey};
use crate::files;
use crate::image::{self, Format, ReadOptions};
use crate::session::Session;

pub(super) fn status(session: &Session, options: &ChipOptions) -> Result<()> {
    // The record matters most when the chip does not answer, so it comes first.
    let mut records = Journal::of_code(session)?.here()?;
    records.extend(Journal::open(session, Memory::Mtv230mFont)?.here()?);
    for record in &records {
        say!("Job:      unfinished, {}; keep the power on", record.job);
        if let Some(backup) = &record.job.backup {
            say!("Backup:   {}", backup.display());
        }
    }
    let status = Chip::connect(session, options)?.found;
    if records.is_empty() {
        say!("Job:      none unfinished");
    }
    let (data, command) = (options.address.data(), options.address.command());
    let place = place(session);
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
    let dump = survey(&mut Chip::connect(session, options)?, session, &[])?;
    let bytes = &dump.bytes[..options.memory().size()];
    let contents = match format {
        Format::Hex => image::to_intel_hex((0..=u16::MAX).zip(bytes.iter().copied()))?.into_bytes(),
        _ => bytes.to_vec(),
    };
    keep_earlier_copy(output, &contents)?;
    files::write_whole(output, &contents)?;
    note!(
        "Saved all {} KiB in {} as {format}.",
        bytes.len() / 1024,
        output.display()
    );
    conclude(session, &dump)
}

/// The same `read`, run again after a flash, would replace what may be the only copy of the old
/// firmware.
fn keep_earlier_copy(output: &Path, contents: &[u8]) -> Result<()> {
    if !fs::metadata(output).is_ok_and(|old| old.is_file() && old.len() > 0) {
        return Ok(());
    }
    let old = files::read_bytes(output, image::SIZE_LIMIT)?;
    if old != contents {
        let (output, copy) = (output.display(), files::save_backup("replaced", &old)?);
        note!("What {output} held before is in {}.", copy.display());
    }
    Ok(())
}

pub(super) fn verify(
    session: &Session,
    options: &ChipOptions,
    file: &Path,
    read: ReadOptions,
) -> Result<()> {
    let (image, _) = read_image(options.memory(), file, read)?;
    let dump = survey(&mut Chip::connect(session, options)?, session, &[])?;
    let (file, total) = (file.display(), image.len());
    let mut wrong = image.bytes().filter(|&(at, byte)| dump.bytes[at] != byte);
    if let Some((address, expected)) = wrong.next() {
        say_how_to_leave(session);
        let (count, found) = (1 + wrong.count(), dump.bytes[address]);
        bail!(
            "the flash differs from {file} in {count} of {total} bytes, first at {address:#06x}, \
             which reads {found:#04x} and should be {expected:#04x}"
        );
    }
    conclude(session, &dump)?;
    say!("The flash holds all {total} bytes of {file}.");
    Ok(())
}

fn conclude(session: &Session, dump: &Dump) -> Result<()> {
    ensure!(
        dump.disturbed.is_empty(),
        "the chip may no longer hold what was read; see the warning above"
    );
    say_how_to_leave(session);
    Ok(())
}
