//! `check isp`.

use chip_models::i2c::{Adapter, Direction, I2cFault, Overlong, Quirk};
use chip_models::mtv312m::{EchoBits, Fault, Mode, Mtv312m, OpenPoints, Part};
use embedded_hal::i2c::ErrorKind;

use super::report::Report;
use crate::edid::linux::Bench;
use crate::sampling::Cases;

fn firmware() -> Vec<u8> {
    (0..3000).map(|n| (2 + n % 251) as u8).collect()
}

fn running(bench: &Bench, part: Part) -> Mtv312m {
    let chip = Mtv312m::new(&bench.bus).with_part(part);
    chip.with_flash(&firmware()).with_isp_entry(0x2A, &[0x77])
}

/// It also checks that nothing was erased or programmed, not even with 0xFF.
#[track_caller]
fn check(bench: &Bench, chip: &Mtv312m, flags: &str) -> Report {
    let report = Report::of(&bench.mtvctl(&format!("check isp --json {flags}")));
    let done = chip.counters();
    assert_eq!(
        (done.block_erases, done.blanks, done.programmed_bytes),
        (0, 0, 0)
    );
    report
}

fn the_chip_is_named_under_every_reading_and_adapter(cases: &Cases) {
    let mut adapters = Adapter::ALL.iter().cycle();
    for open in OpenPoints::all() {
        for (part, &adapter) in [Part::Mtv312m, Part::Mtv230m]
            .into_iter()
            .zip(&mut adapters)
        {
            if !cases.takes_next() {
                continue;
            }
            let bench = Bench::through(adapter);
            let chip = running(&bench, part).with_open_points(open);
            let report = check(&bench, &chip, "--enter 0x2a:77");
            report.passes().saw("chip", &format!("is an {part}"));
            assert_eq!(
                report.flags().contains("--chip mtv230m"),
                part == Part::Mtv230m
            );
            assert_eq!(chip.mode(), Mode::Running);
        }
    }
}
sampled!(the_chip_is_named_under_every_reading_and_adapter, 1 in 32);

#[test]
fn a_chip_that_was_in_isp_stays_there_whatever_chip_is_given() {
    let bench = Bench::new();
    let mut open = OpenPoints::default();
    open.echo_bits = EchoBits::Ones;
    let chip = running(&bench, Part::Mtv312m).with_open_points(open);
    chip.enter_isp();
    let report = check(&bench, &chip, "--enter 0x2a:77 --chip mtv230m");
    report
        .passes()
        .saw("chip", "MTV312M")
        .saw("leave", "still in ISP");
    assert_eq!((chip.mode(), chip.counters().resets), (Mode::Isp, 0));
}

#[test]
fn a_chip_that_is_not_in_isp_gets_enter_explained() {
    for (adapter, flags) in [(Adapter::BCM2835, ""), (Adapter::CH341, "--enter 0x2a:55")] {
        let bench = Bench::through(adapter);
        let chip = running(&bench, Part::Mtv312m);
        check(&bench, &chip, flags).fails_with("--enter ADDR:BYTES");
        assert_eq!(chip.mode(), Mode::Running);
    }
    let bench = Bench::new();
    let chip = running(&bench, Part::Mtv312m).with_factory_protocol(0xA0);
    bench.adapter.start_log();
    check(&bench, &chip, "").fails_with("--enter ADDR:BYTES");
    assert!(
        bench
            .adapter
            .take_log()
            .concat()
            .iter()
            .all(|it| it.address == 0x3F)
    );
}

fn an_erased_or_protected_chip_fails_and_is_never_named_wrongly(cases: &Cases) {
    for part in [Part::Mtv312m, Part::Mtv230m] {
        for echo_bits in [EchoBits::Zeros, EchoBits::Ones, EchoBits::Changing] {
            for reads_as in cases.of([None, Some(0x00), Some(0xFF)]) {
                let (bench, mut open) = (Bench::new(), OpenPoints::default());
                open.echo_bits = echo_bits;
                let chip = Mtv312m::new(&bench.bus)
                    .with_part(part)
                    .with_open_points(open);
                if let Some(reads_as) = reads_as {
                    let lifted_by_blank = false;
                    chip.inject(Fault::CodeProtection {
                        reads_as,
                        lifted_by_blank,
                    });
                }
                chip.enter_isp();
                let report = check(&bench, &chip, "");
                report.fails_with(if reads_as == Some(0) {
                    "protected"
                } else {
                    "no whole firmware"
                });
                let other = if part == Part::Mtv312m {
                    "MTV230M"
                } else {
                    "MTV312M"
                };
                assert!(
                    !report.0.to_string().contains(&format!("is an {other}")),
                    "{:#}",
                    report.0
                );
                assert_eq!(chip.mode(), Mode::Isp);
            }
        }
    }
}
sampled!(an_erased_or_protected_chip_fails_and_is_never_named_wrongly, 1 in 9);

#[test]
fn an_adapter_that_cannot_carry_ten_bytes_fails() {
    let cuts = Quirk::LongMessages {
        direction: Direction::Read,
        longest: 8,
        fate: Overlong::Cut,
    };
    for quirk in [Quirk::MessageLimit(8), cuts] {
        let mut bench = Bench::new();
        bench.adapter = bench.adapter.with_quirk(quirk);
        let chip = running(&bench, Part::Mtv312m);
        let report = check(&bench, &chip, "--enter 0x2a:77");
        report
            .fails_with("use another adapter")
            .saw("leave", "still in ISP");
    }
}

fn one_flipped_bit_or_lost_transfer_in_the_reads_fails(cases: &Cases) {
    let lost = I2cFault::Abort {
        after_bytes: 2,
        kind: ErrorKind::Bus,
    };
    // Every transfer that is long enough for this is a read of the flash.
    let flip = I2cFault::Flip { byte: 30, mask: 1 };
    for (first, fault) in cases.of([(100, flip), (1500, flip), (200, lost), (2001, lost)]) {
        let bench = Bench::new();
        let chip = running(&bench, Part::Mtv312m);
        chip.enter_isp();
        for transfer in first..first + if fault == flip { 3 } else { 1 } {
            bench.adapter.inject(transfer, fault);
        }
        check(&bench, &chip, "").fails_with("noisy");
    }
}
sampled!(one_flipped_bit_or_lost_transfer_in_the_reads_fails, 1 in 4);
