//! The GPIO and SPI paths, with the model behind the kernel's `ioctl`s.

use chip_models::mtv003::{
    ClockEdge, CompositeCount, Crystal, ForcedPolarity, Mtv003Model, OpenPoints, Pattern, Polarity,
    SyncSource, Timing, VerticalBlankSource,
};
use chip_models::spi::{SpiData, SpiWires};
use chip_models::{Level, Sim};
use std::time::Duration;

use crate::fake_kernel::Kernel;
use crate::support::Sandbox;

const GPIO: &str = "--gpio dev/gpiochip0:17,27,22";
const SPI: &str = "--spi dev/spidev0.0";

fn vga() -> SyncSource {
    SyncSource::separate(31_469, Polarity::Negative, 59_940, Polarity::Negative)
}

/// A running chip, and a kernel through which `link` reaches it.
fn rig<'a>(
    sandbox: &'a Sandbox,
    sim: &Sim,
    link: &str,
    open: OpenPoints,
) -> (Mtv003Model, Kernel<'a>) {
    let chip = Mtv003Model::new(sim)
        .already_initialised()
        .with_open_points(open)
        .with_sync(vga());
    let mut kernel = Kernel::new(sandbox, sim);
    let wires = chip.wires();
    if link == GPIO {
        kernel.add_gpio(&[(17, wires.cmdb), (27, wires.dck), (22, wires.dio)]);
        sim.set_rise_time(wires.dio, Duration::from_micros(5));
    } else {
        kernel.add_spi(SpiWires {
            select: wires.cmdb,
            clock: wires.dck,
            data: SpiData::Shared(wires.dio),
        });
    }
    (chip, kernel)
}

#[test]
fn every_command_reaches_the_chip_and_disturbs_nothing_else() {
    for link in [GPIO, SPI] {
        let (sandbox, sim) = (Sandbox::new(), Sim::new());
        let (chip, mut kernel) = rig(&sandbox, &sim, link, OpenPoints::default());
        let chip = chip.with_crystal(Crystal::Mhz4);
        let mut sync = |line: &str| {
            kernel
                .mtvctl(&format!("sync {line} {link}"))
                .succeeds()
                .to_owned()
        };
        sync("dac xda1 0x35 --crystal 4");
        sync("blank --h-polarity negative --h-width 2us");
        sync("blank --v-polarity negative");
        sync("pattern black");
        let status = sync("status");
        assert!(status.contains("Mode   640x480@60"), "{status}");

        assert_eq!(chip.dacs(), [128, 128, 128, 128, 0x35, 128, 128, 128]);
        let blanking = chip.blanking();
        assert_eq!(
            [blanking.h_polarity, blanking.v_polarity],
            [Polarity::Negative; 2]
        );
        assert_eq!(blanking.h_width, Timing::Time(Duration::from_micros(2)));
        assert_eq!(chip.self_test().showing(), Some(Pattern::Black));

        sync("reset");
        assert_eq!((chip.dacs(), chip.clock_hz()), ([128; 8], 4_000_000));
        sim.assert_no_violations();
    }
}

#[test]
fn status_describes_each_kind_of_signal() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let (chip, mut kernel) = rig(&sandbox, &sim, SPI, OpenPoints::default());
    for (source, phrases) in [
        (
            vga().with_v(70_086, Polarity::Positive),
            ["720x400@70 or 640x400@70", "Hz, positive"],
        ),
        (
            vga().with_v(50_000, Polarity::Negative),
            ["not a standard mode", "50.08 ± 0.17 Hz"],
        ),
        (
            vga().with_v(20_000, Polarity::Negative),
            ["Mode   out of range", "V      out of range"],
        ),
        (
            vga().with_static_h(Level::Low),
            ["H      absent, held low", "DPMS   standby"],
        ),
        (
            vga().with_static_v(Level::High),
            ["V      absent, held high", "DPMS   suspend"],
        ),
        (SyncSource::NONE, ["Mode   no signal", "DPMS   off"]),
    ] {
        chip.set_sync(source);
        let outcome = kernel.mtvctl(&format!("sync status {SPI}"));
        assert!(
            phrases
                .iter()
                .all(|phrase| outcome.succeeds().contains(phrase)),
            "{outcome:#?}"
        );
    }
    sim.assert_no_violations();
}

#[test]
fn the_vblank_source_follows_composite_sync_from_run_to_run() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let mut open = OpenPoints::default();
    open.composite_count = CompositeCount::FollowsVblankSource;
    let (chip, mut kernel) = rig(&sandbox, &sim, SPI, open);
    let composite = SyncSource::composite(31_469, 59_940, Polarity::Negative);
    for polarity in [Polarity::Positive, Polarity::Negative] {
        for (source, chosen) in [
            (composite, VerticalBlankSource::Hs),
            (vga(), VerticalBlankSource::Vs),
        ] {
            chip.set_sync(source);
            assert!(
                kernel
                    .mtvctl(&format!("sync status {SPI}"))
                    .succeeds()
                    .contains("640x480@60")
            );
            assert_eq!(
                (chip.blanking().v_source, chip.blanking().h_polarity),
                (chosen, polarity)
            );
        }
        kernel
            .mtvctl(&format!("sync blank --h-polarity negative {SPI}"))
            .succeeds();
    }
    sim.assert_no_violations();
}

#[test]
fn status_leaves_alone_what_another_program_set() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let (chip, mut kernel) = rig(&sandbox, &sim, SPI, OpenPoints::default());
    let chip = chip.with_crystal(Crystal::Mhz4);
    let mut state = chip.state();
    (state.written[1], state.written[3]) = (0x30, 0x01);
    chip.restore(&state);
    kernel.mtvctl(&format!("sync status {SPI}")).succeeds();
    assert_eq!(chip.state().written, state.written);
    sim.assert_no_violations();
}

#[test]
fn the_spi_mode_is_remembered() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let mut open = OpenPoints::default();
    open.sample_edge = ClockEdge::Falling;
    let (chip, mut kernel) = rig(&sandbox, &sim, SPI, open);
    kernel
        .mtvctl(&format!("sync dac da0 1 --spi-mode 1 {SPI}"))
        .succeeds();
    kernel
        .mtvctl("sync dac da1 2 --spi ./dev/../dev/spidev0.0")
        .succeeds();
    assert_eq!(chip.dacs()[..2], [1, 2]);
    sim.assert_no_violations();
}

#[test]
fn watch_prints_a_line_at_each_change() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let (chip, mut kernel) = rig(&sandbox, &sim, SPI, OpenPoints::default());
    let command = sandbox.command(&format!("sync status --watch {SPI}"));
    let mut watch = kernel.spawn_in_virtual_time(command);
    assert!(watch.run_until(|watch| watch.printed().contains("640x480@60")));
    let later = sim.now() + Duration::from_millis(600);
    assert!(watch.run_until(|_| sim.now() > later));
    chip.set_sync(SyncSource::NONE);
    assert!(watch.run_until(|watch| watch.printed().contains("DPMS off")));
    assert_eq!(watch.printed().matches("640x480@60").count(), 1);
    sim.assert_no_violations();
}

#[test]
fn a_missing_device_line_or_chip_says_what_to_do() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let mut kernel = Kernel::new(&sandbox, &sim);
    kernel
        .mtvctl(&format!("sync status {GPIO}"))
        .fails_with(&["dev/gpiochip0", "gpioinfo"]);
    kernel
        .mtvctl(&format!("sync status {SPI}"))
        .fails_with(&["dev/spidev0.0", "raspi-config"]);

    kernel.add_gpio(&[17, 27, 22].map(|line| (line, sim.wire("unconnected"))));
    for (lines, phrase) in [
        ("17,27,5", "cannot claim line 5"),
        ("17,27,99", "has no line 99"),
        ("17,27,22", "check its power"),
    ] {
        kernel
            .mtvctl(&format!("sync status --gpio dev/gpiochip0:{lines}"))
            .fails_with(&[phrase]);
    }
}

#[test]
fn no_command_takes_a_wire_that_reads_low_or_high_for_a_chip() {
    for (level, phrase) in [(Level::Low, "reads low"), (Level::High, "reads high")] {
        let (sandbox, sim) = (Sandbox::new(), Sim::new());
        let mut kernel = Kernel::new(&sandbox, &sim);
        let lines = [17, 27, 22].map(|line| (line, sim.wire("unconnected")));
        sim.open_drain_pin(lines[2].1).set_at(sim.now(), level);
        kernel.add_gpio(&lines);
        let commands = ["dac da0 1", "blank --h-width 2us", "pattern white", "reset"];
        for command in commands.iter().chain(&["status", "status --json --watch"]) {
            let outcome = kernel.mtvctl(&format!("sync {command} {GPIO}"));
            outcome.fails_with(&["no MTV003 answers", phrase, "--no-check"]);
        }
        let unchecked = kernel.mtvctl(&format!("sync dac da0 1 --no-check {GPIO}"));
        assert!(unchecked.succeeds().contains("DA0 is 1/256"));
    }
}

#[test]
fn a_chip_with_both_inputs_low_is_proven_and_keeps_its_recorded_polarities() {
    for link in [GPIO, SPI] {
        let (sandbox, sim) = (Sandbox::new(), Sim::new());
        let (chip, mut kernel) = rig(&sandbox, &sim, link, OpenPoints::default());
        let mut sync = |line: &str| kernel.mtvctl(&format!("sync {line} {link}"));
        sync("blank --h-polarity negative").succeeds();
        let before = chip.state().written;
        chip.set_sync(vga().with_static_h(Level::Low).with_static_v(Level::Low));
        assert!(sync("status").succeeds().contains("absent, held low"));
        sync("dac da0 128").succeeds();
        assert_eq!(chip.state().written, before);
    }
}

#[test]
fn a_proof_that_had_no_record_of_the_polarities_says_so_even_if_it_fails() {
    const NOTE: &str = "power-on values";
    for forced_polarity in [ForcedPolarity::AlwaysShows, ForcedPolarity::NeedsSync] {
        let (sandbox, sim) = (Sandbox::new(), Sim::new());
        let mut open = OpenPoints::default();
        open.forced_polarity = forced_polarity;
        let (chip, mut kernel) = rig(&sandbox, &sim, GPIO, open);
        chip.set_sync(vga().with_static_h(Level::Low).with_static_v(Level::Low));
        let mut sync = |line: &str| kernel.mtvctl(&format!("sync {line} {GPIO}"));
        let first = sync("dac da0 1");
        match forced_polarity {
            ForcedPolarity::AlwaysShows => _ = first.succeeds(),
            _ => first.fails_with(&["reads low"]),
        }
        assert!(first.stderr.contains(NOTE), "{}", first.stderr);

        sync("blank --h-polarity negative --no-check").succeeds();
        let with_record = sync("dac da0 1");
        assert!(!with_record.stderr.contains(NOTE), "{}", with_record.stderr);
        assert_eq!(chip.blanking().h_polarity, Polarity::Negative);
    }
}

#[test]
fn watch_stops_when_dio_sticks_low() {
    let (sandbox, sim) = (Sandbox::new(), Sim::new());
    let (chip, mut kernel) = rig(&sandbox, &sim, SPI, OpenPoints::default());
    let short = sim.open_drain_pin(chip.wires().dio);
    let command = sandbox.command(&format!("sync status --watch {SPI}"));
    let mut watch = kernel.spawn_in_virtual_time(command);
    assert!(watch.run_until(|watch| watch.printed().contains("640x480@60")));
    short.set_at(sim.now(), Level::Low);
    assert!(!watch.run_until(|watch| watch.printed().contains("DPMS off")));
    assert!(watch.printed().contains("reads low"), "{}", watch.printed());
    drop(sim.take_violations());
}
