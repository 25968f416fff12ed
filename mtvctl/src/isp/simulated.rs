//! The chip that `--sim` talks to, and the rehearsal that times a plan.

use std::time::Duration;

use anyhow::Result;
use chip_models::Sim;
use chip_models::i2c::I2cBus;
use chip_models::mtv312m::{Mode, Mtv312m};
use isp_client::{Isp, MessageLimit, SliceImage, Update};
use serde::{Deserialize, Serialize};

use super::contents::Contents;
use super::options::ChipOptions;
use crate::session::Simulation;

const STATE_NAME: &str = "mtv312m-flash";

/// What a new simulated chip holds: a program that only enters ISP.
pub(crate) const FIRMWARE: [u8; 15] = [
    0x90, 0x0F, 0x0B, // mov dptr, #ISPSLV
    0x74, 0x7C, // mov a, #0x7C
    0xF0, // movx @dptr, a
    0xA3, // inc dptr
    0x74, 0x93, // mov a, #0x93
    0xF0, // movx @dptr, a
    0x43, 0x87, 0x01, // orl PCON, #IDL
    0x80, 0xFE, // sjmp $
];

#[derive(Serialize, Deserialize)]
struct Saved {
    #[serde(with = "SavedMode")]
    mode: Mode,
    command: u8,
    address: u16,
    crc: u16,
    flash: Contents,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Mode", rename_all = "lowercase")]
enum SavedMode {
    Running,
    Isp,
    Bricked,
}

/// Puts the chip on `bus`. Its firmware enters ISP on `--enter 0x2a:77`, or else on a key.
pub(super) fn fit(simulation: &Simulation, bus: &I2cBus, options: &ChipOptions) -> Result<()> {
    let chip = (Mtv312m::new(bus).with_flash(&FIRMWARE)).with_isp_entry(0x2A, &[0x77]);
    if let Some(saved) = simulation.load::<Saved>(STATE_NAME)? {
        let mut state = chip.state();
        (state.mode, state.flash) = (saved.mode, saved.flash.0);
        (state.command, state.address, state.crc) = (saved.command, saved.address, saved.crc);
        chip.restore(&state);
    }
    match chip.mode() {
        Mode::Running if options.enter.is_none() => {
            note!("The simulated firmware was running, so its ISP key was pressed.");
            chip.enter_isp();
        }
        Mode::Bricked => note!(
            "The simulated chip restarted with nothing at address 0. For a new one, delete \
             {STATE_NAME}.json in the --sim folder."
        ),
        _ => {}
    }
    simulation.keep(STATE_NAME, move || {
        let state = chip.state();
        Saved {
            mode: state.mode,
            command: state.command,
            address: state.address,
            crc: state.crc,
            flash: Contents(state.flash),
        }
    });
    Ok(())
}

/// How long `update` takes on a faultless bus at `hz`.
pub(super) fn rehearse(
    target: &[u8],
    update: Update,
    limit: MessageLimit,
    hz: u32,
) -> Result<Duration> {
    let sim = Sim::new();
    let bus = I2cBus::new(&sim);
    Mtv312m::new(&bus).enter_isp();
    let mut isp = Isp::new(bus.controller(hz), sim.delay()).with_message_limit(limit);
    isp.update(&mut SliceImage::new(target)?, update, &mut ())?;
    Ok(sim.now())
}
