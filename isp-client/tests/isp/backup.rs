//! A backup holds what the flash held before, whatever one flipped bit does meanwhile.

use chip_models::i2c::I2cFault;
use chip_models::mtv312m::OpenPoints;
use isp_client::{Backup, Block, Plan};

use crate::bench::{Bench, Error, FLAVOURS, Flavour, code_readings, find, firmware, page_ends};
use crate::sampling::Cases;

/// Checks up to `pages` pages of a backup against `flash`, and returns their addresses.
fn back_up(bench: &Bench, flavour: Flavour, flash: &[u8], pages: usize) -> (Vec<u16>, Plan) {
    let mut isp = bench.driver(flavour);
    let (mut backup, mut page, mut addresses) = (Backup::new(), [0; 256], Vec::new());
    while addresses.len() < pages
        && let Some(address) = call!(isp.back_up(&mut backup, &mut page)).unwrap()
    {
        assert_eq!(page, flash[address.into()..][..256], "{address:#06x}");
        addresses.push(address);
    }
    (addresses, backup.disturbed())
}

#[test]
fn the_first_pages_come_out_right_under_every_open_point() {
    let flash = firmware(1);
    for (open_points, flavour) in code_readings().flat_map(|p| FLAVOURS.map(|f| (p, f))) {
        let outcome = back_up(&Bench::new(&flash, open_points), flavour, &flash, 2);
        assert_eq!(outcome, (vec![0xFF00, 0xFE00], Plan::NONE));
    }
}

fn a_flipped_bit_never_gets_into_the_copy_and_any_damage_is_reported(cases: &Cases) {
    let mut flash = firmware(1);
    // A stray write shows only where it has bits to clear.
    flash.chunks_mut(256).for_each(|page| page[0xA0] = 0xFF);
    let mut damaging = 0;
    for (open_points, flavour) in page_ends().into_iter().zip(FLAVOURS) {
        let log = Bench::new(&flash, open_points).log(|bench| {
            back_up(bench, flavour, &flash, 2);
        });
        for (number, transfer) in log.iter().enumerate() {
            let flips = (0..transfer.len().min(4)).flat_map(|b| (0..8).map(move |bit| (b, bit)));
            // A sample always has the flip that turns a command into data, which does the damage.
            for (byte, bit) in flips.filter(|&flip| flip == (0, 1) || cases.takes_next()) {
                let bench = Bench::new(&flash, open_points);
                let mask = 1 << bit;
                bench.i2c.inject(number, I2cFault::Flip { byte, mask });
                let (_, disturbed) = back_up(&bench, flavour, &flash, 2);
                bench.discard_violations();
                if let Some(address) = bench.first_difference(&flash) {
                    // Only a page whose exposed byte is already safe may be hit.
                    assert!([0x00A0, 0xFFA0].contains(&address), "{address:#x}");
                    assert!(disturbed.blocks().eq([Block::containing(address as u16)]));
                    damaging += 1;
                }
            }
        }
    }
    assert!(damaging > 0);
}
sampled!(a_flipped_bit_never_gets_into_the_copy_and_any_damage_is_reported, 1 in 50);

#[test]
fn the_page_that_the_chip_began_on_is_saved_as_it_was_although_it_is_read_last() {
    let mut flash = firmware(1);
    flash[0x07A0] = 0xFF;
    for (open_points, flavour) in page_ends().into_iter().zip(FLAVOURS) {
        let on_page_7 = || {
            let bench = Bench::new(&flash, open_points);
            let mut isp = bench.driver(flavour);
            call!(isp.read(0x0700, &mut [0])).unwrap();
            bench
        };
        let log = on_page_7().log(|bench| drop(back_up(bench, flavour, &flash, 1)));
        let bench = on_page_7();
        let misdirected = I2cFault::Flip { byte: 0, mask: 2 };
        (bench.i2c).inject(find(&log, 0x3F, &[0xA0, 0x06]), misdirected);

        let (mut addresses, disturbed) = back_up(&bench, flavour, &flash, usize::MAX);
        assert_eq!(bench.first_difference(&flash), Some(0x07A0));
        assert!(disturbed.blocks().eq([Block::containing(0x07A0)]));
        addresses.sort_unstable();
        assert!(addresses.into_iter().eq((0..=0xFF00).step_by(256)));
    }
}

#[test]
fn reads_that_never_agree_are_an_error_and_the_page_can_be_tried_again() {
    let bench = Bench::holding(&[]);
    let mut isp = bench.driver(Flavour::Blocking);
    let (mut backup, mut page) = (Backup::default(), [0; 256]);
    call!(isp.back_up(&mut backup, &mut page)).unwrap();
    for transfer in 0..250 {
        let mask = transfer as u8 + 1;
        (bench.i2c).inject(transfer, I2cFault::Flip { byte: 20, mask });
    }
    let outcome = call!(isp.back_up(&mut backup, &mut page));
    assert_eq!(outcome, Err(Error::Unsteady));
    bench.i2c.reconnect();
    assert_eq!(call!(isp.back_up(&mut backup, &mut page)), Ok(Some(0xFE00)));
}

#[test]
fn one_read_is_enough_only_where_it_agrees_with_the_likely_image() {
    let flash = firmware(1);
    let mut stale = flash.clone();
    stale[0xFE10] ^= 1;
    let bytes_read = |likely: &[u8], flavour| {
        let log = Bench::new(&flash, OpenPoints::default()).log(|bench| {
            let mut isp = bench.driver(flavour);
            let (mut backup, mut page) = (Backup::new(), [0; 256]);
            for start in [0xFF00, 0xFE00] {
                let read = call!(isp.back_up_expecting(&mut backup, &mut page, likely));
                assert_eq!(
                    (read, &page[..]),
                    (Ok(Some(start)), &flash[start.into()..][..256])
                );
            }
        });
        log.iter().map(|transfer| transfer.len()).sum::<usize>()
    };
    for flavour in FLAVOURS {
        let pages = [&flash[..], &stale, &flash[..0xFE80], &[]]
            .map(|likely| bytes_read(likely, flavour) / 256);
        // With their commands, four pages' worth of reads come to the bytes of five.
        assert_eq!(pages, [2, 3, 5, 5]);
    }
}
