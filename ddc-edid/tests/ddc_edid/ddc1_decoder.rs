//! Finding the block in a stream of bits.

use std::convert::Infallible;

use ddc_edid::Error;
use ddc_edid::ddc1::Decoder;
use proptest::prelude::*;

use crate::sampling::Cases;
use crate::support::{HEADER, ddc1_bits, patched, sample, seeded};

/// The answer, and how many bits it took.
fn decode(bits: impl Iterator<Item = bool>) -> (Result<Vec<u8>, Error<Infallible>>, usize) {
    let mut decoder = Decoder::default();
    for (index, bit) in bits.enumerate() {
        match decoder.push(bit.into()) {
            Ok(edid) => return (Ok(edid.as_bytes().to_vec()), index + 1),
            Err(nb::Error::Other(error)) => return (Err(error), index + 1),
            Err(nb::Error::WouldBlock) => {}
        }
    }
    panic!("the stream ended first");
}

fn every_starting_bit_gives_the_block_at_the_second_header(cases: &Cases) {
    let edid = sample(1, 0);
    let stream: Vec<bool> = ddc1_bits(&edid).take(4 * 1152).collect();
    for start in cases.of(1..=1152) {
        let bits = (1152 - start) + 1152 + 71;
        assert_eq!(
            decode(stream[start..].iter().copied()),
            (Ok(edid.clone()), bits)
        );
    }
}
sampled!(every_starting_bit_gives_the_block_at_the_second_header, 1 in 10);

#[test]
fn a_false_header_in_the_data_is_not_taken_for_the_start() {
    // At 100 the false header is followed by a plausible maker's code too.
    for (offset, after) in [(38, [0, 0]), (100, [0x36, 0x96]), (117, [1, 1])] {
        let edid = patched(patched(sample(1, 0), offset, &HEADER), offset + 8, &after);
        for start in (0..1152).step_by(31) {
            assert_eq!(decode(ddc1_bits(&edid).skip(start)).0, Ok(edid.clone()));
        }
    }
}

#[test]
fn the_makers_code_decides_when_the_version_cannot() {
    let edid = patched(
        patched(sample(1, 0), 18, &[9]),
        100,
        &[&HEADER[..], &[0, 0]].concat(),
    );
    assert_eq!(decode(ddc1_bits(&edid).skip(200)).0, Ok(edid));
}

#[test]
fn two_equally_good_starts_are_an_error() {
    let edid = patched(sample(1, 0), 72, &sample(1, 1)[..20]);
    assert_eq!(decode(ddc1_bits(&edid)).0, Err(Error::Unstable));
}

#[test]
fn a_lost_extra_or_flipped_bit_only_delays_the_answer() {
    let edid = sample(1, 0);
    let clean: Vec<bool> = ddc1_bits(&edid).take(6 * 1152).collect();
    for at in (0..1230).step_by(13) {
        let (before, after) = clean.split_at(at);
        for (extra, lost) in [(&[][..], 1), (&[], 9), (&[true], 0), (&[!clean[at]], 1)] {
            let stream = [before, extra, &after[lost..]].concat();
            assert_eq!(
                decode(stream.into_iter()).0,
                Ok(edid.clone()),
                "at bit {at}"
            );
        }
    }
}

#[test]
fn a_display_that_sends_its_extension_too_gives_the_base_block() {
    let edid = sample(2, 0);
    assert_eq!(decode(ddc1_bits(&edid).skip(3)).0, Ok(edid[..128].to_vec()));
}

#[test]
fn it_gives_up_after_six_passes() {
    for level in [false, true] {
        assert_eq!(decode(std::iter::repeat(level)), (Err(Error::NoEdid), 6912));
    }
    let mut passes = sample(1, 0).repeat(6);
    (0..6).for_each(|pass| passes[pass * 128 + 50] = pass as u8 + 2);
    assert_eq!(decode(ddc1_bits(&passes)), (Err(Error::Unstable), 6912));
}

#[test]
fn an_answer_stays_whatever_follows() {
    let (edid, other) = (sample(1, 0), sample(1, 1));
    let mut decoder = Decoder::new();
    for bit in ddc1_bits(&edid)
        .take(2 * 1152)
        .chain(ddc1_bits(&other).take(7000))
    {
        _ = decoder.push(bit.into());
    }
    assert_eq!(decoder.push(true.into()).unwrap().as_bytes(), edid);

    let mut decoder = Decoder::new();
    (0..Decoder::MAX_BITS).for_each(|_| _ = decoder.push(true.into()));
    for bit in ddc1_bits(&edid).take(3 * 1152) {
        assert_eq!(
            decoder.push(bit.into()),
            Err(nb::Error::Other(Error::NoEdid))
        );
    }
}

#[test]
fn a_pass_with_a_low_null_bit_is_not_trusted() {
    let edid = sample(1, 0);
    let mut stream: Vec<bool> = ddc1_bits(&edid).take(3 * 1152).collect();
    stream[40 * 9 + 8] = false;
    assert_eq!(decode(stream.into_iter()), (Ok(edid), 2 * 1152 + 71));
}

#[test]
fn a_block_counts_only_if_the_header_follows_it_at_once() {
    let (stray, edid) = (sample(1, 1), sample(1, 0));
    for gap in [1, 9, 72] {
        let stream = (ddc1_bits(&stray).take(1152))
            .chain(std::iter::repeat_n(true, gap))
            .chain(ddc1_bits(&edid));
        assert_eq!(decode(stream), (Ok(edid.clone()), 2 * 1152 + gap + 71));
    }
    // A bit short, the next header is early, and starts a block of its own.
    let stream = ddc1_bits(&stray).take(1151).chain(ddc1_bits(&edid));
    assert_eq!(decode(stream), (Ok(edid), 1151 + 1152 + 71));
}

#[test]
fn a_known_version_outweighs_a_plausible_maker() {
    let false_start = [&HEADER[..], &[0x36, 0x96]].concat();
    let edid = patched(patched(sample(1, 0), 8, &[0, 0]), 100, &false_start);
    assert_eq!(decode(ddc1_bits(&edid).skip(200)).0, Ok(edid));
}

#[test]
fn a_header_is_enough_if_there_is_no_other() {
    let edid = patched(patched(sample(1, 0), 8, &[0, 0]), 18, &[9]);
    assert_eq!(decode(ddc1_bits(&edid)).0, Ok(edid));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn rubbish_before_the_stream_only_delays_the_answer(
        rubbish in prop::collection::vec(any::<bool>(), 0..1152),
        false_header: bool,
        start in 0..1152usize,
    ) {
        let edid = sample(1, 0);
        let bait = ddc1_bits(&HEADER).take(if false_header { 72 } else { 0 });
        let stream = bait.chain(rubbish).chain(ddc1_bits(&edid).skip(start));
        prop_assert_eq!(decode(stream).0, Ok(edid));
    }
}
