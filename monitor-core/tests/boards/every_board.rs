//! The shared scenarios, on each kind of board and under seeded readings of the datasheets.

use std::time::Duration;

use chip_models::mtv003::{Mtv003Model, OpenPoints};
use chip_models::{Level, Pin, Sim, ViolationKind};
use ddc_edid::ci::VcpCode;
use embedded_hal::digital::OutputPin;
use monitor_core::sim::{Builder, Flash, Hazard, Monitor, OsdWiring, Tube};
use monitor_core::{Key, Preset, Switch, Switches};

use crate::sampling::Cases;
use crate::support::*;

const KINDS: u64 = 6;

/// Each kind in turn, with the readings that `seed` picks.
fn nth_board(seed: u64) -> (Builder, Outputs, Case) {
    println!("seed {seed}");
    let mut random = fastrand::Rng::with_seed(seed);
    let open = OpenPoints::all()
        .nth(random.usize(..OpenPoints::all().count()))
        .unwrap();
    let with_chip = |outputs| board(outputs).with_open_points(open, Default::default());
    let with_timer = |outputs| board(outputs).with_timer_sync();
    match seed % KINDS {
        0 => (with_chip(DACS), DACS, case_for(open)),
        1 => (on_i2c(with_chip(DACS)), DACS, case_for(open)),
        2 => (on_i2c(with_chip(REGISTERS)), REGISTERS, case_for(open)),
        3 => (with_timer(DUTIES), DUTIES, WITH_TIMER),
        4 => (on_i2c(with_timer(REGISTERS)), REGISTERS, WITH_TIMER),
        _ => (
            with_timer(DUTIES).with_osd(OsdWiring::Absent),
            DUTIES,
            WITH_TIMER,
        ),
    }
}

/// No firmware can know in time that XIN has gone with the sync, or that a chip is starting again.
fn excuse(monitor: &Monitor, kinds: &[ViolationKind]) {
    for violation in monitor.sim().take_violations() {
        assert!(kinds.contains(&violation.kind), "{violation}");
    }
}

fn a_bad_line_rate_is_off_in_time_whatever_else_is_happening(cases: &Cases) {
    for seed in cases.of(0..4 * KINDS) {
        let (builder, _, case) = nth_board(seed);
        bad_rates(&mut builder.build(), &case, 21, seed);
    }
}
sampled!(a_bad_line_rate_is_off_in_time_whatever_else_is_happening, 1 in 12);

/// What only a simulated monitor can be put through. A wire moves at any moment of a later poll.
struct Faults {
    dio: Pin,
    scl: Pin,
}

impl Faults {
    fn strike(&mut self, monitor: &mut Monitor, random: &mut fastrand::Rng) {
        let delay = Duration::from_micros(random.u64(..20_000));
        match random.u8(..24) {
            0 => self.dio.set_after(delay, Level::Low),
            1..4 => self.dio.set_after(delay, Level::High),
            4 => monitor.sync_chip().power_cycle(),
            5 => monitor.osd_chip().power_cycle(),
            6 => monitor.board().set_fault_input(Level::High),
            7..12 => {
                monitor.board().set_fault_input(Level::Low);
                monitor.firmware_mut().clear_trip();
            }
            // Its first time-out is excepted from the limit, so the source keeps still until that is over.
            12 => {
                let source = monitor.sync_chip().sync();
                monitor.set_sync_after(Duration::ZERO, source);
                monitor.run_for(millis(160));
                self.scl.set_after(delay, Level::Low);
                monitor.run_for(millis(30));
                monitor.restart();
                monitor.run_for(millis(400));
            }
            15 if random.u8(..4) == 0 => {
                monitor.hold(&[random.choice([Key::Menu, Key::Up, Key::Down]).unwrap()]);
                monitor.run_for(millis(10_500));
            }
            13 | 14 => self.scl.set_after(delay, Level::High),
            _ => {}
        }
    }

    fn mend(&mut self, monitor: &mut Monitor) {
        monitor.run_for(millis(20));
        self.dio.set_high().unwrap();
        self.scl.set_high().unwrap();
        monitor.board().set_fault_input(Level::Low);
        monitor.firmware_mut().clear_trip();
    }
}

fn any_mixture_of_events_is_safe_and_the_picture_comes_back(cases: &Cases) {
    let seeds = std::env::var("MTV_SEEDS").map_or(24, |count| count.parse().unwrap());
    for seed in cases.of(0..seeds) {
        let (builder, outputs, case) = nth_board(seed);
        let mut monitor = builder.build();
        let mut faults = Faults {
            dio: (monitor.sim()).open_drain_pin(monitor.sync_chip().wires().dio),
            scl: scl_holder(&monitor),
        };
        mixture(&mut monitor, &case, (50, seed), |it, random| {
            faults.strike(it, random)
        });
        faults.mend(&mut monitor);
        monitor.set_sync(case.source(1));
        monitor.run_for(millis(11_000));
        each_band_has_its_own_b_plus(&mut monitor, &case, outputs[3], B_PLUS_LEVELS);
        // A wire that sticks in mid-transfer spoils that transfer, whatever the firmware does.
        drop(monitor.sim().take_violations());
    }
}
sampled!(any_mixture_of_events_is_safe_and_the_picture_comes_back, 1 in 12);

fn with_sound_wires_a_mixture_breaks_no_rule_of_the_chips(cases: &Cases) {
    for seed in cases.of(100..100 + 2 * KINDS) {
        let (builder, _, case) = nth_board(seed);
        let mut monitor = builder.build();
        mixture(&mut monitor, &case, (40, seed), |_, _| {});
        show(&mut monitor, case.source(2));
        excuse(&monitor, &[ViolationKind::NoClock]);
    }
}
sampled!(with_sound_wires_a_mixture_breaks_no_rule_of_the_chips, 1 in 12);

fn a_restart_keeps_the_waits_and_a_fault_latches(cases: &Cases) {
    for seed in cases.of(0..KINDS) {
        let (builder, outputs, case) = nth_board(seed);
        let mut monitor = builder.build();
        restarts(
            &mut monitor,
            &case,
            &[10, 60, 200, 400, 620, 750, 900, 1100],
        );
        a_fault_latches(&mut monitor, &case);
        each_band_has_its_own_b_plus(&mut monitor, &case, outputs[3], B_PLUS_LEVELS);
    }
}
sampled!(a_restart_keeps_the_waits_and_a_fault_latches, 1 in 3);

#[test]
fn after_a_restart_switches_that_are_still_on_go_off_in_order() {
    let mut monitor = showing(board(DACS));
    monitor.restart();
    monitor.step();
    assert!(!monitor.switches().deflection);
    assert_stays(&mut monitor, millis(45), |m| m.switches().supply);
    wait(&mut monitor, millis(15), |m| !m.switches().supply);
    assert_stays(&mut monitor, millis(195), |m| m.switches().heater);
}

#[test]
fn the_tube_notices_a_wait_that_is_cut_short() {
    let (sim, description) = (Sim::new(), leak(tube(DUTIES)));
    let chip = Mtv003Model::new(&sim);
    let tube = Tube::new(&sim, description, &chip);
    let mut pins = Switches::from_fn(|it| sim.push_pull_pin(tube.wire(it).0, Level::Low));
    for (switch, hazards) in [
        (Switch::Heater, &[][..]),
        (Switch::Supply, &[Hazard::WaitCutShort]),
    ] {
        pins.get(switch).set_high().unwrap();
        assert_eq!(tube.safety().hazards, hazards);
        sim.advance(millis(299));
    }
}

#[test]
fn a_band_with_no_preset_starts_from_the_defaults_and_not_from_another_band() {
    const ONLY: &[Preset] = &[Preset::new(48_363, 60_004, &[(DACS[3], 110)])];
    let mut monitor = Builder::new(leak(tube(DACS).with_presets(ONLY))).build();
    each_band_has_its_own_b_plus(&mut monitor, &WITH_CHIP, DACS[3], [30, 30, 110]);
}

#[test]
fn a_service_preset_stays_in_its_band() {
    let mut monitor = board(DACS).build();
    Rig::hold(&mut monitor, Some(Key::Exit));
    monitor.run_for(millis(100));
    Rig::hold(&mut monitor, None);
    show(&mut monitor, WITH_CHIP.source(0));
    monitor.firmware_mut().set_value(VcpCode(0xE0), 0).unwrap();
    each_band_has_its_own_b_plus(&mut monitor, &WITH_CHIP, DACS[3], [30, 70, 110]);
}

#[test]
#[ignore = "slow"]
fn a_save_that_needs_an_erase_stops_the_deflection_for_it() {
    let flash = Flash::blank(2);
    let mut monitor = showing(board(DACS).with_flash(flash.clone()));
    let (mut stops, mut was_on) = (0, true);
    for nth in 0..700 {
        set_vcp(&mut monitor, 0x10, (nth % 100) as u8);
        monitor.step();
        ask_to_save(&mut monitor);
        for _ in 0..10 {
            assert_eq!(blind_polls(&mut monitor, millis(1)), 0);
            let is_on = monitor.switches().deflection;
            stops += usize::from(std::mem::replace(&mut was_on, is_on) && !is_on);
        }
    }
    assert!((1..=4).contains(&stops), "{stops}");
    show(&mut monitor, WITH_CHIP.source(0));
    let restarted = showing(board(DACS).with_flash(flash));
    assert_eq!(restarted.tube().level(DACS[0]), Some(198));
    WITH_CHIP.assert_safe(&monitor);
}
