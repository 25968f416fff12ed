//! `mtvctl check sync`. It stores nothing in the chip's record.

mod answer;
mod counts;
mod crystal;
mod edges;
mod rates;
mod wires;

use anyhow::Result;
use embedded_hal::spi::{MODE_1, Mode};
use mtv_files::words::Word;
use mtv003::{Crystal, Dpms, Interface, Status};

use super::Chip;
use super::connect::{self, Board, Bus};
use super::record::Settings;
use crate::check::{Finding, Report};
use crate::session::{Link, PortError, Session};
use crystal::Speed;

const DISTURBS: &str = "\
This check moves CMDB, DCK and DIO, and restarts the chip's counters, so the monitor's own \
controller must be off those wires. It writes no DAC and does not reset the chip. It asks before \
any step that could move a running tube. If DIO is low, it turns on this computer's pull-up there.";

/// Check an MTV003: its wires, its answers, its crystal, and the datasheet's open points
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  mtvctl check sync --gpio 0:17,27,22
  mtvctl check sync --spi 0.0 --crystal 4 --json")]
pub(crate) struct Args {
    #[command(flatten)]
    board: Board,
}

/// The steps that go through the driver.
struct Check<'a, B> {
    chip: Chip<B>,
    session: &'a Session,
    report: &'a mut Report,
    settings: Settings,
    /// `None` on pins.
    spi_mode: Option<Mode>,
    /// What the chip's clock was found to run at.
    speed: Option<Speed>,
}

pub(crate) fn run(args: &Args, session: &Session, report: &mut Report) -> Result<()> {
    let settings = args
        .board
        .applied_to(connect::record(session)?.settings(), session)?;
    report.announce(DISTURBS);
    match connect::open_bus(settings, session)? {
        Bus::Pins(chip) => {
            let chip = wires::check_pins(chip, session, report)?;
            let chip = Check::new(chip, session, report, settings).run()?;
            edges::settle(chip, report)
        }
        Bus::Spi(chip) => {
            let chip = wires::check_spi(chip, report)?;
            Check::new(chip, session, report, settings).run()?;
            let unknown = Finding::note(
                "SPI cannot show them, nor whether this mode meets the chip's hold time",
                "check on three GPIO lines, which names the right --spi-mode",
            );
            report.add("edges", "Find the chip's clock edges", unknown);
            Ok(())
        }
    }
}

impl<'a, B: Interface<Error = PortError>> Check<'a, B> {
    fn new(
        chip: Chip<B>,
        session: &'a Session,
        report: &'a mut Report,
        settings: Settings,
    ) -> Self {
        let is_on_spi = matches!(session.link(), Some(Link::Spi(_)));
        Self {
            chip,
            session,
            report,
            settings,
            spi_mode: is_on_spi.then(|| settings.spi_mode.unwrap_or_default().0),
            speed: None,
        }
    }

    fn run(mut self) -> Result<Chip<B>> {
        let status = self.read_steady_status()?;
        self.ask_to_write_on_spi(status)?;
        if status.dpms() == Dpms::Off {
            self.force_polarities(status)?;
        }
        let is_4_mhz = self.is_4_mhz();
        if is_4_mhz {
            self = self.select_4_mhz()?;
        }
        let measured = self.measure(status);
        if is_4_mhz && self.speed == Some(Speed::Double) {
            self = self.select(Crystal::Mhz8)?;
        }
        measured?;
        if is_4_mhz {
            self.report.use_flags(["--crystal", "4"]);
        }
        Ok(self.chip)
    }

    /// Up to here only even registers have been read. Such a read stays a read when its bits arrive
    /// one place early or late, as they do in the wrong SPI mode. No other access is as safe.
    fn ask_to_write_on_spi(&mut self, status: Status) -> Result<()> {
        let refusal = match self.spi_mode {
            None => return Ok(()),
            // Bits that arrive late can turn the read of a count into a reset.
            Some(MODE_1) if status.is_all_zeros() => Finding::cannot_tell(
                "a status of all zeros is no evidence that mode 1 is right, so nothing was written",
                "put sync on HS and VS and check again, or use --gpio",
            ),
            Some(_) => {
                let action = "write on SPI, where the wrong --spi-mode can reach another register \
                              and move a running tube";
                if self.session.confirm(action).is_ok() {
                    return Ok(());
                }
                Finding::not_allowed("nothing shows that the chip takes writes")
            }
        };
        self.report.require("writes", "Write on SPI", refusal)
    }

    fn is_4_mhz(&self) -> bool {
        self.settings.crystal == Some(Word(Crystal::Mhz4))
    }

    /// What to look at when accesses go wrong.
    fn wiring_advice(&self) -> &'static str {
        match self.spi_mode {
            Some(_) => "check the wires, and use --gpio, which finds the right --spi-mode",
            None => "check the wires, their ground and the level shifter",
        }
    }
}
