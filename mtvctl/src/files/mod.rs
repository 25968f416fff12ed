//! The files that mtvctl keeps for itself, and its traces.

pub(crate) mod json;
mod state;

use std::path::Path;

use anyhow::Result;

pub(crate) use state::{list_folder, make_state_folder, state_folder, state_path};

pub(crate) fn write_trace(path: &Path, trace: &chip_models::Trace) -> Result<()> {
    let mut vcd = Vec::new();
    trace.write_vcd(&mut vcd)?;
    Ok(mtv_files::file::write_whole(path, &vcd)?)
}
