//! A free-running VSYNC.

use std::time::Duration;

use crate::sim::{Component, ComponentId, Drive, Edge, Handle, Output, Side};
use crate::{Board, Level, Sim, Wire};

/// Two lines of VGA.
const USUAL_PULSE: Duration = Duration::from_micros(64);

/// A video card's VSYNC: positive pulses that carry on whatever the host does. Clones are the same
/// source.
#[derive(Clone, Debug)]
pub struct VsyncSource(Handle<Oscillator>);

struct Oscillator {
    id: ComponentId,
    output: Output,
    period: Duration,
    pulse: Duration,
    level: Level,
    next_edge: Option<Duration>,
    pulses: u64,
}

impl VsyncSource {
    /// Starts driving `wire` at `hz`. A pulse lasts 64 µs, or half a period if that is less.
    ///
    /// # Panics
    ///
    /// Panics unless `hz` is from 1 Hz to 1 MHz.
    #[must_use]
    pub fn new(sim: &Sim, wire: Wire, hz: u32) -> Self {
        assert!((1..=1_000_000).contains(&hz), "a VSYNC of {hz} Hz");
        let period = Duration::from_secs(1) / hz;
        let source = Self(sim.attach(&[], |board, id| Oscillator {
            id,
            output: board.add_output(wire, Side::Host),
            period,
            pulse: USUAL_PULSE.min(period / 2),
            level: Level::Low,
            next_edge: None,
            pulses: 0,
        }));
        source.start();
        source
    }

    /// Sets how long VSYNC is high. Most of a period makes it a negative sync.
    ///
    /// # Panics
    ///
    /// Panics unless `time` is more than zero and less than a period.
    #[must_use]
    pub fn with_high_time(self, time: Duration) -> Self {
        self.0.with(|oscillator, _| {
            let fits = !time.is_zero() && time < oscillator.period;
            assert!(fits, "{time:?} does not fit in a period");
            oscillator.pulse = time;
        });
        self.start();
        self
    }

    /// Starts again from the beginning of the low phase.
    pub fn start(&self) {
        (self.0).with(|oscillator, board| oscillator.go(board, Level::Low));
    }

    /// Holds the wire low.
    pub fn stop(&self) {
        self.0.with(|oscillator, board| {
            oscillator.go(board, Level::Low);
            oscillator.next_edge = None;
        });
    }

    /// How many times VSYNC has risen.
    #[must_use]
    pub fn pulses(&self) -> u64 {
        self.0.with(|oscillator, _| oscillator.pulses)
    }
}

impl Oscillator {
    fn go(&mut self, board: &mut Board, level: Level) {
        let time = match level {
            Level::High => self.pulse,
            Level::Low => self.period - self.pulse,
        };
        self.level = level;
        self.pulses += u64::from(level == Level::High);
        self.next_edge = Some(board.now() + time);
        board.drive(self.output, Drive::Strong(level));
        board.wake_after(time, self.id);
    }
}

impl Component for Oscillator {
    fn edge(&mut self, _: &mut Board, _: Edge) {}

    fn wake(&mut self, board: &mut Board) {
        if self.next_edge == Some(board.now()) {
            self.go(board, !self.level);
        }
    }
}
