//! `mtvctl isp`.

use anyhow::{Result, bail};

use crate::session::Session;

/// Not built yet.
#[derive(Debug, clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_: Args, _: &Session) -> Result<()> {
    bail!("`mtvctl isp` is not built yet")
}
