//! Adapters that refuse, cut or split messages, with no word to the driver about them.

use std::time::Duration;

use chip_models::i2c::Direction::{Read, Write};
use chip_models::i2c::{Adapter, Direction, I2cError, I2cFault, Overlong, Quirk};
use chip_models::mtv312m::{Fault, Mode};
use isp_client::{Backup, Block, Crc, Memory, MessageLimit, Plan, Update, Verify};

use crate::bench::{Bench, Error, FLAVOURS, Flavour, find, firmware, page_ends, plan};

pub(crate) fn long(direction: Direction, longest: usize, fate: Overlong) -> Quirk {
    Quirk::LongMessages {
        direction,
        longest,
        fate,
    }
}

/// Enough blocks for the update to want whole pages in a write.
fn four_blocks_changed() -> (Vec<u8>, Vec<u8>, Update) {
    let old = firmware(1);
    let mut new = old.clone();
    new[0x200..0xA00].copy_from_slice(&firmware(2)[..0x800]);
    let update = Update::new(plan(&old, &new));
    (old, new, update)
}

#[test]
fn a_backup_and_an_update_work_through_every_adapter_with_no_repair() {
    let (old, new, update) = four_blocks_changed();
    for adapter in Adapter::ALL {
        for (open_points, flavour) in page_ends().into_iter().zip(FLAVOURS) {
            let bench = Bench::new(&old, open_points).through(adapter.quirks);
            bench
                .chip
                .inject(Fault::SlowErase(Duration::from_millis(30)));
            let mut isp = bench.driver(flavour);
            let mut page = [0; 256];
            let address = call!(isp.back_up(&mut Backup::new(), &mut page));
            assert_eq!((address, &page[..]), (Ok(Some(0xFF00)), &old[0xFF00..]));

            let report = bench.update(flavour, &new, update).expect(adapter.name);
            assert_eq!(report.repairs, 0, "{}", adapter.name);
            assert_eq!(bench.first_difference(&new), None, "{}", adapter.name);
            let counters = bench.chip.counters();
            assert_eq!((counters.block_erases, counters.resets), (4, 1));
        }
    }
}

#[test]
fn blank_and_the_single_steps_work_through_every_adapter() {
    let new = [&firmware(2)[..0x300], &[0xFF; 0xFD00]].concat();
    for adapter in Adapter::ALL {
        let bench = Bench::holding(&firmware(1)).through(adapter.quirks);
        let by_crc = Update::after_blank().with_verify(Verify::Crc);
        (bench.update(Flavour::Blocking, &new, by_crc)).expect(adapter.name);
        assert_eq!(bench.first_difference(&new), None, "{}", adapter.name);

        let bench = Bench::holding(&[]).through(adapter.quirks);
        let mut isp = bench.driver(Flavour::Async);
        call!(isp.program(0, &new[..0x300])).expect(adapter.name);
        call!(isp.verify(0, &new[..0x400])).expect(adapter.name);
        call!(isp.clear_crc()).expect(adapter.name);
        call!(isp.erase_block(Block::containing(0x200))).expect(adapter.name);
        assert_eq!(bench.first_difference(&new), Some(0x200));
    }
}

#[test]
fn an_adapter_that_carries_too_little_leaves_the_chip_as_it_was() {
    let (old, new, update) = four_blocks_changed();
    for (quirk, refusal) in [
        (long(Write, 9, Overlong::Cut), None),
        (long(Write, 4, Overlong::Split), None),
        (long(Read, 9, Overlong::Cut), None),
        (long(Read, 3, Overlong::Cut), None),
        (Quirk::WriteLengthWraps(8), None),
        (Quirk::MessageLimit(9), Some(I2cError::Unsupported)),
    ] {
        let bench = Bench::holding(&old).through(&[quirk]);
        let unfit = Some(Error::Adapter(refusal));
        let mut isp = bench.driver(Flavour::Async);
        assert_eq!(call!(isp.erase_chip()).err(), unfit, "{quirk:?}");
        let mut isp = bench.driver(Flavour::Async);
        assert_eq!(call!(isp.erase_block(Block::containing(0))).err(), unfit);
        for update in [update, Update::after_blank()] {
            assert_eq!(bench.update(Flavour::Blocking, &new, update).err(), unfit);
        }
        assert_eq!(bench.first_difference(&old), None, "{quirk:?}");
        assert_eq!(bench.chip.mode(), Mode::Isp);
    }
}

#[test]
fn a_fast_adapter_that_hides_the_refused_bytes_leaves_the_chip_as_it_was() {
    let (old, new, update) = four_blocks_changed();
    let mut bench = Bench::holding(&old);
    bench.i2c = bench.bus.controller(400_000).with_adapter(Adapter::CH341);
    let outcome = bench.update(Flavour::Blocking, &new, update);
    assert_eq!(outcome, Err(Error::Adapter(None)));
    assert_eq!(bench.first_difference(&old), None);
    bench.discard_violations();
}

#[test]
fn a_crc_that_0xff_leaves_alone_cannot_pass_for_a_whole_page() {
    let before = |crc: u16| Crc::START.update(&crc.to_be_bytes());
    let prefix = (0..=u16::MAX).find(|&crc| before(crc).update(&[0xFF]) == before(crc));
    let bench = Bench::holding(&[]).through(Adapter::CP2112.quirks);
    let mut isp = bench.driver(Flavour::Blocking);
    call!(isp.status()).unwrap();
    let mut state = bench.chip.state();
    state.crc = before(prefix.unwrap()).value();
    bench.chip.restore(&state);
    call!(isp.program(0, &[0; 256])).unwrap();
    assert_eq!(bench.chip.flash()[..256], [0; 256]);
}

#[test]
fn one_spoilt_trial_does_not_shorten_the_messages() {
    let (old, new, update) = four_blocks_changed();
    let run = |bench: &Bench| assert!(bench.update(Flavour::Blocking, &new, update).is_ok());
    let trial = find(&Bench::holding(&old).log(run), 0x3E, &[0x00, 0xFF, 0xFF]);
    let cut = I2cFault::Abort {
        after_bytes: 9,
        kind: embedded_hal::i2c::ErrorKind::Other,
    };
    for fault in [cut, I2cFault::Flip { byte: 9, mask: 1 }] {
        let bench = Bench::holding(&old);
        bench.i2c.inject(trial, fault);
        let log = bench.log(run);
        assert_eq!(log.iter().filter(|sent| sent.len() == 258).count(), 2 + 7);
        assert_eq!(bench.first_difference(&new), None);
    }
}

#[test]
fn an_adapter_that_goes_bad_after_the_trial_costs_one_block_at_most() {
    let (old, new, _) = four_blocks_changed();
    for (longest, erased) in [(40, None), (4, Some(5))] {
        let bench = Bench::holding(&old);
        let mut isp = bench.driver(Flavour::Blocking);
        let update = Update::new(plan(&old, &new)).with_verify(Verify::Crc);
        let mut image = isp_client::SliceImage::new(&new).unwrap();
        let mut spoil = |_| {
            drop(
                bench
                    .i2c
                    .clone()
                    .with_quirk(long(Write, longest, Overlong::Cut)),
            )
        };
        let outcome = call!(isp.update(&mut image, update, &mut spoil));
        assert_eq!(outcome.is_ok(), erased.is_none());
        if let Some(erases) = erased {
            assert_eq!(bench.chip.counters().block_erases, erases);
            let changed = Plan::from_iter([Block::containing(0x200)]);
            assert_eq!(plan(&old, &bench.chip.flash()), changed);
        } else {
            assert_eq!(bench.first_difference(&new), None);
        }
    }
}

#[test]
fn a_length_that_is_refused_twice_is_halved_before_or_after_its_trial() {
    let refuse = |bench: &Bench, longest| {
        let fate = Overlong::Refused(embedded_hal::i2c::ErrorKind::Other);
        drop(bench.i2c.clone().with_quirk(long(Write, longest, fate)));
    };
    for is_proven_first in [false, true] {
        let bench = Bench::holding(&[]);
        let mut isp = isp_client::Isp::new(bench.i2c.clone(), bench.sim.delay())
            .with_message_limit(MessageLimit::new(64).unwrap())
            .with_memory(Memory::Mtv312m);
        if is_proven_first {
            isp.program(0x100, &[1]).unwrap();
        }
        refuse(&bench, 40);
        let log = bench.log(|_| isp.program(0, &[2; 100]).unwrap());
        assert_eq!(log.iter().filter(|sent| sent.len() > 41).count(), 2);
        assert_eq!(isp.message_limit().bytes(), 32);
        assert_eq!(bench.chip.flash()[..100], [2; 100]);

        refuse(&bench, 4);
        assert!(matches!(isp.program(0x200, &[3; 20]), Err(Error::Bus(_))));
    }
}

#[test]
fn reads_that_are_refused_after_their_trial_end_in_the_buss_error() {
    let bench = Bench::holding(&[]);
    let mut isp = bench.driver(Flavour::Blocking);
    call!(isp.read(0, &mut [0; 64])).unwrap();
    let fate = Overlong::Refused(embedded_hal::i2c::ErrorKind::Other);
    drop(bench.i2c.clone().with_quirk(long(Read, 5, fate)));
    assert!(matches!(
        call!(isp.read(0, &mut [0; 64])),
        Err(Error::Bus(_))
    ));
}

#[test]
fn a_length_that_is_cut_after_its_trial_is_halved() {
    let (old, new, update) = four_blocks_changed();
    let bench = Bench::holding(&old);
    let mut isp = isp_client::Isp::new(bench.i2c.clone(), bench.sim.delay())
        .with_message_limit(MessageLimit::new(64).unwrap());
    let cut = long(Write, 40, Overlong::Cut);
    let mut spoil = |_| drop(bench.i2c.clone().with_quirk(cut));
    let mut image = isp_client::SliceImage::new(&new).unwrap();
    (isp.update(&mut image, update.with_verify(Verify::Crc), &mut spoil)).unwrap();
    assert_eq!(isp.message_limit().bytes(), 32);
}
