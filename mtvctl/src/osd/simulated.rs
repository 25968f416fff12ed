//! The MTV121 of a `--sim` run, and its state between runs.

use anyhow::Result;
use chip_models::i2c::I2cBus;
use chip_models::mtv121::{self as model, ClockEdge, Mtv121Model, OpenPoints, Registers, State};
use embedded_hal::spi::{MODE_0, MODE_3, Mode};
use mtv121::{Address, ControlPlane};
use serde::{Deserialize, Serialize};

use crate::session::{I2cPort, Simulation, SpiPort};

const NAME: &str = "mtv121";

#[derive(Serialize, Deserialize)]
struct Saved {
    registers: Hex,
    /// A 1 for each bit of `registers` that is still power-up rubbish.
    undefined: Hex,
    fades: bool,
}

/// Codes, attributes, row sizes and row 15, in that order.
#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
struct Hex(Registers);

impl From<Hex> for String {
    fn from(Hex(registers): Hex) -> Self {
        hex::encode(registers.to_bytes())
    }
}

impl TryFrom<String> for Hex {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let registers = hex::decode(text)
            .ok()
            .and_then(|bytes| Registers::from_bytes(&bytes));
        registers.map(Self).ok_or("expected 947 bytes in hex")
    }
}

/// Where a run keeps its chip, if it is simulated.
pub(super) type Chip = Option<Mtv121Model>;

pub(super) fn on_spi(
    simulation: &Simulation,
    plane: ControlPlane,
    mode: Mode,
    hz: u32,
    chip: &mut Chip,
) -> Result<SpiPort> {
    let edge = match mode {
        MODE_0 | MODE_3 => ClockEdge::Rising,
        _ => ClockEdge::Falling,
    };
    let wires = Mtv121Model::spi_wires(simulation.sim());
    let new = Mtv121Model::on_spi(simulation.sim(), wires).with_sample_edge(edge);
    fit(simulation, chip.insert(new).clone(), plane)?;
    Ok(simulation.spi_port(wires, mode, hz))
}

pub(super) fn on_i2c(
    simulation: &Simulation,
    plane: ControlPlane,
    address: Address,
    chip: &mut Chip,
) -> Result<I2cPort> {
    let bus = I2cBus::new(simulation.sim());
    let new = Mtv121Model::on_i2c(&bus).with_address(address.get());
    fit(simulation, chip.insert(new).clone(), plane)?;
    Ok(simulation.i2c_port(&bus))
}

/// Gives `chip` the state of the last run, and keeps its state for the next. It is the kind of
/// chip that the user's options describe.
fn fit(simulation: &Simulation, chip: Mtv121Model, plane: ControlPlane) -> Result<()> {
    let mut open = OpenPoints::default();
    if plane == ControlPlane::Address {
        open.control_plane = model::ControlPlane::Address;
    }
    let chip = chip.with_open_points(open);
    if let Some(saved) = simulation.load::<Saved>(NAME)? {
        let mut state = State::default();
        state.values = saved.registers.0;
        state.undefined = saved.undefined.0;
        state.fades = saved.fades;
        chip.restore(&state);
    }
    simulation.keep(NAME, move || {
        let state = chip.state();
        Saved {
            registers: Hex(state.values),
            undefined: Hex(state.undefined),
            fades: state.fades,
        }
    });
    Ok(())
}
