use chip_models::Level;
use chip_models::ViolationKind::Misuse;
use chip_models::mtv003::Polarity::Negative;
use chip_models::mtv003::{
    CompositeCount, CountOverlap, CountPace, CountWithoutSync, Crystal, FinishedFlag,
    PresenceAfterReset, SyncSource,
};

use super::Bench;
use crate::support::kinds;

/// Section 3.4, in hertz.
const H_TABLE: [(u32, u16); 16] = [
    (15_700, 0x3FB),
    (18_700, 0x357),
    (21_800, 0x2DD),
    (30_000, 0x215),
    (31_500, 0x1FB),
    (33_500, 0x1DD),
    (35_500, 0x1C2),
    (36_800, 0x1B2),
    (38_000, 0x1A5),
    (40_000, 0x190),
    (48_000, 0x14D),
    (50_000, 0x140),
    (57_000, 0x118),
    (60_000, 0x10A),
    (64_000, 0x0FA),
    (100_000, 0x0A0),
];

/// Section 3.5, in millihertz. Its first row, 0x30D, does not fit the counter's nine bits.
const V_TABLE: [(u32, u16); 13] = [
    (20_000, 0x10D),
    (56_250, 0x115),
    (59_940, 0x104),
    (60_000, 0x104),
    (60_320, 0x103),
    (60_530, 0x102),
    (66_670, 0x0EA),
    (70_069, 0x0DE),
    (70_080, 0x0DE),
    (72_000, 0x0D9),
    (72_378, 0x0D7),
    (72_700, 0x0D6),
    (87_000, 0x0B3),
];

impl Bench {
    fn sync(&self, h_hz: u32, v_millihertz: u32) {
        (self.chip).set_sync(SyncSource::separate(h_hz, Negative, v_millihertz, Negative));
    }

    fn start_counts(&mut self) {
        self.write(0, 0);
        self.write(2, 0);
    }

    fn counts(&mut self) -> (Option<u16>, Option<u16>) {
        let h = u16::from_be_bytes([self.read(1), self.read(2)]);
        let v = u16::from_be_bytes([self.read(3), self.read(4)]);
        (
            (h & 0x800 != 0).then_some(h & 0x7FF),
            (v & 0x200 != 0).then_some(v & 0x1FF),
        )
    }

    fn measure(&mut self) -> (Option<u16>, Option<u16>) {
        self.start_counts();
        self.wait_us(400_000);
        self.counts()
    }
}

#[test]
fn the_datasheet_tables_hold_with_either_crystal_and_pace() {
    for (crystal, clk4m) in [(Crystal::Mhz8, 0), (Crystal::Mhz4, 1)] {
        for pace in [CountPace::Shortest, CountPace::Longest] {
            let mut bench = Bench::reading(|open| open.count_pace = pace);
            bench.chip = bench.chip.with_crystal(crystal);
            bench.write(3, clk4m);
            for ((hz, h), (millihertz, v)) in H_TABLE.into_iter().zip(V_TABLE.repeat(2)) {
                bench.sync(hz, millihertz);
                assert_eq!(bench.measure(), (Some(h), Some(v)));
            }
        }
    }
}

#[test]
fn the_v_count_wraps_just_under_30_point_52_hz() {
    let mut bench = Bench::new();
    for (millihertz, count) in [(30_518, 511), (30_517, 0)] {
        bench.sync(40_000, millihertz);
        assert_eq!(bench.measure().1, Some(count));
    }
}

#[test]
fn counts_take_their_real_time() {
    for (pace, h_micros, v_micros) in [
        (CountPace::Shortest, 4_077, 80_000),
        (CountPace::Longest, 10_000, 120_000),
    ] {
        let mut bench = Bench::reading(|open| open.count_pace = pace);
        bench.sync(15_700, 50_000);
        for (start, flag_register, flag, micros) in [(0, 1, 0x08, h_micros), (2, 3, 0x02, v_micros)]
        {
            bench.write(start, 0);
            bench.wait_us(micros - 5);
            assert_eq!(bench.read(flag_register) & flag, 0);
            assert_eq!(bench.read(flag_register) & flag, flag);
        }
    }
}

#[test]
fn a_result_stays_until_the_next_start_clears_it() {
    let mut bench = Bench::new();
    bench.sync(40_000, 60_000);
    assert_eq!(bench.counts(), (None, None));
    bench.measure();
    bench.sync(50_000, 72_000);
    bench.wait_us(400_000);
    assert_eq!(bench.counts(), (Some(0x190), Some(0x104)));
    bench.start_counts();
    assert_eq!(bench.counts(), (None, None));
}

#[test]
fn a_change_in_mid_count_gives_a_count_between_the_two() {
    let mut bench = Bench::new();
    bench.sync(40_000, 50_000);
    bench.write(2, 0);
    // Two frames of 20 ms and two of 10 ms, in steps of 256 µs.
    bench.wait_us(40_000);
    bench.sync(40_000, 100_000);
    bench.wait_us(20_000);
    assert_eq!(bench.counts().1, Some(234));
}

#[test]
fn a_gap_in_the_sync_is_counted() {
    let mut bench = Bench::new();
    bench.sync(40_000, 50_000);
    bench.write(2, 0);
    bench.wait_us(40_000);
    bench.chip.set_sync(SyncSource::NONE);
    bench.wait_us(10_000);
    bench.sync(40_000, 50_000);
    bench.wait_us(40_000);
    assert_eq!(bench.counts().1, Some(351));
}

#[test]
fn each_reading_of_a_count_without_sync() {
    for (reading, counts) in [
        (CountWithoutSync::NeverFinishes, (None, None)),
        (CountWithoutSync::FinishesAtZero, (Some(0), Some(0))),
        (
            CountWithoutSync::FinishesAtMaximum,
            (Some(0x7FF), Some(0x1FF)),
        ),
    ] {
        let mut bench = Bench::reading(|open| open.count_without_sync = reading);
        assert_eq!(bench.measure(), counts);
    }
}

#[test]
fn each_reading_of_where_the_v_counter_looks() {
    let composite = SyncSource::composite(40_000, 60_000, Negative);
    let separate = SyncSource::separate(40_000, Negative, 60_000, Negative);
    for (reading, source, reg1, count) in [
        (CompositeCount::Automatic, composite, 0x00, Some(0x104)),
        (CompositeCount::Automatic, separate, 0x40, Some(0x104)),
        (CompositeCount::FollowsVblankSource, composite, 0x00, None),
        (
            CompositeCount::FollowsVblankSource,
            composite,
            0x40,
            Some(0x104),
        ),
        (
            CompositeCount::FollowsVblankSource,
            separate,
            0x00,
            Some(0x104),
        ),
        (CompositeCount::FollowsVblankSource, separate, 0x40, None),
    ] {
        let mut bench = Bench::reading(|open| open.composite_count = reading);
        bench.chip.set_sync(source);
        bench.write(1, reg1);
        assert_eq!(bench.measure(), (Some(0x190), count));
    }
}

#[test]
fn forgetting_clk4m_halves_the_counts_and_is_misuse() {
    let mut bench = Bench::with(|chip| chip.with_crystal(Crystal::Mhz4));
    bench.sync(40_000, 60_000);
    assert_eq!(bench.measure(), (Some(200), Some(130)));
    assert_eq!(kinds(&bench.sim), [Misuse, Misuse]);
}

#[test]
fn one_count_at_a_time_abandons_a_running_count_and_keeps_a_finished_one() {
    let mut bench = Bench::reading(|open| open.count_overlap = CountOverlap::OneAtATime);
    bench.sync(40_000, 60_000);
    assert_eq!(bench.measure(), (None, Some(260)));
    bench.write(0, 0);
    bench.wait_us(10_000);
    assert_eq!(bench.counts(), (Some(400), Some(260)));
    bench.write(2, 0);
    bench.write(0, 0);
    bench.wait_us(400_000);
    assert_eq!(bench.counts(), (Some(400), None));
}

#[test]
fn a_flag_that_needs_the_wait_too_shows_the_earlier_count_until_then() {
    let mut bench = Bench::reading(|open| open.finished_flag = FinishedFlag::NeedsTheWaitToo);
    bench.sync(40_000, 60_000);
    bench.measure();
    bench.sync(50_000, 72_000);
    bench.start_counts();
    for (micros, counts) in [
        (9_900, (Some(400), None)),
        (100, (Some(320), None)),
        (109_800, (Some(320), Some(260))),
        (200, (Some(320), Some(217))),
    ] {
        bench.wait_us(micros);
        assert_eq!(bench.counts(), counts);
    }
}

#[test]
fn presence_may_take_two_periods_after_a_reset() {
    let late = PresenceAfterReset::AfterTwoPeriods;
    let mut bench = Bench::reading(|open| open.presence_after_reset = late);
    bench.sync(40_000, 50_000);
    bench.write(17, 0);
    for (micros, flags) in [(2_500, 0b00), (50, 0b10), (39_900, 0b10), (50, 0b11)] {
        bench.wait_us(micros);
        assert_eq!(bench.read(0) >> 4, flags);
    }
}

#[test]
fn a_chip_may_need_dck_to_idle_at_one_level() {
    for (level, value, violations) in [(Level::Low, 7, 0), (Level::High, 0x80, 1)] {
        let mut bench = Bench::with(|chip| chip.with_dck_idle(level));
        bench.write(10, 7);
        assert_eq!(bench.chip.dacs()[0], value);
        assert_eq!(kinds(&bench.sim).len(), violations);
    }
}
