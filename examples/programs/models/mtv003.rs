//! Names the video mode and sets a DAC, on the MTV003 model.

use std::error::Error;
use std::time::Duration;

use chip_models::Sim;
use chip_models::mtv003::{HostPins, Mtv003Model, Polarity::Positive, SyncSource};
use mtv003::{Dac, Mtv003};

fn main() -> Result<(), Box<dyn Error>> {
    let sim = Sim::new();
    let svga = SyncSource::separate(46_875, Positive, 75_000, Positive);
    let model = Mtv003Model::new(&sim).with_sync(svga);
    let HostPins { cmdb, dck, dio } = model.host_pins();

    let mut chip = Mtv003::new_pins(cmdb, dck, dio, sim.delay());
    chip.init()?;
    let mut clock = || sim.now().as_micros() as u64;
    let signal = chip.measure(&mut clock, Duration::from_millis(250))?;
    let mode = signal.mode().ok_or("not a standard mode")?;
    println!("{mode}, DPMS {:?}", signal.status.dpms());
    chip.set_dac(Dac::Da0, 200)?;

    assert_eq!(mode.to_string(), "800x600@75");
    assert_eq!(model.dac(chip_models::mtv003::Dac::Da0), 200);
    sim.assert_no_violations();
    Ok(())
}
