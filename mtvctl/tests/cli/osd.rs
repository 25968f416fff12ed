//! `mtvctl osd`.

mod chart;
mod commands;
mod console;
mod files;
#[cfg(target_os = "linux")]
mod linux;
mod live;
#[cfg(target_os = "linux")]
mod live_linux;
mod menu;
mod mistakes;
mod pages;
mod preview;
mod screens;
#[cfg(target_os = "linux")]
mod scripts;
#[cfg(target_os = "linux")]
mod watch;

use chip_models::Sim;
use chip_models::mtv121::{Mtv121Model, Registers, State};

use crate::support::Sandbox;

/// A screen that uses every key, and its map, as the first release wrote them. Never edit them.
const SCREEN: &str = include_str!("osd/version_1/screen.toml");
const MAP: &str = include_str!("osd/version_1/map.toml");

// Columns of row 15.
const SWITCHES: usize = 17;
const PWM: std::ops::Range<usize> = 23..31;

const DISPLAY_ON: u8 = 0x80;

/// A sandbox that holds `screen.toml` and `map.toml`.
fn with_samples() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("screen.toml", SCREEN);
    sandbox.write("map.toml", MAP);
    sandbox
}

/// Runs `mtvctl osd LINE` on the simulated chip in `chips`, and returns what that then holds.
#[track_caller]
fn simulate(sandbox: &Sandbox, line: &str) -> Registers {
    sandbox
        .mtvctl(&format!("osd {line} --sim=chips"))
        .succeeds();
    saved(sandbox, "registers")
}

fn saved(sandbox: &Sandbox, key: &str) -> Registers {
    let file: serde_json::Value =
        serde_json::from_slice(&sandbox.read("chips/mtv121.json")).unwrap();
    let bytes = hex::decode(file["state"][key].as_str().unwrap()).unwrap();
    Registers::from_bytes(&bytes).unwrap()
}

/// The rows of the simulated chip in `chips`.
fn rows(sandbox: &Sandbox) -> Vec<String> {
    let (chip, _) = Mtv121Model::spi_pair(&Sim::new());
    let mut state = State::default();
    state.values = saved(sandbox, "registers");
    chip.restore(&state);
    chip.text()
}

/// What a new chip holds after it is shown the screen file `text`.
#[track_caller]
fn shown(text: &str) -> Registers {
    let sandbox = with_samples();
    sandbox.write("screen.toml", text);
    simulate(&sandbox, "show screen.toml")
}
