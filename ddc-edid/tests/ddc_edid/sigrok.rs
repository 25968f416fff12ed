//! sigrok's own decoders on the bit-banged master's waveform.

use std::path::Path;

use chip_models::ddc::Monitor;
use ddc_edid::Ddc;
use ddc_edid::bitbang::BitBang;

use crate::support::{new_bus, run_tool, sample};

/// The annotations of the last decoder in `stack`, without its name.
pub(crate) fn decode(file: &Path, stack: &str, annotations: &str) -> Vec<String> {
    let decoders = format!("i2c:scl=scl:sda=sda{stack}");
    let arguments = [
        "-i",
        file.to_str().unwrap(),
        "-P",
        &decoders,
        "-A",
        annotations,
    ];
    let output = run_tool("sigrok-cli", &arguments, &[]);
    assert!(output.status.success());
    let text = String::from_utf8(output.stdout).unwrap();
    let lines = text.lines().map(|line| line.split_once(": ").unwrap().1);
    lines
        .filter(|line| !matches!(*line, "Read" | "Write"))
        .map(str::to_owned)
        .collect()
}

fn trace_of_reading(edid: &[u8]) -> std::path::PathBuf {
    let bus = new_bus();
    let (sim, trace) = (bus.sim(), bus.trace());
    let _chip = Monitor::new(&bus, edid);
    let master = BitBang::new(
        sim.open_drain_pin(bus.scl()),
        sim.open_drain_pin(bus.sda()),
        sim.delay(),
    );
    Ddc::new(master, sim.delay())
        .read_edid_enhanced(&mut [0; 384])
        .unwrap();
    sim.advance(std::time::Duration::from_micros(10));
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("ddc-{}.vcd", edid.len()));
    trace
        .write_vcd(std::fs::File::create(&path).unwrap())
        .unwrap();
    path
}

#[test]
#[ignore = "needs sigrok-cli"]
fn the_i2c_decoder_sees_e_ddc_with_no_stop_after_the_segment() {
    let edid = sample(3, 0);
    let mut expected = String::new();
    for index in [0, 1, 2, 2] {
        expected += "Start,";
        if index == 2 {
            expected += "Address write: 30,ACK,Data write: 01,ACK,Start repeat,";
        }
        expected += &format!(
            "Address write: 50,ACK,Data write: {:02X},ACK,",
            index % 2 * 128
        );
        expected += "Start repeat,Address read: 50";
        for byte in &edid[index * 128..][..128] {
            expected += &format!(",ACK,Data read: {byte:02X}");
        }
        expected += ",NACK,Stop,";
    }
    // In case the display latches the segment.
    expected += "Start,Address write: 30,ACK,Data write: 00,ACK,Stop,";
    assert_eq!(
        decode(&trace_of_reading(&edid), "", "i2c=addr-data").join(",") + ",",
        expected
    );
}

#[test]
#[ignore = "needs sigrok-cli"]
fn the_edid_decoder_sees_what_was_built() {
    let fields = decode(&trace_of_reading(&sample(1, 0)), ",edid", "edid").join("\n");
    for expected in [
        "MTV",
        "Product 0x0112",
        "week 12, 2009",
        "Pixel clock: 65.00 MHz",
        "Classic 15",
        "(OK)",
    ] {
        assert!(fields.contains(expected), "no {expected:?} in:\n{fields}");
    }
}
