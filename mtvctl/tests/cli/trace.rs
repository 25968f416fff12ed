//! `--trace` on `--bus`, read back by `decode`.

use chip_models::ddc::{Eeprom, EepromPart, Monitor, MonitorFault};
use chip_models::i2c::Adapter;
use chip_models::mtv121::Mtv121Model;
use chip_models::mtv312m::Mtv312m;
use serde_json::Value;

use crate::edid::linux::Bench;
use crate::edid::sample;
use crate::sampling::Cases;
use crate::support::Outcome;

fn traced(bench: &Bench, line: &str) -> (Outcome, Value) {
    let outcome = bench.mtvctl(&format!("{line} --trace bus.vcd"));
    let decoded = bench.sandbox.mtvctl("decode bus.vcd --out found --json");
    (outcome, serde_json::from_str(decoded.succeeds()).unwrap())
}

fn a_traced_read_gives_the_same_edid_through_every_adapter(cases: &Cases) {
    let rubbish = |good_bytes| Some(MonitorFault::RubbishBlockReads { good_bytes });
    for &adapter in Adapter::ALL {
        let latches = Some(MonitorFault::LatchesSegment);
        for (blocks, fault) in cases.of([
            (1, None),
            (2, None),
            (4, None),
            (4, latches),
            (2, rubbish(32)),
            (1, rubbish(1)),
        ]) {
            let bench = Bench::through(adapter);
            let monitor = Monitor::new(&bench.bus, &sample(blocks));
            fault.into_iter().for_each(|fault| monitor.inject(fault));
            let (_, decoded) = traced(&bench, "edid read -o edid.bin");
            let read = bench.sandbox.read("edid.bin");
            assert_eq!(read, sample(blocks)[..read.len()]);
            let found = std::fs::read(bench.sandbox.path("found/edid.bin")).ok();
            assert_eq!(
                found,
                Some(read),
                "{} {blocks} {fault:?} {decoded:#}",
                adapter.name
            );
        }
    }
}
sampled!(a_traced_read_gives_the_same_edid_through_every_adapter, 1 in 7);

#[test]
fn its_timing_is_marked_and_no_chip_is_judged_by_it() {
    let bench = Bench::through(Adapter::CH341);
    let _chip = Eeprom::new(&bench.bus, EepromPart::C02, &[]);
    bench.sandbox.write("new.bin", sample(2));
    let (outcome, decoded) = traced(&bench, "edid write new.bin --yes");
    outcome.succeeds();
    let text = decoded.to_string();
    assert!(text.contains(r#""timing":"reconstructed""#) && text.contains("host's own record"));
    assert!(
        text.contains(r#""differences":[]"#) && text.contains(r#""violations":[]"#),
        "{text}"
    );
}

#[test]
fn the_pauses_are_kept() {
    let bench = Bench::new();
    let _chip = Monitor::new(&bench.bus, &sample(1));
    let (_, decoded) = traced(&bench, "vcp get brightness");
    let seconds = decoded["seconds"].as_f64().unwrap();
    let took = bench.bus.sim().now().as_secs_f64();
    assert!(
        seconds > 0.04 && (seconds - took).abs() < 0.002,
        "{seconds} of {took}"
    );
}

#[test]
fn a_run_that_fails_is_traced_too() {
    let bench = Bench::new();
    let (outcome, decoded) = traced(&bench, "check ddc");
    outcome.fails_with(&["no acknowledge"]);
    assert_eq!(decoded["chips"], Value::Array(Vec::new()), "{decoded:#}");
    let vcd = String::from_utf8(bench.sandbox.read("bus.vcd")).unwrap();
    assert!(vcd.contains("this failed: no acknowledge from address 0x50"));
}

#[test]
fn a_screen_and_a_flash_come_back() {
    let bench = Bench::new();
    let _chip = Mtv121Model::on_i2c(&bench.bus);
    traced(&bench, "osd text --row 1 --col 1 HELLO")
        .0
        .succeeds();
    assert!(String::from_utf8_lossy(&bench.sandbox.read("found/screen.toml")).contains("HELLO"));

    let chip = Mtv312m::new(&bench.bus).with_flash(&Vec::from_iter(2..200));
    chip.enter_isp();
    traced(&bench, "isp read -o flash.hex").0.succeeds();
    assert_eq!(
        bench.sandbox.read("found/flash.hex"),
        bench.sandbox.read("flash.hex")
    );
}

#[test]
#[ignore = "needs sigrok-cli"]
fn sigrok_reads_the_same_bytes() {
    let bench = Bench::new();
    let _chip = Monitor::new(&bench.bus, &sample(1));
    bench
        .mtvctl("edid read -o edid.bin --trace bus.vcd")
        .succeeds();
    let decoded = bench
        .sandbox
        .tool("sigrok-cli -i bus.vcd -P i2c:scl=scl:sda=sda -A i2c=data-read");
    let bytes = decoded
        .succeeds()
        .lines()
        .map(|line| &line[line.len() - 2..]);
    assert_eq!(hex::decode(String::from_iter(bytes)).unwrap(), sample(1));
}
