//! Encoding a detailed timing.

use super::Builder;
use super::descriptors::Slot;
use super::error::{BuildError, attempt, invalid, require};
use crate::edid::{Axis, DetailedTiming, ScanRates, ScreenSize, SyncSignal};

/// The most that a front porch or a sync pulse can be, in pixels and in lines.
pub(in crate::edid) const LONGEST_SYNC_PARTS: [u16; 2] = [1023, 63];

impl Builder<'_> {
    pub(in crate::edid) const fn encode_timing(
        &self,
        mut timing: DetailedTiming,
    ) -> Result<Slot, BuildError> {
        timing.pixel_clock_khz = attempt!(stored_clock(timing.pixel_clock_khz));
        let (h, v) = (timing.horizontal, timing.vertical);
        attempt!(check_axis(&h, LONGEST_SYNC_PARTS[0]));
        attempt!(check_axis(&v, LONGEST_SYNC_PARTS[1]));
        require!(
            !timing.interlaced || v.border == 0,
            "timings",
            "hosts disagree on the rate of an interlaced timing with a vertical border; drop it"
        );
        (timing.horizontal.image_mm, timing.vertical.image_mm) =
            attempt!(self.image_size(h.image_mm, v.image_mm));
        require!(
            ScanRates::of_timing(&timing).are_within(self.range_limits),
            "timings",
            "this timing is outside the range limits; widen them or drop it"
        );
        Ok(pack(&timing))
    }

    /// A timing with no image size of its own fills the screen.
    const fn image_size(&self, width_mm: u16, height_mm: u16) -> Result<(u16, u16), BuildError> {
        let (full_width, full_height) = match self.screen_size {
            ScreenSize::Size {
                width_cm,
                height_cm,
            } => (width_cm as u16 * 10, height_cm as u16 * 10),
            _ => (0, 0),
        };
        if width_mm == 0 && height_mm == 0 {
            return Ok((full_width, full_height));
        }
        // The screen size is in whole centimetres, so an image may be up to 9 mm larger.
        let fits = width_mm < full_width + 10 && height_mm < full_height + 10;
        require!(
            fits && full_width > 0 && width_mm > 0 && height_mm > 0,
            "timings",
            "an image size needs a width, a height and a screen size that holds it"
        );
        Ok((width_mm, height_mm))
    }
}

/// `khz` rounded to the steps in which it is stored.
pub(in crate::edid) const fn stored_clock(khz: u32) -> Result<u32, BuildError> {
    let steps = khz.saturating_add(5) / 10;
    require!(
        matches!(steps, 1000..=0xFFFF),
        "timings",
        "the pixel clock must be 10,000 to 655,350 kHz"
    );
    Ok(steps * 10)
}

/// The bytes of a timing whose figures have been checked.
pub(in crate::edid) const fn pack(timing: &DetailedTiming) -> Slot {
    let (clock, h, v) = (
        timing.pixel_clock_khz / 10,
        timing.horizontal,
        timing.vertical,
    );
    let high_sync_bits = (h.front_porch >> 8) * 64
        + (h.sync_width >> 8) * 16
        + (v.front_porch >> 4) * 4
        + (v.sync_width >> 4);
    [
        clock as u8,
        (clock >> 8) as u8,
        h.active as u8,
        h.blanking as u8,
        nibbles(h.active >> 8, h.blanking >> 8),
        v.active as u8,
        v.blanking as u8,
        nibbles(v.active >> 8, v.blanking >> 8),
        h.front_porch as u8,
        h.sync_width as u8,
        nibbles(v.front_porch, v.sync_width),
        high_sync_bits as u8,
        h.image_mm as u8,
        v.image_mm as u8,
        nibbles(h.image_mm >> 8, v.image_mm >> 8),
        h.border,
        v.border,
        encode_flags(timing),
    ]
}

pub(in crate::edid) const fn check_axis(
    axis: &Axis,
    longest_sync_part: u16,
) -> Result<(), BuildError> {
    require!(
        matches!((axis.active, axis.blanking), (1..=4095, ..=4095)),
        "timings",
        "the active and blanking parts must be 1 to 4095"
    );
    require!(
        axis.front_porch > 0 && axis.sync_width > 0 && axis.back_porch() > 0,
        "timings",
        "the front porch, sync pulse and back porch must each be at least 1"
    );
    require!(
        axis.front_porch <= longest_sync_part && axis.sync_width <= longest_sync_part,
        "timings",
        "the front porch and sync pulse go up to 1023 pixels and 63 lines"
    );
    Ok(())
}

const fn encode_flags(timing: &DetailedTiming) -> u8 {
    let sync = match timing.sync {
        SyncSignal::AnalogComposite {
            bipolar,
            serrated,
            on_all_colors,
        } => bipolar as u8 * 4 + serrated as u8 * 2 + on_all_colors as u8,
        SyncSignal::DigitalComposite { serrated, polarity } => {
            0b1000 + serrated as u8 * 2 + polarity as u8
        }
        SyncSignal::Separate {
            horizontal,
            vertical,
        } => 0b1100 + vertical as u8 * 2 + horizontal as u8,
    };
    let stereo = match timing.stereo {
        Some(stereo) => stereo as u8,
        None => 0,
    };
    timing.interlaced as u8 * 0x80 + stereo + sync * 2
}

const fn nibbles(high: u16, low: u16) -> u8 {
    (high % 16 * 16 + low % 16) as u8
}
