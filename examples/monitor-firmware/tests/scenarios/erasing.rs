//! Erasing the flash ahead, while the deflection is off.

use std::time::Duration;

use monitor_firmware::sim::{Flash, Monitor, Tear};
use monitor_firmware::{Activity, Adjustment, FlashStorage, Record, Storage};

use crate::sampling::Cases;
use crate::support::*;

/// Saves this many times, and gives the longest poll.
fn save_often(monitor: &mut Monitor, count: u16) -> Duration {
    let saves = (0..count).map(|nth| {
        host(monitor)
            .set_vcp(Adjustment::Brightness.vcp_code(), nth % 2)
            .unwrap();
        host(monitor).save_settings().unwrap();
        (0..30).map(|_| monitor.step()).max().unwrap()
    });
    saves.max().unwrap()
}

#[test]
#[ignore = "slow"]
fn no_save_after_power_up_erases_until_every_page_is_full() {
    // A record of 14 bytes with its header goes 291 times into a page.
    let flash = Flash::holding(&[0; 8192]);
    for _power_up in 0..3 {
        let mut monitor = start_with(&flash, source(VGA));
        assert!(save_often(&mut monitor, 280) < millis(4));
    }
    let mut monitor = start_with(&flash, source(VGA));
    assert!(save_often(&mut monitor, 600) > millis(45));
}

fn a_cut_while_erasing_ahead_loses_nothing_even_after_torn_saves(cases: &Cases) {
    type Small = Flash<512, 1>;
    let storage = |flash: &Small| FlashStorage::<_, 4>::new(flash.clone());
    let record = |byte| {
        let mut record = Record::EMPTY;
        record.set(&[byte; 200]);
        record
    };
    let loaded = |flash: &Small| {
        let mut found = Record::EMPTY;
        storage(flash).load(&mut found).unwrap();
        found.as_bytes().first().copied()
    };
    let mut random = fastrand::Rng::with_seed(1);
    let (flash, mut last) = (Small::blank(4), None);
    for byte in (0..=255).cycle().take(cases.count(3000) as usize) {
        if random.bool() {
            let tears = [Tear::Bits(random.u32(..)), Tear::Start(random.usize(..600))];
            flash.cut_power_after(random.usize(..9), random.choice(tears).unwrap());
        }
        let is_save = random.u8(..4) != 0;
        let saved = is_save && storage(&flash).save(&record(byte)).is_ok();
        let calls =
            (0..9).take_while(|_| !is_save && storage(&flash).prepare() == Ok(Activity::Busy));
        assert!(calls.count() < 9);
        flash.restore_power();
        let found = loaded(&flash);
        assert!((found == last && !saved) || (is_save && found == Some(byte)));
        last = found;
    }
}
sampled!(a_cut_while_erasing_ahead_loses_nothing_even_after_torn_saves, 1 in 6);
