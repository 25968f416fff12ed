//! Sync from the microcontroller's own timer.

use std::cell::Cell;
use std::time::Duration;

use chip_models::Level;
use chip_models::mtv003::{Polarity, SyncSource};
use embedded_hal::digital::OutputPin;
use monitor_core::sim::{Builder, Flash, source_for};
use monitor_core::{
    Input, Power, Sample, SyncError, SyncSource as _, SyncTimer, TimerSync, Verdict,
};
use mtv003::VideoMode;

use crate::sampling::Cases;
use crate::support::*;

fn timer_board() -> Builder {
    board(DUTIES).with_timer_sync()
}

fn it_names_each_standard_mode_as_an_mtv003_does(cases: &Cases) {
    for &mode in cases.of(VideoMode::all()) {
        let [by_timer, by_chip] = [timer_board(), board(DACS)].map(|builder| {
            let mut monitor = builder.build();
            monitor.set_sync(source_for(mode));
            wait(&mut monitor, millis(1500), |m| {
                *m.firmware().input() != Input::Unknown
            });
            *monitor.firmware().input().signal().unwrap()
        });
        assert_eq!(
            (by_timer.mode, by_timer.status),
            (by_chip.mode, by_chip.status),
            "{mode}"
        );
        assert!(
            by_timer.h.count().abs_diff(by_chip.h.count()) <= 1,
            "{mode}"
        );
        assert!(
            by_timer.v.count().abs_diff(by_chip.v.count()) <= 1,
            "{mode}"
        );
    }
}
sampled!(it_names_each_standard_mode_as_an_mtv003_does, 1 in 10);

fn a_stray_pulse_does_not_drop_the_picture(cases: &Cases) {
    stray_pulses_leave_the_picture(&mut timer_board().build(), &WITH_TIMER, cases.count(300));
}
sampled!(a_stray_pulse_does_not_drop_the_picture, 1 in 30);

fn a_steady_picture_holds_at_any_rate(cases: &Cases) {
    // A sample every 250 µs would always meet these lines at the same point.
    for (hz, v_hz) in cases.of([
        (32_000, 50),
        (36_000, 90),
        (40_000, 66),
        (44_000, 80),
        (48_000, 60),
        (52_000, 51),
    ]) {
        let mut monitor = timer_board().build();
        show(
            &mut monitor,
            SyncSource::separate(hz, Polarity::Positive, v_hz * 1000, Polarity::Positive),
        );
        assert_stays(&mut monitor, millis(5000), |m| m.switches().video);
    }
}
sampled!(a_steady_picture_holds_at_any_rate, 1 in 6);

#[test]
fn it_follows_dpms_and_never_touches_an_mtv003() {
    let mut monitor = showing(timer_board());
    for (source, input, power) in [
        (
            SyncSource::v_only(60_000, Polarity::Negative),
            Input::Standby,
            Power::Standby,
        ),
        (
            SyncSource::h_only(31_469, Polarity::Negative),
            Input::Suspend,
            Power::Suspend,
        ),
        (SyncSource::NONE, Input::NoSignal, Power::Off),
    ] {
        monitor.set_sync(source);
        wait(&mut monitor, millis(130), |m| !m.switches().deflection);
        wait(&mut monitor, millis(11_000), |m| {
            (*m.firmware().input(), m.firmware().power()) == (input, power)
        });
        show(&mut monitor, WITH_TIMER.source(0));
    }
    assert_eq!(
        (monitor.sync_stats().transfers, monitor.take_faults()),
        (0, vec![])
    );
}

#[test]
fn a_small_change_of_either_rate_is_followed() {
    let mut monitor = showing(timer_board());
    for (hz, v_hz) in [(31_469, 62), (31_750, 62), (31_469, 60)] {
        monitor.set_sync(signal(hz, v_hz));
        monitor.run_for(millis(2500));
        let found = monitor.firmware().input().signal().unwrap();
        assert!(
            found.h.hz().abs_diff(hz) < 130 && found.v.millihertz().abs_diff(v_hz * 1000) < 500
        );
        assert!(monitor.switches().video);
    }
}

#[test]
fn the_guard_works_even_during_the_first_time_out_of_a_held_bus() {
    let mut monitor = showing(on_i2c(timer_board()));
    scl_holder(&monitor).set_low().unwrap();
    set_vcp(&mut monitor, 0x10, 1);
    monitor.step();
    ask_to_save(&mut monitor);
    monitor.set_sync_after(millis(50), signal(63_981, 60));
    assert!((0..5).any(|_| monitor.step() > millis(90)));
    assert!(WITH_TIMER.assert_safe(&monitor) > millis(1));
    drop(monitor.sim().take_violations());
}

#[test]
fn settings_made_on_one_kind_of_board_load_on_the_other() {
    let (flash, odd_mode) = (Flash::blank(2), signal(45_000, 66));
    let mut monitor = board(DACS).with_flash(flash.clone()).build();
    show(&mut monitor, odd_mode);
    set_vcp(&mut monitor, 0x22, 100);
    monitor.run_for(millis(2100));
    let mut monitor = timer_board().with_flash(flash).build();
    show(&mut monitor, odd_mode);
    assert_eq!(monitor.tube().level(DUTIES[2]), Some(60));
}

/// Feeds a timer with 15.7 kHz and 60 Hz, where `pulses_in` gives each line's pulses by its number
/// in the frame. The controller's verdict is given at 0.5 s, and this is the timer's at 1 s.
fn verdict_on(pulses_in: impl Fn(u32) -> u32) -> Verdict {
    const LINE: Duration = Duration::from_nanos(63_556);
    let (timer, now) = (SyncTimer::new(), Cell::new(0));
    let mut sync = TimerSync::new(&timer, || u64::from(now.get()));
    let (mut h_count, mut h_pulse_micros, mut verdict, mut is_armed) =
        (0, 0, Verdict::Unsafe, false);
    for line in 0..15_734 {
        let pulses = pulses_in(line % 262);
        for nth in 0..pulses {
            let micros = (LINE * line + LINE * nth / pulses).as_micros() as u32;
            while now.get() < micros {
                let orders = timer.sample(Sample {
                    now_micros: now.get(),
                    h_count,
                    h_pulse_micros,
                    v_count: (line / 262) as u16,
                    h_level: Level::High,
                    v_level: Level::High,
                });
                verdict = orders.verdict;
                if now.get() > 500_000 && !std::mem::replace(&mut is_armed, true) {
                    sync.watch().unwrap();
                    assert_eq!(sync.confirm(Verdict::Safe), Verdict::Safe);
                }
                now.set(now.get() + orders.wait_micros);
            }
            (h_count, h_pulse_micros) = (h_count + 1, micros);
        }
    }
    verdict
}

#[test]
fn composite_sync_on_the_line_counter_is_steady_but_a_longer_burst_is_not() {
    let equalised = |line| 1 + u32::from(line < 9);
    let unserrated = |line| u32::from(line >= 3);
    assert_eq!(
        [verdict_on(equalised), verdict_on(unserrated)],
        [Verdict::Safe; 2]
    );
    assert_eq!(verdict_on(|line| 1 + u32::from(line < 32)), Verdict::Unsafe);
}

#[test]
fn a_timer_whose_interrupt_has_stopped_is_an_error() {
    let (timer, now) = (SyncTimer::new(), Cell::new(0));
    let mut sync = TimerSync::new(&timer, || now.get());
    assert_eq!(sync.watch(), Err(SyncError::NoSamples));
    let orders = timer.sample(Sample {
        now_micros: 0,
        h_count: 0,
        h_pulse_micros: 0,
        v_count: 0,
        h_level: Level::High,
        v_level: Level::High,
    });
    assert_eq!(orders.verdict, Verdict::Unsafe);
    assert!(sync.watch().is_ok());
    now.set(1000);
    assert_eq!(sync.watch(), Err(SyncError::NoSamples));
}

#[test]
fn a_mode_that_follows_standby_is_not_given_the_frame_rate_from_before() {
    let mut monitor = timer_board().build();
    monitor.set_sync(SyncSource::v_only(60_000, Polarity::Negative));
    monitor.run_for(millis(1000));
    monitor.set_sync(signal(35_156, 57));
    wait(&mut monitor, millis(500), |m| {
        m.firmware().input().signal().is_some()
    });
    let found = monitor.firmware().input().signal().unwrap();
    assert!(found.v.millihertz().abs_diff(57_000) < 400, "{found:?}");
}

fn a_step_of_three_percent_out_of_the_range_is_off_in_time(cases: &Cases) {
    let (mut monitor, mut random) = (timer_board().build(), fastrand::Rng::with_seed(0));
    for _ in 0..cases.count(100) {
        show(&mut monitor, signal(53_800, 85));
        monitor.set_sync_after(
            Duration::from_micros(random.u64(..5000)),
            signal(55_414, 85),
        );
        monitor.run_for(millis(10));
        assert!(WITH_TIMER.assert_safe(&monitor) > Duration::ZERO);
    }
}
sampled!(a_step_of_three_percent_out_of_the_range_is_off_in_time, 1 in 20);

/// The frame in which the mode changes has neither rate, and must leave little in the average.
fn a_new_picture_holds_wherever_in_a_frame_the_mode_changed(cases: &Cases) {
    let (mut monitor, mut random) = (timer_board().build(), fastrand::Rng::with_seed(0));
    let modes = [signal(31_469, 50), signal(53_674, 85), signal(35_156, 56)];
    for &source in modes.iter().cycle().take(cases.count(300) as usize) {
        monitor.set_sync_after(Duration::from_micros(random.u64(..20_000)), source);
        monitor.run_for(millis(30));
        wait(&mut monitor, millis(2000), |m| m.switches().deflection);
        assert_stays(&mut monitor, millis(700), |m| m.switches().deflection);
    }
}
sampled!(a_new_picture_holds_wherever_in_a_frame_the_mode_changed, 1 in 50);
