//! Encoding the four descriptors, bytes 54 to 125.

use super::error::{BuildError, attempt, invalid, require};
use super::{Builder, Writer, copy_prefix};
use crate::edid::TimingFormula;
use crate::edid::descriptor::{DUMMY_TAG, NAME_TAG, RANGE_TAG, SERIAL_TAG, TEXT_TAG, is_printable};

pub(in crate::edid) type Slot = [u8; 18];

pub(in crate::edid) const DUMMY: Slot =
    [0, 0, 0, DUMMY_TAG, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

const END_OF_DESCRIPTORS: usize = 126;

/// The descriptor that holds a text, or the error that names its field.
macro_rules! text_slot {
    ($text:expr, $tag:expr, $field:literal) => {
        match $crate::edid::builder::descriptors::encode_text($tag, $text) {
            Some(slot) => Ok(slot),
            None => Err(invalid!(
                $field,
                "must be 1 to 13 printable ASCII characters, and not end in a space"
            )),
        }
    };
}
pub(in crate::edid) use text_slot;

macro_rules! push_text {
    ($out:expr, $text:expr, $tag:expr, $field:literal) => {
        if let Some(text) = $text {
            let slot = attempt!(text_slot!(text, $tag, $field));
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
            out.push(&DUMMY);
        }
        Ok(())
    }

    pub(in crate::edid) const fn encode_range_limits(&self) -> Result<Option<Slot>, BuildError> {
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

pub(in crate::edid) const fn encode_text(tag: u8, text: &str) -> Option<Slot> {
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
