//! `mtvctl demo`.

use anyhow::{Result, bail};

use crate::session::Session;

/// Not built yet.
#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_: Args, _: &Session) -> Result<()> {
    bail!("`mtvctl demo` is not built yet")
}
