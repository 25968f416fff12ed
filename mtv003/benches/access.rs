//! The bus time of one access, on the model's virtual clock.

use std::{process::ExitCode, time::Duration};

use chip_models::{Delay, Sim, mtv003::Mtv003Model};
use embedded_hal::spi::MODE_0;
use mtv003::{Dac, Interface, Mtv003};

const LIMIT: Duration = Duration::from_micros(9);
/// Sixteen clocks of 200 ns high and 200 ns low.
const CLOCKS_ALONE: Duration = Duration::from_nanos(16 * 400);

/// Prints the time of a write and of a read, and returns the longer.
fn time<B: Interface>(
    name: &str,
    connect: impl FnOnce(&Mtv003Model, Delay) -> Mtv003<B, Delay>,
) -> Duration {
    let sim = Sim::new();
    let model = Mtv003Model::new(&sim).already_initialised();
    let mut chip = connect(&model, sim.delay());

    let start = sim.now();
    chip.set_dac(Dac::Da0, 0x55).unwrap();
    let write = sim.now() - start;
    chip.status().unwrap();
    let read = sim.now() - start - write;

    assert_eq!(model.dacs()[0], 0x55);
    sim.assert_no_violations();
    println!("{name:16}{write:>10.2?}{read:>10.2?}");
    write.max(read)
}

fn main() -> ExitCode {
    println!("{:16}{:>10}{:>10}", "MTV003 access", "write", "read");
    let pins = time("pins", |model, delay| {
        let host = model.host_pins();
        Mtv003::new_pins(host.cmdb, host.dck, host.dio, delay)
    });
    let spi = time("SPI at 2.5 MHz", |model, delay| {
        Mtv003::new_spi(model.spi(MODE_0, 2_500_000), delay)
    });
    println!("The clocks alone need {CLOCKS_ALONE:?}, and the limit is {LIMIT:?}.");
    if pins.max(spi) > LIMIT {
        eprintln!("error: an access is over the limit");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
