//! `check sync`.

use std::collections::HashSet;
use std::time::Duration;

use chip_models::mtv003::{
    ClockEdge, CompositeCount, Crystal, ForcedPolarity, Mtv003Model, OpenPoints, Polarity,
    SyncSource, Wires,
};
use chip_models::spi::{SpiData, SpiWires};
use chip_models::{Level, Sim, Wire};
use embedded_hal::spi::{MODE_0, MODE_1};

use super::report::Report;
use crate::fake_kernel::Kernel;
use crate::sampling::Cases;
use crate::support::Sandbox;

const GPIO: &str = "--gpio dev/gpiochip0:17,27,22";
const SPI: &str = "--spi dev/spidev0.0";
const LINES: [u32; 3] = [17, 27, 22];

fn vga() -> SyncSource {
    SyncSource::separate(31_469, Polarity::Negative, 59_940, Polarity::Negative)
}

fn held(level: Level) -> SyncSource {
    vga().with_static_h(level).with_static_v(level)
}

/// A chip that the monitor's own controller has set up.
struct Rig {
    sandbox: Sandbox,
    sim: Sim,
    chip: Mtv003Model,
}

impl Rig {
    fn new(open: OpenPoints, source: SyncSource) -> Self {
        let sim = Sim::new();
        let chip = Mtv003Model::new(&sim)
            .with_open_points(open)
            .with_sync(source);
        sim.set_rise_time(chip.wires().dio, Duration::from_micros(5));
        let rig = Self {
            sandbox: Sandbox::new(),
            sim,
            chip,
        };
        rig.set(10, 0x35);
        rig
    }

    fn usual() -> Self {
        Self::new(OpenPoints::default(), vga())
    }

    fn set(&self, register: usize, value: u8) {
        let mut state = self.chip.state();
        state.written[register] = value;
        self.chip.restore(&state);
    }

    fn wires(&self) -> [Wire; 3] {
        let Wires { cmdb, dck, dio } = self.chip.wires();
        [cmdb, dck, dio]
    }

    fn on_gpio(&self, wires: [Wire; 3]) -> Kernel<'_> {
        let mut kernel = Kernel::new(&self.sandbox, &self.sim);
        kernel.add_gpio(&Vec::from_iter(LINES.into_iter().zip(wires)));
        kernel
    }

    fn on_spi(&self, [select, clock, dio]: [Wire; 3]) -> Kernel<'_> {
        let (mut kernel, data) = (Kernel::new(&self.sandbox, &self.sim), SpiData::Shared(dio));
        kernel.add_spi(SpiWires {
            select,
            clock,
            data,
        });
        kernel
    }

    /// It also checks that every setting is as it was.
    #[track_caller]
    fn check_with(&self, kernel: &mut Kernel<'_>, flags: &str) -> Report {
        let before = self.chip.state().written;
        let report = Report::of(&kernel.mtvctl(&format!("check sync --json {flags}")));
        assert_eq!(self.chip.state().written, before, "{:#}", report.0);
        report
    }

    #[track_caller]
    fn check(&self, flags: &str) -> Report {
        self.check_with(&mut self.on_gpio(self.wires()), &format!("{GPIO} {flags}"))
    }

    fn forgive(&self) {
        drop(self.sim.take_violations());
    }

    /// Checks that exactly `points` are settled, each as the chip has it.
    #[track_caller]
    fn has_settled(&self, report: &Report, points: &[&str]) {
        let truth = format!("{:?}", self.chip.open_points()).replace(" }", ",");
        let settled = report.0["settled"].as_object().unwrap();
        for (point, reading) in settled {
            let claim = format!(" {point}: {},", reading.as_str().unwrap());
            assert!(truth.contains(&claim), "{claim} in {truth}");
        }
        assert!(
            points.iter().all(|it| settled.contains_key(*it)),
            "{truth}: {:#}",
            report.0
        );
    }
}

/// One of each combination of the points that `key` picks. The others cannot show in that test.
fn readings(key: fn(OpenPoints) -> String) -> impl Iterator<Item = OpenPoints> {
    let mut seen = HashSet::new();
    OpenPoints::all().filter(move |&open| seen.insert(key(open)))
}

fn edges(open: OpenPoints) -> String {
    format!(
        "{:?}",
        (open.sample_edge, open.drive_edge, open.unspecified_bits)
    )
}

fn with_sync_every_reading_is_settled_with_no_question(cases: &Cases) {
    let key = |it: OpenPoints| {
        edges(it) + &format!("{:?}", (it.count_pace, it.count_overlap, it.finished_flag))
    };
    for open in cases.of(readings(key)) {
        let rig = Rig::new(open, vga());
        rig.set(1, 0x30);
        let report = rig.check("");
        report.passes().saw("rates", "640x480@60");
        let points = [
            "sample_edge",
            "drive_edge",
            "unspecified_bits",
            "count_pace",
            "count_overlap",
            "finished_flag",
        ];
        rig.has_settled(&report, &points);
    }
}
sampled!(with_sync_every_reading_is_settled_with_no_question, 1 in 32);

fn with_no_sync_only_a_forced_polarity_passes(cases: &Cases) {
    let key =
        |it: OpenPoints| edges(it) + &format!("{:?}", (it.count_without_sync, it.forced_polarity));
    for open in readings(key) {
        for level in cases.of([Level::Low, Level::High]) {
            let rig = Rig::new(open, held(level));
            let report = rig.check("--yes");
            if open.forced_polarity == ForcedPolarity::AlwaysShows {
                report.passes().saw("rates", "no sync");
                rig.has_settled(&report, &["forced_polarity", "count_without_sync"]);
            } else {
                report.fails_with("only with sync");
                rig.has_settled(&report, &[]);
            }
        }
    }
}
sampled!(with_no_sync_only_a_forced_polarity_passes, 1 in 24);

#[test]
fn polarities_are_forced_only_with_consent_and_are_put_back_from_the_record() {
    let rig = Rig::new(OpenPoints::default(), held(Level::Low));
    rig.set(1, 0x30);
    let mut kernel = rig.on_gpio(rig.wires());
    rig.check_with(&mut kernel, GPIO).fails_with("--yes");
    kernel
        .mtvctl(&format!("sync blank --h-polarity negative {GPIO}"))
        .succeeds();
    rig.check_with(&mut kernel, &format!("{GPIO} --yes"))
        .passes();
}

fn on_spi_only_a_mode_that_works_passes(cases: &Cases) {
    for open in readings(edges) {
        for source in [vga(), held(Level::Low), held(Level::High)] {
            for (number, mode) in cases.of([(0, MODE_0), (1, MODE_1)]) {
                let rig = Rig::new(open, source);
                let flags = format!("{SPI} --spi-mode {number} --yes");
                let report = rig.check_with(&mut rig.on_spi(rig.wires()), &flags);
                let is_unproven = mode == MODE_1 && source == held(Level::Low);
                // The model takes data that changes at the very edge, so no host can see that fault.
                let lacks_hold_time = mode == MODE_0 && open.sample_edge == ClockEdge::Falling;
                if open.spi_mode() == Some(mode) && !is_unproven {
                    report.passes();
                    rig.sim.assert_no_violations();
                } else if lacks_hold_time && report.has_passed() {
                    report.saw("edges", "hold time");
                } else if open.spi_mode() != Some(mode) {
                    assert!(!report.has_passed(), "{open:?} {number} {:#}", report.0);
                }
                rig.has_settled(&report, &[]);
                rig.forgive();
            }
        }
    }
}
sampled!(on_spi_only_a_mode_that_works_passes, 1 in 6);

#[test]
fn on_spi_nothing_is_written_without_consent() {
    let rig = Rig::usual();
    rig.check_with(&mut rig.on_spi(rig.wires()), SPI)
        .fails_with("--yes");
    assert_eq!(rig.chip.state().h_count, None);
}

fn swapped_and_broken_wires_are_not_taken_for_a_chip_or_a_stuck_wire(cases: &Cases) {
    const LOOSE: usize = 3;
    let swaps = [[0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let breaks = [[LOOSE, 1, 2], [0, LOOSE, 2], [0, 1, LOOSE], [LOOSE; 3]];
    for open in readings(edges) {
        for order in cases.of(swaps.into_iter().chain(breaks)) {
            for flags in [GPIO, SPI] {
                let rig = Rig::new(open, vga());
                let wires =
                    order.map(|nth| *rig.wires().get(nth).unwrap_or(&rig.sim.wire("loose")));
                let mut kernel = if flags == GPIO {
                    rig.on_gpio(wires)
                } else {
                    rig.on_spi(wires)
                };
                let report = rig.check_with(&mut kernel, &format!("{flags} --yes"));
                report.fails_with("DIO is not stuck");
                rig.forgive();
            }
        }
    }
}
sampled!(swapped_and_broken_wires_are_not_taken_for_a_chip_or_a_stuck_wire, 1 in 9);

#[test]
fn a_stuck_or_shorted_wire_is_named() {
    for (nth, name) in ["CMDB", "DCK", "DIO"].into_iter().enumerate() {
        let rig = Rig::usual();
        rig.sim
            .open_drain_pin(rig.wires()[nth])
            .set_at(rig.sim.now(), Level::Low);
        rig.check("--yes")
            .fails_with(&format!("{name} is stuck low"));
        rig.forgive();

        let rig = Rig::usual();
        let mut kernel = Kernel::new(&rig.sandbox, &rig.sim);
        let gpio = kernel.add_gpio(&Vec::from_iter(LINES.into_iter().zip(rig.wires())));
        gpio.shorted_high.push(LINES[nth]);
        rig.check_with(&mut kernel, GPIO)
            .fails_with(&format!("{name} is stuck high"));
        rig.forgive();
    }
    for (order, phrase) in [
        ([0, 1, 1], "DIO moves with DCK"),
        ([0, 1, 0], "DIO moves with CMDB"),
    ] {
        let rig = Rig::usual();
        let mut kernel = rig.on_gpio(order.map(|nth| rig.wires()[nth]));
        rig.check_with(&mut kernel, GPIO).fails_with(phrase);
        rig.forgive();
    }
    let rig = Rig::usual();
    rig.sim
        .open_drain_pin(rig.wires()[2])
        .set_at(rig.sim.now(), Level::Low);
    rig.check_with(&mut rig.on_spi(rig.wires()), SPI)
        .fails_with("DIO is stuck low");
    rig.forgive();
}

#[test]
fn a_pin_with_a_pull_down_and_no_chip_is_not_called_stuck() {
    let rig = Rig::usual();
    let mut kernel = Kernel::new(&rig.sandbox, &rig.sim);
    kernel
        .add_gpio(&LINES.map(|line| (line, rig.sim.wire("loose"))))
        .pull_down(22);
    rig.check_with(&mut kernel, GPIO)
        .fails_with("the chip is absent");
}

#[test]
fn a_dio_that_rises_too_slowly_fails() {
    for micros in [40, 400] {
        let rig = Rig::usual();
        rig.sim
            .set_rise_time(rig.wires()[2], Duration::from_micros(micros));
        rig.check("--yes").fails_with("DIO takes over 5µs");
        rig.forgive();
    }
}

fn a_wrong_crystal_is_found_at_any_frame_rate(cases: &Cases) {
    for open in readings(|it| format!("{:?}", it.count_pace)) {
        for millihertz in cases.of([50_000, 59_940, 75_000, 100_000]) {
            let source = vga().with_v(millihertz, Polarity::Negative);
            let mut rig = Rig::new(open, source);
            rig.check("--crystal 4 --yes").fails_with("twice its speed");
            rig.forgive();
            rig = Rig::new(open, source);
            rig.chip = rig.chip.with_crystal(Crystal::Mhz4);
            let mut kernel = rig.on_gpio(rig.wires());
            rig.check_with(&mut kernel, GPIO).fails_with("--crystal 4");
            rig.forgive();
            rig.check_with(&mut kernel, &format!("{GPIO} --crystal 4"))
                .fails_with("--yes");
            let told = kernel.mtvctl(&format!("check sync --json --crystal 4 --yes {GPIO}"));
            assert_eq!(Report::of(&told).passes().flags(), "--crystal 4");
        }
    }
}
sampled!(a_wrong_crystal_is_found_at_any_frame_rate, 1 in 8);

fn a_fault_in_the_sync_is_named(cases: &Cases) {
    let negative = Polarity::Negative;
    for (source, phrase) in cases.of([
        (vga().with_static_v(Level::High), "VS is not connected"),
        (vga().with_static_h(Level::Low), "HS is not connected"),
        (
            SyncSource::separate(60, negative, 31_469_000, negative),
            "swapped",
        ),
        (vga().with_v(20_000, negative), "under 31 Hz"),
        (vga().with_v(28_000, negative), "out of range"),
        (
            SyncSource::separate(5_000, negative, 60_000, negative),
            "out of range",
        ),
        (
            SyncSource::separate(7_000, negative, 60_000, negative),
            "out of range",
        ),
    ]) {
        Rig::new(OpenPoints::default(), source)
            .check("--yes")
            .fails_with(phrase);
    }
}
sampled!(a_fault_in_the_sync_is_named, 1 in 3);

fn composite_sync_is_counted_without_changing_the_blanking(cases: &Cases) {
    let key = |it: OpenPoints| format!("{:?}", (it.composite_count, it.count_without_sync));
    for open in cases.of(readings(key)) {
        let rig = Rig::new(
            open,
            SyncSource::composite(15_734, 59_940, Polarity::Negative),
        );
        let mut kernel = rig.on_gpio(rig.wires());
        if open.composite_count == CompositeCount::FollowsVblankSource {
            let report = rig.check_with(&mut kernel, GPIO);
            rig.has_settled(
                report.fails_with("mtvctl sync status"),
                &["composite_count"],
            );
            kernel.mtvctl(&format!("sync status {GPIO}")).succeeds();
        }
        rig.check_with(&mut kernel, GPIO)
            .passes()
            .saw("rates", "composite");
    }
}
sampled!(composite_sync_is_counted_without_changing_the_blanking, 1 in 6);
