//! The latch that a protection circuit trips.

use super::Controller;
use crate::{Board, Fault};

impl<B: Board> Controller<B> {
    /// Turns all four switches off at once, as the fault input does. They stay off, whatever the
    /// keys and the host do, until [`clear_trip`](Self::clear_trip) or a restart of the controller.
    pub fn trip(&mut self) {
        self.is_tripped = true;
        // A failure is reported by the next poll, which sets the pins again.
        _ = self.switches.cut_all(&mut self.board);
        self.keeper.hurry();
    }

    /// Whether the protection has tripped.
    pub const fn is_tripped(&self) -> bool {
        self.is_tripped
    }

    /// Lets the monitor come on again. If the fault input is still active, the next poll trips it
    /// before any switch goes on.
    pub const fn clear_trip(&mut self) {
        self.is_tripped = false;
    }

    pub(super) fn poll_fault_input(&mut self) -> Result<(), Fault> {
        let reading = match self.parts.has_fault_input {
            true => self.with_extras(|extras| extras.is_fault_active()),
            false => Ok(false),
        };
        if reading != Ok(false) {
            self.trip();
        }
        reading?;
        (!self.is_tripped).then_some(()).ok_or(Fault::Tripped)
    }
}
