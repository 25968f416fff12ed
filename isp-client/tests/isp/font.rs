//! The MTV230M: its font flash, and that work on one of its flashes never changes the other.

use chip_models::i2c::{Adapter, Direction, I2cController, I2cError, I2cFault, Overlong, Quirk};
use chip_models::mtv312m::{EchoBits, FontAddress, OpenPoints, Part, UnusedWords};
use embedded_hal::i2c::{ErrorType, I2c, Operation};
use isp_client::{
    Backup, Block, FONT_SIZE, Finish, GLYPH_SIZE, Isp, Memory, MessageLimit, Plan, RangeError,
    SliceImage, Update, UpdateError,
};

use crate::bench::{Bench, Driver, Error, FLAVOURS, Flavour, Recorder, firmware, plan};
use crate::sampling::Cases;

const UNUSED_WORDS: [UnusedWords; 3] = [
    UnusedWords::ReadAsOnes,
    UnusedWords::ReadAsZeros,
    UnusedWords::RepeatRows,
];

fn forms() -> [OpenPoints; 2] {
    [FontAddress::Shifted, FontAddress::Unshifted].map(|font_address| {
        let mut open_points = OpenPoints::default();
        open_points.font_address = font_address;
        open_points
    })
}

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
fn glyphs_are_32_words_apart_in_either_form_of_address() {
    // Row 5 of glyph 0x93 is word 0x1265, which is word 0x65 of page 0x24.
    for (open_points, low) in forms().into_iter().zip([0xCA, 0x65]) {
        let bench = mtv230m(open_points);
        let mut isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
        let address = 0x93 * 36 + 2 * 5;
        let log = bench.log(|_| call!(isp.program(address, &[0x0A, 0xBC])).unwrap());
        let sent = |address, bytes: &[u8]| {
            log.iter()
                .any(|transfer| transfer.written_to(address) == Some(bytes))
        };
        assert!(sent(0x3F, &[0xA1, 0x24]) && sent(0x3E, &[low, 0xFA, 0xBC]));
        let mut fresh = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
        assert_eq!(call!(fresh.status()).unwrap().address(), address + 2);
        call!(fresh.read(address, &mut [0; 4])).unwrap();
        assert_eq!(call!(fresh.status()).unwrap().address(), address + 4);
    }
}

fn the_font_is_copied_and_replaced_under_every_reading(cases: &Cases) {
    let variety = FLAVOURS
        .into_iter()
        .cycle()
        .zip(UNUSED_WORDS.into_iter().cycle());
    for (open_points, (flavour, unused_words)) in
        cases.of(OpenPoints::all().step_by(5).zip(variety))
    {
        let mut bench = mtv230m(open_points);
        bench.chip = bench.chip.with_unused_words(unused_words);
        // This leaves the page's eighth bit set, which a font does not have.
        let mut code = driver(&bench, flavour, Memory::Mtv230mCode);
        call!(code.verify(0xF000, &firmware(1)[0xF000..0xF010])).unwrap();
        let isp = || driver(&bench, flavour, Memory::Mtv230mFont);
        assert!(copy(isp()) == font(2));
        assert!(update(isp(), &firmware(3), Update::after_blank()));
        assert!(bench.chip.font() == font(3) && bench.chip.flash() == firmware(1));
        let counters = bench.chip.counters();
        assert_eq!((counters.blanks, counters.block_erases), (0, 64));
    }
}
sampled!(the_font_is_copied_and_replaced_under_every_reading, 1 in 6);

#[test]
fn a_changed_glyph_costs_one_erase_through_every_adapter() {
    let cases = Adapter::ALL
        .iter()
        .flat_map(|it| forms().map(|form| (it, form)));
    for (nth, (adapter, open_points)) in cases.enumerate() {
        let bench = mtv230m(open_points).through(adapter.quirks);
        let (mut new, glyph) = (font(2), 511 - 19 * nth);
        new[glyph * GLYPH_SIZE..][..GLYPH_SIZE].copy_from_slice(&font(3)[..GLYPH_SIZE]);
        let mut isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
        let (mut image, mut recorder) = (SliceImage::new(&new).unwrap(), Recorder::default());
        let how = Update::new(plan(&font(2), &new)).with_finish(Finish::StayInIsp);
        let report = call!(isp.update(&mut image, how, &mut recorder)).unwrap();
        assert!(bench.chip.font() == new, "{}", adapter.name);
        let erases = bench.chip.counters().block_erases;
        assert_eq!((erases, report.repairs, recorder.suspects), (1, 0, vec![]));
    }
}

#[test]
fn a_plan_has_the_blocks_of_the_eight_glyphs_that_differ() {
    let bench = mtv230m(OpenPoints::default());
    let mut isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
    // Glyphs 8 to 15 are bytes 288 to 575, and glyphs 504 to 511 are all in the last block.
    for (address, blocks) in [(301, &[0, 1][..]), (FONT_SIZE - 1, &[35])] {
        let (mut new, mut recorder) = (font(2), Recorder::default());
        new[address] ^= 1;
        let plan = call!(isp.plan(&mut SliceImage::new(&new).unwrap(), &mut recorder)).unwrap();
        assert_eq!(Vec::from_iter(plan.blocks().map(Block::index)), blocks);
        assert_eq!(recorder.suspects, blocks);
    }
}

#[test]
fn erasing_a_block_keeps_the_rest_of_its_first_and_last_glyphs() {
    // Nine blocks make sixteen of the chip's, so these have every overlap.
    for (block, open_points) in Block::all().take(10).zip(forms().into_iter().cycle()) {
        let bench = mtv230m(open_points);
        let mut isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
        call!(isp.erase_block(block)).unwrap();
        let mut expected = font(2);
        expected[block.range()].fill(0xFF);
        assert!(bench.chip.font() == expected, "{block:?}");
    }
}

#[test]
fn a_font_is_found_although_it_reads_like_the_code_at_first() {
    // A blank glyph and zeros in the code; and two flashes that are both erased.
    for (code, old) in [(vec![0; 256], [0xF0, 0].repeat(18)), (vec![], vec![])] {
        let mut bench = Bench::new(&code, OpenPoints::default());
        let second_page = [&old[..], &font(2)[..4 * old.len()]].concat();
        bench.chip = bench.chip.with_part(Part::Mtv230m).with_font(&second_page);
        let isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
        assert!(update(isp, &font(3), Update::new(Plan::ALL)));
        assert!(bench.chip.font() == font(3));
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
    for (limit, open_points) in [10, 11, 17, 257]
        .into_iter()
        .flat_map(|it| forms().map(|form| (it, form)))
    {
        let bench = mtv230m(open_points).through(&[Quirk::LongMessages {
            direction: Direction::Write,
            longest: limit,
            fate: Overlong::Cut,
        }]);
        let isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
        let mut isp = configured!(isp, with_message_limit(MessageLimit::new(limit).unwrap()));
        for start in (0x15..0xA1).step_by(7) {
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
    assert_eq!(bench.chip.counters().block_erases, 64);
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

/// An MTV312M whose echo repeats bit 0 of the last command, which its datasheet leaves undefined.
struct EchoesBit0(I2cController, u8);

impl ErrorType for EchoesBit0 {
    type Error = I2cError;
}

impl I2c for EchoesBit0 {
    fn transaction(&mut self, address: u8, parts: &mut [Operation<'_>]) -> Result<(), I2cError> {
        I2c::transaction(&mut self.0, address, parts)?;
        match (address, parts) {
            (0x3F, [Operation::Write(bytes)]) => self.1 = bytes[0] & 1,
            (0x3F, [Operation::Read(bytes)]) => bytes[0] = bytes[0] & !1 | self.1,
            _ => {}
        }
        Ok(())
    }
}

#[test]
#[ignore = "slow"]
fn an_mtv312m_that_echoes_the_font_bit_is_not_erased_whichever_bit_flips() {
    let mut open_points = OpenPoints::default();
    open_points.echo_bits = EchoBits::Ones;
    // The chip points at an erased page, which reads like an erased font.
    let mut code = firmware(1);
    code[..0x100].fill(0xFF);
    let run = |bench: &Bench| {
        let isp = Isp::new(EchoesBit0(bench.i2c.clone(), 0), bench.sim.delay());
        let mut isp = isp.with_memory(Memory::Mtv230mFont);
        let how = Update::new(Plan::ALL);
        let outcome = isp.update(&mut SliceImage::new(&[]).unwrap(), how, &mut ());
        assert_eq!(bench.chip.counters().block_erases, 0);
        outcome
    };
    let no_font = Err(UpdateError::Chip(Error::NoFont));
    let log = Bench::new(&code, open_points).log(|bench| assert_eq!(run(bench), no_font));
    for (nth, transfer) in log.iter().enumerate() {
        for fault in flips(transfer.len()) {
            let bench = Bench::new(&code, open_points);
            bench.i2c.inject(nth, fault);
            assert!(run(&bench).is_err());
            bench.discard_violations();
        }
    }
}

/// Each bit of the first bytes of a transfer.
fn flips(bytes: usize) -> impl Iterator<Item = I2cFault> {
    let masks = |byte| {
        (0..8).map(move |bit| I2cFault::Flip {
            byte,
            mask: 1 << bit,
        })
    };
    (0..bytes).flat_map(masks)
}

fn no_flipped_bit_fails_a_font_update_or_reaches_the_code(cases: &Cases) {
    // Glyphs 1 and 2 have the rows whose low addresses read as commands.
    let (mut old, mut new) = (font(2), font(2));
    new[..288].fill(0xFF);
    new[36..108].copy_from_slice(&font(3)[..72]);
    old[288..576].fill(0xFF);
    new[288..576].fill(0xFF);
    let how = Update::new(plan(&old, &new));
    let run = |bench: &Bench| {
        update(
            driver(bench, Flavour::Blocking, Memory::Mtv230mFont),
            &new,
            how,
        )
    };
    let mut failures = Vec::new();
    for open_points in forms() {
        let fresh = || {
            let mut bench = mtv230m(open_points);
            bench.chip = (bench.chip.with_font(&old)).with_unused_words(UnusedWords::RepeatRows);
            bench
        };
        let log = fresh().log(|bench| assert!(run(bench)));
        for (nth, transfer) in log.iter().enumerate() {
            // The third byte is a page, an echo's page, or data.
            for fault in cases.of(flips(transfer.len().min(3))) {
                let bench = fresh();
                bench.i2c.inject(nth, fault);
                let outcome = (
                    run(&bench),
                    bench.chip.font() == new,
                    bench.chip.flash() == firmware(1),
                );
                bench.discard_violations();
                if outcome != (true, true, true) {
                    failures.push(format!("{nth} {transfer:02x?} {fault:?}: {outcome:?}"));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}
sampled!(no_flipped_bit_fails_a_font_update_or_reaches_the_code, 1 in 50);

#[test]
fn a_copy_of_the_font_leaves_each_page_only_once_its_exposed_word_is_saved() {
    for (open_points, exposed_low) in forms().into_iter().zip([0xA0, 0x21]) {
        let bench = mtv230m(open_points);
        bench.i2c.clone().write(0x3F, &[0xA1, 0x33]).unwrap();
        let isp = driver(&bench, Flavour::Blocking, Memory::Mtv230mFont);
        let log = bench.log(|_| assert!(copy(isp) == font(2)));
        let step = if exposed_low == 0xA0 { 1 } else { 2 };
        let (mut page, mut saved) = (0x33, [false; 128]);
        for transfer in &log {
            if let Some(&[_, next]) = transfer.written_to(0x3F) {
                assert!(saved[usize::from(page)], "page {page:#x} was left unread");
                page = next;
            } else if let (Some(&[low]), [_, read]) = (transfer.written_to(0x3E), &transfer.0[..]) {
                let lows = low..low + (read.bytes.len() / step) as u8;
                saved[usize::from(page)] |= lows.contains(&exposed_low);
            }
        }
        assert!(saved.iter().all(|&is_saved| is_saved));
    }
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
