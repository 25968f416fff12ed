//! The 8051 beside `s51` and a real chip, on one program in one run.
//!
//! `cargo bench` holds it to 20 times the speed of each. `cargo test` only compares the results.

#[path = "../tests/s51/reference.rs"]
mod reference;

use std::time::{Duration, Instant};

use chip_models::i2c::I2cBus;
use chip_models::mcs51::Standalone;
use chip_models::{Sim, mtv312m::Mtv312m};

fn timed<T>(job: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (job(), start.elapsed())
}

fn main() {
    let program = reference::compile("arithmetic.c", if cfg!(debug_assertions) { 1 } else { 100 });
    let ((cycles, their_ram), theirs) = timed(|| reference::in_s51(&program));
    let mut cpu = Standalone::new(&program);
    let ((), alone) = timed(|| cpu.run(cycles));
    assert_eq!(
        (cpu.pc(), &cpu.external_ram()[..1024]),
        (reference::END, &their_ram[..])
    );

    // mov dptr, #INTFLG; movx a, @dptr; jnb acc.6, back: how firmware spends most of its time.
    let polling = [0x90, 0x0F, 0x03, 0xE0, 0x30, 0xE6, 0xFC];
    let (sim, real) = (Sim::new(), Duration::from_micros(cycles));
    let chip = Mtv312m::new(&I2cBus::new(&sim))
        .with_flash(&polling)
        .with_core();
    sim.advance(real);
    let (_, in_chip) = timed(|| chip.mode());

    println!(
        "{cycles} machine cycles{:>22}{:>14}",
        "Seconds", "Times real"
    );
    for (name, time) in [
        ("A chip at 12 MHz", real),
        ("s51", theirs),
        ("The core", alone),
        ("The whole chip, polling", in_chip),
    ] {
        println!(
            "{name:36}{:9.3}{:14.1}",
            time.as_secs_f64(),
            real.div_duration_f64(time)
        );
    }
    println!(
        "The core is {:.0} times as fast as s51.",
        theirs.div_duration_f64(alone)
    );
    assert!(cfg!(debug_assertions) || 20 * alone <= theirs && 20 * alone.max(in_chip) <= real);
}
