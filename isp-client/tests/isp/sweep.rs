//! One fault of the bus in each run: at every transfer of a small update, and at seeded places in a full one.

use std::time::Duration;

use chip_models::i2c::I2cFault;
use chip_models::mtv312m::{Mode, OpenPoints};
use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use isp_client::{Plan, Restart, Update, Verify};
use proptest::prelude::RngExt;

use crate::bench::{Bench, FLAVOURS, Flavour, Transfer, firmware, page_ends, plan, rng};
use crate::sampling::Cases;

const KINDS: [ErrorKind; 7] = [
    ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address),
    ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data),
    ErrorKind::NoAcknowledge(NoAcknowledgeSource::Unknown),
    ErrorKind::Bus,
    ErrorKind::ArbitrationLoss,
    ErrorKind::Overrun,
    ErrorKind::Other,
];

/// The flip that no transfer shape avoids: it turns the Blank command into Reset.
const BLANK_TO_RESET: I2cFault = I2cFault::Flip {
    byte: 1,
    mask: 0x20,
};

pub(crate) struct Job {
    pub(crate) old: Vec<u8>,
    pub(crate) new: Vec<u8>,
    pub(crate) first: Update,
    pub(crate) rerun: Update,
    open_points: OpenPoints,
}

impl Job {
    /// Two blocks among full ones that the plan leaves alone. Their data covers both ends of a page,
    /// and runs that begin where the low address reads as Erase, Reset or Blank.
    pub(crate) fn small(verify: Verify, open_points: OpenPoints) -> Self {
        let (old, noise) = (firmware(1), firmware(2));
        let mut new = old.clone();
        new[0x200..0x400].fill(0xFF);
        new[0x800..0xA00].fill(0xFF);
        for start in [0x200, 0x232, 0x24A, 0x26F, 0x3F8, 0x8F8, 0x900] {
            new[start..][..8].copy_from_slice(&noise[start..][..8]);
        }
        let update = Update::new(plan(&old, &new)).with_verify(verify);
        Self {
            old,
            new,
            first: update,
            rerun: update,
            open_points,
        }
    }

    pub(crate) fn after_blank(new: Vec<u8>, verify: Verify, open_points: OpenPoints) -> Self {
        Self {
            old: firmware(1),
            new,
            first: Update::after_blank().with_verify(verify),
            rerun: Update::new(Plan::ALL).with_verify(verify),
            open_points,
        }
    }

    pub(crate) fn transfers(&self) -> Vec<Transfer> {
        Bench::new(&self.old, self.open_points).log(|bench| {
            (bench.update(Flavour::Blocking, &self.new, self.first)).unwrap();
        })
    }

    /// A passing fault must be cured within the run, and a dead host by the next run.
    fn survive(&self, number: usize, transfer: &Transfer, fault: I2cFault, flavour: Flavour) {
        let case = format!("{fault:?} in transfer {number}, {transfer:02x?}");
        let bench = Bench::new(&self.old, self.open_points);
        bench.i2c.inject(number, fault);
        let outcome = bench.update(flavour, &self.new, self.first);
        if matches!(fault, I2cFault::Flip { .. }) {
            bench.discard_violations();
        }

        if fault == BLANK_TO_RESET && transfer.written_to(0x3F) == Some(&[0x68]) {
            assert!(outcome.is_err(), "{case}");
            assert_eq!(bench.first_difference(&self.old), None, "{case}");
            return;
        }
        if let I2cFault::Disconnect { .. } = fault {
            bench.i2c.reconnect();
            bench.sim.advance(Duration::from_secs(1));
            match outcome {
                Err(_) => assert_eq!(bench.chip.counters().resets, 0, "{case}"),
                Ok(report) => {
                    assert_eq!(bench.first_difference(&self.new), None, "{case}");
                    let doubtful = report.restart == Some(Restart::Unacknowledged);
                    assert!(doubtful || bench.chip.mode() == Mode::Running, "{case}");
                }
            }
            if bench.chip.mode() == Mode::Isp {
                bench.update(flavour, &self.new, self.rerun).expect(&case);
            }
        } else {
            outcome.expect(&case);
        }
        assert_eq!(bench.first_difference(&self.new), None, "{case}");
        assert_eq!(bench.chip.counters().resets, 1, "{case}");
    }

    /// Runs the job once for each fault that `faults` gives for each of its transfers.
    fn sweep(&self, cases: &Cases, faults: impl Fn(usize, &Transfer) -> Vec<I2cFault>) {
        let mut runs = 0;
        for (number, transfer) in self.transfers().iter().enumerate() {
            for fault in cases.of(faults(number, transfer)) {
                self.survive(number, transfer, fault, FLAVOURS[runs % 2]);
                runs += 1;
            }
        }
        println!("{runs} runs");
        assert!(runs > 0);
    }
}

/// Every byte of a short transfer, and both ends of a long one.
fn places(transfer: &Transfer) -> impl Iterator<Item = usize> {
    let length = transfer.len();
    (0..length).filter(move |&byte| byte < 6 || byte + 1 == length)
}

fn every_flip(_: usize, transfer: &Transfer) -> Vec<I2cFault> {
    let flips = |byte| (0..8).map(move |bit| (byte, 1 << bit));
    (places(transfer).flat_map(flips))
        .map(|(byte, mask)| I2cFault::Flip { byte, mask })
        .collect()
}

/// The last abort reports an error although the chip took every byte.
fn every_cut(number: usize, transfer: &Transfer) -> Vec<I2cFault> {
    let cuts = |after_bytes: usize| {
        let kind = KINDS[(number + after_bytes) % KINDS.len()];
        [
            I2cFault::Abort { after_bytes, kind },
            I2cFault::Disconnect { after_bytes },
        ]
    };
    (places(transfer).chain([transfer.len()]))
        .flat_map(cuts)
        .collect()
}

/// With no read-back to fall back on, each transfer's own checks must catch everything.
fn every_flipped_bit_is_cured_by_the_crc_and_echo_checks_alone(cases: &Cases) {
    for open_points in page_ends() {
        Job::small(Verify::Crc, open_points).sweep(cases, every_flip);
    }
}
sampled!(every_flipped_bit_is_cured_by_the_crc_and_echo_checks_alone, 1 in 20);

fn every_refusal_and_every_death_of_the_host_is_survived(cases: &Cases) {
    let [wraps, carries] = page_ends();
    Job::small(Verify::Crc, wraps).sweep(cases, every_cut);
    Job::small(Verify::ReadBack, carries).sweep(cases, every_cut);
}
sampled!(every_refusal_and_every_death_of_the_host_is_survived, 1 in 25);

fn a_refusal_of_any_kind_at_any_transfer_is_survived(cases: &Cases) {
    let refusals = KINDS.map(|kind| I2cFault::Abort {
        after_bytes: 1,
        kind,
    });
    Job::small(Verify::ReadBack, page_ends()[0]).sweep(cases, |_, _| refusals.to_vec());
}
sampled!(a_refusal_of_any_kind_at_any_transfer_is_survived, 1 in 20);

/// A repair makes the update read the whole flash, so this takes a sample of each transfer's bits:
/// the two that turn it into another kind of transfer, and one more.
fn a_flipped_bit_in_any_transfer_is_cured_with_read_back(cases: &Cases) {
    for open_points in page_ends() {
        Job::small(Verify::ReadBack, open_points).sweep(cases, |number, transfer| {
            let sample = (1 + number % (transfer.len() - 1), 1 << (number % 8));
            let flips = [(0, 0x01), (0, 0x02), sample];
            (flips.map(|(byte, mask)| I2cFault::Flip { byte, mask })).to_vec()
        });
    }
}
sampled!(a_flipped_bit_in_any_transfer_is_cured_with_read_back, 1 in 40);

fn every_fault_around_a_blank_is_survived(cases: &Cases) {
    let mut new = vec![0xFF; 0x1_0000];
    new[0x1F8..0x208].fill(0x42);
    let job = Job::after_blank(new, Verify::Crc, page_ends()[1]);
    // The bytes that the chip sends back are swept with the block erase, which shares their checks.
    job.sweep(cases, |number, transfer| {
        match transfer.written_to(0x3E).or(transfer.written_to(0x3F)) {
            Some(_) => [every_flip(number, transfer), every_cut(number, transfer)].concat(),
            None => every_cut(number, transfer).split_off(10.min(2 * transfer.len())),
        }
    });
}
sampled!(every_fault_around_a_blank_is_survived, 1 in 25);

fn seeded_faults_in_a_full_update_are_survived(cases: &Cases) {
    let mut rng = rng(5);
    let verifies = [Verify::ReadBack, Verify::Crc];
    for (verify, open_points) in verifies.into_iter().zip(page_ends()) {
        let job = Job::after_blank(firmware(2), verify, open_points);
        let transfers = job.transfers();
        for run in 0..9 {
            // Choosing by byte favours the long transfers, and choosing by transfer the short ones.
            let (number, transfer) = loop {
                let number = rng.random_range(0..transfers.len());
                if run % 2 == 0 || rng.random_range(0..258) < transfers[number].len() {
                    break (number, &transfers[number]);
                }
            };
            let byte = rng.random_range(0..transfer.len());
            let fault = match run % 3 {
                0 => I2cFault::Disconnect { after_bytes: byte },
                1 => I2cFault::Flip {
                    byte,
                    mask: 1 << rng.random_range(0..8),
                },
                _ => I2cFault::Abort {
                    after_bytes: byte,
                    kind: KINDS[rng.random_range(0..KINDS.len())],
                },
            };
            if cases.takes_next() {
                job.survive(number, transfer, fault, FLAVOURS[run % 2]);
            }
        }
    }
}
sampled!(seeded_faults_in_a_full_update_are_survived, 1 in 18);
