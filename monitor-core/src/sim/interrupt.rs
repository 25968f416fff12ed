//! Virtual time, and the timer interrupt of a board with no MTV003.
//!
//! Nothing can interrupt a simulated transfer. The interrupt meets the main loop only at the
//! [`SyncTimer`] and at two pins, so the ones that are due are run whenever the clock is read, each
//! with the inputs as they were at its own time.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

use chip_models::mtv003::{Polarity, SyncInput};
use chip_models::{Level, Pin, Sim};
use mtv003::Clock;

use super::Tube;
use crate::{Sample, Switch, Switches, SyncTimer, Verdict};

/// A period in nanoseconds times its rate in millihertz.
const CYCLE: u128 = 1_000_000_000_000;

/// Virtual time, as the firmware's clock.
#[derive(Clone, Debug)]
pub struct SimClock {
    pub(super) sim: Sim,
    pub(super) interrupt: Option<Rc<RefCell<Interrupt>>>,
}

impl SimClock {
    pub(super) fn timer(&self) -> Option<Rc<SyncTimer>> {
        Some(self.interrupt.as_ref()?.borrow().timer.clone())
    }

    pub(super) fn run_interrupts(&self) {
        if let Some(interrupt) = &self.interrupt {
            interrupt.borrow_mut().run_until(self.sim.now());
        }
    }
}

impl Clock for SimClock {
    fn now_micros(&mut self) -> u64 {
        self.run_interrupts();
        self.sim.now().as_micros() as u64
    }
}

/// One of the two sync inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SyncLine {
    /// Line sync.
    Horizontal,
    /// Frame sync.
    Vertical,
}

#[derive(Debug)]
pub(super) struct Interrupt {
    timer: Rc<SyncTimer>,
    tube: Tube,
    pins: Switches<Pin>,
    due: Duration,
    counters: [Counter; 2],
}

impl Interrupt {
    pub(super) fn new(tube: &Tube, pins: Switches<Pin>, now: Duration) -> Self {
        let counter = Counter {
            input: SyncInput::Static(Level::High),
            since: now,
            earlier_pulses: 0,
            last_stray: Duration::ZERO,
        };
        Self {
            timer: Rc::default(),
            tube: tube.clone(),
            pins,
            due: now,
            counters: [counter; 2],
        }
    }

    pub(super) fn add_stray_pulse(&mut self, line: SyncLine, now: Duration) {
        self.run_until(now);
        let counter = &mut self.counters[line as usize];
        (counter.earlier_pulses, counter.last_stray) = (counter.earlier_pulses + 1, now);
    }

    fn run_until(&mut self, end: Duration) {
        while self.due <= end {
            let (now, [h, v]) = (self.due, &mut self.counters);
            let (since, source) = self.tube.source_at(now);
            h.follow(source.hs(), since);
            // The board has a sync separator.
            let separated = source
                .composite_millihertz()
                .map(|millihertz| SyncInput::Pulses {
                    millihertz,
                    polarity: Polarity::Negative,
                });
            v.follow(separated.unwrap_or(source.vs()), since);
            let orders = self.timer.sample(Sample {
                now_micros: now.as_micros() as u32,
                h_count: h.count(now) as u16,
                h_pulse_micros: h.last_pulse(now).as_micros() as u32,
                v_count: v.count(now) as u16,
                h_level: h.level(now),
                v_level: v.level(now),
            });
            if orders.verdict == Verdict::Unsafe && self.tube.was_on(Switch::Deflection) {
                for switch in [Switch::Video, Switch::Deflection] {
                    (self.pins.get(switch)).set_at(now, self.tube.wire(switch).1);
                }
                self.tube.observe_at(now);
            }
            self.due += Duration::from_micros(orders.wait_micros.into());
        }
    }
}

/// A counter with input capture. Each pulse lasts a sixteenth of its period.
#[derive(Clone, Copy, Debug)]
struct Counter {
    input: SyncInput,
    since: Duration,
    earlier_pulses: u128,
    last_stray: Duration,
}

impl Counter {
    fn follow(&mut self, input: SyncInput, since: Duration) {
        if input != self.input {
            let since = since.max(self.since);
            (self.earlier_pulses, self.input, self.since) = (self.count(since), input, since);
        }
    }

    fn millihertz(&self) -> u128 {
        super::video::millihertz(self.input).unwrap_or(0).into()
    }

    fn phase(&self, now: Duration) -> u128 {
        (now - self.since).as_nanos() * self.millihertz()
    }

    fn count(&self, now: Duration) -> u128 {
        self.earlier_pulses + self.phase(now) / CYCLE
    }

    fn last_pulse(&self, now: Duration) -> Duration {
        let age = (self.phase(now) % CYCLE).checked_div(self.millihertz());
        let regular = age.map_or(self.since, |age| now - Duration::from_nanos(age as u64));
        regular.max(self.last_stray)
    }

    fn level(&self, now: Duration) -> Level {
        let is_in_pulse = self.phase(now) % CYCLE < CYCLE / 16;
        match self.input {
            SyncInput::Static(level) => level,
            SyncInput::Pulses { polarity, .. } => {
                (is_in_pulse == (polarity == Polarity::Positive)).into()
            }
        }
    }
}
