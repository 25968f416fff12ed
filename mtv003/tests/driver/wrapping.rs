//! A V count that wrapped is never valid, however badly the host keeps time.

use std::time::Duration;

use chip_models::mtv003::{CountPace, FinishedFlag, OpenPoints};
use embedded_hal::spi::MODE_0;
use mtv003::{Clock, Error, Reading, VRate, nb};
use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

use crate::{
    bench::{Bench, TIMEOUT, signal},
    flavour::{Driver, FLAVOURS, Flavour, call},
};

const PACES: [CountPace; 2] = [CountPace::Shortest, CountPace::Longest];

fn bench(pace: CountPace, millihertz: u32) -> Bench {
    let mut open = OpenPoints::default();
    open.count_pace = pace;
    open.finished_flag = FinishedFlag::NeedsTheWaitToo;
    let bench = Bench::warm(open);
    bench.model.set_sync(signal(31_469, millihertz));
    bench
}

/// The verdict on a signal, from a host that polls after each of `gaps` in turn.
fn poll(
    bench: &Bench,
    flavour: Flavour,
    clock: &mut impl Clock,
    gaps: impl IntoIterator<Item = Duration>,
) -> Reading<VRate> {
    let mut chip = bench.on_spi(flavour, MODE_0);
    call!(chip, start_measurement(clock)).unwrap();
    for gap in gaps {
        bench.sim.advance(gap);
        match call!(chip, poll_measurement(clock)) {
            Err(nb::Error::WouldBlock) => {}
            result => return result.unwrap().v,
        }
    }
    panic!("the measurement never ended");
}

fn truth(millihertz: u32) -> Reading<VRate> {
    VRate::from_count((15_625_000 / millihertz) as u16).map_or(Reading::OutOfRange, Reading::Valid)
}

#[test]
fn polling_every_30_ms_always_gives_the_truth() {
    // Every count from 120 Hz down to 10 Hz, which wraps three times.
    for count in 130..1_560 {
        let millihertz = 15_625_000 / count;
        for pace in PACES {
            let bench = bench(pace, millihertz);
            let gaps = [Duration::from_millis(30); 9];
            let found = poll(
                &bench,
                FLAVOURS[count as usize % 2],
                &mut bench.clock(),
                gaps,
            );
            assert_eq!(found, truth(millihertz), "{millihertz} mHz, {pace:?}");
        }
    }
}

#[test]
fn a_late_poll_cannot_tell_20_hz_from_58_hz_and_says_so() {
    for flavour in FLAVOURS {
        for millihertz in [20_000, 58_000] {
            let bench = bench(CountPace::Longest, millihertz);
            let found = poll(
                &bench,
                flavour,
                &mut bench.clock(),
                [Duration::from_millis(310)],
            );
            assert_eq!(bench.model.state().v_count, Some(269));
            assert_eq!(found, Reading::Inconclusive);
        }
    }
}

#[test]
fn a_delay_that_oversleeps_cannot_hide_a_wrap() {
    for flavour in FLAVOURS {
        for overshoot_us in [0, 60, 1_000, 10_000] {
            let bench = bench(CountPace::Shortest, 20_000);
            let delay = bench
                .sim
                .delay()
                .with_overshoot(Duration::from_micros(overshoot_us));
            let mut chip = Driver::on_pins(flavour, bench.pins(), delay);
            let found = call!(chip, measure(&mut bench.clock(), TIMEOUT)).map(|found| found.v);
            let honest = [
                Ok(Reading::OutOfRange),
                Ok(Reading::Inconclusive),
                Err(Error::Timeout),
            ];
            assert!(honest.contains(&found), "{overshoot_us} µs: {found:?}");
        }
    }
}

fn stall() -> impl Strategy<Value = Duration> {
    prop_oneof![3 => Just(0), 1 => 0..250_000_u64].prop_map(Duration::from_micros)
}

proptest! {
    #![proptest_config(Config {
        cases: 2_000,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..Config::default()
    })]

    /// The clock is as bad as its documentation allows, and the host is pre-empted on either side
    /// of reading it.
    #[test]
    fn a_verdict_is_true_or_inconclusive(
        millihertz in prop_oneof![12_000..32_000_u32, 30_000..100_000_u32],
        pace in prop::sample::select(&PACES[..]),
        flavour in prop::sample::select(&FLAVOURS[..]),
        percent in prop_oneof![Just(95), Just(105), 95..=105_u64],
        step_us in prop_oneof![Just(1), Just(10_000_u64)],
        phase_us in 0..10_000_u64,
        stalls in prop::collection::vec(stall(), 0..12),
        gaps_us in prop::collection::vec(0..150_000_u64, 0..8),
    ) {
        let bench = bench(pace, millihertz);
        let mut stalls = stalls.into_iter();
        let mut clock = || {
            bench.sim.advance(stalls.next().unwrap_or_default());
            let now = bench.sim.now().as_micros() as u64 * percent / 100 + phase_us;
            bench.sim.advance(stalls.next().unwrap_or_default());
            now - now % step_us
        };
        let gaps = gaps_us.into_iter().chain([3_000; 100]).map(Duration::from_micros);
        let found = poll(&bench, flavour, &mut clock, gaps);
        prop_assert!(found == truth(millihertz) || found == Reading::Inconclusive, "{found:?}");
    }
}
