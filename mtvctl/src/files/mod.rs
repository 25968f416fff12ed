//! The files that mtvctl keeps for itself, and its traces.

pub(crate) mod json;
mod state;

use anyhow::Result;

pub(crate) use state::{list_folder, make_state_folder, state_folder, state_path};

pub(crate) fn vcd(trace: &chip_models::Trace) -> Result<Vec<u8>> {
    let mut vcd = Vec::new();
    trace.write_vcd(&mut vcd)?;
    Ok(vcd)
}
