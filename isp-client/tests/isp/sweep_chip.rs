//! One fault of the chip in each run: from every transfer of a small update, and at seeded places
//! in a full one.

use std::time::Duration;

use chip_models::Level;
use chip_models::i2c::I2cError;
use chip_models::mtv312m::{Fault, Mode, OpenPoints};
use embedded_hal::i2c::{ErrorType, I2c, Operation};
use isp_client::{Isp, SliceImage, UpdateError, Verify};
use proptest::prelude::RngExt;

use crate::bench::{Bench, Error, Flavour, firmware, rng};
use crate::sampling::Cases;
use crate::sweep::Job;

/// The bench's bus, on which the chip gains `fault` just before transfer number `onset`.
struct FaultFromTransfer<'a> {
    bench: &'a Bench,
    fault: Fault,
    onset: usize,
}

impl ErrorType for FaultFromTransfer<'_> {
    type Error = I2cError;
}

impl I2c for FaultFromTransfer<'_> {
    fn transaction(&mut self, address: u8, operations: &mut [Operation]) -> Result<(), I2cError> {
        if self.bench.i2c.stats().transfers == self.onset {
            self.bench.chip.inject(self.fault);
        }
        self.bench.i2c.clone().transaction(address, operations)
    }
}

/// Runs `job`, and checks that it reset a chip with the right bytes or left the chip in ISP.
fn run(job: &Job, fault: Fault, onset: usize) -> (Bench, Option<Error>) {
    let bench = Bench::holding(&job.old);
    let bus = FaultFromTransfer {
        bench: &bench,
        fault,
        onset,
    };
    let mut image = SliceImage::new(&job.new).unwrap();
    let error = match Isp::new(bus, bench.sim.delay()).update(&mut image, job.first, &mut ()) {
        Ok(_) => None,
        Err(UpdateError::Chip(error)) => Some(error),
        Err(other) => panic!("{other}"),
    };
    let ended = (bench.chip.mode(), bench.chip.counters().resets);
    let case = format!("{fault:?} from transfer {onset}");
    if error.is_some() {
        assert_eq!(ended, (Mode::Isp, 0), "{case}");
    } else {
        assert_eq!(ended, (Mode::Running, 1), "{case}");
        assert_eq!(bench.first_difference(&job.new), None, "{case}");
    }
    (bench, error)
}

/// Returns whether the erase was slow enough, and early enough, to stop the first run.
fn survive_slow_erase(job: &Job, time: Duration, onset: usize) -> bool {
    let (bench, error) = run(job, Fault::SlowErase(time), onset);
    if error.is_some() {
        bench.sim.advance(time);
        bench.chip.clear_faults();
        bench.update(Flavour::Async, &job.new, job.rerun).unwrap();
        assert_eq!(bench.first_difference(&job.new), None);
    }
    error.is_some()
}

/// Sticks one bit at the wrong level, which no rerun can cure and every run must name.
fn name_dead_cell(job: &Job, address: u16, bit: usize, onset: usize) -> Bench {
    let (expected, mask) = (job.new[usize::from(address)], 1 << (bit % 8));
    let stuck_at = if expected & mask == 0 {
        Level::High
    } else {
        Level::Low
    };
    let (bench, error) = run(
        job,
        Fault::DeadCell {
            address,
            mask,
            stuck_at,
        },
        onset,
    );
    let found = expected ^ mask;
    assert_eq!(
        error,
        Some(Error::Mismatch {
            address,
            expected,
            found
        })
    );
    let mut nearly = job.new.clone();
    nearly[usize::from(address)] = found;
    assert_eq!(bench.first_difference(&nearly), None);
    bench
}

fn a_slow_erase_from_any_transfer_is_waited_for_or_repaired_by_a_rerun(cases: &Cases) {
    let job = Job::small(Verify::ReadBack, OpenPoints::default());
    let transfers = job.transfers();
    let is_trigger = |sent: &[u8]| matches!(sent, [0xA2 | 0xA4, 0x08]);
    let last_erase = (transfers.iter())
        .position(|transfer| transfer.written_to(0x3E).is_some_and(is_trigger))
        .unwrap();
    for onset in cases.of(0..transfers.len()) {
        assert!(!survive_slow_erase(&job, Duration::from_millis(40), onset));
        let stopped = survive_slow_erase(&job, Duration::from_secs(1), onset);
        assert_eq!(stopped, onset <= last_erase);
    }
}
sampled!(a_slow_erase_from_any_transfer_is_waited_for_or_repaired_by_a_rerun, 1 in 6);

/// The cell is the last to be read back. One that dies after that is beyond any flasher.
fn a_cell_that_dies_at_any_transfer_up_to_its_read_back_is_named(cases: &Cases) {
    let job = Job::small(Verify::ReadBack, OpenPoints::default());
    let last_read = job
        .transfers()
        .iter()
        .rposition(|t| t.0.len() == 2)
        .unwrap();
    for onset in cases.of(0..=last_read) {
        name_dead_cell(&job, 0x9FF - onset as u16 % 64, onset, onset);
    }
}
sampled!(a_cell_that_dies_at_any_transfer_up_to_its_read_back_is_named, 1 in 6);

fn seeded_faults_of_the_chip_in_a_full_update_end_with_no_reset(cases: &Cases) {
    let mut rng = rng(6);
    let job = Job::after_blank(firmware(2), Verify::ReadBack, OpenPoints::default());
    assert!(survive_slow_erase(&job, Duration::from_secs(1), 0));
    for bit in 0..cases.count(3) as usize {
        // Programming takes over a thousand transfers, so the cell dies before its read-back.
        let bench = name_dead_cell(&job, rng.random(), bit, rng.random_range(0..1000));
        assert_eq!(bench.chip.counters().blanks, 1);
    }
}
sampled!(seeded_faults_of_the_chip_in_a_full_update_end_with_no_reset, 1 in 3);
