//! The chip that `--sim` talks to, and the run on a model that times a plan.

use std::time::Duration;

use anyhow::Result;
use chip_models::Sim;
use chip_models::i2c::I2cBus;
use chip_models::mtv312m::{FONT_SIZE, Mode, Mtv312m, Part};
use isp_client::{Isp, Memory, MessageLimit, SliceImage, Update};
use serde::{Deserialize, Serialize};

use super::contents::Contents;
use super::job::Job;
use super::options::{ChipName, ChipOptions};
use crate::session::{I2cPort, Simulation};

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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    font: Option<Contents>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Mode", rename_all = "lowercase")]
enum SavedMode {
    Running,
    Isp,
    Bricked,
}

pub(super) fn part(memory: Memory) -> Part {
    match memory {
        Memory::Mtv312m => Part::Mtv312m,
        _ => Part::Mtv230m,
    }
}

/// The simulated firmware's other way into ISP.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Key {
    /// Unless `--enter` is given.
    Pressed,
    LeftAlone,
}

/// Puts the chip on a bus. Its firmware enters ISP on `--enter 0x2a:77`, or else on a key.
pub(super) fn fit(simulation: &Simulation, options: &ChipOptions, key: Key) -> Result<I2cPort> {
    let (part, bus) = (part(options.memory()), &I2cBus::new(simulation.sim()));
    let name = match options.chip {
        ChipName::Mtv312m => "mtv312m-flash",
        ChipName::Mtv230m => "mtv230m-flash",
    };
    let chip = Mtv312m::new(bus).with_part(part).with_flash(&FIRMWARE);
    let chip = chip.with_isp_entry(0x2A, &[0x77]);
    if let Some(saved) = simulation.load::<Saved>(name)? {
        let mut state = chip.state();
        (state.mode, state.flash) = (saved.mode, saved.flash.0);
        (state.command, state.address, state.crc) = (saved.command, saved.address, saved.crc);
        state.font = (saved.font).map_or(state.font, |font| font.0[..FONT_SIZE].to_vec());
        chip.restore(&state);
    }
    match chip.mode() {
        Mode::Running if key == Key::Pressed && options.enter.is_none() => {
            note!("The simulated firmware was running, so its ISP key was pressed.");
            chip.enter_isp();
        }
        Mode::Bricked => note!(
            "The simulated chip restarted with nothing at address 0. For a new one, delete \
             {name}.json in the --sim folder."
        ),
        _ => {}
    }
    simulation.keep(name, move || {
        let state = chip.state();
        Saved {
            mode: state.mode,
            command: state.command,
            address: state.address,
            crc: state.crc,
            flash: Contents(state.flash),
            font: (part == Part::Mtv230m).then_some(Contents(state.font)),
        }
    });
    Ok(simulation.i2c_port(bus))
}

/// How long `update` takes on a faultless bus at `hz`.
pub(super) fn time(
    memory: Memory,
    job: &Job,
    update: Update,
    limit: MessageLimit,
    hz: u32,
) -> Result<Duration> {
    let sim = Sim::new();
    let bus = I2cBus::new(&sim);
    let chip = Mtv312m::new(&bus).with_part(part(memory));
    // The driver leaves out the glyphs that are already right.
    match &job.before {
        Some(before) if memory == Memory::Mtv230mFont => chip.with_font(&before.0[..FONT_SIZE]),
        _ => chip,
    }
    .enter_isp();
    let mut isp = Isp::new(bus.controller(hz), sim.delay())
        .with_message_limit(limit)
        .with_memory(memory);
    isp.update(&mut SliceImage::new(&job.target.0)?, update, &mut ())?;
    Ok(sim.now())
}
