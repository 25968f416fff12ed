//! Updates the MTV312M model's firmware, rewriting only the blocks that differ.

use std::error::Error;

use chip_models::mtv312m::Mtv312m;
use chip_models::{Sim, i2c::I2cBus};
use isp_client::{Isp, SliceImage, Update};

fn main() -> Result<(), Box<dyn Error>> {
    let old = vec![0x5A; 4096];
    let mut new = old.clone();
    new[0x0A00..0x0A04].copy_from_slice(b"v2.0");

    let sim = Sim::new();
    let bus = I2cBus::new(&sim);
    let model = Mtv312m::new(&bus).with_flash(&old);
    // On a real chip only the running firmware can do this.
    model.enter_isp();

    let mut isp = Isp::new(bus.controller(140_000), sim.delay());
    let mut image = SliceImage::new(&new)?;
    let plan = isp.plan(&mut image, &mut ())?;
    isp.update(&mut image, Update::new(plan), &mut ())?;
    println!("Rewrote {} of 128 blocks, verified and reset", plan.len());

    assert_eq!(model.flash()[..new.len()], new);
    sim.assert_no_violations();
    Ok(())
}
