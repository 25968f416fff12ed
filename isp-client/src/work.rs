//! What an update carries from block to block.

use crate::frame::Frame;
use crate::layout::{Sector, Sectors};
use crate::sample::Flash;
use crate::{Error, Memory, Progress};

/// An update's inputs, and what it has found out so far.
pub(crate) struct Work<'a, I, P, E> {
    pub(crate) image: &'a mut I,
    pub(crate) progress: &'a mut P,
    pub(crate) memory: Memory,
    /// The run that is being written or compared, at its place in its page.
    pub(crate) frame: Frame,
    /// The sectors that a fault may have damaged.
    pub(crate) doubts: Sectors,
    /// Whether `progress` is told of them. A sector that merely differs from the image is no fault.
    pub(crate) reports_doubts: bool,
    /// The first such fault.
    pub(crate) fault: Option<Error<E>>,
    /// How many times a block has been written again.
    pub(crate) repairs: usize,
    pub(crate) flash: Flash,
}

impl<'a, I, P: Progress, E> Work<'a, I, P, E> {
    pub(crate) fn new(memory: Memory, image: &'a mut I, progress: &'a mut P) -> Self {
        Self {
            image,
            progress,
            memory,
            frame: Frame::erased(),
            doubts: Sectors::default(),
            reports_doubts: true,
            fault: None,
            repairs: 0,
            flash: Flash::Untried,
        }
    }

    /// Notes every sector that `error` in `sector` puts in doubt, or hands back an error that
    /// rewriting cannot cure.
    pub(crate) fn note(&mut self, sector: Sector, error: Error<E>) -> Result<(), Error<E>> {
        let page_at = |address| self.memory.place(address).page;
        let also_hit = match error {
            // A write from a wrong low address may have carried into the next page.
            Error::Corrupted { address } => self.memory.page(page_at(address).wrapping_add(1)),
            Error::StrayWrite { address } | Error::Mismatch { address, .. } => page_at(address),
            Error::Protected(_) => sector.first_page(),
            _ => return Err(error),
        };
        for hit in [sector, Sector::of_page(also_hit)] {
            if self.doubts.insert(hit) && self.reports_doubts {
                let [first, last] = self.memory.blocks_of(hit);
                self.progress.suspect(first);
                if last != first {
                    self.progress.suspect(last);
                }
            }
        }
        self.fault.get_or_insert(error);
        Ok(())
    }
}
