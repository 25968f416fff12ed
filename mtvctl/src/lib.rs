#![doc = include_str!("../README.md")]
#![warn(clippy::disallowed_methods)]

#[macro_use]
mod ui;

mod args;
mod backups;
mod check;
mod cli;
mod completions;
pub mod decode;
mod demo;
mod edid;
mod exit;
mod files;
mod help;
mod image_options;
mod isp;
mod list;
mod osd;
mod raw_terminal;
pub mod read;
mod session;
mod sync;
mod vcp;

use std::process::ExitCode;

pub use mtv_files::Error;

/// Runs the command line on this program's arguments. It is the whole of the `mtvctl` program.
#[must_use]
pub fn run() -> ExitCode {
    exit::status_of(cli::Cli::from_arguments().run())
}
