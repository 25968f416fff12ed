//! `mtvctl isp`: the flash of the MTV312M and the MTV230M.

mod backup;
mod begin;
pub(crate) mod check;
mod chip;
mod condition;
mod contents;
mod flash;
mod font_file;
mod inspect;
mod job;
mod journal;
mod likeness;
mod memory;
mod no_entry;
mod options;
mod plan;
mod rehearse;
mod restart;
mod seen;
pub(crate) mod simulated;
mod start;
mod survey;
mod unfinished;
mod write;

use std::path::PathBuf;

use anyhow::Result;

use crate::image_options::ImageOptions;
use crate::session::Session;
use options::{BoardOptions, ChipOptions, FlashOptions, OverwriteOptions};
use restart::Evidence;
pub(crate) use {memory::flags as memory_flags, unfinished::unfinished_jobs};

const EXAMPLES: &str = "\
Examples:
  mtvctl isp read -o old.bin --bus 1 --enter 0x2a:77   Save the firmware
  mtvctl isp flash new.hex --bus 1 --enter 0x2a:77     Replace it
  mtvctl isp flash new.hex --sim=chip                  Try it on a simulated chip
  mtvctl isp rehearse old.bin                          Find how a firmware enters ISP";

/// Read, verify and safely replace the firmware of an MTV312M or MTV230M
///
/// Only running firmware can put the chip into ISP (in-system programming). A chip that restarts or
/// loses power with a broken image needs a parallel programmer.
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    chip: ChipOptions,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Show whether the chip is in ISP, and the unfinished jobs of every bus
    #[command(after_help = "\
Examples:
  mtvctl isp status --bus 1
  mtvctl isp status --bus 1 --enter 0x2a:77   Ask the firmware to enter ISP first")]
    Status,

    /// Save the whole flash, read until two reads agree
    #[command(after_help = "\
Examples:
  mtvctl isp read -o old.bin --bus 1
  mtvctl isp read -o old.hex --bus 1 --enter 0x2a:77")]
    Read {
        /// Where to save it: as Intel HEX if the name ends in .hex or .ihx, or else as binary
        #[arg(long, short, value_name = "FILE", value_parser = crate::args::output_file)]
        output: PathBuf,
    },

    /// Check that the flash holds every byte that a file names
    #[command(after_help = "\
Examples:
  mtvctl isp verify new.hex --bus 1
  mtvctl isp verify table.bin --offset 0xf000 --bus 1")]
    Verify {
        /// Intel HEX, S-records or raw binary
        file: PathBuf,
        #[command(flatten)]
        read: ImageOptions,
    },

    /// Boot a firmware on the chip's model, and see whether it enters ISP
    ///
    /// With --enter, it sends that message at intervals for 20 s of the chip's time. Without, it
    /// searches the one-byte messages, the pins and the ADC readings. It exits 0 only if ISP answers.
    #[command(after_help = "\
Examples:
  mtvctl isp rehearse new.hex --enter 0x2a:77
  mtvctl isp rehearse new.hex --pin P1.3=0
  mtvctl isp rehearse old.bin --chip mtv230m   Find the way in")]
    Rehearse {
        /// Intel HEX, S-records or raw binary
        file: PathBuf,
        #[command(flatten)]
        read: ImageOptions,
        #[command(flatten)]
        board: BoardOptions,
    },

    /// Back up and erase the whole flash, and stay in ISP
    ///
    /// `flash` erases what it needs to, so this is seldom wanted. Keep the power on until new
    /// firmware is in: an erased chip cannot enter ISP again.
    #[command(after_help = "\
Examples:
  mtvctl isp erase --bus 1
  mtvctl isp erase --bus 1 --dry-run")]
    Erase(OverwriteOptions),

    /// Leave ISP and start the firmware
    ///
    /// It reads the flash first, and refuses if that is erased or half written.
    #[command(after_help = "\
Examples:
  mtvctl isp reset --bus 1
  mtvctl isp reset --bus 1 --force   Even though a flash did not finish")]
    Reset {
        /// Reset without reading the flash or asking whether it is whole, which can leave the chip out of reach
        #[arg(long)]
        force: bool,
    },

    /// Back up the flash, write the blocks that differ, verify, and restart
    ///
    /// Bytes that the file does not name keep their values. If the job is interrupted, keep the
    /// chip's power on and run the same command again.
    #[command(after_help = "\
Examples:
  mtvctl isp flash new.hex --bus 1 --enter 0x2a:77
  mtvctl isp flash new.hex --bus 1 --enter 0x2a:77 --new-enter 0x37:5a
  mtvctl isp flash new.hex --bus 1 --dry-run             Show the plan and its time
  mtvctl isp flash table.bin --offset 0xf000 --bus 1     Change part of the flash
  mtvctl isp flash font.bin --chip mtv230m --font --bus 1
  mtvctl isp flash new.hex --bus 1 --erase-all --no-backup --verify crc   Fastest, least safe")]
    Flash(FlashOptions),
}

pub(crate) fn run(args: Args, session: &Session) -> Result<()> {
    let chip = &args.chip;
    chip.check()?;
    match args.command {
        Command::Status => inspect::status(session, chip),
        Command::Read { output } => inspect::read(session, chip, &output),
        Command::Verify { file, read } => inspect::verify(session, chip, &file, read),
        Command::Rehearse { file, read, board } => rehearse::run(chip, &file, read, &board),
        Command::Erase(options) => flash::erase(session, chip, options),
        Command::Reset { force: false } => restart::reset(session, chip, Evidence::Unread),
        Command::Reset { force: true } => restart::reset(session, chip, Evidence::Forced),
        Command::Flash(options) => flash::flash(session, chip, &options),
    }
}
