//! `check ddc`.

use std::time::Duration;

use chip_models::ddc::{Eeprom, EepromPart, Monitor, MonitorFault, Mtv112a, Nt68p61a};
use chip_models::i2c::{Adapter, I2cFault, Quirk};
use chip_models::mtv312m::Mtv312m;

use super::report::Report;
use crate::edid::linux::Bench;
use crate::edid::sample;
use crate::sampling::Cases;

fn check(bench: &Bench) -> Report {
    Report::of(&bench.mtvctl("check ddc --json"))
}

fn a_healthy_monitor_passes_through_every_adapter_and_is_not_written(cases: &Cases) {
    for &adapter in Adapter::ALL {
        for has_ddc_ci in cases.of([true, false]) {
            let bench = Bench::through(adapter);
            let monitor = Monitor::new(&bench.bus, &sample(2));
            monitor.inject(MonitorFault::NeedsGapAfterReply);
            if !has_ddc_ci {
                monitor.inject(MonitorFault::NoDdcCi);
            }
            let seen = if has_ddc_ci {
                "DDC/CI works"
            } else {
                "healthy"
            };
            (check(&bench).passes().saw("ddc-ci", seen)).saw("edid", "256 bytes");
            assert_eq!(
                (monitor.write_cycles(), monitor.saves(), monitor.sets()),
                (0, 0, vec![])
            );
        }
    }
}
sampled!(a_healthy_monitor_passes_through_every_adapter_and_is_not_written, 1 in 5);

#[test]
fn every_chip_that_serves_only_an_edid_is_healthy() {
    for nth in 0..8 {
        let (bench, edid) = (
            Bench::through([Adapter::IDEAL, Adapter::BCM2835][nth / 4]),
            sample(1),
        );
        match nth % 4 {
            0 => drop(Eeprom::new(&bench.bus, EepromPart::C01, &edid)),
            1 => drop(Mtv112a::new(&bench.bus, EepromPart::C04, &edid)),
            2 => drop(Mtv312m::new(&bench.bus).with_edid(&edid)),
            _ => drop(Nt68p61a::new(&bench.bus, &edid)),
        }
        check(&bench).passes().saw("ddc-ci", "healthy");
    }
}

fn a_long_edid_passes_only_through_an_adapter_that_can_do_e_ddc(cases: &Cases) {
    for &adapter in cases.of(Adapter::ALL) {
        let bench = Bench::through(adapter);
        let _chip = Monitor::new(&bench.bus, &sample(4));
        let is_limit = |quirk: &Quirk| matches!(quirk, Quirk::OneAddress | Quirk::MostMessages(_));
        match adapter.quirks.iter().any(is_limit) {
            true => check(&bench).fails_with("two addresses in one transfer"),
            false => check(&bench).passes().saw("e-ddc", "it works"),
        };
    }
}
sampled!(a_long_edid_passes_only_through_an_adapter_that_can_do_e_ddc, 1 in 4);

#[test]
fn each_quirk_is_named() {
    let slow = Duration::from_millis(300);
    for (fault, phrase) in [
        (
            MonitorFault::RubbishBlockReads { good_bytes: 32 },
            "read in pieces",
        ),
        (MonitorFault::BadReplyChecksum, "wrong checksum"),
        (MonitorFault::NoLengthFlag, "length byte"),
        (MonitorFault::DoubledFirstByte, "comes twice"),
        (MonitorFault::NullReply, "null messages"),
        (MonitorFault::ZeroReply, "with zeros"),
        (MonitorFault::SlowReply(slow), "had to be sent"),
        (MonitorFault::SlowAndSilent(slow), "had to be sent"),
        (MonitorFault::NoSegmentPointer, "none"),
    ] {
        let bench = Bench::new();
        Monitor::new(&bench.bus, &sample(1)).inject(fault);
        check(&bench).passes().saw("quirks", phrase);
    }
    let bench = Bench::through(Adapter::ONE_MESSAGE);
    let _chip = Monitor::new(&bench.bus, &sample(1));
    check(&bench).saw("quirks", "repeated START");
}

#[test]
fn a_segment_that_an_earlier_program_left_is_named() {
    use embedded_hal::i2c::I2c;
    let mut bench = Bench::new();
    Monitor::new(&bench.bus, &sample(4)).inject(MonitorFault::LatchesSegment);
    check(&bench).passes().saw("quirks", "none");
    bench.adapter.write(0x30, &[1]).unwrap();
    check(&bench)
        .passes()
        .saw("quirks", "kept its E-DDC segment");
}

#[test]
fn a_fault_of_the_display_fails() {
    for (blocks, fault, phrase) in [
        (
            2,
            MonitorFault::CorruptEdidByte { offset: 130 },
            "block 1 has a wrong checksum",
        ),
        (
            3,
            MonitorFault::NoSegmentPointer,
            "incomplete after 256 bytes",
        ),
        (1, MonitorFault::WrongFeature, "answers another request"),
    ] {
        let bench = Bench::new();
        Monitor::new(&bench.bus, &sample(blocks)).inject(fault);
        check(&bench).fails_with(phrase);
    }
}

#[test]
fn a_memory_with_no_edid_gets_no_ddc_ci() {
    let module = Vec::from_iter(0..=255);
    for (contents, phrase) in [
        (&module[..], "not be a display"),
        (&[0; 256], "blank"),
        (&[], "blank"),
    ] {
        let bench = Bench::new();
        let _chip = Eeprom::new(&bench.bus, EepromPart::C02, contents);
        bench.adapter.start_log();
        check(&bench).fails_with(phrase);
        assert!(
            bench
                .adapter
                .take_log()
                .concat()
                .iter()
                .all(|it| it.address == 0x50)
        );
    }
}

#[test]
fn a_device_that_loses_its_edid_at_ddc_ci_gets_it_back() {
    let bench = Bench::new();
    let monitor = Monitor::new(&bench.bus, &sample(1));
    monitor.inject(MonitorFault::LosesEdidWhenProbed);
    Report::of(&bench.mtvctl("check ddc --json --edid-only")).passes();
    assert_eq!(monitor.contents()[..128], sample(1));

    let report = check(&bench);
    report.fails_with("no longer reads the same");
    let command = report.0["lines"].as_array().unwrap().last().unwrap()["next"].to_string();
    let command = command
        .split('`')
        .nth(1)
        .unwrap()
        .strip_prefix("mtvctl ")
        .unwrap();
    bench.mtvctl(&format!("{command} --yes")).succeeds();
    assert_eq!(monitor.contents()[..128], sample(1));
}

#[test]
fn a_read_that_noise_spoilt_is_not_hidden() {
    let bench = Bench::new();
    let _chip = Monitor::new(&bench.bus, &sample(1));
    bench
        .adapter
        .inject(0, I2cFault::Flip { byte: 40, mask: 4 });
    check(&bench)
        .saw("edid", "right checksums")
        .saw("quirks", "had to be read");
}

#[test]
fn a_display_that_stretches_the_clock_of_a_pi_is_not_damaged() {
    for micros in (11..200).step_by(7).chain([300, 1000]) {
        let mut bench = Bench::through(Adapter::BCM2835);
        bench.adapter = bench.adapter.with_quirk(Quirk::IgnoresClockStretching);
        let chip =
            Nt68p61a::new(&bench.bus, &sample(1)).with_stretch(Duration::from_micros(micros));
        let before = chip.contents();
        assert!(!check(&bench).has_passed(), "{micros} µs");
        assert_eq!(chip.contents(), before, "{micros} µs");
        drop(bench.bus.sim().take_violations());
    }
}

#[test]
fn a_display_that_gives_only_single_bytes_right_passes_on_a_pi() {
    let bench = Bench::through(Adapter::BCM2835);
    Monitor::new(&bench.bus, &sample(2)).inject(MonitorFault::RubbishBlockReads { good_bytes: 1 });
    Report::of(&bench.mtvctl("check ddc --json --edid-only")).passes();
}
