//! A bit-banging host whose every wait can be shortened, and views of the violations.

use std::time::Duration;

use chip_models::{Level, Pin, Sim, ViolationKind, Wire};
use embedded_hal::digital::{InputPin, OutputPin};

pub(crate) fn kinds(sim: &Sim) -> Vec<ViolationKind> {
    sim.take_violations().iter().map(|v| v.kind).collect()
}

/// The name and minimum of each broken limit.
pub(crate) fn broken_limits(sim: &Sim) -> Vec<(&'static str, u128)> {
    let limit = |kind| match kind {
        ViolationKind::TooShort {
            parameter, minimum, ..
        } => (parameter, minimum.as_nanos()),
        other => panic!("not a timing violation: {other}"),
    };
    kinds(sim).into_iter().map(limit).collect()
}

/// Times in nanoseconds, for a clock that idles low.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Waits {
    /// From selecting to the first rise.
    pub(crate) lead: u64,
    /// From a data change to the rise.
    pub(crate) setup: u64,
    pub(crate) high: u64,
    pub(crate) low: u64,
    /// From the last fall to deselecting.
    pub(crate) trail: u64,
    /// From deselecting to whatever comes next.
    pub(crate) rest: u64,
    /// From the rise to the data turning over, if it does so before the next bit.
    pub(crate) spoil: Option<u64>,
}

pub(crate) struct Host {
    sim: Sim,
    select: Pin,
    clock: Pin,
    data: Pin,
    pub(crate) waits: Waits,
}

impl Host {
    pub(crate) fn new(sim: &Sim, [select, clock, data]: [Wire; 3], waits: Waits) -> Self {
        let host = Self {
            sim: sim.clone(),
            select: sim.push_pull_pin(select, Level::High),
            clock: sim.push_pull_pin(clock, Level::Low),
            data: sim.open_drain_pin(data),
            waits,
        };
        sim.advance(Duration::from_micros(1));
        host
    }

    /// Sends the digits of `bits`, and returns the data wire late in each high phase.
    pub(crate) fn send(&mut self, bits: &str) -> String {
        let waits = self.waits;
        let mut seen = String::new();
        let mut low_time = waits.lead;
        self.select.set_low().unwrap();
        for bit in bits.chars().filter(|&c| c != ' ') {
            let level = Level::from(bit == '1');
            self.wait(low_time.saturating_sub(waits.setup));
            self.data.set_state(level).unwrap();
            self.wait(low_time.min(waits.setup));
            self.clock.set_high().unwrap();
            if let Some(spoil) = waits.spoil {
                self.wait(spoil);
                self.data.set_state(!level).unwrap();
            }
            self.wait(waits.high - waits.spoil.unwrap_or(0));
            seen.push(if self.data.is_high().unwrap() {
                '1'
            } else {
                '0'
            });
            self.clock.set_low().unwrap();
            low_time = waits.low;
        }
        self.wait(waits.trail);
        self.select.set_high().unwrap();
        self.wait(waits.rest);
        seen
    }

    fn wait(&self, nanos: u64) {
        self.sim.advance(Duration::from_nanos(nanos));
    }
}
