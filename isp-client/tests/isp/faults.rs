//! Faults of the chip, and the bus faults whose handling deserves a test by name.

use std::time::Duration;

use chip_models::Level;
use chip_models::i2c::I2cFault;
use chip_models::mtv312m::{Fault, Mode};
use embedded_hal::i2c::ErrorKind;
use isp_client::{Block, Plan, SliceImage, Update, Verify};

use crate::bench::{Bench, Error, FLAVOURS, Flavour, Recorder, find, firmware, page_ends, plan};

/// Turns the command address into the data address, or the reverse.
const OTHER_PORT: I2cFault = I2cFault::Flip {
    byte: 0,
    mask: 0x02,
};

fn blocks_1_and_4_changed() -> (Vec<u8>, Vec<u8>, Update) {
    let old = firmware(1);
    let mut new = old.clone();
    new[0x200..0x400].fill(0x0F);
    new[0x800..0xA00].fill(0x0F);
    let update = Update::new(plan(&old, &new));
    (old, new, update)
}

#[test]
fn a_slow_erase_is_waited_for_up_to_the_timeout() {
    let (old, new, update) = blocks_1_and_4_changed();
    for flavour in FLAVOURS {
        let bench = Bench::holding(&old);
        bench.chip.inject(Fault::SlowErase(Duration::from_secs(1)));
        let outcome = bench.update(flavour, &new, update);
        assert!(matches!(outcome, Err(Error::Bus(_))));
        assert_eq!(bench.chip.mode(), Mode::Isp);

        bench.sim.advance(Duration::from_secs(1));
        (bench.chip).inject(Fault::SlowErase(Duration::from_millis(250)));
        bench.update(flavour, &new, update).unwrap();
        assert_eq!(bench.first_difference(&new), None);
    }
}

#[test]
fn a_dead_cell_is_named_and_only_read_back_sees_it() {
    let (old, new, update) = blocks_1_and_4_changed();
    for (address, mask, stuck_at, found) in [
        (0x200, 0x80, Level::High, 0x8F),
        (0x3FF, 0x01, Level::Low, 0x0E),
        (0x948, 0x02, Level::Low, 0x0D),
    ] {
        let bench = Bench::holding(&old);
        bench.chip.inject(Fault::DeadCell {
            address,
            mask,
            stuck_at,
        });
        let mismatch = Error::Mismatch {
            address,
            expected: 0x0F,
            found,
        };
        for flavour in FLAVOURS {
            assert_eq!(bench.update(flavour, &new, update), Err(mismatch));
            assert_eq!(bench.chip.mode(), Mode::Isp);
        }
        let mut nearly = new.clone();
        if address < 0x400 {
            // The first block never passed, so the second was never erased.
            assert_eq!(bench.chip.counters().block_erases, 2 * 5);
            nearly[0x800..0xA00].copy_from_slice(&old[0x800..0xA00]);
        } else {
            assert_eq!(bench.chip.counters().block_erases, 2 * (5 + 1));
        }
        nearly[usize::from(address)] = found;
        assert_eq!(bench.first_difference(&nearly), None);

        let by_crc = update.with_verify(Verify::Crc);
        assert!(bench.update(Flavour::Blocking, &new, by_crc).is_ok());
    }
}

fn protection(reads_as: u8) -> Fault {
    Fault::CodeProtection {
        reads_as,
        lifted_by_blank: false,
    }
}

#[test]
fn a_locked_or_hidden_flash_is_named_at_the_first_block_however_it_is_verified() {
    let (old, new, update) = blocks_1_and_4_changed();
    for fault in [
        Fault::Locked,
        protection(0x00),
        protection(0x0F),
        protection(0xFF),
    ] {
        for (verify, flavour) in [Verify::ReadBack, Verify::Crc].into_iter().zip(FLAVOURS) {
            let bench = Bench::holding(&old);
            bench.chip.inject(fault);
            let outcome = bench.update(flavour, &new, update.with_verify(verify));
            assert_eq!(outcome, Err(Error::Protected(Block::containing(0x200))));
            assert_eq!(bench.chip.flash()[0x400..], old[0x400..]);
            assert_eq!(bench.chip.mode(), Mode::Isp);
        }
    }
}

#[test]
fn a_locked_flash_fails_after_blank_even_if_it_starts_as_the_image_does() {
    let mut new = vec![0xFF; 0x1_0000];
    new[..0x600].fill(0x0F);
    for old in [&new[..0x400], &[], &firmware(1)] {
        let bench = Bench::holding(old);
        bench.chip.inject(Fault::Locked);
        let by_crc = Update::after_blank().with_verify(Verify::Crc);
        let outcome = bench.update(Flavour::Blocking, &new, by_crc);
        assert_eq!(outcome, Err(Error::Protected(Block::containing(0))));
    }
}

#[test]
fn a_flash_that_only_hides_its_contents_gets_the_whole_image_after_blank() {
    let (bench, new) = (Bench::holding(&firmware(1)), firmware(2));
    bench.chip.inject(protection(0));
    let by_crc = Update::after_blank().with_verify(Verify::Crc);
    let outcome = bench.update(Flavour::Blocking, &new, by_crc);
    assert_eq!(outcome, Err(Error::Protected(Block::containing(0))));
    assert_eq!(bench.first_difference(&new), None);
}

#[test]
fn an_erase_that_a_locked_flash_ignores_fails_with_nothing_to_program() {
    let mut old = vec![0xFF; 0x1_0000];
    old[0x3C0] = 0;
    for update in [Update::after_blank(), Update::new(plan(&old, &[]))] {
        let bench = Bench::holding(&old);
        bench.chip.inject(Fault::Locked);
        let outcome = bench.update(Flavour::Blocking, &[], update.with_verify(Verify::Crc));
        assert!(matches!(
            outcome,
            Err(Error::Mismatch { address: 0x3C0, .. })
        ));
    }
}

#[test]
fn a_locked_flash_is_named_although_the_image_is_empty() {
    let bench = Bench::holding(&firmware(1));
    bench.chip.inject(Fault::Locked);
    let outcome = bench.update(Flavour::Blocking, &[], Update::new(Plan::ALL));
    assert_eq!(outcome, Err(Error::Protected(Block::containing(0))));
}

#[test]
fn a_lone_byte_that_a_locked_flash_ignores_is_noticed_even_at_the_end_of_a_page() {
    for address in [0x200, 0x2FF, 0x3FD] {
        let mut new = vec![0xFF; 0x400];
        new[address] = 0;
        let update = Update::new(plan(&[], &new)).with_verify(Verify::Crc);
        assert!(
            Bench::holding(&[])
                .update(Flavour::Async, &new, update)
                .is_ok()
        );
        let bench = Bench::holding(&[]);
        bench.chip.inject(Fault::Locked);
        let outcome = bench.update(Flavour::Async, &new, update);
        assert_eq!(outcome, Err(Error::Protected(Block::containing(0x200))));
    }
}

#[test]
fn a_write_that_spills_into_a_block_outside_the_plan_has_that_block_repaired() {
    let (old, new, update) = blocks_1_and_4_changed();
    let update = update.with_verify(Verify::Crc);
    let carries = page_ends()[1];
    let log = Bench::new(&old, carries).log(|bench| {
        bench.update(Flavour::Blocking, &new, update).unwrap();
    });
    let first_page = find(&log, 0x3E, &[0x00, 0x0F]);
    let second_page = first_page + 1 + find(&log[first_page + 1..], 0x3E, &[0x00, 0x0F]);

    let bench = Bench::new(&old, carries);
    let wrong_low = I2cFault::Flip {
        byte: 1,
        mask: 0x80,
    };
    bench.i2c.inject(second_page, wrong_low);
    let mut isp = bench.driver(Flavour::Blocking);
    let (mut image, mut recorder) = (SliceImage::new(&new).unwrap(), Recorder::default());
    let report = call!(isp.update(&mut image, update, &mut recorder)).unwrap();
    assert_eq!((report.repairs, recorder.suspects), (2, vec![1, 2]));
    assert_eq!(bench.first_difference(&new), None);
}

#[test]
fn after_any_repair_the_whole_flash_is_read_back() {
    let (mut old, new, update) = blocks_1_and_4_changed();
    let log = Bench::holding(&old).log(|bench| {
        bench.update(Flavour::Blocking, &new, update).unwrap();
    });
    // Damage that nothing in the update could have seen being done.
    old[0xC000] ^= 0x01;
    let bench = Bench::holding(&old);
    let wrong_data = I2cFault::Flip { byte: 9, mask: 1 };
    (bench.i2c).inject(find(&log, 0x3E, &[0x00, 0x0F]), wrong_data);
    let report = bench.update(Flavour::Async, &new, update).unwrap();
    assert_eq!(report.repairs, 2);
    assert_eq!(bench.first_difference(&new), None);
}

#[test]
fn a_read_reports_the_byte_that_a_misdirected_change_of_page_programmed() {
    let bench = Bench::holding(&[]);
    let mut isp = bench.driver(Flavour::Blocking);
    call!(isp.read(0x0500, &mut [0])).unwrap();
    bench.i2c.inject(2, OTHER_PORT);
    let stray = Error::StrayWrite { address: 0x05A0 };
    assert_eq!(call!(isp.read(0x0600, &mut [0])), Err(stray));
    assert_eq!(bench.chip.flash()[0x05A0], 0x06);
}

#[test]
fn a_blank_in_doubt_is_not_repeated() {
    let erase = |bench: &Bench| {
        let mut isp = bench.driver(Flavour::Blocking);
        call!(isp.erase_chip()).unwrap();
    };
    let trigger = find(&Bench::holding(&[]).log(erase), 0x3E, &[0xA2]);
    let taken_but_refused = I2cFault::Abort {
        after_bytes: 3,
        kind: ErrorKind::Other,
    };
    for fault in [taken_but_refused, OTHER_PORT] {
        let bench = Bench::holding(&firmware(1));
        bench.i2c.inject(trigger, fault);
        let log = bench.log(erase);
        let blanks = log.iter().filter(|t| t.written_to(0x3F) == Some(&[0x68]));
        assert_eq!(blanks.count(), 1);
        assert_eq!(bench.first_difference(&[0xFF; 0x1_0000]), None);
    }
}

#[test]
fn an_erase_that_went_astray_is_noticed_straight_after_another() {
    let erase_two = |bench: &Bench| {
        let mut isp = bench.driver(Flavour::Blocking);
        call!(isp.erase_block(Block::containing(0))).unwrap();
        call!(isp.erase_block(Block::containing(0x200))).unwrap();
    };
    let second_trigger = find(&Bench::holding(&[]).log(erase_two), 0x3E, &[0xA4, 0x02]);
    let bench = Bench::holding(&[0; 0x400]);
    bench.i2c.inject(second_trigger, OTHER_PORT);
    erase_two(&bench);
    assert_eq!(bench.first_difference(&[0xFF; 0x1_0000]), None);
}

#[test]
fn a_flipped_read_cannot_hide_a_one_bit_difference_from_the_plan() {
    let old = firmware(1);
    let mut new = old.clone();
    new[0] ^= 0x04;
    new[0xFFFF] ^= 0x80;
    for flavour in FLAVOURS {
        let bench = Bench::holding(&old);
        let mut isp = bench.driver(flavour);
        call!(isp.read(0, &mut [0])).unwrap();
        let hiding = I2cFault::Flip { byte: 3, mask: 4 };
        bench.i2c.inject(2, hiding);
        let planned = call!(isp.plan(&mut SliceImage::new(&new).unwrap(), &mut ()));
        let expected = Plan::from_iter([0, 0xFFFF].map(Block::containing));
        assert_eq!(planned, Ok(expected));
    }
}

#[test]
fn a_write_that_was_cut_short_goes_on_from_the_very_next_byte() {
    let program = |bench: &Bench| {
        let mut isp = bench.driver(Flavour::Blocking);
        call!(isp.program(0x20, &[0x5A; 0x30])).unwrap();
    };
    let write = find(&Bench::holding(&[]).log(program), 0x3E, &[0x20, 0x5A]);
    let bench = Bench::holding(&[]);
    let cut = I2cFault::Abort {
        after_bytes: 2 + 0x14,
        kind: ErrorKind::Other,
    };
    bench.i2c.inject(write, cut);
    // A first write would start before 0x34, which as a command is Erase.
    assert!(find(&bench.log(program), 0x3E, &[0x34, 0x5A]) > write);
    assert_eq!(bench.chip.flash()[0x20..0x50], [0x5A; 0x30]);
}

#[test]
fn a_flash_that_locks_after_its_first_block_is_named_under_crc_too() {
    let (old, new, update) = blocks_1_and_4_changed();
    let (bench, second) = (Bench::holding(&old), Block::containing(0x800));
    let mut lock = |step: isp_client::Step| {
        if step.block == second {
            bench.chip.inject(Fault::Locked);
        }
    };
    let (mut isp, mut image) = (
        bench.driver(Flavour::Blocking),
        SliceImage::new(&new).unwrap(),
    );
    let outcome = call!(isp.update(&mut image, update.with_verify(Verify::Crc), &mut lock));
    assert_eq!(outcome, Err(Error::Protected(second).into()));
}
