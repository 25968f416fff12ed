//! Editing the detailed timings.

use super::slots::{FIRST_SLOT, SLOT_LEN, slots_from};
use super::{EditError, Editor};
use crate::edid::block::BLOCK_LEN;
use crate::edid::builder::descriptors::{DUMMY, Slot};
use crate::edid::builder::error::{invalid, require};
use crate::edid::builder::timing::{LONGEST_SYNC_PARTS, check_axis, pack, stored_clock};
use crate::edid::display::FeatureFlags;
use crate::edid::{Axis, BuildError, DetailedTiming, Version};

impl Editor<'_> {
    /// Puts `timing` in the base block's first free slot, or else after the timings of a CTA-861
    /// block that has room. With no image size, it gets the screen's. The same signal is not
    /// listed twice.
    ///
    /// No other descriptor moves, so see also [`move_timings_first`](Self::move_timings_first).
    ///
    /// # Errors
    /// [`EditError::Invalid`] or [`EditError::NoFreeSlot`].
    pub fn add_timing(&mut self, timing: DetailedTiming) -> Result<(), EditError> {
        if self.find_signal(timing).is_err() {
            let encoder = self.encoder().with_screen_size(self.view().screen_size());
            let slot = encoder.encode_timing(timing)?;
            self.write(self.slot_for_timing()?, &slot);
        }
        Ok(())
    }

    /// Takes `timing`, of any image size, out of the base block and the CTA-861 blocks. In those
    /// the later timings move up, since a gap would end the list. If it was the preferred one,
    /// [add](Self::add_timing) or [prefer](Self::prefer_timing) another.
    ///
    /// # Errors
    /// [`EditError::NotListed`].
    pub fn remove_timing(&mut self, timing: DetailedTiming) -> Result<(), EditError> {
        self.find_signal(timing)?;
        while let Ok(at) = self.find_signal(timing) {
            self.clear_slot(at);
        }
        Ok(())
    }

    /// Makes a listed `timing` the preferred one, by changing places with the first descriptor.
    /// Before version 1.4 it also sets the flag that marks that one as preferred.
    ///
    /// # Errors
    /// [`EditError::NotListed`], or [`EditError::NoFreeSlot`] if the timing is in an extension,
    /// which cannot take a first descriptor that is no timing.
    pub fn prefer_timing(&mut self, timing: DetailedTiming) -> Result<(), EditError> {
        let at = self.find_signal(timing)?;
        let (preferred, first): (Slot, Slot) = (self.read(at), self.read(FIRST_SLOT));
        if at < BLOCK_LEN || self.timing_at(FIRST_SLOT).is_some() {
            self.write(at, &first);
        } else {
            if self.find_slot(|found| found.is_free()) != Some(FIRST_SLOT) {
                self.write(self.slot_for_descriptor()?, &first);
            }
            self.clear_slot(at);
        }
        self.write(FIRST_SLOT, &preferred);
        if self.view().version() < Version::V1_4 {
            self.set_feature(FeatureFlags::PREFERRED_TIMING, true);
        }
        Ok(())
    }

    /// Changes the base block's timing number `index`, counted from 0.
    ///
    /// # Errors
    /// [`EditError::NotListed`], or [`EditError::Invalid`] if a figure that changes does not fit.
    pub fn set_timing(&mut self, index: usize, mut new: DetailedTiming) -> Result<(), EditError> {
        let mut timings = slots_from(FIRST_SLOT).filter_map(|at| Some((at, self.timing_at(at)?)));
        let (at, old) = timings.nth(index).ok_or(EditError::NotListed)?;
        if new.pixel_clock_khz != old.pixel_clock_khz {
            new.pixel_clock_khz = stored_clock(new.pixel_clock_khz)?;
        }
        check_change(old.horizontal, new.horizontal, LONGEST_SYNC_PARTS[0])?;
        check_change(old.vertical, new.vertical, LONGEST_SYNC_PARTS[1])?;
        let (mut slot, [.., old_flags]) = (pack(&new), self.read::<SLOT_LEN>(at));
        if new.stereo == old.stereo {
            // Without stereo this bit means nothing, so it is not decoded.
            slot[17] |= old_flags & 1;
        }
        self.write(at, &slot);
        Ok(())
    }

    /// Moves the base block's timings ahead of its other descriptors, as the standard asks. Each
    /// kind keeps its order.
    pub fn move_timings_first(&mut self) {
        let old = *self.view().base_block();
        let is_timing = |at| self.timing_at(at).is_some();
        let mut order = [0; 4];
        let timings = slots_from(FIRST_SLOT).filter(|&at| is_timing(at));
        let others = slots_from(FIRST_SLOT).filter(|&at| !is_timing(at));
        (order.iter_mut().zip(timings.chain(others))).for_each(|(place, at)| *place = at);
        for (to, from) in slots_from(FIRST_SLOT).zip(order) {
            self.write(to, old.get(from..from + SLOT_LEN).unwrap_or_default());
        }
    }

    fn clear_slot(&mut self, mut at: usize) {
        if at < BLOCK_LEN {
            return self.write(at, &DUMMY);
        }
        for next in slots_from(at).skip(1) {
            let slot: Slot = self.read(next);
            if slot == [0; SLOT_LEN] {
                break;
            }
            self.write(at, &slot);
            at = next;
        }
        self.write(at, &[0; SLOT_LEN]);
    }
}

/// Real timings break the builder's rules, so only what changes is checked.
fn check_change(old: Axis, new: Axis, longest_sync_part: u16) -> Result<(), BuildError> {
    require!(
        new.image_mm <= 4095,
        "timings",
        "an image size goes up to 4095 mm"
    );
    let image_mm = old.image_mm;
    if old == (Axis { image_mm, ..new }) {
        return Ok(());
    }
    check_axis(&new, longest_sync_part)
}
