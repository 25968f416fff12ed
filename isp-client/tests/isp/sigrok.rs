//! An outside decoder's view of our wires.

use std::fs::File;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use crate::bench::{Bench, Flavour};

#[test]
#[ignore = "needs sigrok-cli"]
fn sigrok_decodes_a_trial_write_and_a_real_one() {
    let bench = Bench::holding(&[]);
    let mut isp = bench.driver(Flavour::Blocking);
    call!(isp.read(0, &mut [0])).unwrap();
    let trace = bench.bus.trace();
    bench.sim.advance(Duration::from_micros(50));
    call!(isp.program(0x1280, &[0xF6, 0x28, 0xC3])).unwrap();
    let vcd = Path::new(env!("CARGO_TARGET_TMPDIR")).join("isp.vcd");
    trace.write_vcd(File::create(&vcd).unwrap()).unwrap();

    let output = Command::new("sigrok-cli")
        .args(["-I", "vcd", "-P", "i2c:scl=scl:sda=sda", "-A"])
        .arg("i2c=address-read:address-write:data-read:data-write")
        .arg("-i")
        .arg(&vcd)
        .output()
        .expect("sigrok-cli is installed");
    assert!(output.status.success(), "{output:?}");
    let decoded = String::from_utf8(output.stdout).unwrap();
    let words = decoded.lines().filter_map(|line| {
        let (kind, byte) = line.strip_prefix("i2c-1: ")?.split_once(": ")?;
        Some(match kind {
            "Address read" => format!("\nR{byte}"),
            "Address write" => format!("\nW{byte}"),
            _ => format!(" {byte}"),
        })
    });
    let expected = format!(
        "
R3F A0 00 01 FF FF
R3F A0 00 01 FF FF
W3F A0 12
R3F A0 12
W3E 00{}
R3F A0 12 40 80 FD
W3E 80 F6 28 C3
R3F A0 12 83 7A 3D",
        " FF".repeat(64)
    );
    assert_eq!(words.collect::<String>(), expected);
}
