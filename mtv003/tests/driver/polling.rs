//! Measuring, with the chip's answers and the clock's readings given literally.

use std::{cell::Cell, time::Duration};

use mtv003::{Error, HRate, Polarity, Reading, SyncConfig, VRate, nb};

use crate::{
    flavour::call,
    script::{
        START,
        Step::{self, Read, WaitNs, Write},
        expect,
    },
};

const BOTH: Step = Read(0b00000_000, 0b0011_0000);
const H_ONLY: Step = Read(0b00000_000, 0b0010_0000);
const V_ONLY: Step = Read(0b00000_000, 0b0001_0000);
// The undefined bits are ones, and must be ignored.
const H_RUNNING: Step = Read(0b00001_000, 0b1111_0111);
const V_RUNNING: Step = Read(0b00011_000, 0b1111_1101);

/// The datasheet's 120 ms, on a clock that is 6% fast and has steps of 10 ms.
const V_WAIT_US: u64 = 137_200;

fn v_finished(count: u16) -> [Step; 2] {
    let [high, low] = count.to_be_bytes();
    [
        Read(0b00011_000, 0b1111_1110 + high),
        Read(0b00100_000, low),
    ]
}

fn valid(count: u16) -> Reading<VRate> {
    Reading::Valid(VRate::from_count(count).unwrap())
}

#[test]
fn a_measurement_reads_flags_and_counts_from_their_registers() {
    let steps = [
        &START[..],
        &[BOTH, V_RUNNING],
        &[BOTH, Read(0b00011_000, 0b1010_1011)],
        &[BOTH],
        &[
            BOTH,
            Read(0b00011_000, 0b1010_1011),
            Read(0b00100_000, 0x04),
        ],
        &[Read(0b00001_000, 0b0101_1001), Read(0b00010_000, 0xFB)],
    ];
    expect(&steps.concat(), |mut chip| {
        call!(chip, start_measurement(&mut || 5_000_000_000)).unwrap();
        for early_us in [1_000, 80_000, 137_199] {
            let early = call!(chip, poll_measurement(&mut || 5_000_000_000 + early_us));
            assert_eq!(early, Err(nb::Error::WouldBlock));
        }
        let found = call!(chip, poll_measurement(&mut || 5_000_137_200)).unwrap();
        assert_eq!(found.h.valid().map(HRate::count), Some(0x1FB));
        assert_eq!(found.v.valid().map(VRate::count), Some(0x104));
        let again = call!(chip, poll_measurement(&mut || 5_000_138_000));
        assert_eq!(again, Err(Error::NotStarted.into()));
        chip
    });
}

/// The verdict on a V count that was seen running at one time and finished at another.
#[track_caller]
fn assert_verdict(count: u16, running_us: u64, finished_us: u64, verdict: Option<Reading<VRate>>) {
    let [flag, low] = v_finished(count);
    let mut steps = [&START[..], &[V_ONLY, V_RUNNING]].concat();
    let mut waiting_us = vec![running_us];
    if finished_us < V_WAIT_US {
        steps.extend([V_ONLY, flag]);
        waiting_us.push(finished_us);
    }
    steps.extend([V_ONLY, flag, low]);
    expect(&steps, |mut chip| {
        call!(chip, start_measurement(&mut || 0)).unwrap();
        for &now in &waiting_us {
            let early = call!(chip, poll_measurement(&mut || now));
            assert_eq!(early, Err(nb::Error::WouldBlock));
        }
        let ready_us = finished_us.max(V_WAIT_US);
        let found = call!(chip, poll_measurement(&mut || ready_us)).map(|found| found.v);
        assert_eq!(found, verdict.ok_or(Error::Implausible.into()));
        let again = call!(chip, poll_measurement(&mut || ready_us + 50_000));
        assert_eq!(again, Err(Error::NotStarted.into()));
        chip
    });
}

#[test]
fn a_v_count_is_judged_by_its_duration() {
    // 269 is 58 Hz, ready in 69 to 104 ms, or 20 Hz wrapped, ready in 200 to 300 ms.
    assert_verdict(269, 0, 54_559, None);
    assert_verdict(269, 0, 54_560, Some(valid(269)));
    assert_verdict(269, 0, 177_439, Some(valid(269)));
    assert_verdict(269, 0, 177_440, Some(Reading::Inconclusive));
    assert_verdict(269, 120_160, 200_000, Some(Reading::Inconclusive));
    assert_verdict(269, 120_161, 200_000, Some(Reading::OutOfRange));
    assert_verdict(510, 0, 140_000, Some(valid(510)));
    assert_verdict(511, 0, 140_000, Some(Reading::OutOfRange));
    assert_verdict(0, 0, 1_000, Some(Reading::OutOfRange));
}

#[test]
fn a_poll_hours_late_does_not_pass_for_a_prompt_one() {
    assert_verdict(269, 0, (1 << 32) + 80_000, Some(Reading::Inconclusive));
}

#[test]
fn a_clock_that_goes_backwards_is_an_error() {
    expect(&START, |mut chip| {
        call!(chip, start_measurement(&mut || 1_000)).unwrap();
        assert_eq!(
            call!(chip, poll_measurement(&mut || 999)),
            Err(Error::Implausible.into())
        );
        chip
    });
}

#[test]
fn a_v_count_that_never_finishes_is_given_up_within_220_ms() {
    let steps = [&START[..], &[V_ONLY, V_RUNNING, V_ONLY, V_RUNNING]].concat();
    expect(&steps, |mut chip| {
        call!(chip, start_measurement(&mut || 0)).unwrap();
        let early = call!(chip, poll_measurement(&mut || 218_488));
        assert_eq!(early, Err(nb::Error::WouldBlock));
        let found = call!(chip, poll_measurement(&mut || 218_489)).unwrap();
        assert_eq!((found.h, found.v), (Reading::Absent, Reading::OutOfRange));
        chip
    });
}

#[test]
fn an_h_count_that_does_not_finish_is_started_once_more_on_its_own() {
    let [_, start_h, _] = START;
    let first = [H_ONLY, H_ONLY, H_RUNNING, start_h];
    let steps = [&START[..], &first, &first[..3]].concat();
    expect(&steps, |mut chip| {
        call!(chip, start_measurement(&mut || 0)).unwrap();
        for now in [20_599, 20_600, 41_199] {
            let early = call!(chip, poll_measurement(&mut || now));
            assert_eq!(early, Err(nb::Error::WouldBlock));
        }
        let found = call!(chip, poll_measurement(&mut || 41_200)).unwrap();
        assert_eq!((found.h, found.v), (Reading::OutOfRange, Reading::Absent));
        chip
    });
}

#[test]
fn time_lost_while_starting_is_not_held_against_the_signal() {
    let steps = [&START[..], &[V_ONLY, V_RUNNING, V_ONLY], &v_finished(260)].concat();
    expect(&steps, |mut chip| {
        let now = Cell::new(0);
        call!(chip, start_measurement(&mut || now.replace(300_000))).unwrap();
        assert_eq!(
            call!(chip, poll_measurement(&mut || 310_000)),
            Err(nb::Error::WouldBlock)
        );
        let found = call!(chip, poll_measurement(&mut || 440_000)).unwrap();
        assert_eq!(found.v, Reading::Inconclusive);
        chip
    });
}

#[test]
fn the_time_out_holds_when_the_clock_has_stopped() {
    let poll = [V_ONLY, V_RUNNING];
    let steps = [
        &START[..],
        &poll,
        &[WaitNs(2_000_000)],
        &poll,
        &[WaitNs(1_000_000)],
        &poll,
    ]
    .concat();
    expect(&steps, |mut chip| {
        let result = call!(chip, measure(&mut || 7, Duration::from_millis(3)));
        assert_eq!(result, Err(Error::Timeout));
        chip
    });
}

#[test]
fn a_reset_ends_the_measurement() {
    let reset = [
        Write([0b10001_100, 0]),
        WaitNs(2_500_000),
        Write([0b00011_100, 0]),
    ];
    expect(&[&START[..], &reset].concat(), |mut chip| {
        assert_eq!(
            call!(chip, poll_measurement(&mut || 0)),
            Err(Error::NotStarted.into())
        );
        call!(chip, start_measurement(&mut || 0)).unwrap();
        call!(chip, reset()).unwrap();
        assert_eq!(
            call!(chip, poll_measurement(&mut || 0)),
            Err(Error::NotStarted.into())
        );
        chip
    });
}

#[test]
fn an_automatic_vblank_source_is_written_only_around_composite_sync() {
    let composite = Read(0b00000_000, 0b0010_1000);
    let config = |data| Write([0b00001_100, data]);
    let [separate, h, v] = START;
    let steps = [
        &[separate, config(0b0000_0100)][..],
        &[separate, h, v],
        &[composite, config(0b0000_0110), h, v],
        &[separate, config(0b0000_0100), h, v],
        &[separate, h, v],
    ];
    expect(&steps.concat(), |mut chip| {
        let negative = SyncConfig::new().with_hblank_polarity(Polarity::Negative);
        call!(chip, set_sync_config(negative)).unwrap();
        for _ in 0..4 {
            call!(chip, start_measurement(&mut || 0)).unwrap();
        }
        chip
    });
}
