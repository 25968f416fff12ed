//! Detailed timings, in the base block and in a CTA-861 extension.

use ddc_edid::edid::{Axis, DetailedTiming, EditError, Editor};

use super::{DUMMY, SERIAL, SLOTS, edited, refusal};
use crate::support::{XGA, patched, sample};

const PAL: DetailedTiming = {
    let mut timing =
        DetailedTiming::new(13_500, Axis::new(720, 12, 63, 69), Axis::new(288, 2, 3, 19));
    timing.interlaced = true;
    timing
};
const PAL_BYTES: &[u8] = b"\x46\x05\xd0\x90\x20\x20\x18\x10\x0c\x3f\x23\0\0\0\0\0\0\x98";

const VGA: DetailedTiming = DetailedTiming::new(
    25_175,
    Axis::new(640, 16, 96, 48),
    Axis::new(480, 10, 2, 33),
);
const VGA_BYTES: &[u8] = b"\xd6\x09\x80\xa0\x20\xe0\x2d\x10\x10\x60\xa2\0\0\0\0\0\0\x18";

/// Every base slot is in use, and the extension's timings start at offset `start` in it.
fn with_cta(start: u8, timings: &[&[u8]]) -> Vec<u8> {
    let edid = patched(patched(sample(2, 0), SLOTS[3], SERIAL), 128, &[0; 127]);
    patched(
        patched(edid, 128, &[2, 3, start]),
        128 + usize::from(start),
        &timings.concat(),
    )
}

#[test]
fn a_timing_takes_a_free_slot_once_and_the_size_of_the_screen() {
    let edid = patched(sample(1, 0), 21, &[32, 24]);
    let added = edited(&edid, |e| e.add_timing(PAL));
    let expected = patched(
        patched(edid.clone(), SLOTS[3], PAL_BYTES),
        SLOTS[3] + 12,
        &[0x40, 0xF0, 0x10],
    );
    assert_eq!(added, expected);
    assert_eq!(edited(&added, |e| e.add_timing(PAL)), added);
    assert_eq!(
        refusal(&added, |e| e.add_timing(VGA)),
        EditError::NoFreeSlot
    );
    assert_eq!(edited(&added, |e| e.remove_timing(PAL)), edid);
    assert_eq!(
        refusal(&edid, |e| e.remove_timing(PAL)),
        EditError::NotListed
    );
}

#[test]
fn an_extension_takes_a_timing_only_in_its_padding() {
    let add = |e: &mut Editor<'_>| e.add_timing(PAL);
    assert_eq!(
        edited(&with_cta(4, &[VGA_BYTES]), add),
        with_cta(4, &[VGA_BYTES, PAL_BYTES])
    );
    assert_eq!(
        edited(&with_cta(109, &[]), add),
        with_cta(109, &[PAL_BYTES])
    );
    for full in [
        with_cta(110, &[]),
        with_cta(4, &[SERIAL]),
        patched(with_cta(4, &[]), 254, &[1]),
        patched(with_cta(4, &[]), 130, &[0]),
        patched(with_cta(4, &[]), 128, &[0x70]),
        patched(with_cta(4, &[]), 126, &[0]),
    ] {
        assert_eq!(refusal(&full, add), EditError::NoFreeSlot);
    }
}

#[test]
fn an_extension_has_no_gap_after_a_removal() {
    let edid = with_cta(9, &[PAL_BYTES, VGA_BYTES, PAL_BYTES, SERIAL]);
    assert_eq!(
        edited(&edid, |e| e.remove_timing(PAL)),
        with_cta(9, &[VGA_BYTES, SERIAL])
    );
}

#[test]
fn the_preferred_timing_changes_places_with_the_old_one() {
    let xga = sample(1, 0)[54..72].to_vec();
    let prefer = |e: &mut Editor<'_>| e.prefer_timing(PAL);
    let first = |edid, slot| patched(edid, SLOTS[0], slot);
    let last = |slot| patched(sample(1, 0), SLOTS[3], slot);
    assert_eq!(
        edited(&last(PAL_BYTES), prefer),
        first(last(&xga), PAL_BYTES)
    );
    assert_eq!(refusal(&sample(1, 0), prefer), EditError::NotListed);

    let in_extension = with_cta(4, &[PAL_BYTES]);
    assert_eq!(
        edited(&in_extension, prefer),
        first(with_cta(4, &[&xga]), PAL_BYTES)
    );
    assert_eq!(
        edited(&first(in_extension.clone(), DUMMY), prefer),
        first(with_cta(4, &[]), PAL_BYTES)
    );
    let text_first = first(in_extension, SERIAL);
    assert_eq!(refusal(&text_first, prefer), EditError::NoFreeSlot);
    let with_room = patched(text_first, SLOTS[3], DUMMY);
    assert_eq!(
        edited(&with_room, prefer),
        first(with_cta(4, &[]), PAL_BYTES)
    );
}

#[test]
fn the_preferred_flag_is_set_only_where_it_means_that() {
    for (minor, features) in [(1, 0x0F), (3, 0x0F), (4, 0x0D)] {
        let edid = patched(patched(sample(1, 0), 19, &[minor]), 24, &[0x0D]);
        assert_eq!(
            edited(&edid, |e| e.prefer_timing(XGA)),
            patched(edid, 24, &[features])
        );
    }
}

#[test]
fn one_figure_of_a_timing_changes_alone() {
    // No vertical front porch, and a stereo bit that means nothing.
    let edid = patched(patched(sample(1, 0), 64, &[0x06]), 71, &[0x19]);
    let mut timing = ddc_edid::Edid::new(&edid)
        .unwrap()
        .preferred_timing()
        .unwrap();
    timing.horizontal.front_porch = 32;
    assert_eq!(
        edited(&edid, |e| e.set_timing(0, timing)),
        patched(edid.clone(), 62, &[32])
    );
    assert_eq!(
        refusal(&edid, |e| e.set_timing(1, timing)),
        EditError::NotListed
    );
    timing.vertical.sync_width = 64;
    assert!(matches!(
        refusal(&edid, |e| e.set_timing(0, timing)),
        EditError::Invalid(_)
    ));
}

#[test]
fn timings_move_ahead_of_the_other_descriptors() {
    let edid = patched(sample(1, 0), SLOTS[3], PAL_BYTES);
    let sorted = patched(
        edid.clone(),
        SLOTS[1],
        &[PAL_BYTES, &edid[72..108]].concat(),
    );
    let sort = |e: &mut Editor<'_>| {
        e.move_timings_first();
        Ok(())
    };
    assert_eq!(edited(&edid, sort), sorted);
    assert_eq!(edited(&sorted, sort), sorted);
}
