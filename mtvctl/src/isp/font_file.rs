//! The forms that a file of the MTV230M's font comes in.
//!
//! Ours is 512 glyphs of 18 big-endian words, with the 12 dots in each word's lower bits.

use std::collections::BTreeSet;

use anyhow::{Result, bail};
use isp_client::{FONT_SIZE, GLYPH_PITCH, GLYPH_SIZE, Memory};
use mtv_files::image::Image;

/// In the other forms a glyph has 32 words, of which the first 18 are its rows.
const PADDED_GLYPH_SIZE: usize = GLYPH_PITCH;
const MAKERS_SIZE: usize = FONT_SIZE / GLYPH_SIZE * PADDED_GLYPH_SIZE;

/// Fewer different glyphs than this could fall 32 words apart by chance.
const LEAST_GLYPHS_FOR_A_PATTERN: usize = 16;

/// How sure it is that a file is a font.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FontLikeness {
    Whole,
    /// Some glyphs, or else a table of small numbers.
    Part,
}

/// `image` in our form, as the chip would read it back.
pub(super) fn in_our_form(image: Image) -> Result<Image> {
    let image = match from_zero(&image) {
        Some(bytes) if is_makers_form(&bytes) => {
            note!("This is the maker's form of a font, with its dots in each word's upper bits.");
            rows_of(&bytes, |word| word >> 4)
        }
        Some(bytes) if bytes.len() == MAKERS_SIZE => bail!(
            "it has the 32768 bytes of the maker's form of a font, but not its words, whose low four \
             bits are all 0; check that it is a font and not firmware"
        ),
        Some(bytes) if is_raw_dump(&bytes) => {
            warn!(
                "the glyphs in this file are 32 words apart, as an earlier mtvctl read them from a \
                 real chip. It holds only glyphs 0 to 287, so the rest are left out"
            );
            rows_of(&bytes, |word| word)
        }
        _ => image,
    };
    if let Some((last @ FONT_SIZE.., _)) = image.bytes().last() {
        bail!(
            "it reaches {last:#06x}, and the font flash has only {FONT_SIZE} bytes. The maker's \
             form of a font has exactly {MAKERS_SIZE}, and takes no --offset"
        );
    }
    Ok(image.map(|address, byte| Memory::Mtv230mFont.stored(address, byte)))
}

/// Whether a file that was given as code is a font.
pub(super) fn likeness(image: &Image) -> Option<FontLikeness> {
    let (start, _) = image.bytes().next()?;
    let bytes = Vec::from_iter(image.bytes().map(|(_, byte)| byte));
    let different_words = BTreeSet::from_iter(words(&bytes)).len();
    // The four bits that are not stored are ones in what `read` saves, and often zeros elsewhere.
    let has_12_bit_words = words(&bytes).all(|word| matches!(word >> 12, 0x0 | 0xF));
    if bytes.len() == FONT_SIZE && has_12_bit_words || is_makers_form(&bytes) {
        // One repeated word, away from where the code starts, is rather meant to fill the flash.
        return (start == 0 || different_words > 1).then_some(FontLikeness::Whole);
    }
    let is_glyphs = bytes.len().is_multiple_of(GLYPH_SIZE) && start.is_multiple_of(GLYPH_SIZE);
    let fits = bytes.len() >= GLYPH_SIZE && start + bytes.len() <= FONT_SIZE;
    (has_12_bit_words && different_words > 2 && fits && (start == 0 || is_glyphs))
        .then_some(FontLikeness::Part)
}

/// The bytes of an image that has no gap from address 0 to its end.
fn from_zero(image: &Image) -> Option<Vec<u8>> {
    let bytes = image.bytes().enumerate();
    bytes
        .map(|(nth, (address, byte))| (nth == address).then_some(byte))
        .collect()
}

fn words(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|&pair| u16::from_be_bytes(pair))
}

fn rows(padded: &[u8]) -> impl Iterator<Item = u16> {
    (padded.chunks(PADDED_GLYPH_SIZE)).flat_map(|glyph| words(&glyph[..GLYPH_SIZE]))
}

fn rows_of(padded: &[u8], dots: fn(u16) -> u16) -> Image {
    Image::of(&Vec::from_iter(
        rows(padded).flat_map(|word| dots(word).to_be_bytes()),
    ))
}

fn is_makers_form(bytes: &[u8]) -> bool {
    bytes.len() == MAKERS_SIZE && rows(bytes).all(|word| word & 0xF == 0)
}

/// Whether `bytes` are the chip's first 9K word addresses, unused words and all. What those read as
/// is an open point, but each is either the same in every glyph or repeats one of the glyph's rows.
fn is_raw_dump(bytes: &[u8]) -> bool {
    if bytes.len() != FONT_SIZE {
        return false;
    }
    let dots = |glyph| Vec::from_iter(words(glyph).map(|word| word & 0xFFF));
    let glyphs = BTreeSet::from_iter(bytes.chunks(PADDED_GLYPH_SIZE).map(dots));
    let (rows, slots) = (GLYPH_SIZE / 2, PADDED_GLYPH_SIZE / 2);
    let is_unused = |slot: usize| {
        BTreeSet::from_iter(glyphs.iter().map(|glyph| glyph[slot])).len() == 1
            || (0..rows).any(|row| glyphs.iter().all(|glyph| glyph[slot] == glyph[row]))
    };
    glyphs.len() >= LEAST_GLYPHS_FOR_A_PATTERN && (rows..slots).all(is_unused)
}
