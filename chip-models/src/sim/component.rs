//! How a chip is fitted into a circuit.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Board, Edge, Sim, Wire};

/// Something that reacts to wires and to time.
///
/// A component never holds a [`Sim`]: the circuit owns it, and the cycle would leak both.
pub(crate) trait Component {
    /// A watched wire changed, possibly through this component's own output.
    fn edge(&mut self, board: &mut Board, edge: Edge);

    /// An alarm set with [`Board::wake_after`] is due.
    fn wake(&mut self, _board: &mut Board) {}
}

/// Names a component, so that it can set alarms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ComponentId(usize);

impl ComponentId {
    pub(super) fn index(self) -> usize {
        self.0
    }
}

/// The outside view of a component, which a public chip type wraps.
#[derive(derive_more::Debug)]
#[debug("{sim:?}")]
pub(crate) struct Handle<C> {
    sim: Sim,
    state: Rc<RefCell<C>>,
}

impl Sim {
    /// Adds the component that `build` makes, and tells it of every edge on `watched`.
    pub(crate) fn attach<C: Component + 'static>(
        &self,
        watched: &[Wire],
        build: impl FnOnce(&mut Board, ComponentId) -> C,
    ) -> Handle<C> {
        let id = ComponentId(self.0.components.borrow().len());
        let state = {
            let board = &mut *self.0.board.borrow_mut();
            for &wire in watched {
                board.watch(wire, id);
            }
            Rc::new(RefCell::new(build(board, id)))
        };
        self.0.components.borrow_mut().push(state.clone());
        self.advance(std::time::Duration::ZERO);
        Handle {
            sim: self.clone(),
            state,
        }
    }
}

impl<C> Handle<C> {
    pub(crate) fn with<T>(&self, action: impl FnOnce(&mut C, &mut Board) -> T) -> T {
        self.sim
            .with_board(|board| action(&mut self.state.borrow_mut(), board))
    }

    /// The state itself, for a chip that is also an I²C target.
    pub(crate) fn shared(&self) -> Rc<RefCell<C>> {
        Rc::clone(&self.state)
    }
}

impl<C> Clone for Handle<C> {
    fn clone(&self) -> Self {
        Self {
            sim: self.sim.clone(),
            state: self.shared(),
        }
    }
}
