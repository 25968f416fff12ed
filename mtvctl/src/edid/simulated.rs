//! The monitor of a `--sim` run, and its state between runs.

use std::collections::BTreeMap;

use anyhow::Result;
use chip_models::ddc::{Control, Monitor, MonitorFault};
use chip_models::i2c::I2cBus;

use crate::session::{I2cPort, Simulation};

const STATE_NAME: &str = "monitor";

/// The simulated monitor's features besides brightness and contrast: code, value and maximum.
const CONTROLS: [(u8, u16, u16); 11] = [
    (0x16, 100, 100),
    (0x18, 100, 100),
    (0x1A, 100, 100),
    (0x20, 50, 100),
    (0x22, 50, 100),
    (0x30, 50, 100),
    (0x32, 50, 100),
    (0x60, 0x01, 0x12),
    (0x8D, 0x0202, 0x0202),
    (0xCA, 0x0202, 0x0303),
    (0xD6, 1, 4),
];

/// What `--sim=DIR` keeps of the monitor.
#[derive(serde::Serialize, serde::Deserialize)]
struct Stored {
    #[serde(with = "hex")]
    edid: Vec<u8>,
    /// The value of each feature, by its code.
    controls: BTreeMap<u8, u16>,
}

pub(super) fn fit(simulation: &Simulation) -> Result<I2cPort> {
    let bus = &I2cBus::new(simulation.sim());
    let stored = match simulation.load(STATE_NAME)? {
        Some(stored) => stored,
        None => Stored {
            edid: mtv_files::edid::spec::parse(include_bytes!("simulated.toml"))?,
            controls: BTreeMap::new(),
        },
    };
    let mut monitor = Monitor::new(bus, &stored.edid);
    for (code, value, maximum) in CONTROLS {
        monitor = monitor.with_control(code, Control { value, maximum });
    }
    monitor.inject(MonitorFault::NeedsGapAfterReply);
    let mut state = monitor.state();
    for (code, control) in &mut state.controls {
        control.value = *stored.controls.get(code).unwrap_or(&control.value);
    }
    monitor.restore(&state);
    simulation.keep(STATE_NAME, move || {
        let state = monitor.state();
        let controls = state.controls.into_iter();
        Stored {
            edid: state.memory.contents,
            controls: controls
                .map(|(code, control)| (code, control.value))
                .collect(),
        }
    });
    Ok(simulation.i2c_port(bus))
}
