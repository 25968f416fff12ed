//! The command line for the companion chips of classic monitors, on Linux devices or on models.

#[macro_use]
mod ui;

mod args;
mod cli;
mod completions;
mod demo;
mod edid;
mod files;
mod image;
mod isp;
#[cfg_attr(not(target_os = "linux"), path = "linux/unavailable.rs")]
mod linux;
mod list;
mod osd;
mod session;
mod sync;
mod sysfs;
mod vcp;

use std::process::ExitCode;

fn main() -> ExitCode {
    match cli::Cli::from_arguments()
        .run()
        .and_then(|()| ui::check_stdout())
    {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            note!("error: {}", ui::describe(&error));
            ExitCode::FAILURE
        }
    }
}
