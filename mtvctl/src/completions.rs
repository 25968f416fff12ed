//! `mtvctl completions`.

use anyhow::Result;
use clap_complete::Shell;

use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  mtvctl completions bash > ~/.local/share/bash-completion/completions/mtvctl
  mtvctl completions zsh > ~/.zfunc/_mtvctl
  mtvctl completions fish > ~/.config/fish/completions/mtvctl.fish";

/// Print a shell's completion script
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The shell
    shell: Shell,
}

pub(crate) fn run(args: Args, mut command: clap::Command, session: &Session) -> Result<()> {
    session.require_no_link("completions")?;
    // Not straight to stdout, since clap_complete panics at a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "mtvctl", &mut script);
    say!("{}", String::from_utf8(script)?.trim_end());
    Ok(())
}
