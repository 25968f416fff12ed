//! The commands, and the options that they share.

use std::ffi::OsString;

use anyhow::{Result, bail};
use clap::error::ContextValue;
use clap::{CommandFactory, Parser, Subcommand};
use mtv_files::printable;

use crate::session::{Session, SessionOptions};
use crate::{backups, check, completions, decode, demo, edid, help, isp, list, osd, sync, ui, vcp};

const EXAMPLES: &str = "\
Examples:
  mtvctl demo                                      Run every chip on its model
  mtvctl list                                      Find the bus that reaches a monitor
  mtvctl check ddc --bus 3                         Check that bus and its monitor
  mtvctl edid show --bus 3                         Describe the monitor on /dev/i2c-3
  mtvctl decode monitor.sr --out recovered         Learn a monitor from a logic analyser
  mtvctl osd text --row 7 --col 12 HELLO --bus 1   Put text on an MTV121";

/// Drive the OSD, sync, EDID and flash chips of classic monitors, or simulate them.
///
/// The drivers are checked against models of the chips, and not yet on silicon.
#[derive(Debug, Parser)]
#[command(version, after_help = EXAMPLES, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: SessionOptions,
}

#[derive(Debug, Subcommand)]
enum Command {
    Demo(demo::Args),
    List(list::Args),
    Backups(backups::Args),
    Check(check::Args),
    Osd(osd::Args),
    Edid(edid::Args),
    Vcp(vcp::Args),
    Isp(isp::Args),
    Sync(sync::Args),
    Decode(decode::Args),
    Completions(completions::Args),
}

impl Cli {
    /// Parses the program's arguments, or exits with what is wrong with them.
    pub(crate) fn from_arguments() -> Self {
        let arguments: Vec<_> = std::env::args_os().collect();
        Self::try_parse_from(&arguments).unwrap_or_else(|error| {
            let joined = join_sim_folder(&arguments);
            if error.use_stderr() && joined.is_some_and(|it| Self::try_parse_from(it).is_ok()) {
                let message = "a folder for --sim needs an equals sign: write --sim=DIR\n";
                clap::Error::raw(error.kind(), message).exit()
            }
            // Only now, since hiding the flags takes longer than parsing.
            let program = help::with_unused_flags_hidden(Self::command());
            let error = program
                .try_get_matches_from(&arguments)
                .err()
                .unwrap_or(error);
            exit_with(error, &arguments)
        })
    }

    pub(crate) fn run(self) -> Result<()> {
        if self.options.trace.is_some() && matches!(self.command, Command::Demo(_)) {
            bail!("`demo` always writes its traces to the folder of --out; leave out --trace");
        }
        let session = Session::new(self.options)?;
        let outcome = match self.command {
            Command::Demo(args) => demo::run(args, &session),
            Command::List(args) => list::run(args, &session),
            Command::Backups(args) => backups::run(&args, &session),
            Command::Check(args) => check::run(&args, &session),
            Command::Osd(args) => osd::run(args, &session),
            Command::Edid(args) => edid::run(args, &session),
            Command::Vcp(args) => vcp::run(args, &session),
            Command::Isp(args) => isp::run(args, &session),
            Command::Sync(args) => sync::run(args, &session),
            Command::Decode(args) => decode::run(&args, &session),
            Command::Completions(args) => completions::run(args, Self::command(), &session),
        };
        // A failed command has still changed the simulated chips, and its trace matters most.
        match (outcome, session.finish()) {
            (Err(first), Err(second)) => {
                warn!("{}", ui::describe(&second));
                Err(first)
            }
            (outcome, finished) => outcome.and(finished),
        }
    }
}

/// clap quotes a wrong argument as it was given, control characters included.
fn exit_with(mut error: clap::Error, arguments: &[OsString]) -> ! {
    let has_controls = |word: &OsString| word.to_string_lossy().contains(char::is_control);
    if !error.use_stderr() || !arguments.iter().any(has_controls) {
        error.exit()
    }
    let quoted = error.context().filter_map(|(kind, value)| match value {
        ContextValue::String(word) => Some((kind, ContextValue::String(printable::line(word)))),
        _ => None,
    });
    for (kind, escaped) in Vec::from_iter(quoted) {
        error.insert(kind, escaped);
    }
    note!("{}", error.render().to_string().trim_end());
    std::process::exit(error.exit_code())
}

/// `arguments` with `--sim DIR` made into `--sim=DIR`. clap would blame some other word.
fn join_sim_folder(arguments: &[OsString]) -> Option<Vec<OsString>> {
    let at = arguments.iter().position(|word| word == "--sim")?;
    let folder = (arguments.get(at + 1)).filter(|word| !word.to_string_lossy().starts_with('-'))?;
    let mut joined = arguments.to_vec();
    joined.remove(at + 1);
    joined[at].push("=");
    joined[at].push(folder);
    Some(joined)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The words of an example, up to its description or to what the shell would take over.
    fn words(example: &str) -> Vec<String> {
        let command = &example[example.find("mtvctl ").unwrap()..];
        let words = shlex::split(command.split("  ").next().unwrap()).unwrap();
        let is_ours = |word: &String| !["|", ">"].contains(&word.as_str());
        words.into_iter().take_while(is_ours).collect()
    }

    fn check_examples(command: &clap::Command) {
        let help = command.get_after_help().map(ToString::to_string);
        let help = help.unwrap_or_default();
        let is_example = |line: &&str| line.starts_with("  ") && line.contains("mtvctl ");
        let examples: Vec<_> = help.lines().filter(is_example).collect();
        assert!(!examples.is_empty(), "`{command}` has no examples");
        for example in examples {
            if let Err(error) = Cli::try_parse_from(words(example)) {
                panic!("{example}: {error}");
            }
        }
        command.get_subcommands().for_each(check_examples);
    }

    #[test]
    fn every_command_has_examples_that_parse() {
        Cli::command().debug_assert();
        check_examples(&Cli::command());
    }
}
