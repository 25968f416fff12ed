//! The commands that only look: `status`, `read` and `verify`.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::chip::{Chip, explain, place};
use super::journal::Journal;
use super::options::ChipOptions;
use super::survey::{Dump, survey};
use crate::files;
use crate::image::{self, Format, Image, ReadOptions};
use crate::session::Session;

pub(super) const STILL_IN_ISP: &str = "The chip is still in ISP; `mtvctl isp reset` restarts it.";

pub(super) fn status(session: &Session, options: &ChipOptions) -> Result<()> {
    // The record matters most when the chip does not answer, so it comes first.
    let records = Journal::open(session)?.here()?;
    for record in &records {
        say!("Job:      unfinished, {}; keep the power on", record.job);
        if let Some(backup) = &record.job.backup {
            say!("Backup:   {}", backup.display());
        }
    }
    let mut chip = Chip::connect(session, options)?;
    let status = chip.isp.status().map_err(explain)?;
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
    let dump = survey(&mut Chip::connect(session, options)?, session)?;
    match format {
        Format::Hex => files::write_whole(output, image::to_intel_hex(&dump.bytes)?.as_bytes())?,
        _ => files::write_whole(output, &dump.bytes)?,
    }
    note!("Saved all 64 KiB in {} as {format}.", output.display());
    conclude(session, &dump)
}

pub(super) fn verify(
    session: &Session,
    options: &ChipOptions,
    file: &Path,
    read: ReadOptions,
) -> Result<()> {
    let (image, _) = Image::read(file, read)?;
    let dump = survey(&mut Chip::connect(session, options)?, session)?;
    let (file, total) = (file.display(), image.len());
    let mut wrong = image.bytes().filter(|&(at, byte)| dump.bytes[at] != byte);
    if let Some((address, expected)) = wrong.next() {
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
        "the chip may no longer hold what was read; repair it as the warning says"
    );
    match Journal::open(session)
        .and_then(|journal| journal.here())
        .as_deref()
    {
        Ok([record, ..]) => warn!("{} is unfinished; keep the power on", record.job),
        Ok([]) => note!("{STILL_IN_ISP}"),
        Err(error) => warn!("{}", crate::ui::describe(error)),
    }
    Ok(())
}
