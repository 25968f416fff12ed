//! The MTV003 of a `--sim` run, and its state between runs.

use anyhow::Result;
use chip_models::mtv003::{self as model, Mtv003Model, Polarity, State, SyncSource};
use mtv003::Crystal;

use crate::session::{PinPort, Simulation};

#[derive(serde::Serialize, serde::Deserialize)]
struct SimulatedChip {
    registers: [u8; 32],
}

/// CMDB, DCK and DIO of a running chip that is fed 1024x768 at 60 Hz.
pub(super) fn fit(simulation: &Simulation, crystal: Crystal) -> Result<[PinPort; 3]> {
    let fitted = match crystal {
        Crystal::Mhz4 => model::Crystal::Mhz4,
        Crystal::Mhz8 => model::Crystal::Mhz8,
    };
    let chip = Mtv003Model::new(simulation.sim())
        .already_initialised()
        .with_crystal(fitted)
        .with_sync(SyncSource::separate(
            48_363,
            Polarity::Negative,
            60_004,
            Polarity::Negative,
        ));
    if let Some(SimulatedChip { registers }) = simulation.load("mtv003")? {
        let mut state = State::default();
        state.written = registers;
        chip.restore(&state);
    }
    let (host, wires) = (chip.host_pins(), chip.wires());
    simulation.record(&[wires.cmdb, wires.dck, wires.dio]);
    simulation.keep("mtv003", move || SimulatedChip {
        registers: chip.state().written,
    });
    Ok([host.cmdb, host.dck, host.dio].map(PinPort::new))
}
