//! Following a long job.

use crate::Block;

/// Hears how far a job has got. A closure that takes a [`Step`] will do, and `()` ignores it.
pub trait Progress {
    /// Work on a block is about to start.
    fn step(&mut self, step: Step);

    /// `block` failed a check or may have been hit by a stray write, so it needs rewriting whether
    /// or not it was in the plan. A host that keeps a journal should note this.
    fn suspect(&mut self, block: Block) {
        let _ = block;
    }
}

impl Progress for () {
    fn step(&mut self, _: Step) {}
}

impl<F: FnMut(Step)> Progress for F {
    fn step(&mut self, step: Step) {
        self(step);
    }
}

/// One block's turn in a pass over the flash. Each pass counts from 0, and faults add passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Step {
    /// What the pass does.
    pub phase: Phase,
    /// The block. A font is worked on eight glyphs at a time, and this has the first of their bytes.
    pub block: Block,
    /// How many blocks the pass has finished.
    pub done: usize,
    /// How many blocks the pass has in all.
    pub total: usize,
}

impl Step {
    /// The step that starts on `block`, when `done` blocks of `total` are finished.
    #[must_use]
    pub const fn new(phase: Phase, block: Block, done: usize, total: usize) -> Self {
        Self {
            phase,
            block,
            done,
            total,
        }
    }
}

/// What a pass does to each of its blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Phase {
    /// Erases and programs it.
    Rewrite,
    /// Programs it, the whole flash having been erased.
    Program,
    /// Reads it and compares it with the image.
    Compare,
}
