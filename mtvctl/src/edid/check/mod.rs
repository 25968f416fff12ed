//! `mtvctl check ddc`.

mod ddc_ci;
mod quirks;
mod stretching;

use anyhow::Result;
use ddc_edid::edid::{BLOCK_LEN, MAX_LEN};
use ddc_edid::{Error, Shortfall};
use mtv_files::printable;

use super::display::{self, Display, RATED_HZ};
use super::{save_backup, summary};
use crate::check::{Finding, Report, i2c};
use crate::session::{PortError, Session};
use crate::ui::quoted;

const READS_EDID: &str = "This check reads the EDID, and never writes to it.";
const ASKS_DDC_CI: &str = " It then asks for the brightness and the capabilities over DDC/CI, and \
    sets nothing. A few devices lose their EDID at that: --edid-only leaves it out.";

/// What the first segment holds, which needs no E-DDC.
const FIRST_SEGMENT: usize = 2 * BLOCK_LEN;

/// Check a display's bus: the adapter, the EDID, E-DDC and DDC/CI
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  mtvctl check ddc --bus 3
  mtvctl check ddc --bus 3 --json --trace ddc.vcd > ddc.json")]
pub(crate) struct Args {
    /// Send nothing to DDC/CI's address
    #[arg(long)]
    edid_only: bool,
}

/// An EDID as far as it could be read, and why that is not all of it, or not sound.
struct Reading {
    bytes: Vec<u8>,
    fault: Option<Error<PortError>>,
}

pub(crate) fn run(args: &Args, session: &Session, report: &mut Report) -> Result<()> {
    let asks = if args.edid_only { "" } else { ASKS_DDC_CI };
    report.announce(format!("{READS_EDID}{asks}"));
    let log = session.i2c_log();
    // Opening sends nothing, and names a bus that is not there.
    let (mut display, mut port) = display::open_with_port(session)?;
    i2c::adapter(session, report, RATED_HZ)?;
    if (session.bus_info()).is_some_and(|bus| bus.misses_clock_stretching()) {
        let tried = "Read with no offset, since this adapter does not wait for a stretched clock";
        report.require(
            "stretching",
            tried,
            stretching::read_with_no_offset(&mut port),
        )?;
    }

    let (first, transfers) = log.during(|| read(&mut display));
    let first = report.or_stop("edid", "Read the EDID at 0x50", first)?;
    report.add("edid", "Read the EDID at 0x50", first.judge());
    report.add(
        "e-ddc",
        "Read past 256 bytes by E-DDC, if the EDID is that long",
        first.judge_e_ddc(),
    );
    let mut quirks = quirks::of_edid(&transfers, first.fault.is_none(), display.message_limit());
    if !args.edid_only {
        quirks.extend(ddc_ci::check(&mut display, log, report));
    }
    let finding = match quirks.is_empty() {
        true => Finding::ok("none"),
        false => Finding::note(
            quirks.join("; "),
            "mtvctl copes with these. If they differ from run to run, check the cable",
        ),
    };
    report.add("quirks", "Look for quirks in those transfers", finding);

    let finding = match read(&mut display) {
        Ok(second) if second.bytes == first.bytes => Finding::ok("it is the same"),
        _ => first.save_as_backup(session)?,
    };
    report.require("edid-again", "Read the EDID again", finding)
}

fn read(display: &mut Display) -> Result<Reading, Finding> {
    let mut bytes = vec![0; MAX_LEN];
    let (length, fault) = match display.read_edid_enhanced(&mut bytes) {
        Ok(edid) => (edid.as_bytes().len(), None),
        Err(Error::Bus(error)) => return Err(i2c::no_contact(&error, "display")),
        Err(Error::NoEdid) => return Err(no_edid(&bytes[..BLOCK_LEN])),
        Err(error) => match error.bytes_read() {
            Some(length) => (length, Some(error)),
            None => return Err(Finding::of_error(&error.into())),
        },
    };
    bytes.truncate(length);
    Ok(Reading { bytes, fault })
}

fn no_edid(block: &[u8]) -> Finding {
    let is_all = |value: u8| block.iter().all(|&byte| byte == value);
    if is_all(0xFF) {
        Finding::cannot_tell(
            "every byte is 0xff: the memory is blank, or nothing is connected and the adapter hides \
             that",
            "check the cable and the power. If they are right, `mtvctl edid write` fills a blank memory",
        )
    } else if is_all(0) {
        Finding::cannot_tell(
            "every byte is 0: the memory is blank, or SDA is stuck low",
            "check that SDA rests high. If it does, `mtvctl edid write` fills a blank memory",
        )
    } else {
        Finding::attention(
            "the device there holds no EDID, so it may not be a display",
            "check the bus with `mtvctl list`, and write nothing to it",
        )
    }
}

impl Reading {
    /// Whether only what lies past the first segment is missing.
    fn lacks_later_segments(&self) -> bool {
        matches!(self.fault, Some(Error::Incomplete { length, .. }) if length >= FIRST_SEGMENT)
    }

    fn judge(&self) -> Finding {
        let found = summary(&self.bytes);
        match &self.fault {
            Some(fault) if !self.lacks_later_segments() => Finding::attention(
                format!("{found}, but {fault}"),
                "save it with `mtvctl edid read --raw`. If every run reads the same, mend it with \
                 `edid edit` and `edid write`; if not, check the cable",
            ),
            _ => Finding::ok(format!("{found}, with right checksums")),
        }
    }

    fn judge_e_ddc(&self) -> Finding {
        match &self.fault {
            Some(Error::Incomplete {
                reason: Shortfall::NeedsEnhancedDdc,
                ..
            }) => Finding::attention(
                "the adapter cannot reach two addresses in one transfer, so the rest is out of reach",
                "read this EDID through another adapter",
            ),
            Some(fault) if self.lacks_later_segments() => Finding::cannot_tell(
                fault.to_string(),
                "try another adapter. If that stops at the same place, the display is the cause",
            ),
            _ if self.bytes.len() > FIRST_SEGMENT => Finding::ok("it works"),
            _ => Finding::ok("it was not needed, so it was not tried"),
        }
    }

    fn save_as_backup(&self, session: &Session) -> Result<Finding> {
        let backup = save_backup(session, &self.bytes)?;
        Ok(Finding::attention(
            format!(
                "it no longer reads the same. The first reading is saved in {}",
                printable::path(&backup)
            ),
            match self.fault.is_none() {
                true => format!(
                    "check the cable. If the device has lost its EDID, `mtvctl edid write {}` puts it back",
                    quoted(&backup)
                ),
                false => "check the cable and the pull-ups".to_owned(),
            },
        ))
    }
}
