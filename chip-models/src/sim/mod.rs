//! Virtual time and the wires that join a host to the chips.

mod board;
mod component;
mod delay;
mod executor;
mod pin;
mod stats;
mod trace;
mod violation;
mod wire;

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Duration;

pub use board::Board;
pub(crate) use component::{Component, ComponentId, Handle};
pub use delay::Delay;
pub use executor::{block_on, cancel_after};
pub(crate) use executor::{cancellable, yield_now};
pub use pin::{Pin, PinError};
pub use stats::BusStats;
pub use trace::Trace;
pub use violation::{Violation, ViolationKind};
pub(crate) use wire::{Drive, Edge, Output, Side};
pub use wire::{Level, Wire};

/// One simulated circuit: a virtual clock, wires, and the chips on them.
///
/// Time passes only when something waits or uses a bus, so a run is exactly repeatable. Clones
/// refer to the same circuit.
///
/// # Panics
///
/// Dropping the last handle to a circuit (chips, pins and buses each hold one) panics if a
/// [`Violation`] was recorded and never [taken](Self::take_violations). A test therefore cannot
/// pass by forgetting to look.
#[derive(Clone, Default, derive_more::Debug)]
#[debug("Sim {{ now: {:?}, .. }}", self.now())]
pub struct Sim(Rc<Circuit>);

#[derive(Default)]
struct Circuit {
    board: RefCell<Board>,
    components: RefCell<Vec<Rc<RefCell<dyn Component>>>>,
}

impl Sim {
    /// An empty circuit at time zero.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// The virtual time since the circuit was made.
    #[must_use]
    pub fn now(&self) -> Duration {
        self.0.board.borrow().now()
    }

    /// Lets virtual time pass.
    pub fn advance(&self, time: Duration) {
        self.run(|runner| runner.advance(time));
    }

    /// Adds a wire with a pull-up. `name` is its signal name in a [`Trace`].
    #[must_use]
    pub fn wire(&self, name: &str) -> Wire {
        self.with_board(|board| board.add_wire(name))
    }

    /// Makes `wire` take `time` to read as high once nothing drives it, as with a weak pull-up.
    pub fn set_rise_time(&self, wire: Wire, time: Duration) {
        self.with_board(|board| board.set_rise_time(wire, time));
    }

    /// Accepts a time that misses its limit by less than this. Use it for a logic analyser's
    /// recording, whose times can be wrong by one sample.
    pub fn set_timing_tolerance(&self, tolerance: Duration) {
        self.with_board(|board| board.timing_tolerance = tolerance);
    }

    /// Lets virtual time pass until `time`, unless that is already past.
    pub fn advance_to(&self, time: Duration) {
        self.advance(time.saturating_sub(self.now()));
    }

    /// The level on `wire` now.
    #[must_use]
    pub fn level(&self, wire: Wire) -> Level {
        self.0.board.borrow().level(wire)
    }

    /// Removes and returns the violations recorded so far, oldest first.
    #[must_use = "use `assert_no_violations` to check that there are none"]
    pub fn take_violations(&self) -> Vec<Violation> {
        self.with_board(Board::take_violations)
    }

    /// Checks that no rule has been broken.
    ///
    /// # Panics
    ///
    /// Panics with the list of violations if there are any.
    #[track_caller]
    pub fn assert_no_violations(&self) {
        violation::assert_none(&self.take_violations());
    }

    /// Changes the board, then lets the chips react to whatever that did to the wires.
    pub(crate) fn with_board<T>(&self, change: impl FnOnce(&mut Board) -> T) -> T {
        self.run(|runner| change(runner.board))
    }

    /// Borrows the circuit once for a whole waveform.
    pub(crate) fn run<T>(&self, waveform: impl FnOnce(&mut Runner<'_>) -> T) -> T {
        let mut runner = Runner {
            board: &mut self.0.board.borrow_mut(),
            components: &self.0.components.borrow(),
        };
        let result = waveform(&mut runner);
        runner.advance(Duration::ZERO);
        result
    }
}

impl Drop for Circuit {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            violation::assert_none(&self.board.get_mut().take_violations());
        }
    }
}

/// The host's hold on a circuit: it moves wires and time, and the chips react in between.
pub(crate) struct Runner<'a> {
    board: &'a mut Board,
    components: &'a [Rc<RefCell<dyn Component>>],
}

impl Runner<'_> {
    pub(crate) fn now(&self) -> Duration {
        self.board.now()
    }

    pub(crate) fn level(&self, wire: Wire) -> Level {
        self.board.level(wire)
    }

    #[inline]
    pub(crate) fn drive(&mut self, output: Output, drive: Drive) {
        self.board.drive(output, drive);
        self.run_to(self.now());
    }

    #[inline]
    pub(crate) fn advance(&mut self, time: Duration) {
        self.run_to(self.now() + time);
    }

    /// Most calls find nothing to do, so the two checks are inlined and the work is not.
    #[inline(always)]
    fn run_to(&mut self, end: Duration) {
        if self.board.has_edges() {
            self.deliver_edges();
        }
        while self.board.has_event_by(end) {
            self.step(end);
        }
        self.board.set_time(end);
    }

    /// Waits until `wire` is at `level`, and says whether that happened within `patience`.
    pub(crate) fn wait_for(&mut self, wire: Wire, level: Level, patience: Duration) -> bool {
        let end = self.now() + patience;
        while self.level(wire) != level {
            if !self.step(end) {
                self.board.set_time(end);
                return false;
            }
        }
        true
    }

    /// Runs the next event that is due by `end`, if there is one.
    fn step(&mut self, end: Duration) -> bool {
        let Some(fired) = self.board.fire_next_event(end) else {
            return false;
        };
        if let board::Fired::Alarm(id) = fired {
            self.components[id.index()].borrow_mut().wake(self.board);
        }
        self.deliver_edges();
        true
    }

    fn deliver_edges(&mut self) {
        while let Some(edge) = self.board.next_edge() {
            let mut nth = 0;
            while let Some(id) = self.board.watcher(edge.wire, nth) {
                self.components[id.index()]
                    .borrow_mut()
                    .edge(self.board, edge);
                nth += 1;
            }
        }
    }
}
