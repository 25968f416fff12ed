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
fn a_dead_cell_is_named_once_all_else_is_written_and_only_read_back_sees_it() {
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
        assert_eq!(bench.chip.counters().block_erases, 2 * (5 + 1));
        let mut nearly = new.clone();
        nearly[usize::from(address)] = found;
        assert_eq!(bench.first_difference(&nearly), None);

        let by_crc = update.with_verify(Verify::Crc);
        assert!(bench.update(Flavour::Blocking, &new, by_crc).is_ok());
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
