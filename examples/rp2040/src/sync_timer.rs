//! Counts sync with two PWM slices, and guards the deflection from a timer interrupt.

use core::sync::atomic::{AtomicU16, Ordering};

use embassy_rp::gpio::Pull;
use embassy_rp::interrupt::InterruptExt;
use embassy_rp::peripherals::{PIN_13, PIN_15, PWM_SLICE6, PWM_SLICE7};
use embassy_rp::pwm::{Config, InputMode, Pwm};
use embassy_rp::{Peri, interrupt, pac};
use monitor_core::{Sample, Switch, SyncTimer, TimerSync, Verdict};

use crate::switches;

const H_PIN: u32 = 15;
const H_SLICE: usize = 7;
const V_PIN: u32 = 13;
const V_SLICE: usize = 6;
/// The HAL's time driver has alarm 0.
const ALARM: usize = 1;
/// A line at 15 kHz, the lowest rate that a description may have.
const LONGEST_LINE_MICROS: u32 = 70;

static TIMER: SyncTimer = SyncTimer::new();
static LAST_H_COUNT: AtomicU16 = AtomicU16::new(0);

/// Starts the counters and the interrupt. Take the [switches](switches::take) first.
pub fn start(
    (h_slice, h_pin): (Peri<'static, PWM_SLICE7>, Peri<'static, PIN_15>),
    (v_slice, v_pin): (Peri<'static, PWM_SLICE6>, Peri<'static, PIN_13>),
) -> TimerSync {
    // Dropping them would give the pins back.
    core::mem::forget([
        Pwm::new_input(
            h_slice,
            h_pin,
            Pull::Up,
            InputMode::RisingEdge,
            Config::default(),
        ),
        Pwm::new_input(
            v_slice,
            v_pin,
            Pull::Up,
            InputMode::RisingEdge,
            Config::default(),
        ),
    ]);
    critical_section::with(|_| pac::TIMER.inte().modify(|w| w.set_alarm(ALARM, true)));
    // It keeps its reset priority, which is the highest. Each run sets the alarm for the next.
    interrupt::TIMER_IRQ_1.pend();
    #[allow(unsafe_code)]
    // SAFETY: this is not inside a critical section, and the handler shares only what has a mutex.
    unsafe {
        interrupt::TIMER_IRQ_1.enable();
    }
    TimerSync::new(&TIMER, crate::now_micros)
}

fn now_micros() -> u32 {
    pac::TIMER.timerawl().read()
}

fn count(slice: usize) -> u16 {
    pac::PWM.ch(slice).ctr().read().ctr()
}

/// A slice has no input capture, so while lines are arriving this waits for the next and times it.
fn next_line(start_micros: u32) -> (u16, u32) {
    let before = count(H_SLICE);
    let has_lines = before != LAST_H_COUNT.load(Ordering::Relaxed);
    loop {
        let (count, micros) = (count(H_SLICE), now_micros());
        if count != before || !has_lines || micros.wrapping_sub(start_micros) > LONGEST_LINE_MICROS
        {
            LAST_H_COUNT.store(count, Ordering::Relaxed);
            return (count, micros);
        }
    }
}

#[interrupt]
fn TIMER_IRQ_1() {
    pac::TIMER.intr().write(|w| w.set_alarm(ALARM, true));
    let (start_micros, levels) = (now_micros(), pac::SIO.gpio_in(0).read());
    let (h_count, h_pulse_micros) = next_line(start_micros);
    let orders = TIMER.sample(Sample {
        now_micros: now_micros(),
        h_count,
        h_pulse_micros,
        v_count: count(V_SLICE),
        h_level: (levels & 1 << H_PIN != 0).into(),
        v_level: (levels & 1 << V_PIN != 0).into(),
    });
    if orders.verdict == Verdict::Unsafe {
        switches::turn_off(&[Switch::Video, Switch::Deflection]);
    }
    let due_micros = start_micros.wrapping_add(orders.wait_micros);
    pac::TIMER.alarm(ALARM).write_value(due_micros);
    // An alarm in the past would wait for the timer to wrap. Code that is not in the cache can be that slow.
    if due_micros.wrapping_sub(now_micros()).cast_signed() < 0 {
        interrupt::TIMER_IRQ_1.pend();
    }
}
