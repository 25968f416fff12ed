//! An outside decoder finds the expected bytes in the recorded waveforms.

use std::fs::File;
use std::path::Path;
use std::process::Command;

use chip_models::i2c::I2cBus;
use chip_models::mtv121::Mtv121Model;
use chip_models::spi::{SpiController, SpiData};
use chip_models::{Sim, Trace};
use embedded_hal::spi::MODE_0;
use mtv121::{Buffered, Color, Interface, Mtv121, PwmChannel, Screen, Style};

use crate::support::at;

/// The transfers of `session`.
const EXPECTED: [&str; 4] = [
    "89 01 21 82 44 4D 65 6E 75",
    "A2 44 17 17 17 17",
    "8F 57 80",
    "AF 57 80",
];

fn session(
    mut osd: Mtv121<impl Interface, Buffered>,
    start_trace: impl FnOnce() -> Trace,
) -> Trace {
    osd.init().unwrap();
    let trace = start_trace();
    let mut screen = Screen::new();
    screen
        .text(at(2, 4), "Menu", Style::new(Color::White).on(Color::Blue))
        .unwrap();
    screen
        .text(at(9, 1), "!", Style::new(Color::White))
        .unwrap();
    osd.show(&screen).unwrap();
    osd.set_pwm(PwmChannel::Pwm0, 0x80).unwrap();
    trace
}

/// The text of each annotation.
fn decode(trace: &Trace, name: &str, decoder: &str, annotations: &str) -> Vec<String> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    trace.write_vcd(File::create(&path).unwrap()).unwrap();
    let output = Command::new("sigrok-cli")
        .args(["-I", "vcd", "-P", decoder, "-A", annotations, "-i"])
        .arg(&path)
        .output()
        .expect("sigrok-cli must be installed");
    assert!(output.status.success(), "{output:?}");
    let text = String::from_utf8(output.stdout).unwrap();
    text.lines()
        .map(|line| line.split_once(": ").unwrap().1.to_owned())
        .collect()
}

#[test]
#[ignore = "needs sigrok-cli"]
fn the_spi_decoder_finds_each_transfer() {
    let sim = Sim::new();
    let wires = Mtv121Model::spi_wires(&sim);
    let SpiData::WriteOnly(data) = wires.data else {
        panic!("the chip cannot be read")
    };
    let _chip = Mtv121Model::on_spi(&sim, wires);
    let osd = Mtv121::new_spi(SpiController::new(&sim, wires, MODE_0, 1_000_000)).buffered();
    let trace = session(osd, || sim.trace(&[wires.select, wires.clock, data]));

    let found = decode(
        &trace,
        "mtv121-spi.vcd",
        "spi:cs=ssb:clk=sck:mosi=sda",
        "spi=mosi-transfer",
    );
    assert_eq!(found, EXPECTED);
}

#[test]
#[ignore = "needs sigrok-cli"]
fn the_i2c_decoder_finds_each_transfer() {
    let bus = I2cBus::new(&Sim::new());
    let _chip = Mtv121Model::on_i2c(&bus);
    let trace = session(Mtv121::new_i2c(bus.controller(400_000)).buffered(), || {
        bus.trace()
    });

    // Unshifted, the address is the datasheet's 7AH.
    let decoder = "i2c:scl=scl:sda=sda:address_format=unshifted";
    let mut found = decode(
        &trace,
        "mtv121-i2c.vcd",
        decoder,
        "i2c=start:repeat-start:address-write:data-write:nack:stop",
    );
    found.retain(|annotation| annotation != "Write");
    let mut expected = Vec::new();
    for transfer in EXPECTED {
        expected.extend(["Start".to_owned(), "Address write: 7A".to_owned()]);
        expected.extend(
            transfer
                .split(' ')
                .map(|byte| format!("Data write: {byte}")),
        );
        expected.push("Stop".to_owned());
    }
    assert_eq!(found, expected);
}
