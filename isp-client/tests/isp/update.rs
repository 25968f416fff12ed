//! The safe update on a sound chip and a sound bus.

use chip_models::mtv312m::Mode;
use isp_client::{
    Block, Finish, Image, Phase, Plan, Restart, SliceImage, Step, Update, UpdateError, Verify,
};

use crate::bench::{Bench, FLAVOURS, Flavour, Recorder, code_readings, firmware, page_ends, plan};

#[test]
fn only_the_blocks_that_differ_are_rewritten_under_every_open_point() {
    let old = firmware(1);
    let mut new = old.clone();
    new[0x1FE..0x202].copy_from_slice(b"v1.1");
    new[0xFF00..].fill(0xFF);
    let update = Update::new(plan(&old, &new));

    for (open_points, flavour) in code_readings().flat_map(|p| FLAVOURS.map(|f| (p, f))) {
        let bench = Bench::new(&old, open_points);
        let report = bench.update(flavour, &new, update).unwrap();
        assert_eq!(report.repairs, 0);
        assert_eq!(report.restart, Some(Restart::Acknowledged));
        assert_eq!(bench.first_difference(&new), None, "{open_points:?}");
        let counters = bench.chip.counters();
        assert_eq!((counters.block_erases, counters.blanks), (3, 0));
        let trial = 3 * 64;
        assert!(counters.programmed_bytes <= trial + 5 * 256);
        assert_eq!(bench.chip.mode(), Mode::Running);
    }
}

#[test]
fn a_whole_image_goes_in_after_one_blank() {
    let new = firmware(2);
    for (open_points, flavour) in page_ends().into_iter().zip(FLAVOURS) {
        let bench = Bench::new(&firmware(1), open_points);
        bench.update(flavour, &new, Update::after_blank()).unwrap();
        assert_eq!(bench.first_difference(&new), None);
        let counters = bench.chip.counters();
        assert_eq!((counters.block_erases, counters.blanks), (0, 1));
    }
}

#[test]
fn progress_hears_of_each_block_and_the_chip_can_stay_in_isp() {
    let blocks = [0x0200, 0x8000].map(Block::containing);
    let [first, second] = blocks;
    let steps = [
        (Phase::Rewrite, first, 0, 2),
        (Phase::Rewrite, second, 1, 2),
        (Phase::Compare, first, 0, 2),
        (Phase::Compare, second, 1, 2),
    ];
    for (verify, count) in [(Verify::ReadBack, 4), (Verify::Crc, 2)] {
        let bench = Bench::holding(&[]);
        let mut isp = bench.driver(Flavour::Blocking);
        let mut recorder = Recorder::default();
        let update = Update::new(Plan::from_iter(blocks))
            .with_verify(verify)
            .with_finish(Finish::StayInIsp);
        let mut image = SliceImage::new(&[]).unwrap();
        let report = call!(isp.update(&mut image, update, &mut recorder)).unwrap();
        assert_eq!((report.restart, bench.chip.mode()), (None, Mode::Isp));
        let heard = (recorder.steps.iter()).map(|s| (s.phase, s.block, s.done, s.total));
        assert_eq!(heard.collect::<Vec<_>>(), steps[..count]);
    }
}

#[test]
fn a_closure_can_follow_the_progress() {
    let bench = Bench::holding(&[]);
    let mut isp = bench.driver(Flavour::Blocking);
    let mut image = SliceImage::new(&[]).unwrap();
    let update =
        Update::new(Plan::from_iter([Block::containing(0)])).with_finish(Finish::StayInIsp);
    let mut phases = Vec::new();
    call!(isp.update(&mut image, update, &mut |step: Step| {
        phases.push(step.phase)
    }))
    .unwrap();
    assert_eq!(phases, [Phase::Rewrite, Phase::Compare]);
}

/// Zeros, from storage that fails after some reads.
struct FailingImage {
    good_reads: usize,
}

impl Image for FailingImage {
    type Error = u8;

    fn read_page(&mut self, page: u8, buffer: &mut [u8; 256]) -> Result<(), u8> {
        self.good_reads = self.good_reads.checked_sub(1).ok_or(page)?;
        buffer.fill(0);
        Ok(())
    }
}

#[test]
fn an_unreadable_image_is_noticed_before_the_bus_is_touched() {
    for flavour in FLAVOURS {
        let bench = Bench::holding(&[]);
        let mut isp = bench.driver(flavour);
        let mut image = FailingImage { good_reads: 255 };
        let outcome = call!(isp.update(&mut image, Update::after_blank(), &mut ()));
        assert_eq!(outcome, Err(UpdateError::Source(0xFF)));
        assert_eq!(bench.i2c.stats().transfers, 0);
    }
}

#[test]
fn an_image_that_fails_half_way_leaves_the_chip_in_isp() {
    for flavour in FLAVOURS {
        let bench = Bench::holding(&[]);
        let mut isp = bench.driver(flavour);
        let mut image = FailingImage { good_reads: 261 };
        let outcome = call!(isp.update(&mut image, Update::new(Plan::ALL), &mut ()));
        assert_eq!(outcome, Err(UpdateError::Source(3)));
        assert_eq!(bench.chip.mode(), Mode::Isp);
    }
}

#[test]
fn an_update_cancelled_at_any_point_can_be_run_again() {
    let old = firmware(1);
    let mut new = old.clone();
    new[0x200..0x3F0].fill(0xFF);
    let update = Update::new(plan(&old, &new)).with_finish(Finish::StayInIsp);
    let mut image = SliceImage::new(&new).unwrap();
    for polls in 0.. {
        let bench = Bench::holding(&old);
        let mut isp = isp_client::IspAsync::new(bench.i2c.clone(), bench.sim.delay());
        if chip_models::cancel_after(polls, isp.update(&mut image, update, &mut ())).is_some() {
            assert!(polls > 50);
            break;
        }
        chip_models::block_on(isp.update(&mut image, update, &mut ())).unwrap();
        assert_eq!(bench.first_difference(&new), None, "after {polls} polls");
        // A call cancelled during an erase is followed by polls that the chip refuses.
        for violation in bench.sim.take_violations() {
            assert_eq!(violation.kind, chip_models::ViolationKind::AccessWhileBusy);
        }
    }
}

#[test]
fn only_the_first_of_several_blocks_is_read_back_twice() {
    let image = firmware(1);
    for (blocks, read_backs) in [(1, 1), (3, 4)] {
        let update = Update::new(Block::all().take(blocks).collect());
        let run = |bench: &Bench| assert!(bench.update(Flavour::Blocking, &image, update).is_ok());
        let log = Bench::holding(&[]).log(run);
        // Each page is read from its start, and the trial read is not.
        let page_reads = log
            .iter()
            .filter(|sent| sent.written_to(0x3E) == Some(&[0]) && sent.len() > 64);
        assert_eq!(page_reads.count(), 2 * read_backs);
    }
}
