//! `DisplayID` blocks: what they hold, and their detailed timings.
//!
//! piaf 0.6 takes the section's header for a byte shorter than it is, and so reads rubbish.

use ddc_edid::edid::{BLOCK_LEN, Block};

use super::timing::Timing;

/// The extension's tag, then the section's version, length, product type and extension count.
const HEADER_LEN: usize = 5;
const TIMING_LEN: usize = 20;
const TYPE_I_TIMINGS: u8 = 0x03;
const TYPE_VII_TIMINGS: u8 = 0x22;

pub(super) struct DataBlock<'a> {
    tag: u8,
    revision: u8,
    payload: &'a [u8],
}

pub(super) fn data_blocks<'a>(block: &'a Block, warnings: &mut Vec<String>) -> Vec<DataBlock<'a>> {
    // The section's checksum follows it, and the block's comes last.
    let end = (HEADER_LEN + usize::from(block[2])).min(BLOCK_LEN - 2);
    if (block[1..=end].iter()).fold(0_u8, |sum, byte| sum.wrapping_add(*byte)) != 0 {
        warnings.push("the DisplayID section fails its checksum".to_owned());
    }
    let (mut found, mut rest) = (Vec::new(), &block[HEADER_LEN..end]);
    while let &[tag, revision, length, ref after @ ..] = rest
        && [tag, length] != [0, 0]
    {
        let Some((payload, next)) = after.split_at_checked(length.into()) else {
            warnings.push("a DisplayID data block runs past the end of its section".to_owned());
            break;
        };
        found.push(DataBlock {
            tag,
            revision,
            payload,
        });
        rest = next;
    }
    found
}

impl DataBlock<'_> {
    pub(super) fn name(&self) -> String {
        let name = match self.tag {
            0x00 | 0x20 => "product identification",
            0x01 | 0x21 => "display parameters",
            0x02 => "colour characteristics",
            TYPE_I_TIMINGS | TYPE_VII_TIMINGS => "detailed timings",
            0x07 => "VESA timings",
            0x08 => "CTA timings",
            0x09 | 0x25 => "range limits",
            0x0F | 0x26 => "interface",
            0x12 | 0x28 => "tiled display",
            0x2B => "adaptive sync",
            0x7E | 0x7F => "vendor",
            0x81 => "CTA-861",
            tag => return format!("tag {tag:#04x}"),
        };
        name.to_owned()
    }

    pub(super) fn timings(&self) -> Vec<Timing> {
        let (clock_step_khz, extra_bytes) = match self.tag {
            TYPE_I_TIMINGS => (10, 0),
            TYPE_VII_TIMINGS => (1, self.revision >> 4 & 7),
            _ => return Vec::new(),
        };
        let entries = self
            .payload
            .chunks_exact(TIMING_LEN + usize::from(extra_bytes));
        entries.map(|entry| timing(entry, clock_step_khz)).collect()
    }
}

/// Every figure is stored as one less than its value.
fn timing(entry: &[u8], clock_step_khz: u32) -> Timing {
    let word = |at: usize| u16::from_le_bytes([entry[at], entry[at + 1]]);
    let size = |at: usize| word(at).saturating_add(1);
    let porch = |at: usize| (word(at) & 0x7FFF) + 1;
    let polarity = |at: usize| Some(["negative", "positive"][usize::from(word(at) >> 15)]);
    let total = |at: usize| f64::from(size(at)) + f64::from(size(at + 2));
    let back_porch =
        |at: usize| i32::from(size(at + 2)) - i32::from(porch(at + 4)) - i32::from(size(at + 6));

    let pixel_clock_khz =
        (u32::from_le_bytes([entry[0], entry[1], entry[2], 0]) + 1) * clock_step_khz;
    let interlaced = entry[3] & 0x10 != 0;
    let fields = 1 + u8::from(interlaced);
    let line_rate = f64::from(pixel_clock_khz) * 1000.0 / total(4);
    Timing {
        pixel_clock_khz,
        h_active: size(4),
        h_front_porch: porch(8),
        h_sync_width: size(10),
        h_back_porch: back_porch(4),
        h_border: 0,
        h_polarity: polarity(8),
        v_active: size(12),
        v_front_porch: porch(16) / u16::from(fields),
        v_sync_width: size(18) / u16::from(fields),
        v_back_porch: back_porch(12) / i32::from(fields),
        v_border: 0,
        v_polarity: polarity(16),
        interlaced,
        refresh_hz: (line_rate * f64::from(fields) / total(12) * 1000.0).round() / 1000.0,
        line_rate_hz: line_rate.round() as u32,
        image_mm: [0, 0],
        sync: vec!["separate"],
        stereo: None,
        preferred: entry[3] & 0x80 != 0,
    }
}
