//! Finding the 18-byte slots of the base block and of CTA-861 extensions, by their offsets.

use super::{EditError, Editor};
use crate::edid::block::BLOCK_LEN;
use crate::edid::builder::descriptors::{DUMMY, Slot};
use crate::edid::{Descriptor, DetailedTiming, ExtensionKind};

pub(super) const SLOT_LEN: usize = size_of::<Slot>();

/// The slot of the preferred timing.
pub(super) const FIRST_SLOT: usize = 54;

/// The offset of the checksum in a block.
const CHECKSUM: usize = BLOCK_LEN - 1;

/// The slots from `start` to the end of its block.
pub(super) fn slots_from(start: usize) -> impl Iterator<Item = usize> {
    let count = CHECKSUM.saturating_sub(start % BLOCK_LEN) / SLOT_LEN;
    (0..count).map(move |index| start + index * SLOT_LEN)
}

impl Editor<'_> {
    /// The base block's descriptors, each with its offset.
    pub(super) fn descriptors(&self) -> impl Iterator<Item = (usize, Descriptor<'_>)> {
        slots_from(FIRST_SLOT).zip(self.view().descriptors())
    }

    pub(super) fn find_slot(&self, is_wanted: impl Fn(&Descriptor<'_>) -> bool) -> Option<usize> {
        self.descriptors()
            .find_map(|(at, found)| is_wanted(&found).then_some(at))
    }

    pub(super) fn free_slots(&mut self, is_unwanted: impl Fn(&Descriptor<'_>) -> bool) {
        while let Some(at) = self.find_slot(&is_unwanted) {
            self.write(at, &DUMMY);
        }
    }

    /// A slot for a descriptor that is not a timing. It is the last free one, since timings belong
    /// before the others, and never that of the preferred timing.
    pub(super) fn slot_for_descriptor(&self) -> Result<usize, EditError> {
        let free = self
            .descriptors()
            .skip(1)
            .filter(|(_, found)| found.is_free());
        free.last().map(|(at, _)| at).ok_or(EditError::NoFreeSlot)
    }

    /// The first free slot of the base block, or else the end of a CTA-861 block's timings.
    pub(super) fn slot_for_timing(&self) -> Result<usize, EditError> {
        // Anything but zeros after the last timing is somebody's data.
        let is_padding = |at: usize| {
            let rest = self.bytes.get(at..at - at % BLOCK_LEN + CHECKSUM);
            rest.is_some_and(|rest| rest.iter().all(|&byte| byte == 0))
        };
        let in_extension = || {
            self.cta_areas().find_map(|start| {
                let end = slots_from(start).find(|&at| self.timing_at(at).is_none());
                end.filter(|&at| is_padding(at))
            })
        };
        let in_base = self.find_slot(|found| found.is_free());
        in_base.or_else(in_extension).ok_or(EditError::NoFreeSlot)
    }

    /// The first slot that holds `timing`, of any image size.
    pub(super) fn find_signal(&self, timing: DetailedTiming) -> Result<usize, EditError> {
        let is_it = |listed: DetailedTiming| listed.is_same_signal(&timing);
        let mut slots = slots_from(FIRST_SLOT).chain(self.cta_areas().flat_map(slots_from));
        let found = slots.find(|&at| self.timing_at(at).is_some_and(is_it));
        found.ok_or(EditError::NotListed)
    }

    pub(super) fn timing_at(&self, at: usize) -> Option<DetailedTiming> {
        match Descriptor::decode(&self.read(at), self.view().version()) {
            Descriptor::Timing(timing) => Some(timing),
            _ => None,
        }
    }

    /// Where the timings of each CTA-861 block start.
    fn cta_areas(&self) -> impl Iterator<Item = usize> {
        let blocks = self.view().extensions().enumerate();
        blocks.filter_map(|(index, block)| {
            let start = usize::from(block.as_bytes()[2]);
            let has_area = block.kind() == ExtensionKind::Cta && (4..CHECKSUM).contains(&start);
            has_area.then_some((index + 1) * BLOCK_LEN + start)
        })
    }
}
