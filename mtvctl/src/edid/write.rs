//! `mtvctl edid write`.

use anyhow::{Result, bail};
use ddc_edid::edid::BLOCK_LEN;
use ddc_edid::{Contents, Edid, Error, WriteReport};
use mtv_files::edid::{Wanted, differences, read_unchecked};
use mtv_files::printable;

use super::display::{self, Display};
use super::{Input, identity, save_backup, summary};
use crate::backups;
use crate::session::Session;

/// A write cannot use the segment pointer, so this is the most that any chip takes.
const WRITABLE: usize = 2 * BLOCK_LEN;

const EXAMPLES: &str = "\
Examples:
  mtvctl edid write fixed.bin --bus 3
  mtvctl edid write fixed.bin --sim=bench --yes     Rehearse it on a simulated monitor
  mtvctl edid write BACKUP.bin --raw --bus 3        Put a backup back, every byte";

/// Write an EDID to a display, after saving what it holds now
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    input: Input,
    /// Also write any bytes that follow the EDID's last block
    #[arg(long)]
    raw: bool,
    /// Go ahead with an invalid file, one too big for the chip (as much as fits), a device that
    /// holds something else, or an SMBus
    #[arg(long)]
    force: bool,
}

pub(super) fn run(args: &Args, session: &Session) -> Result<()> {
    backups::check(&args.input.file)?;
    let mut data = args.bytes_to_write()?;
    args.fit(&mut data, WRITABLE)?;
    if !args.force {
        let danger = "0x50 is a memory module's EEPROM and a write can stop the PC from starting";
        display::refuse_smbus(session, danger)?;
    }
    let mut display = display::open(session)?;
    session.warn_of_clock_over(display::RATED_HZ, "DDC");
    let place = session.place();
    let old = display::read_memory(&mut display)?;
    if old.contents() == Contents::Other && !args.force {
        bail!(
            "the device at 0x50 on {place} holds neither an EDID nor blank memory, so it may not \
             be a display; check the bus with `mtvctl list`, or pass --force if you are sure"
        );
    }
    let old = old.as_bytes();
    args.fit(&mut data, old.len())?;
    if old.starts_with(&data) {
        say!(
            "The chip already holds these {}; nothing was written",
            summary(&data)
        );
        return Ok(());
    }
    list_changes(old, &data);
    let (from, to) = (identity(old), summary(&data));
    session.confirm(&format!(
        "overwrite the EDID chip on {place} ({from}) with {to}"
    ))?;
    let backup = save_backup(session, old)?;
    say!(
        "Saved the old contents as a backup: {}",
        printable::path(&backup)
    );
    let pages = args.write(&mut display, &mut data, old)?.pages_written;
    let pages = crate::ui::counted(pages as u64, "page");
    say!("Wrote and verified {}; {pages} changed", summary(&data));
    Ok(())
}

impl Args {
    fn bytes_to_write(&self) -> Result<Vec<u8>> {
        let wanted = match (self.raw, self.input.pick.as_deref()) {
            (true, None) => Wanted::Memory,
            (_, pick) => Wanted::Display(pick),
        };
        let mut bytes = read_unchecked(&self.input.file, wanted)?;
        let path = printable::path(&self.input.file);
        match sound_length(&bytes) {
            Ok(length) if length < bytes.len() && !self.raw => {
                let extra = bytes.len() - length;
                note!("Leaving out the {extra} bytes after the last block; --raw writes them too");
                bytes.truncate(length);
            }
            Ok(_) => {}
            Err(fault) if self.force => warn!("{path} is not a valid EDID: {fault}"),
            Err(fault) => bail!(
                "{path} is not a valid EDID: {fault}; mend it, or pass --force to write it as it is"
            ),
        }
        Ok(bytes)
    }

    fn fit(&self, data: &mut Vec<u8>, capacity: usize) -> Result<()> {
        if data.len() > capacity {
            let problem = format!(
                "{} is too big for the chip: it has {} bytes, and {capacity} can be written",
                printable::path(&self.input.file),
                data.len()
            );
            if !self.force {
                bail!("{problem}; use a shorter EDID, or pass --force to write as much as fits");
            }
            warn!("{problem}; the rest is left out");
            data.truncate(capacity);
        }
        Ok(())
    }

    fn write(&self, display: &mut Display, data: &mut Vec<u8>, old: &[u8]) -> Result<WriteReport> {
        let mut outcome = display.write_memory(data);
        // Reading alone cannot tell a 128-byte chip from a larger one that holds two copies.
        if let Err(Error::TooLarge { capacity }) = outcome {
            self.fit(data, capacity)?;
            outcome = display.write_memory(data);
        }
        outcome.map_err(|error| {
            let hint = match error {
                Error::WriteProtected { .. } => format!(
                    " (a WP pin or jumper, or a setting in the service menu){}",
                    display::perhaps_absent(old)
                ),
                _ => String::new(),
            };
            anyhow::anyhow!("the write failed: {}{hint}", display::explain(error))
        })
    }
}

/// Says nothing unless both are EDIDs: a list of every byte would bury the question.
fn list_changes(chip: &[u8], data: &[u8]) {
    let (Ok(old), Ok(new)) = (Edid::new(chip), Edid::new(data)) else {
        return;
    };
    // What follows the chip's EDID matters only if what follows the file's is written over it.
    let trailing = if new.declared_bytes() == data {
        0
    } else {
        data.len()
    };
    let old = Edid::new(&chip[..old.declared_bytes().len().max(trailing)]).unwrap_or(old);
    differences(old, new)
        .iter()
        .for_each(|difference| say!("{difference}"));
}

/// The length of the declared blocks, if they are all there and undamaged.
fn sound_length(bytes: &[u8]) -> Result<usize> {
    let edid = Edid::new(bytes)?;
    edid.check()?;
    Ok(edid.declared_bytes().len())
}
