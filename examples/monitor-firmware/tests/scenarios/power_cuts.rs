//! A power cut at every write and erase leaves the old settings or the new.

use embedded_storage::nor_flash::ReadNorFlash;
use monitor_firmware::sim::{Flash, Tear};
use monitor_firmware::{Adjustment, FlashStorage, Record, Storage, StorageError};

use crate::sampling::Cases;
use crate::support::*;

/// The smallest that is allowed, so that a few saves go round the flash.
const PAGE: usize = 512;

fn tears(seed: u32) -> impl Iterator<Item = Tear> {
    let lengths = [0, 1, 3, 4, 6, 7, 9, 17, PAGE / 2, usize::MAX];
    let ends = [1, 4, PAGE / 2, PAGE - 8];
    (lengths.map(Tear::Start).into_iter())
        .chain(ends.map(Tear::End))
        .chain((0..4).map(move |nth| Tear::Bits(seed * 4 + nth)))
}

/// Each is different, and they run from the shortest record to the longest.
fn record(number: usize) -> Vec<u8> {
    let length = [6, 326, 16, 106, Record::CAPACITY, 56, 206][number % 7];
    (0..length)
        .map(|index| (number * 31 + index) as u8)
        .collect()
}

fn storage<const WORD: usize>(flash: &Flash<PAGE, WORD>) -> Box<dyn Storage> {
    match flash.capacity() / PAGE {
        2 => Box::new(FlashStorage::<_, 2>::new(flash.clone())),
        _ => Box::new(FlashStorage::<_, 3>::new(flash.clone())),
    }
}

fn store<const WORD: usize>(flash: &Flash<PAGE, WORD>, bytes: &[u8]) -> Result<(), StorageError> {
    let mut record = Record::EMPTY;
    record.set(bytes);
    storage(flash).save(&record)
}

fn load<const WORD: usize>(flash: &Flash<PAGE, WORD>) -> Vec<u8> {
    let mut record = Record::EMPTY;
    storage(flash).load(&mut record).unwrap();
    record.as_bytes().to_vec()
}

/// Saves `new` on a copy of `flash` with a cut, checks the result, and gives the copy back, or
/// `None` if the save was over before the cut.
fn cut_save<const WORD: usize>(
    flash: &Flash<PAGE, WORD>,
    new: &[u8],
    (operation, tear): (usize, Tear),
) -> Option<Flash<PAGE, WORD>> {
    let old = load(flash);
    let copy = Flash::holding(&flash.contents());
    copy.cut_power_after(operation, tear);
    let result = store(&copy, new);
    copy.restore_power();
    let found = load(&copy);
    assert!(
        found == new || (found == old && result.is_err()),
        "{tear:?} at operation {operation}: {old:?} to {new:?} left {found:?}"
    );
    result.is_err().then_some(copy)
}

fn cut_every_write<const WORD: usize>(pages: usize, cases: &Cases) {
    let flash = Flash::<PAGE, WORD>::blank(pages);
    let (mut cuts, mut expected_cuts) = (0, 0);
    for number in 0..14 {
        let tears = Vec::from_iter(cases.of(tears(number as u32)));
        for &tear in &tears {
            let cut = |operation| cut_save(&flash, &record(number), (operation, tear));
            for after_cut in (0..).map_while(cut) {
                store(&after_cut, &record(number + 1)).unwrap();
                assert_eq!(load(&after_cut), record(number + 1), "after {tear:?}");
                cuts += 1;
            }
        }
        let earlier = flash.operations();
        store(&flash, &record(number)).unwrap();
        expected_cuts += (flash.operations() - earlier) * tears.len();
    }
    assert_eq!(cuts, expected_cuts);
}

fn a_cut_at_every_write_of_a_flash_of_bytes(cases: &Cases) {
    cut_every_write::<1>(2, cases);
    cut_every_write::<1>(3, cases);
}
sampled!(a_cut_at_every_write_of_a_flash_of_bytes, 1 in 9);

fn a_cut_at_every_write_of_a_flash_of_words(cases: &Cases) {
    cut_every_write::<2>(2, cases);
    cut_every_write::<4>(2, cases);
    cut_every_write::<8>(2, cases);
}
sampled!(a_cut_at_every_write_of_a_flash_of_words, 1 in 9);

fn cut_after_cut_never_loses_the_last_good_record(cases: &Cases) {
    for seed in cases.of(0..20) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut flash = Flash::<PAGE, 1>::blank(2 + seed as usize % 2);
        for number in 0..100 {
            let tears: Vec<_> = tears(random.u32(..1000)).collect();
            let cut = (random.usize(..10), random.choice(tears).unwrap());
            match cut_save(&flash, &record(number), cut) {
                Some(after_cut) => flash = after_cut,
                None => store(&flash, &record(number)).unwrap(),
            }
        }
    }
}
sampled!(cut_after_cut_never_loses_the_last_good_record, 1 in 7);

#[test]
fn torn_saves_that_fill_the_flash_do_not_push_the_last_good_record_out() {
    for pages in [2, 3] {
        let mut flash = Flash::<PAGE, 1>::blank(pages);
        store(&flash, &record(1)).unwrap();
        for _ in 0..8 {
            // The last cut is in the data, when the room for it has been taken.
            let cut = |operation| cut_save(&flash, &record(4), (operation, Tear::Start(1)));
            let mut after_each_cut: Vec<_> = (0..).map_while(cut).collect();
            flash = after_each_cut.pop().unwrap();
            assert_eq!(load(&flash), record(1));
        }
        store(&flash, &record(2)).unwrap();
        assert_eq!(load(&flash), record(2));
    }
}

#[test]
fn the_monitor_restarts_with_all_of_a_save_or_none_of_it() {
    let flash = Flash::blank(2);
    let mut monitor = start_with(&flash, source(VGA));
    set(&mut monitor, Adjustment::Brightness, 0);
    set(&mut monitor, Adjustment::Width, 0);
    save(&mut monitor);

    let mut seen = Vec::new();
    for operation in 0..3 {
        for tear in [Tear::Start(0), Tear::Bits(1), Tear::Start(usize::MAX)] {
            let copy = Flash::holding(&flash.contents());
            let mut monitor = start_with(&copy, source(VGA));
            set(&mut monitor, Adjustment::Brightness, 100);
            set(&mut monitor, Adjustment::Width, 100);
            copy.cut_power_after(operation, tear);
            save(&mut monitor);
            copy.restore_power();
            let mut restarted = start_with(&copy, source(VGA));
            assert_eq!(restarted.take_faults(), []);
            seen.push((outputs(&restarted)[0], outputs(&restarted)[2]));
        }
    }
    seen.dedup();
    assert_eq!(seen, [(0, 0), (255, 255)]);
}
