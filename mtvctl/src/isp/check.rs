//! `mtvctl check isp`. It sends no data byte, not even the 0xFF with which a flash tests its writes.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use isp_client::{Address, Error, Memory, MessageLimit, Restart};

use super::chip::{Chip, Entry, HOW_TO_ENTER, MOST_HZ, message_limit};
use super::condition::Condition;
use super::contents::{is_erased, protected_as};
use super::journal::Journal;
use super::options::{ChipName, ChipOptions};
use super::restart::{self, Evidence, Outcome};
use super::simulated::{self, Key};
use super::survey::{Dump, survey};
use crate::check::{Finding, Report, i2c};
use crate::session::{PortError, Session, Transfer};
use crate::ui::counted;

const READS: &str = "This check reads the whole flash twice, which takes about 15 s, and clears the \
    chip's CRC register. It erases and programs nothing, but noise can turn any read into a write \
    of one byte, and a backup is then saved.";
const ENTERS: &str = " If --enter has to stop the firmware, the monitor does not work meanwhile, and \
    the chip is restarted at the end.";

const KEEP_POWER: &str =
    "keep the power on; `mtvctl backups` has the commands that finish or undo a job";

/// Check an MTV312M or MTV230M: which it is, the adapter, and whether reads agree
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  mtvctl check isp --bus 1 --enter 0x2a:77
  mtvctl check isp --sim --enter 0x2a:77 --chip mtv230m   Here --chip chooses the model")]
pub(crate) struct Args {
    #[command(flatten)]
    chip: ChipOptions,
}

pub(crate) fn run(args: &Args, session: &Session, report: &mut Report) -> Result<()> {
    let options = &args.chip;
    ensure!(
        !options.font,
        "`check isp` looks for the font itself; leave out --font"
    );
    let enters = options.enter.as_ref().map_or("", |_| ENTERS);
    report.announce(format!("{READS}{enters}"));
    // Only a port that is opened after this is logged.
    session.i2c_log();
    let journal = Journal::of_code(session)?;
    let port = session.i2c(|simulation| simulated::fit(simulation, options, Key::LeftAlone))?;
    i2c::adapter(session, report, MOST_HZ)?;

    let tried = format!(
        "Send two commands to {:#04x}, and read them back",
        options.address.command()
    );
    // Both chips' code reads as an MTV312M's does, so --chip only chooses the model.
    let mut either_chip = options.clone();
    either_chip.chip = ChipName::Mtv312m;
    let entered = Chip::enter(session, &either_chip, port, message_limit(session)?);
    let entered = entered.map_err(|error| not_in_isp(session, options, &error));
    let (mut chip, entry) = report.or_stop("isp", &tried, entered)?;
    report.add("isp", tried, Finding::ok("a chip in ISP echoes them"));
    report.use_flags(chip.flags.split_whitespace());

    let code = read_code(&mut chip, &journal, session, report);
    let (chip, code) = match code {
        Ok(code) => {
            report.add(
                "firmware",
                "Look at what was read",
                firmware(&code, &journal)?,
            );
            let (chip, found) = identify(chip, &code, report);
            (chip, found.map(|()| code))
        }
        failed => (chip, failed),
    };
    let finding = match &code {
        Ok(code) if entry == Entry::ByMessage => restart(session, chip, code),
        _ => Finding::note(
            "it is still in ISP",
            "keep its power on until `mtvctl isp reset` has checked the firmware and started it",
        ),
    };
    report.add(
        "leave",
        "Restart the chip, if this check stopped it and that is safe",
        finding,
    );
    code.map(drop)
}

fn read_code(
    chip: &mut Chip,
    journal: &Journal,
    session: &Session,
    report: &mut Report,
) -> Result<Dump> {
    const TRIED: &str = "Read the whole flash twice";
    let (dump, transfers) = session.i2c_log().during(|| survey(chip, journal, &[]));
    let dump = report.or_stop(
        "reads",
        TRIED,
        dump.map_err(|error| Finding::of_error(&error)),
    )?;
    let address = chip.isp.address();
    report.require("reads", TRIED, agreement(&dump, &transfers, address))?;
    let tried = "See which lengths of message arrive whole";
    report.add("lengths", tried, lengths(&transfers, address));
    Ok(dump)
}

fn not_in_isp(session: &Session, options: &ChipOptions, error: &Error<PortError>) -> Finding {
    let cause = match error {
        Error::Bus(error) if !error.is_silence() => return i2c::no_contact(error, "chip"),
        Error::Bus(error) => error.cause(),
        other => other.to_string(),
    };
    let even = (options.enter.as_ref()).map_or("", |_| ", even after --enter");
    Finding::attention(
        format!(
            "no chip on {} is in ISP{even} ({cause}). Running firmware, an absent chip and a swapped, \
             broken or stuck wire can all look like this",
            session.place()
        ),
        format!("`mtvctl check ddc` tests the wires, if the chip serves an EDID. {HOW_TO_ENTER}"),
    )
}

/// The driver reads again until two reads agree, so only its transfers show that some did not.
fn agreement(dump: &Dump, transfers: &[Transfer], address: Address) -> Finding {
    let (mut page, mut low, mut first_reads) = (None, None, HashMap::new());
    let mut faults = i2c::intermittent_failures(transfers) as u64;
    for transfer in transfers {
        if let Some(&[_, selected]) = transfer.written_to(address.command()) {
            page = Some(selected);
        }
        low = transfer.written_to(address.data()).or(low);
        if let Some(bytes) = transfer.read_from(address.data()) {
            faults +=
                u64::from(*first_reads.entry((page, low, bytes.len())).or_insert(bytes) != bytes);
        }
    }
    if !dump.disturbed.is_empty() {
        Finding::attention(
            "noise on the bus may have changed a byte of the flash",
            KEEP_POWER,
        )
    } else if faults > 0 {
        Finding::attention(
            format!(
                "{} failed or differed, so the bus is noisy",
                counted(faults, "transfer")
            ),
            "shorten the wires, check the ground and the pull-ups, and slow the clock before you flash",
        )
    } else {
        Finding::ok("both reads of all 64 KiB agree, and no transfer had to be repeated")
    }
}

/// The driver has proved by the chip's address that its last reads arrived whole.
fn lengths(transfers: &[Transfer], address: Address) -> Finding {
    let last_reads = transfers
        .iter()
        .rev()
        .filter_map(|it| it.read_from(address.data()));
    let longest = last_reads.take(8).map(<[u8]>::len).max().unwrap_or(0);
    let least = MessageLimit::MIN.bytes();
    Finding::note(
        format!(
            "the adapter carries commands, and reads of {longest} bytes. It can carry a flash if it \
             also writes {least} bytes whole, which cannot be tried without programming"
        ),
        "nothing; `isp flash` tries its writes before it erases anything",
    )
}

fn identify(mut chip: Chip, code: &Dump, report: &mut Report) -> (Chip, Result<()>) {
    const TRIED: &str = "Look for an MTV230M's font flash";
    const IS_MTV312M: &str = "it has none, so it is an MTV312M";
    let memory = chip.isp.memory();
    chip.isp = chip.isp.with_memory(Memory::Mtv230mFont);
    let mut font = [0; 72];
    let font = chip.isp.read(0, &mut font).map(|()| font);
    chip.isp = chip.isp.with_memory(memory);
    // An MTV312M may echo the bit that selects the font, and then gives its code in the font's place.
    let has_telling_code = code.readable().is_some_and(|code| !is_erased(&code[..8]));
    let finding = match font {
        Ok(font) if has_telling_code || !is_erased(&font) => {
            report.use_flags(["--chip", "mtv230m"]);
            Finding::note(
                "it has one, so it is an MTV230M",
                "keep its supply at 3.3 V; more than 4.0 V can destroy it",
            )
        }
        Err(Error::NoFont) if has_telling_code => Finding::ok(IS_MTV312M),
        // An MTV230M would echo that bit steadily. The code's echo rules out a failed bus.
        Err(Error::NotInIsp | Error::Unsteady | Error::Ignored(_)) if chip.isp.status().is_ok() => {
            Finding::ok(IS_MTV312M)
        }
        Ok(_) | Err(Error::NoFont) => Finding::cannot_tell(
            "with an erased or protected flash, an MTV312M and an MTV230M can read alike",
            "read the chip's marking",
        ),
        Err(error) => {
            let fault = Finding::of_error(&chip.explain(error));
            return (chip, report.require("chip", TRIED, fault));
        }
    };
    report.add("chip", TRIED, finding);
    (chip, Ok(()))
}

fn firmware(dump: &Dump, journal: &Journal) -> Result<Finding> {
    let condition = Condition::of(&dump.bytes, journal)?;
    Ok(match protected_as(&dump.bytes) {
        _ if !condition.is_whole() => Finding::attention(
            format!("it may hold no whole firmware: {condition}"),
            format!("flash it before it restarts, and {KEEP_POWER}"),
        ),
        Some(byte) => Finding::attention(
            format!("every byte is {byte:#04x}, so the chip looks protected"),
            "do not flash it without a copy of its firmware, since no backup can be made",
        ),
        None => Finding::ok("it has code at address 0, and no sign of an unfinished job"),
    })
}

fn restart(session: &Session, chip: Chip, dump: &Dump) -> Finding {
    match restart::restart_if_whole(session, chip, Evidence::Known(&dump.bytes)) {
        Ok(Outcome::Restarted(Restart::Acknowledged)) => Finding::ok("it has left ISP"),
        Ok(Outcome::Restarted(Restart::Unacknowledged)) => {
            Finding::note(restart::UNACKNOWLEDGED, restart::IF_NOT_RUNNING)
        }
        Ok(Outcome::Refused(reason)) => Finding::attention(reason, KEEP_POWER),
        Err(error) => Finding::of_error(&error),
    }
}
