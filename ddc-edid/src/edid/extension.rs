//! Extension blocks.

use core::{fmt, iter};

use super::DetailedTiming;
use super::block::{self, Block, CTA_TAG};

/// What an extension block holds, by its first byte. `Display` prints its usual name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ExtensionKind {
    /// CTA-861 video, audio and HDMI data.
    Cta,
    /// More timings (VTB-EXT).
    VideoTimings,
    /// Display information (DI-EXT).
    DisplayInformation,
    /// Localized strings (LS-EXT).
    LocalizedStrings,
    /// Digital packet video link (DPVL-EXT).
    PacketVideoLink,
    /// A `DisplayID` section.
    DisplayId,
    /// A list of the blocks that follow.
    BlockMap,
    /// Data whose meaning is up to the maker.
    Manufacturer,
    /// Any other tag.
    Unknown(u8),
}

impl fmt::Display for ExtensionKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cta => "CTA-861",
            Self::VideoTimings => "video timing block",
            Self::DisplayInformation => "display information",
            Self::LocalizedStrings => "localized strings",
            Self::PacketVideoLink => "digital packet video link",
            Self::DisplayId => "DisplayID",
            Self::BlockMap => "block map",
            Self::Manufacturer => "manufacturer-specific",
            Self::Unknown(tag) => return write!(f, "unknown (tag {tag:#04x})"),
        })
    }
}

/// A data block inside a CTA-861 extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct DataBlock<'a> {
    /// 1 audio, 2 video, 3 vendor, 4 speakers, or 7 if the first payload byte is the real tag.
    pub tag: u8,
    /// The bytes after the tag and length.
    pub payload: &'a [u8],
}

/// A view of one extension block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Extension<'a>(&'a Block);

impl<'a> Extension<'a> {
    pub(crate) const fn new(block: &'a Block) -> Self {
        Self(block)
    }

    /// The whole block.
    pub const fn as_bytes(&self) -> &'a Block {
        self.0
    }

    /// What the block holds.
    pub const fn kind(&self) -> ExtensionKind {
        match self.0[0] {
            CTA_TAG => ExtensionKind::Cta,
            0x10 => ExtensionKind::VideoTimings,
            0x40 => ExtensionKind::DisplayInformation,
            0x50 => ExtensionKind::LocalizedStrings,
            0x60 => ExtensionKind::PacketVideoLink,
            0x70 => ExtensionKind::DisplayId,
            0xF0 => ExtensionKind::BlockMap,
            0xFF => ExtensionKind::Manufacturer,
            tag => ExtensionKind::Unknown(tag),
        }
    }

    /// Whether the checksum is right and the block is not all zeros.
    pub fn is_intact(&self) -> bool {
        block::is_intact(self.0)
    }

    /// The data blocks of a CTA-861 extension, up to the first that overruns its area. Other
    /// kinds have none.
    pub fn data_blocks(&self) -> impl Iterator<Item = DataBlock<'a>> + use<'a> {
        let mut rest = match self.cta_areas() {
            Some((data, _)) if self.0[1] >= 3 => data,
            _ => &[],
        };
        iter::from_fn(move || {
            let (head, tail) = rest.split_first()?;
            let (payload, tail) = tail.split_at_checked(usize::from(head & 0x1F))?;
            rest = tail;
            let tag = head >> 5;
            Some(DataBlock { tag, payload })
        })
    }

    /// The detailed timings of a CTA-861 or video timing block. Other kinds have none.
    pub fn detailed_timings(&self) -> impl Iterator<Item = DetailedTiming> + use<'a> {
        let (area, count) = match (self.kind(), self.cta_areas()) {
            (_, Some((_, timings))) => (timings, usize::MAX),
            (ExtensionKind::VideoTimings, _) => (&self.0[5..127], usize::from(self.0[2])),
            _ => (&[][..], 0),
        };
        let slots = area.as_chunks().0.iter().take(count);
        slots.filter_map(DetailedTiming::decode)
    }

    /// Byte 2 says where the data blocks end and the timings start.
    fn cta_areas(&self) -> Option<(&'a [u8], &'a [u8])> {
        let [CTA_TAG, _, timings_at, _, body @ .., _] = self.0 else {
            return None;
        };
        body.split_at_checked(usize::from(timings_at.checked_sub(4)?))
    }
}
