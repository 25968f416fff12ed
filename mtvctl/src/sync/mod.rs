//! `mtvctl sync`: the MTV003.

mod blank;
pub(crate) mod check;
mod connect;
mod link;
mod reading;
mod record;
mod simulated;
mod status;

use anyhow::Result;
use mtv_files::words::Word;
use mtv003::{Dac, Interface, LineRate, Mtv003, Pattern, SelfTest};

use crate::args;
use crate::session::{Clock, PortError, Session};
use connect::{Board, Bus};
use link::Evidence;
use record::Record;
use status::Format;

const EXAMPLES: &str = "\
Examples:
  mtvctl sync status --sim                    Try it on the model
  mtvctl sync status --gpio 0:17,27,22        CMDB, DCK and DIO on lines of gpiochip0
  mtvctl sync dac da0 200 --spi 0.0           The same chip on /dev/spidev0.0

The chip's settings cannot be read back, so mtvctl remembers, for each device, the crystal, the SPI
mode and the settings that share a register.";

/// Measure sync, and set the DACs, blanking and test pattern of an MTV003
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    board: Board,

    /// Go on with no evidence that a chip answers, as on a board that cannot read DIO
    #[arg(long, global = true, help_heading = "Board")]
    no_check: bool,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Show the sync rates, the video mode and the DPMS state
    #[command(after_help = "\
Examples:
  mtvctl sync status --gpio 0:17,27,22
  mtvctl sync status --json --sim
  mtvctl sync status --watch --crystal 4 --spi 0.0")]
    Status {
        /// Keep measuring, and print a line at each change
        #[arg(long)]
        watch: bool,
        /// Print JSON, one object a line
        #[arg(long)]
        json: bool,
    },

    /// Set one DAC
    #[command(after_help = "\
Examples:
  mtvctl sync dac da0 200 --gpio 0:17,27,22
  mtvctl sync dac xda4 0x80 --sim")]
    Dac {
        /// The DAC, by the name of its pin
        #[arg(ignore_case = true, value_parser = args::word::<Dac>())]
        dac: Word<Dac>,
        /// The pulse width in 256ths, from 0 to 255
        #[arg(value_parser = args::number::<u8>)]
        level: u8,
    },

    Blank(blank::Args),

    /// Show a test pattern, or turn it off
    #[command(after_help = "\
Examples:
  mtvctl sync pattern cross-hatch --gpio 0:17,27,22
  mtvctl sync pattern white --line-rate 63.5 --sim
  mtvctl sync pattern off --sim")]
    Pattern {
        /// The picture
        #[arg(ignore_case = true, value_parser = args::word::<Option<Pattern>>())]
        pattern: Word<Option<Pattern>>,
        /// The line rate in kHz, which the monitor must be able to scan [default: as last given,
        /// or 31.75]
        #[arg(long, value_name = "KHZ", value_parser = args::word::<LineRate>())]
        line_rate: Option<Word<LineRate>>,
        /// Run the generator with its STOUT pin off
        #[arg(long)]
        no_video: bool,
    },

    /// Centre every DAC and put the other settings back to their defaults
    #[command(after_help = "\
Examples:
  mtvctl sync reset --gpio 0:17,27,22
  mtvctl sync reset --crystal 4 --sim")]
    Reset,
}

/// The driver on either bus.
type Chip<B> = Mtv003<B, Clock>;

pub(crate) fn run(args: Args, session: &Session) -> Result<()> {
    let (bus, mut record) = connect::open(&args.board, session)?;
    match bus {
        Bus::Pins(chip) => args.run(chip, &mut record, session),
        Bus::Spi(chip) => args.run(chip, &mut record, session),
    }
}

impl Args {
    fn run(
        self,
        mut chip: Chip<impl Interface<Error = PortError>>,
        record: &mut Record,
        session: &Session,
    ) -> Result<()> {
        // No `init`: it would reset the settings that earlier runs made.
        if let Some(crystal) = record.settings().crystal {
            chip = chip.with_crystal(crystal.0);
        }
        let evidence = match self.no_check {
            true => Evidence::Waived,
            false => Evidence::Required,
        };
        link::check(&mut chip, record, evidence)?;
        match self.command {
            Command::Status { watch, json } => {
                let format = if json { Format::Json } else { Format::Text };
                let run = if watch { status::watch } else { status::show };
                run(&mut chip, record, session, format, evidence)?;
            }
            Command::Dac { dac, level } => {
                chip.set_dac(dac.0, level)?;
                say!("{} is {level}/256", dac.to_string().to_uppercase());
            }
            Command::Blank(args) => blank::run(&args, &mut chip, record)?,
            Command::Pattern {
                pattern,
                line_rate,
                no_video,
            } => {
                record.update(|settings| settings.line_rate = line_rate.or(settings.line_rate))?;
                let rate = record.settings().line_rate.unwrap_or_default();
                show_pattern(&mut chip, pattern, rate, no_video)?;
            }
            Command::Reset => {
                chip.reset()?;
                record.update(|settings| {
                    (settings.sync, settings.line_rate) = (Some(Default::default()), None)
                })?;
                say!("Reset: every DAC is 128/256, and the other settings are at their defaults");
            }
        }
        Ok(())
    }
}

fn show_pattern(
    chip: &mut Chip<impl Interface<Error = PortError>>,
    pattern: Word<Option<Pattern>>,
    rate: Word<LineRate>,
    no_video: bool,
) -> Result<()> {
    let Some(picture) = pattern.0 else {
        chip.set_self_test(SelfTest::OFF)?;
        say!("The pattern is off");
        return Ok(());
    };
    let test = SelfTest::new(picture, rate.0);
    chip.set_self_test(if no_video { test.without_video() } else { test })?;
    let output = if no_video { ", with STOUT off" } else { "" };
    say!("The pattern is {pattern} at {rate} kHz and 60 Hz{output}");
    Ok(())
}
