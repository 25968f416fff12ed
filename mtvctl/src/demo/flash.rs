//! Flashing an MTV312M, on a bus of its own.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use chip_models::i2c::I2cBus;
use chip_models::mtv312m::{Mode, Mtv312m};
use chip_models::{Sim, Trace};
use embedded_hal::i2c::I2c;
use isp_client::{Block, Isp, Plan, Progress, SliceImage, Step, Update};
use mtv_files::image::Image;

use super::report::{Bus, Report, step};
use crate::isp::simulated::FIRMWARE;

const HZ: u32 = 100_000;
const ENTRY_ADDRESS: u8 = 0x2A;
const ENTRY_MESSAGE: [u8; 1] = [0x77];
/// A trace of the whole flash would be some 40 MB.
const TRACED_TIME: Duration = Duration::from_secs(1);

/// Stops a trace at the first block after a deadline.
struct TraceLimit<'a> {
    sim: &'a Sim,
    trace: &'a Trace,
    deadline: Duration,
    was_reached: bool,
}

impl Progress for TraceLimit<'_> {
    fn step(&mut self, _: Step) {
        if self.sim.now() > self.deadline {
            self.trace.stop();
            self.was_reached = true;
        }
    }
}

pub(super) fn run(sim: &Sim, image: &Image, report: &mut Report<'_>) -> Result<()> {
    let bus = I2cBus::new(sim);
    let chip = Mtv312m::new(&bus)
        .with_flash(&FIRMWARE)
        .with_isp_entry(ENTRY_ADDRESS, &ENTRY_MESSAGE);
    // The old contents are known here, so no backup is needed to keep what the image leaves out.
    let target = image.over(&FIRMWARE);
    let addresses = image.bytes().map(|(address, _)| address as u16);
    let plan: Plan = addresses.map(Block::containing).collect();

    let (mut i2c, trace) = (bus.controller(HZ), bus.trace());
    let mut limit = TraceLimit {
        sim,
        trace: &trace,
        deadline: sim.now() + TRACED_TIME,
        was_reached: false,
    };
    i2c.write(ENTRY_ADDRESS, &ENTRY_MESSAGE)?;
    Isp::new(i2c.clone(), sim.delay())
        .update(
            &mut SliceImage::new(&target)?,
            Update::new(plan),
            &mut limit,
        )
        .context("cannot flash the simulated MTV312M")?;
    ensure!(
        chip.flash() == target,
        "the MTV312M does not hold the image that was verified"
    );

    let (bytes, blocks, all) = (image.len(), plan.len(), Block::COUNT);
    step(
        "Flash",
        format!("{bytes} bytes written to {blocks} of the MTV312M's {all} blocks, and verified"),
    );
    if chip.mode() != Mode::Running {
        warn!("the image has no code at address 0, so a real MTV312M would not start with it");
    }
    let part = limit.was_reached.then_some("the first second");
    report.add(Bus {
        name: "MTV312M (I2C, 100 kHz)",
        stats: i2c.stats(),
        trace,
        file: "isp.vcd",
        part,
    });
    Ok(())
}
