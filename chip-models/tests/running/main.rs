//! The MTV312M and the MTV230M running their flash.

#[macro_use]
#[path = "../support/sampling.rs"]
mod sampling;

mod assembler;
mod board;
mod isp;
mod rehearsal;
mod slaves;

use std::time::Duration;

use chip_models::Sim;
use chip_models::i2c::{I2cBus, I2cController};
use chip_models::mtv312m::{Inputs, Mtv312m, Part};

const fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

/// A chip whose firmware has had 5 ms to start, and a host at 100 kHz.
fn boot(part: Part, inputs: Inputs, firmware: &[&[u8]]) -> (Sim, Mtv312m, I2cController) {
    let sim = Sim::new();
    let bus = I2cBus::new(&sim);
    let chip = Mtv312m::new(&bus)
        .with_part(part)
        .with_flash(&firmware.concat())
        .with_core();
    chip.set_inputs(inputs);
    sim.advance(ms(5));
    (sim, chip, bus.controller(100_000))
}

fn boot_mtv312m(firmware: &[&[u8]]) -> (Sim, Mtv312m, I2cController) {
    boot(Part::Mtv312m, Inputs::default(), firmware)
}
