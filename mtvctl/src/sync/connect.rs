//! Reaching the chip over GPIO lines, over SPI, or in the simulator.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail};
use embedded_hal::digital::PinState;
use embedded_hal::spi::Mode;
use mtv_files::words::Word;
use mtv003::{Crystal, PinInterface, SpiInterface};

use super::record::{Record, Settings};
use super::{Chip, simulated};
use crate::args;
use crate::files;
use crate::session::{
    Clock, GpioLines, Link, PinMode, PinPort, Session, SpiPort, open_pin, open_spi,
};

/// Enough for the chip's own 50 kΩ pull-up and 100 pF, and no slower than a system call or two.
pub(super) const DIO_RISE: Duration = Duration::from_micros(5);
/// Leaves time for MOSI's resistor and for a level shifter.
const SPI_HZ: u32 = 250_000;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Board")]
pub(super) struct Board {
    /// The chip's crystal in MHz [default: as last given, or 8]
    #[arg(long, global = true, value_name = "MHZ", value_parser = args::word::<Crystal>())]
    crystal: Option<Word<Crystal>>,

    /// With --spi: 0 if the chip samples as DCK rises, 1 if as it falls. The datasheet does not
    /// say, and --gpio works with either [default: as last given, or 0]
    #[arg(long, global = true, value_name = "MODE", value_parser = args::word::<Mode>())]
    spi_mode: Option<Word<Mode>>,
}

pub(super) type ChipOnPins = Chip<PinInterface<PinPort, PinPort, PinPort>>;

pub(super) enum Bus {
    Pins(ChipOnPins),
    Spi(Chip<SpiInterface<SpiPort>>),
}

impl Board {
    /// `settings` with these flags in place of the recorded ones.
    pub(super) fn applied_to(&self, settings: Settings, session: &Session) -> Result<Settings> {
        if self.spi_mode.is_some() && !matches!(session.link(), Some(Link::Spi(_))) {
            bail!("--spi-mode goes with --spi; leave it out");
        }
        Ok(Settings {
            crystal: self.crystal.or(settings.crystal),
            spi_mode: self.spi_mode.or(settings.spi_mode),
            ..settings
        })
    }
}

/// Opens the bus, and the record of its chip with `board` written into it.
pub(super) fn open(board: &Board, session: &Session) -> Result<(Bus, Record)> {
    let mut record = record(session)?;
    let given = board.applied_to(record.settings(), session)?;
    let bus = open_bus(given, session)?;
    record.update(|settings| {
        (settings.crystal, settings.spi_mode) = (given.crystal, given.spi_mode)
    })?;
    Ok((bus, record))
}

pub(super) fn record(session: &Session) -> Result<Record> {
    Record::open(match session.link() {
        Some(Link::Spi(device)) => Some(record_path(device, "")?),
        Some(Link::Gpio(lines)) => Some(record_path(
            &lines.chip,
            &format!("-{}", offsets(lines)?[0]),
        )?),
        Some(Link::Sim(folder)) => folder
            .as_ref()
            .map(|folder| folder.join("mtv003-record.json")),
        _ => return Err(session.wrong_link("--gpio or --spi")),
    })
}

pub(super) fn open_bus(settings: Settings, session: &Session) -> Result<Bus> {
    let clock = session.clock();
    Ok(match (session.link(), session.simulation()) {
        (Some(Link::Spi(device)), _) => {
            let Word(mode) = settings.spi_mode.unwrap_or_default();
            Bus::Spi(Chip::new_spi(open_spi(device, mode, SPI_HZ)?, clock))
        }
        (Some(Link::Gpio(lines)), _) => Bus::Pins(on_pins(claim(lines)?, clock)),
        (_, Some(simulation)) => {
            let [cmdb, dck, dio] =
                simulated::fit(simulation, settings.crystal.unwrap_or_default().0)?;
            Bus::Pins(Chip::new_pins(cmdb, dck, dio, clock))
        }
        _ => return Err(session.wrong_link("--gpio or --spi")),
    })
}

pub(super) fn on_pins([cmdb, dck, dio]: [PinPort; 3], clock: Clock) -> ChipOnPins {
    Chip::new_pins(cmdb, dck, dio, clock).with_dio_rise_time(DIO_RISE)
}

/// A chip is known by what selects it: its SPI device, or its CMDB line.
fn record_path(device: &Path, line: &str) -> Result<PathBuf> {
    let device = fs::canonicalize(device).unwrap_or_else(|_| device.to_owned());
    let name = device.file_name().unwrap_or_default().to_string_lossy();
    Ok(files::state_folder("sync")?.join(format!("{name}{line}.json")))
}

fn offsets(lines: &GpioLines) -> Result<[u32; 3]> {
    match lines.offsets[..] {
        [cmdb, dck, dio] => Ok([cmdb, dck, dio]),
        _ => bail!("--gpio needs three lines, for CMDB, DCK and DIO, like gpiochip0:17,27,22"),
    }
}

fn claim(lines: &GpioLines) -> Result<[PinPort; 3]> {
    let [cmdb, dck, dio] = offsets(lines)?;
    // CMDB comes first, so that the chip ignores whatever claiming the others does to them.
    Ok([
        open_pin(&lines.chip, cmdb, PinMode::PushPull(PinState::High))?,
        open_pin(&lines.chip, dck, PinMode::PushPull(PinState::Low))?,
        open_pin(&lines.chip, dio, PinMode::OpenDrain)?,
    ])
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::time::Instant;

    use embedded_hal::delay::DelayNs;

    use super::*;

    /// How often this thread has given up the processor of its own accord.
    fn sleeps() -> u64 {
        let status = fs::read_to_string("/proc/thread-self/status").unwrap();
        let line = status
            .lines()
            .find_map(|line| line.strip_prefix("voluntary_ctxt_switches:"));
        line.unwrap().trim().parse().unwrap()
    }

    #[test]
    fn the_waits_within_an_access_do_not_sleep() {
        let mut clock = Clock::Real {
            start: Instant::now(),
        };
        for ns in [100, 200, 200 + DIO_RISE.subsec_nanos()] {
            let before = sleeps();
            (0..1_000).for_each(|_| clock.delay_ns(ns));
            // Sleeping would make it a thousand. A page fault can add a few.
            assert!(sleeps() - before < 100, "{ns} ns");
        }
    }
}
