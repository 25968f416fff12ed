//! What an update carries from block to block.

use crate::frame::Frame;
use crate::sample::Flash;
use crate::{Block, Error, Memory, PAGE_SIZE, Plan, Progress};

/// An update's inputs, and what it has found out so far.
pub(crate) struct Work<'a, I, P, E> {
    pub(crate) image: &'a mut I,
    pub(crate) progress: &'a mut P,
    pub(crate) memory: Memory,
    /// The page in hand.
    pub(crate) frame: Frame,
    /// The blocks that a fault may have damaged.
    pub(crate) doubts: Plan,
    /// The first such fault.
    pub(crate) fault: Option<Error<E>>,
    /// How many times a block has been written again.
    pub(crate) repairs: usize,
    pub(crate) flash: Flash,
}

impl<'a, I, P: Progress, E> Work<'a, I, P, E> {
    pub(crate) const fn new(memory: Memory, image: &'a mut I, progress: &'a mut P) -> Self {
        Self {
            image,
            progress,
            memory,
            frame: Frame::erased(),
            doubts: Plan::NONE,
            fault: None,
            repairs: 0,
            flash: Flash::Untried,
        }
    }

    /// Notes every block that `error` in `block` puts in doubt, or hands back an error that
    /// rewriting cannot cure.
    pub(crate) fn note(&mut self, block: Block, error: Error<E>) -> Result<(), Error<E>> {
        let also_hit = match error {
            // A write from a wrong low address may have carried into the next page.
            Error::Corrupted { address } => address.wrapping_add(PAGE_SIZE as u16),
            Error::StrayWrite { address } | Error::Mismatch { address, .. } => address,
            Error::Protected(block) => block.start(),
            _ => return Err(error),
        };
        for hit in [block, Block::containing(also_hit)] {
            if self.memory.holds(hit) && self.doubts.insert(hit) {
                self.progress.suspect(hit);
            }
        }
        self.fault.get_or_insert(error);
        Ok(())
    }
}
