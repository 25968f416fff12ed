//! Editing the range limits.

use super::{EditError, Editor};
use crate::edid::builder::descriptors::Slot;
use crate::edid::{Descriptor, RangeLimits, TimingFormula, Version};

/// Valid in every version. They stand in for the limits that an edit leaves alone, which may be odd.
const ANY_VALID: RangeLimits = RangeLimits {
    min_vertical_hz: 1,
    max_vertical_hz: 1,
    min_horizontal_khz: 1,
    max_horizontal_khz: 1,
    max_pixel_clock_mhz: 1,
    formula: TimingFormula::DefaultGtf,
};

impl Editor<'_> {
    /// Changes the range limits, or else puts them in a free slot. The pixel clock is rounded up to
    /// 10 MHz. A second GTF curve or CVT data stays, unless the formula is changed.
    ///
    /// # Errors
    /// [`EditError::Invalid`] for a new rate, clock or formula that [`Builder`](crate::edid::Builder)
    /// would refuse, or [`EditError::NoFreeSlot`].
    pub fn set_range_limits(&mut self, new: RangeLimits) -> Result<(), EditError> {
        let (Some(at), Some(old)) = (self.find_slot(is_limits), self.view().range_limits()) else {
            self.write(self.slot_for_descriptor()?, &self.encode_limits(new)?);
            return Ok(());
        };
        let (mut slot, mut checked): (Slot, _) = (self.read(at), ANY_VALID);
        // Byte 4 has two bits for each direction, but is reserved before version 1.4.
        let offset_bits = if self.view().version() >= Version::V1_4 {
            0x0F
        } else {
            0
        };
        let mut take = |encoded: Slot, bytes, bits: u8| {
            slot[4] = slot[4] & !(bits & offset_bits) | encoded[4] & bits;
            for index in bytes {
                if let (Some(byte), Some(new)) = (slot.get_mut(index), encoded.get(index)) {
                    *byte = *new;
                }
            }
        };
        let vertical = |limits: RangeLimits| (limits.min_vertical_hz, limits.max_vertical_hz);
        if vertical(new) != vertical(old) {
            (checked.min_vertical_hz, checked.max_vertical_hz) = vertical(new);
            take(self.encode_limits(checked)?, 5..7_usize, 0b0011);
        }
        let horizontal =
            |limits: RangeLimits| (limits.min_horizontal_khz, limits.max_horizontal_khz);
        if horizontal(new) != horizontal(old) {
            (checked.min_horizontal_khz, checked.max_horizontal_khz) = horizontal(new);
            take(self.encode_limits(checked)?, 7..9, 0b1100);
        }
        if new.max_pixel_clock_mhz != old.max_pixel_clock_mhz {
            checked.max_pixel_clock_mhz = new.max_pixel_clock_mhz;
            take(self.encode_limits(checked)?, 9..10, 0);
        }
        if new.formula != old.formula {
            checked.formula = new.formula;
            take(self.encode_limits(checked)?, 10..18, 0);
        }
        self.write(at, &slot);
        Ok(())
    }

    /// Frees the slot of the range limits. Version 1.3 must have them.
    pub fn remove_range_limits(&mut self) {
        self.free_slots(is_limits);
    }

    fn encode_limits(&self, limits: RangeLimits) -> Result<Slot, EditError> {
        let slot = self
            .encoder()
            .with_range_limits(limits)
            .encode_range_limits()?;
        Ok(slot.unwrap_or_default())
    }
}

fn is_limits(descriptor: &Descriptor<'_>) -> bool {
    matches!(descriptor, Descriptor::RangeLimits(_))
}
