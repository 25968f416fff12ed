//! The MTV230M: its font flash, and that work on one of its flashes never changes the other.

use chip_models::i2c::{Direction, I2cFault, Overlong, Quirk};
use chip_models::mtv312m::{OpenPoints, Part};
use isp_client::{
    Backup, Block, FONT_SIZE, Finish, Memory, MessageLimit, Plan, RangeError, SliceImage, Update,
};

use crate::bench::{Bench, Driver, Error, FLAVOURS, Flavour, firmware, plan};

fn font(seed: u8) -> Vec<u8> {
    let bytes = firmware(seed).into_iter().take(FONT_SIZE).enumerate();
    bytes
        .map(|(at, byte)| if at % 2 == 0 { byte | 0xF0 } else { byte })
        .collect()
}

fn mtv230m(open_points: OpenPoints) -> Bench {
    let mut bench = Bench::new(&firmware(1), open_points);
    bench.chip = bench.chip.with_part(Part::Mtv230m).with_font(&font(2));
    bench
}

fn driver(bench: &Bench, flavour: Flavour, memory: Memory) -> Driver {
    configured!(bench.driver(flavour), with_memory(memory))
}

fn update(mut isp: Driver, image: &[u8], update: Update) -> bool {
    let update = update.with_finish(Finish::StayInIsp);
    call!(isp.update(&mut SliceImage::new(image).unwrap(), update, &mut ())).is_ok()
}

fn copy(mut isp: Driver) -> Vec<u8> {
    let (mut backup, mut page, mut copy) = (Backup::new(), [0; 256], vec![0; FONT_SIZE]);
    while let Some(start) = call!(isp.back_up(&mut backup, &mut page)).unwrap() {
        copy[start.into()..][..256].copy_from_slice(&page);
    }
    copy
}

#[test]
fn a_word_goes_to_the_address_that_the_datasheet_gives() {
    let bench = mtv230m(OpenPoints::default());
    let mut isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
    // Word 0x1238 is page 0x24 and low address 0x38.
    let log = bench.log(|_| call!(isp.program(2 * 0x1238, &[0x0A, 0xBC])).unwrap());
    let sent = |address, bytes: &[u8]| {
        log.iter()
            .any(|transfer| transfer.written_to(address) == Some(bytes))
    };
    assert!(sent(0x3F, &[0xA1, 0x24]) && sent(0x3E, &[0x38, 0xFA, 0xBC]));
}

#[test]
fn the_font_is_copied_and_replaced_under_every_reading() {
    for (open_points, flavour) in OpenPoints::all()
        .step_by(5)
        .zip(FLAVOURS.into_iter().cycle())
    {
        let bench = mtv230m(open_points);
        // This leaves the chip pointing past the end of the font.
        let mut code = driver(&bench, flavour, Memory::Mtv230mCode);
        call!(code.verify(0xF000, &firmware(1)[0xF000..0xF010])).unwrap();
        let isp = || driver(&bench, flavour, Memory::Mtv230mFont);
        assert!(copy(isp()) == font(2));
        assert!(update(isp(), &firmware(3), Update::after_blank()));
        assert!(bench.chip.font() == font(3) && bench.chip.flash() == firmware(1));
        let counters = bench.chip.counters();
        assert_eq!((counters.blanks, counters.block_erases), (0, 36));
    }
}

#[test]
fn the_code_is_replaced_whichever_flash_was_selected() {
    let bench = mtv230m(OpenPoints::default());
    let mut font_isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
    call!(font_isp.status()).unwrap();
    let isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mCode);
    assert!(update(isp, &firmware(3), Update::after_blank()));
    assert!(bench.chip.flash() == firmware(3) && bench.chip.font() == font(2));
    assert_eq!(bench.chip.counters().blanks, 0);
}

#[test]
fn any_bytes_are_reached_through_any_message_limit() {
    for limit in [10, 11, 17, 257] {
        let bench = mtv230m(OpenPoints::default()).through(&[Quirk::LongMessages {
            direction: Direction::Write,
            longest: limit,
            fate: Overlong::Cut,
        }]);
        let isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
        let mut isp = configured!(isp, with_message_limit(MessageLimit::new(limit).unwrap()));
        for start in (0x55..0x101).step_by(7) {
            let (mut read, data) = ([0; 4], &firmware(3)[start..][..4]);
            call!(isp.erase_block(Block::containing(0))).unwrap();
            call!(isp.program(start as u16, data)).unwrap();
            call!(isp.verify(start as u16, data)).unwrap();
            call!(isp.read(start as u16, &mut read)).unwrap();
            let mut expected = [0xFF; 512];
            expected[start..][..4].copy_from_slice(&font(3)[start..][..4]);
            assert_eq!(
                (&read[..], &bench.chip.font()[..512]),
                (&expected[start..][..4], &expected[..])
            );
        }
    }
}

#[test]
fn nothing_past_the_font_is_touched() {
    let bench = mtv230m(OpenPoints::default());
    let mut isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
    let (end, past) = (
        FONT_SIZE as u16,
        Err(Error::Range(RangeError::PastEndOfFlash)),
    );
    assert_eq!(call!(isp.read(end - 1, &mut [0; 2])), past);
    assert_eq!(call!(isp.program(end + 1, &[])), past);
    assert_eq!(call!(isp.erase_block(Block::containing(end))), past);
    call!(isp.read(end - 2, &mut [0; 2])).unwrap();
    call!(isp.erase_chip()).unwrap();
    assert!(bench.chip.font() == [0xFF; FONT_SIZE] && bench.chip.flash() == firmware(1));
    assert_eq!(bench.chip.counters().block_erases, 36);
}

#[test]
fn an_mtv312m_that_is_taken_for_an_mtv230m_loses_nothing() {
    for open_points in OpenPoints::all() {
        let bench = Bench::new(&firmware(1), open_points);
        let isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
        assert!(!update(isp, &font(3), Update::new(Plan::ALL)));
        assert_eq!(bench.first_difference(&firmware(1)), None);
    }
}

#[test]
fn no_flipped_bit_fails_a_font_update_or_reaches_the_code() {
    let mut new = font(2);
    new[0x200..0x400].fill(0xFF);
    new[0x262..0x268].copy_from_slice(&font(3)[..6]);
    let how = Update::new(plan(&font(2), &new));
    let run = |bench: &Bench| {
        update(
            driver(bench, Flavour::Blocking, Memory::Mtv230mFont),
            &new,
            how,
        )
    };
    let log = mtv230m(OpenPoints::default()).log(|bench| assert!(run(bench)));
    let mut failures = Vec::new();
    for (nth, transfer) in log.iter().enumerate() {
        for (byte, bit) in
            (0..transfer.len().min(3)).flat_map(|byte| (0..8).map(move |bit| (byte, bit)))
        {
            let bench = mtv230m(OpenPoints::default());
            bench.i2c.inject(
                nth,
                I2cFault::Flip {
                    byte,
                    mask: 1 << bit,
                },
            );
            let outcome = (
                run(&bench),
                bench.chip.font() == new,
                bench.chip.flash() == firmware(1),
            );
            bench.forgive_violations();
            if outcome != (true, true, true) {
                failures.push(format!(
                    "{nth} {:02x?} {byte}.{bit}: {outcome:?}",
                    &transfer.0[0].bytes[..1]
                ));
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn a_few_bytes_of_code_go_to_the_code_although_the_font_was_selected() {
    let bench = mtv230m(OpenPoints::default());
    let mut font_isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
    call!(font_isp.read(0, &mut [0; 2])).unwrap();
    let mut isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mCode);
    call!(isp.program(0, &[0; 4])).unwrap();
    assert!(bench.chip.flash()[..4] == [0; 4] && bench.chip.font() == font(2));
}
