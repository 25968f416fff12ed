//! Counting without a break.

use std::time::Duration;

use chip_models::mtv003::{
    CompositeCount, CountOverlap, CountPace, FinishedFlag, OpenPoints, Polarity, SyncSource,
    UnspecifiedBits,
};
use chip_models::{Delay, Level};
use mtv003::{Error, HRate, Measurement, Reading, Sighting, VRate, Watch};

use crate::bench::{Bench, ModelPins, signal};
use crate::flavour::{Driver, FLAVOURS, call};

struct Watcher {
    bench: Bench,
    chip: Driver<ModelPins, Delay>,
    watch: Watch,
}

impl Watcher {
    /// On the least helpful chips, with counts that can and cannot run at once.
    fn all(source: SyncSource) -> impl Iterator<Item = (Self, CountOverlap)> {
        let paces = [CountPace::Shortest, CountPace::Longest].into_iter();
        paces.zip(FLAVOURS).flat_map(move |(pace, flavour)| {
            [CountOverlap::Together, CountOverlap::OneAtATime].map(|overlap| {
                let mut open = OpenPoints::default();
                (open.count_pace, open.count_overlap) = (pace, overlap);
                open.finished_flag = FinishedFlag::NeedsTheWaitToo;
                open.composite_count = CompositeCount::FollowsVblankSource;
                open.unspecified_bits = UnspecifiedBits::Ones;
                let bench = Bench::warm(open);
                bench.model.set_sync(source);
                let (chip, watch) = (bench.on_pins(flavour), Watch::new());
                (Self { bench, chip, watch }, overlap)
            })
        })
    }

    fn after(&mut self, millis: u64) -> Result<Sighting, Error<chip_models::PinError>> {
        self.bench.sim.advance(Duration::from_millis(millis));
        call!(self.chip, watch(&mut self.watch, &mut self.bench.clock()))
    }

    /// The H counts and the measurements of this many polls, 1 ms apart.
    fn run(&mut self, polls: usize) -> (Vec<Reading<HRate>>, Vec<Measurement>) {
        let seen: Vec<_> = (0..polls).map(|_| self.after(1).unwrap()).collect();
        (
            seen.iter().filter_map(|sighting| sighting.h).collect(),
            seen.iter().filter_map(|seen| seen.measurement).collect(),
        )
    }
}

fn h(count: u16) -> Reading<HRate> {
    Reading::Valid(HRate::from_count(count).unwrap())
}

fn v(count: u16) -> Reading<VRate> {
    Reading::Valid(VRate::from_count(count).unwrap())
}

#[test]
fn lines_are_counted_every_10_ms_if_the_chip_can_and_with_each_v_count_if_not() {
    for (mut watcher, overlap) in Watcher::all(signal(31_469, 59_940)) {
        let (lines, measurements) = watcher.run(400);
        let expected = if overlap == CountOverlap::Together {
            39
        } else {
            3
        };
        assert_eq!(lines, vec![h(508); expected]);
        let rates: Vec<_> = measurements.iter().map(|m| (m.h, m.v)).collect();
        assert_eq!(rates, [(h(508), v(260)); 3]);
    }
}

#[test]
fn each_kind_of_input_is_reported_and_no_measurement_spans_a_change_of_status() {
    let vga = signal(31_469, 59_940);
    let all_ones = SyncSource::composite(31_469, 59_940, Polarity::Positive);
    for (mut watcher, _) in Watcher::all(vga) {
        for (nth, (source, rates)) in [
            (vga.with_static_h(Level::Low), (Reading::Absent, v(260))),
            (all_ones, (h(508), v(260))),
            (SyncSource::NONE, (Reading::Absent, Reading::Absent)),
            (
                all_ones.with_v(70_000, Polarity::Positive),
                (h(508), v(223)),
            ),
            (vga.with_static_v(Level::Low), (h(508), Reading::Absent)),
            (signal(14_856, 20_000), (h(1077), Reading::OutOfRange)),
        ]
        .into_iter()
        .enumerate()
        {
            watcher.bench.model.set_sync(source);
            let (_, measurements) = watcher.run(250 + nth * 3);
            assert!(!measurements.is_empty(), "{source:?}");
            for found in measurements {
                assert_eq!((found.h, found.v), rates, "{source:?}");
            }
        }
    }
}

#[test]
fn a_slow_line_rate_is_out_of_range_even_if_its_count_wraps() {
    // 6.25 kHz reads as 31.25 kHz.
    for hz in (3_000..14_800).step_by(590).chain([6_250, 7_400]) {
        for (mut watcher, _) in Watcher::all(signal(hz, 59_940)) {
            let (lines, _) = watcher.run(140);
            assert!(!lines.is_empty());
            assert!(
                lines.iter().all(|&h| h == Reading::OutOfRange),
                "{hz}: {lines:?}"
            );
        }
    }
}

#[test]
fn an_h_count_from_before_a_stall_goes_into_no_measurement() {
    for (mut watcher, _) in Watcher::all(signal(31_469, 59_940)) {
        watcher.run(118);
        let late = [(); 2].map(|()| watcher.after(21).unwrap());
        let found = late.iter().find_map(|seen| seen.measurement).unwrap();
        assert_eq!((found.h, found.v), (Reading::Inconclusive, v(260)));
    }
}

#[test]
fn a_host_too_slow_to_show_that_counts_overlap_runs_them_in_turn() {
    for (mut watcher, _) in Watcher::all(signal(99_000, 59_940)) {
        let slow = watcher.bench.sim.delay();
        let slow = slow.with_overshoot(Duration::from_micros(35));
        watcher.chip = Driver::on_pins(FLAVOURS[0], watcher.chip.release(), slow);
        let (_, measurements) = watcher.run(100);
        assert_eq!((measurements[0].h, measurements[0].v), (h(161), v(260)));
    }
}

#[test]
fn a_chip_that_stops_answering_is_noticed_at_once_and_counted_afresh() {
    for (mut watcher, _) in Watcher::all(signal(31_469, 59_940)) {
        watcher.run(50);
        assert_eq!(call!(watcher.chip, is_answering()), Ok(true));
        watcher.bench.model.power_cycle();
        assert_eq!(watcher.after(1), Err(Error::Implausible));
        assert_eq!(call!(watcher.chip, is_answering()), Ok(false));
        drop(watcher.bench.sim.take_violations());
        watcher.after(200).unwrap();
        assert_eq!(watcher.run(135).1[0].v, v(260));
    }
}

fn with_positive_v() -> SyncSource {
    SyncSource::separate(31_469, Polarity::Negative, 59_940, Polarity::Positive)
}

#[test]
fn a_change_in_the_very_poll_that_ends_a_measurement_drops_it() {
    let watchers = || Watcher::all(signal(31_469, 59_940)).map(|(watcher, _)| watcher);
    for (mut steady, mut changing) in watchers().zip(watchers()) {
        let polls = (0..400).position(|_| steady.after(1).unwrap().measurement.is_some());
        changing.run(polls.unwrap());
        changing.bench.model.set_sync(with_positive_v());
        assert_eq!(changing.after(1).unwrap().measurement, None);
    }
}

#[test]
fn a_flickering_status_does_not_hold_up_the_line_counts() {
    let sources = [with_positive_v(), signal(31_469, 59_940)];
    let watchers = Watcher::all(sources[1]);
    for (mut watcher, _) in watchers.filter(|&(_, overlap)| overlap == CountOverlap::Together) {
        watcher.run(15);
        let mut lines = 0;
        for source in sources.repeat(10) {
            watcher.bench.model.set_sync(source);
            lines += watcher.run(5).0.len();
        }
        assert_eq!(lines, 10);
    }
}

#[test]
fn a_line_count_that_is_collected_late_still_gives_what_it_reads_as() {
    for (mut watcher, _) in Watcher::all(signal(15_734, 60_000)).take(1) {
        assert_eq!(
            watcher.run(30).0.last().unwrap().valid().unwrap().count(),
            1016
        );
        watcher.after(13).unwrap();
        let late = watcher.after(13).unwrap();
        assert_eq!(late.h, Some(Reading::Inconclusive));
        assert_eq!(late.unproven_h.map(HRate::count), Some(1016));
    }
}
