//! The state of an update in progress.

use crate::frame::Frame;
use crate::layout::{Sector, Sectors};
use crate::sample::FlashState;
use crate::{Error, Memory, Progress};

/// An update's inputs, and what it has found out so far.
pub(crate) struct UpdateState<'a, I, P, E> {
    pub(crate) image: &'a mut I,
    pub(crate) progress: &'a mut P,
    pub(crate) memory: Memory,
    /// The run that is being written or compared, at its place in its page.
    pub(crate) frame: Frame,
    /// The sectors that a fault may have damaged.
    pub(crate) suspects: Sectors,
    /// Whether `progress` is told of them. A sector that merely differs from the image is no fault.
    pub(crate) reports_suspects: bool,
    /// The first such fault.
    pub(crate) fault: Option<Error<E>>,
    /// How many times a block has been written again.
    pub(crate) repairs: usize,
    pub(crate) flash: FlashState,
}

impl<'a, I, P: Progress, E> UpdateState<'a, I, P, E> {
    pub(crate) fn new(memory: Memory, image: &'a mut I, progress: &'a mut P) -> Self {
        Self {
            image,
            progress,
            memory,
            frame: Frame::erased(),
            suspects: Sectors::default(),
            reports_suspects: true,
            fault: None,
            repairs: 0,
            flash: FlashState::Untested,
        }
    }

    /// Records every sector that `error` in `sector` may have damaged, or returns an error that
    /// rewriting cannot fix.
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
            if self.suspects.insert(hit) && self.reports_suspects {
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
