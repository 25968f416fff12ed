//! Encoding the four descriptors, bytes 54 to 125.

use super::error::{BuildError, attempt, invalid, require};
use super::rates::Rates;
use super::{Builder, Writer, copy_prefix};
use crate::edid::descriptor::{DUMMY_TAG, NAME_TAG, RANGE_TAG, SERIAL_TAG, TEXT_TAG, is_printable};
use crate::edid::{Axis, DetailedTiming, ScreenSize, SyncSignal, TimingFormula};

type Slot = [u8; 18];

const END_OF_DESCRIPTORS: usize = 126;

macro_rules! push_text {
    ($out:expr, $text:expr, $tag:expr, $field:literal) => {
        if let Some(text) = $text {
            let Some(slot) = encode_text($tag, text) else {
                return Err(invalid!(
                    $field,
                    "must be 1 to 13 printable ASCII characters, and not end in a space"
                ));
            };
            require!(
                $out.length < END_OF_DESCRIPTORS,
                $field,
                "does not fit: timings, range limits and texts share four descriptors"
            );
            $out.push(&slot);
        }
    };
}

impl Builder<'_> {
    pub(super) const fn push_descriptors(
        &self,
        out: &mut Writer,
        range_limits: Option<Slot>,
    ) -> Result<(), BuildError> {
        require!(
            !self.timings.is_empty(),
            "timings",
            "give at least the preferred timing"
        );
        require!(
            self.timings.len() + range_limits.is_some() as usize <= 4,
            "timings",
            "too many: timings, range limits and texts share four descriptors"
        );
        require!(self.name.is_some(), "name", "give the product name");
        let (mut timings, mut entry) = (self.timings, 0);
        while let [timing, rest @ ..] = timings {
            out.push(&attempt!(self.encode_timing(*timing), entry));
            (timings, entry) = (rest, entry + 1);
        }
        if let Some(slot) = range_limits {
            out.push(&slot);
        }
        push_text!(out, self.name, NAME_TAG, "name");
        push_text!(out, self.serial_text, SERIAL_TAG, "serial_text");
        push_text!(out, self.text, TEXT_TAG, "text");
        while out.length < END_OF_DESCRIPTORS {
            out.push(&[0, 0, 0, DUMMY_TAG]);
            out.push(&[0; 14]);
        }
        Ok(())
    }

    const fn encode_timing(&self, mut timing: DetailedTiming) -> Result<Slot, BuildError> {
        let clock = timing.pixel_clock_khz.saturating_add(5) / 10;
        require!(
            matches!(clock, 1000..=0xFFFF),
            "timings",
            "the pixel clock must be 10,000 to 655,350 kHz"
        );
        timing.pixel_clock_khz = clock * 10;
        let (h, v) = (timing.horizontal, timing.vertical);
        attempt!(check_axis(&h, 1023));
        attempt!(check_axis(&v, 63));
        require!(
            !timing.interlaced || v.border == 0,
            "timings",
            "hosts disagree on the rate of an interlaced timing with a vertical border; drop it"
        );
        let (width_mm, height_mm) = attempt!(self.image_size(h.image_mm, v.image_mm));
        require!(
            Rates::of_timing(&timing).are_within(self.range_limits),
            "timings",
            "this timing is outside the range limits; widen them or drop it"
        );
        let high_sync_bits = (h.front_porch >> 8) * 64
            + (h.sync_width >> 8) * 16
            + (v.front_porch >> 4) * 4
            + (v.sync_width >> 4);
        Ok([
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
            width_mm as u8,
            height_mm as u8,
            nibbles(width_mm >> 8, height_mm >> 8),
            h.border,
            v.border,
            encode_flags(&timing),
        ])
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

    pub(super) const fn encode_range_limits(&self) -> Result<Option<Slot>, BuildError> {
        let Some(limits) = self.range_limits else {
            require!(self.is_v1_4(), "range_limits", "version 1.3 needs them");
            return Ok(None);
        };
        require!(
            limits.is_ordered(),
            "range_limits",
            "each minimum must be at least 1 and not above its maximum"
        );
        let highest = if self.is_v1_4() { 510 } else { 255 };
        require!(
            limits.max_vertical_hz <= highest && limits.max_horizontal_khz <= highest,
            "range_limits",
            "rates go up to 255, or 510 in version 1.4"
        );
        require!(
            matches!(limits.max_pixel_clock_mhz, 1..=2550),
            "range_limits",
            "the highest pixel clock must be 1 to 2550 MHz"
        );
        let formula = match limits.formula {
            TimingFormula::DefaultGtf => 0,
            // Version 1.3 has no such code; there the feature byte alone says "no GTF".
            TimingFormula::LimitsOnly => self.is_v1_4() as u8,
            _ => {
                return Err(invalid!(
                    "range_limits",
                    "the formula must be default GTF or none"
                ));
            }
        };
        let (min_v, min_v_offset) = split_rate(limits.min_vertical_hz);
        let (max_v, max_v_offset) = split_rate(limits.max_vertical_hz);
        let (min_h, min_h_offset) = split_rate(limits.min_horizontal_khz);
        let (max_h, max_h_offset) = split_rate(limits.max_horizontal_khz);
        let offsets = max_h_offset * 8 + min_h_offset * 4 + max_v_offset * 2 + min_v_offset;
        let clock = limits.max_pixel_clock_mhz.div_ceil(10) as u8;
        Ok(Some(padded(
            RANGE_TAG,
            offsets,
            &[min_v, max_v, min_h, max_h, clock, formula],
        )))
    }
}

const fn check_axis(axis: &Axis, longest_sync_part: u16) -> Result<(), BuildError> {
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

const fn encode_text(tag: u8, text: &str) -> Option<Slot> {
    let mut rest = text.as_bytes();
    if rest.len() > 13 || matches!(rest, [] | [.., b' ']) {
        return None;
    }
    while let [byte, tail @ ..] = rest {
        if !is_printable(*byte) {
            return None;
        }
        rest = tail;
    }
    Some(padded(tag, 0, text.as_bytes()))
}

/// Data shorter than 13 bytes is followed by a line feed and spaces.
const fn padded(tag: u8, flags: u8, data: &[u8]) -> Slot {
    let mut slot = [b' '; 18];
    copy_prefix(&mut slot, &[0, 0, 0, tag, flags]);
    let [_, _, _, _, _, body @ ..] = &mut slot;
    copy_prefix(body, data);
    if let Some((_, [terminator, ..])) = body.split_at_mut_checked(data.len()) {
        *terminator = b'\n';
    }
    slot
}

const fn split_rate(rate: u16) -> (u8, u8) {
    match rate {
        ..=255 => (rate as u8, 0),
        _ => ((rate - 255) as u8, 1),
    }
}

const fn nibbles(high: u16, low: u16) -> u8 {
    (high % 16 * 16 + low % 16) as u8
}
