//! An outside decoder's view of our waveforms.

use std::{fs::File, process::Command};

use chip_models::{Delay, mtv003::OpenPoints};
use embedded_hal::spi::MODE_0;
use mtv003::{Dac, Interface, Mtv003};

use crate::bench::{Bench, signal};

/// Makes three accesses, and has sigrok decode them as 16-bit words on the given clock phase.
fn decode<B: Interface>(connect: impl Fn(&Bench) -> Mtv003<B, Delay>, phase: u8) -> Vec<u16> {
    let bench = Bench::warm(OpenPoints::default());
    bench.model.set_sync(signal(31_469, 59_940));
    let mut chip = connect(&bench);
    let trace = bench.model.trace();
    chip.set_dac(Dac::Da0, 0x01).unwrap();
    chip.status().unwrap();
    chip.set_dac(Dac::Xda4, 0x4B).unwrap();

    let path = format!(
        "{}/mtv003-{}.vcd",
        env!("CARGO_TARGET_TMPDIR"),
        std::process::id()
    );
    trace.write_vcd(File::create(&path).unwrap()).unwrap();
    let output = Command::new("sigrok-cli")
        .args(["-I", "vcd", "-i", &path, "-A", "spi=mosi-data", "-P"])
        .arg(format!(
            "spi:cs=cmdb:clk=dck:mosi=dio:wordsize=16:cpha={phase}"
        ))
        .output()
        .expect("sigrok-cli runs");
    std::fs::remove_file(path).unwrap();
    assert!(output.status.success(), "{output:?}");
    let word = |line: &str| u16::from_str_radix(line.rsplit(' ').next().unwrap(), 16).unwrap();
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(word)
        .collect()
}

#[test]
#[ignore = "needs sigrok-cli"]
fn sigrok_finds_the_datasheets_bits() {
    let (da0, xda4) = (0b01010_1_00_10000000, 0b11110_1_00_11010010);
    let pins = |bench: &Bench| {
        let [cmdb, dck, dio] = bench.pins();
        Mtv003::new_pins(cmdb, dck, dio, bench.sim.delay())
    };
    // Pins hold DIO across both edges, so it decodes alike on either.
    for phase in [0, 1] {
        assert_eq!(decode(pins, phase), [da0, 0b00000_0_11_00110000, xda4]);
    }
    let spi =
        |bench: &Bench| Mtv003::new_spi(bench.model.spi(MODE_0, 1_000_000), bench.sim.delay());
    assert_eq!(decode(spi, 0), [da0, 0b00000_0_00_00110000, xda4]);
}
