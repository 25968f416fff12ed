//! Seeded random adapters, with a random fault of the bus or the chip in most runs.

use std::time::Duration;

use chip_models::i2c::{Direction, I2cFault, Overlong, Quirk};
use chip_models::mtv312m::{Fault, Mode};
use embedded_hal::i2c::ErrorKind;
use isp_client::{Update, Verify};
use proptest::prelude::RngExt;
use proptest::test_runner::TestRng;

use crate::adapters::long;
use crate::bench::{Bench, Error, FLAVOURS, code_readings, firmware, plan, rng};
use crate::sampling::Cases;

fn pick<T: Copy>(rng: &mut TestRng, choices: &[T]) -> T {
    choices[rng.random_range(0..choices.len())]
}

fn adapter(rng: &mut TestRng) -> Vec<Quirk> {
    let error = pick(rng, &[ErrorKind::Bus, ErrorKind::Other, ErrorKind::Overrun]);
    let mut quirks = vec![
        Quirk::WriteLengthWraps(pick(rng, &[8, 16, 64, 128, 256])),
        Quirk::HidesNacks,
        Quirk::MostMessages(1),
        Quirk::BuffersFromRam,
        Quirk::NackReportedAs(error),
    ];
    for direction in [Direction::Write, Direction::Read] {
        let most = pick(rng, &[20, 70, 260]);
        let fate = pick(
            rng,
            &[Overlong::Refused(error), Overlong::Cut, Overlong::Split],
        );
        quirks.push(long(direction, rng.random_range(2..most), fate));
    }
    quirks.retain(|_| rng.random_bool(0.4));
    quirks
}

fn inject_fault(rng: &mut TestRng, bench: &Bench) -> String {
    let (transfer, byte) = (rng.random_range(0..150), rng.random_range(0..6));
    let fault = match rng.random_range(0..8) {
        0 => return "no fault".to_owned(),
        1 => {
            let slow = Fault::SlowErase(Duration::from_millis(rng.random_range(10..200)));
            let fault = pick(rng, &[slow, Fault::Locked]);
            bench.chip.inject(fault);
            return format!("{fault:?}");
        }
        2 => I2cFault::Disconnect { after_bytes: byte },
        3 | 4 => I2cFault::Abort {
            after_bytes: byte,
            kind: ErrorKind::Other,
        },
        _ => I2cFault::Flip {
            byte,
            mask: 1 << rng.random_range(0..8),
        },
    };
    bench.i2c.inject(transfer, fault);
    format!("{fault:?} in transfer {transfer}")
}

fn no_run_succeeds_falsely_or_erases_what_its_adapter_cannot_program(cases: &Cases) {
    let runs = cases.count(1500) as usize;
    let mut rng = rng(10);
    let (old, noise) = (firmware(1), firmware(2));
    let open_points: Vec<_> = code_readings().collect();
    let (mut flashed, mut unfit, mut stopped) = (0, 0, 0);
    for run in 0..runs {
        let blank = run % 4 == 0;
        let mut new = if blank {
            vec![0xFF; 0x1_0000]
        } else {
            old.clone()
        };
        let length = 0x200 * rng.random_range(1..5);
        new[0x200..][..length].copy_from_slice(&noise[..length]);
        let update = match blank {
            true => Update::after_blank().with_verify(Verify::Crc),
            false if run % 16 == 1 => Update::new(plan(&old, &new)),
            false => Update::new(plan(&old, &new)).with_verify(Verify::Crc),
        };
        let quirks = adapter(&mut rng);
        let bench = Bench::new(&old, pick(&mut rng, &open_points)).through(&quirks);
        let fault = inject_fault(&mut rng, &bench);
        let case = format!("run {run}: {quirks:?}, {fault}");

        let outcome = bench.update(FLAVOURS[run / 4 % 2], &new, update);
        bench.discard_violations();
        let counters = bench.chip.counters();
        let erased = counters.block_erases + counters.blanks > 0;
        match outcome {
            Ok(_) => {
                assert_eq!(bench.first_difference(&new), None, "{case}");
                flashed += 1;
            }
            // A chip that was erased may be left only for a reason other than the adapter.
            Err(error) if erased => {
                let is_other_cause = matches!(error, Error::Protected(_)) && fault == "Locked"
                    || fault.starts_with("Disconnect");
                assert!(is_other_cause, "{case}: {error}");
                assert_eq!(bench.chip.mode(), Mode::Isp, "{case}");
                stopped += 1;
            }
            Err(_) => {
                // Noise in a trial can reach the first block of the job, and no other.
                let planned = update.plan();
                let first = (planned.blocks()).take(fault.starts_with("Flip").into());
                let mut damaged = plan(&old, &bench.chip.flash());
                damaged.extend(first.clone());
                assert!(damaged.blocks().eq(first), "{case}");
                unfit += 1;
            }
        }
    }
    println!(
        "{runs} runs: {flashed} flashed, {unfit} ended with no erase, {stopped} stopped later"
    );
    assert!(flashed > runs / 2 && unfit > 0 && stopped > 0);
}
sampled!(no_run_succeeds_falsely_or_erases_what_its_adapter_cannot_program, 1 in 15);
