//! The electrical state of a circuit, and what is scheduled to happen to it.

use std::collections::VecDeque;
use std::time::Duration;

use super::trace::Recording;
use super::violation::{self, Violation, ViolationKind};
use super::{ComponentId, Drive, Edge, Level, Output, Side, Wire};

/// What a chip can reach while it reacts: the time, and the record of violations.
#[derive(Debug, Default)]
pub struct Board {
    now: Duration,
    wires: Vec<WireState>,
    outputs: Vec<OutputState>,
    edges: VecDeque<Edge>,
    /// Soonest first, and in the order they were set when times are equal.
    events: VecDeque<(Duration, Event)>,
    violations: Vec<Violation>,
    pub(super) timing_tolerance: Duration,
    pub(super) recordings: Vec<Recording>,
}

#[derive(Debug)]
struct WireState {
    name: String,
    level: Level,
    rise_time: Duration,
    /// When the pull-up will have lifted a wire that was let go.
    high_at: Option<Duration>,
    outputs: Vec<Output>,
    watchers: Vec<ComponentId>,
}

#[derive(Debug)]
struct OutputState {
    wire: Wire,
    side: Side,
    drive: Drive,
}

#[derive(Debug)]
enum Event {
    Drive(Output, Drive),
    Risen(Wire, Side),
    Alarm(ComponentId),
}

pub(super) enum Fired {
    Electrical,
    Alarm(ComponentId),
}

impl Board {
    /// The virtual time since the circuit was made.
    #[must_use]
    pub fn now(&self) -> Duration {
        self.now
    }

    /// Records that a rule of the chip named `source` was broken. Repeats are counted, not listed,
    /// so `detail` should not hold a value that differs each time.
    pub fn report(&mut self, source: &'static str, kind: ViolationKind, detail: impl Into<String>) {
        violation::record(&mut self.violations, self.now, source, kind, detail.into());
    }

    /// Reports a timing violation unless `minimum` has passed since `start`, if there was one.
    #[inline(always)]
    pub(crate) fn require_since(
        &mut self,
        source: &'static str,
        parameter: &'static str,
        minimum: Duration,
        start: Option<Duration>,
    ) {
        if let Some(actual) = start.map(|start| self.now - start)
            && actual < minimum
        {
            self.report_too_short(source, parameter, minimum, actual);
        }
    }

    #[cold]
    fn report_too_short(
        &mut self,
        source: &'static str,
        parameter: &'static str,
        minimum: Duration,
        actual: Duration,
    ) {
        if actual + self.timing_tolerance <= minimum {
            let kind = ViolationKind::TooShort {
                parameter,
                minimum,
                actual,
            };
            self.report(source, kind, String::new());
        }
    }

    pub(super) fn take_violations(&mut self) -> Vec<Violation> {
        std::mem::take(&mut self.violations)
    }

    pub(crate) fn add_wire(&mut self, name: &str) -> Wire {
        self.wires.push(WireState {
            name: name.to_owned(),
            level: Level::High,
            rise_time: Duration::ZERO,
            high_at: None,
            outputs: Vec::new(),
            watchers: Vec::new(),
        });
        Wire(self.wires.len() - 1)
    }

    /// Adds a released output to `wire`.
    pub(crate) fn add_output(&mut self, wire: Wire, side: Side) -> Output {
        let output = Output(self.outputs.len());
        self.outputs.push(OutputState {
            wire,
            side,
            drive: Drive::Released,
        });
        self.wires[wire.0].outputs.push(output);
        output
    }

    pub(crate) fn level(&self, wire: Wire) -> Level {
        self.wires[wire.0].level
    }

    pub(super) fn name(&self, wire: Wire) -> &str {
        &self.wires[wire.0].name
    }

    pub(super) fn set_rise_time(&mut self, wire: Wire, time: Duration) {
        self.wires[wire.0].rise_time = time;
    }

    pub(super) fn watch(&mut self, wire: Wire, watcher: ComponentId) {
        self.wires[wire.0].watchers.push(watcher);
    }

    pub(super) fn watcher(&self, wire: Wire, nth: usize) -> Option<ComponentId> {
        self.wires[wire.0].watchers.get(nth).copied()
    }

    #[inline]
    pub(crate) fn drive(&mut self, output: Output, drive: Drive) {
        let state = &mut self.outputs[output.0];
        if std::mem::replace(&mut state.drive, drive) != drive {
            let (wire, side) = (state.wire, state.side);
            self.resolve(wire, side);
        }
    }

    pub(crate) fn drive_after(&mut self, delay: Duration, output: Output, drive: Drive) {
        self.schedule(delay, Event::Drive(output, drive));
    }

    /// Sets an alarm. It cannot be cancelled, so a component checks on waking that it still applies.
    pub(crate) fn wake_after(&mut self, delay: Duration, component: ComponentId) {
        self.schedule(delay, Event::Alarm(component));
    }

    fn schedule(&mut self, delay: Duration, event: Event) {
        let due = self.now + delay;
        let place = self.events.partition_point(|(other, _)| *other <= due);
        self.events.insert(place, (due, event));
    }

    pub(super) fn set_time(&mut self, now: Duration) {
        self.now = now;
    }

    #[inline]
    pub(super) fn has_edges(&self) -> bool {
        !self.edges.is_empty()
    }

    #[inline]
    pub(super) fn has_event_by(&self, end: Duration) -> bool {
        self.events.front().is_some_and(|(due, _)| *due <= end)
    }

    #[inline]
    pub(super) fn next_edge(&mut self) -> Option<Edge> {
        self.edges.pop_front()
    }

    /// Moves time to the next event and applies it, unless that is later than `end`.
    pub(super) fn fire_next_event(&mut self, end: Duration) -> Option<Fired> {
        if self.events.front()?.0 > end {
            return None;
        }
        let (due, event) = self.events.pop_front()?;
        self.now = due;
        match event {
            Event::Alarm(component) => return Some(Fired::Alarm(component)),
            Event::Drive(output, drive) => self.drive(output, drive),
            Event::Risen(wire, cause) if self.wires[wire.0].high_at == Some(due) => {
                self.set_level(wire, Level::High, cause);
            }
            Event::Risen(..) => {}
        }
        Some(Fired::Electrical)
    }

    fn resolve(&mut self, wire: Wire, cause: Side) {
        let state = &self.wires[wire.0];
        let driven = |drive| {
            let mut outputs = state.outputs.iter();
            outputs.any(|output| self.outputs[output.0].drive == drive)
        };
        let high = driven(Drive::Strong(Level::High));
        if driven(Drive::LOW) {
            if high {
                let detail = format!("{} is driven high and low at once", state.name);
                self.report("board", ViolationKind::Contention, detail);
            }
            self.set_level(wire, Level::Low, cause);
        } else if !high && driven(Drive::Weak(Level::Low)) {
            self.set_level(wire, Level::Low, cause);
        } else if high || state.rise_time.is_zero() || driven(Drive::Weak(Level::High)) {
            self.set_level(wire, Level::High, cause);
        } else if state.level == Level::Low {
            let rise_time = state.rise_time;
            self.wires[wire.0].high_at = Some(self.now + rise_time);
            self.schedule(rise_time, Event::Risen(wire, cause));
        }
    }

    fn set_level(&mut self, wire: Wire, level: Level, cause: Side) {
        let state = &mut self.wires[wire.0];
        state.high_at = None;
        if std::mem::replace(&mut state.level, level) != level {
            self.edges.push_back(Edge { wire, level, cause });
            for recording in &mut self.recordings {
                recording.note(self.now, wire, level);
            }
        }
    }
}
