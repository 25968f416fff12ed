//! What can be damaged or odd in an EDID.

use core::fmt;

use super::block::{self, BLOCK_LEN};
use super::{Date, Descriptor, Edid, TimingFormula, Version};

/// Something damaged or odd in an EDID. Blocks and descriptors are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Warning {
    /// One or two bytes of the header are wrong.
    Header,
    /// A block's checksum is wrong.
    Checksum {
        /// Which block.
        block: u8,
        /// Its last byte.
        found: u8,
        /// What its other bytes call for.
        expected: u8,
    },
    /// An extension is all zeros, which passes the checksum and means nothing.
    EmptyBlock {
        /// Which block.
        block: u8,
    },
    /// An extension is really the base block again, as read from a chip that wraps around.
    RepeatedBase {
        /// Which block.
        block: u8,
    },
    /// There are fewer blocks than declared.
    MissingBlocks {
        /// How many there should be.
        declared: usize,
        /// How many there are.
        present: usize,
    },
    /// Bytes follow the last declared block.
    TrailingBytes {
        /// How many.
        length: usize,
    },
    /// The version is not 1.0 to 1.4.
    Version(Version),
    /// The manufacturer code is not three letters.
    Manufacturer,
    /// The week of manufacture is over 54.
    Week(u8),
    /// EDID 1.3 and later need a detailed timing in the first descriptor.
    NoPreferredTiming,
    /// EDID 1.3 needs a product name.
    NoName,
    /// EDID 1.3, and a continuous-frequency EDID 1.4, need range limits.
    NoRangeLimits,
    /// A detailed timing has no picture, or its sync pulse overruns the blanking.
    Timing {
        /// Which descriptor.
        descriptor: u8,
    },
    /// Range limits are zero or back to front, or name a reserved formula.
    RangeLimits {
        /// Which descriptor.
        descriptor: u8,
    },
    /// A text is not printable ASCII.
    Text {
        /// Which descriptor.
        descriptor: u8,
    },
    /// A descriptor is [filler](Descriptor::Filler), which some hosts take for a timing.
    Filler {
        /// Which descriptor.
        descriptor: u8,
    },
    /// A descriptor has a reserved tag.
    UnknownDescriptor {
        /// Which descriptor.
        descriptor: u8,
    },
}

impl Warning {
    /// Whether bytes are wrong or missing. The other warnings are slips by the EDID's author.
    pub const fn is_damage(&self) -> bool {
        matches!(
            self,
            Self::Header
                | Self::Checksum { .. }
                | Self::EmptyBlock { .. }
                | Self::RepeatedBase { .. }
                | Self::MissingBlocks { .. }
        )
    }
}

pub(crate) fn damage(edid: Edid<'_>) -> impl Iterator<Item = Warning> {
    let blocks = edid.declared_bytes().as_chunks().0;
    let (declared, present) = (edid.declared_blocks(), blocks.len());
    let header = (block::header_errors(edid.base_block()) > 0).then_some(Warning::Header);
    let each_block = (0..=u8::MAX).zip(blocks).filter_map(|(block, bytes)| {
        let ([.., found], [.., expected]) = (*bytes, block::with_checksum(*bytes));
        if block > 0 && block::resembles_base(bytes) {
            Some(Warning::RepeatedBase { block })
        } else if found != expected {
            Some(Warning::Checksum {
                block,
                found,
                expected,
            })
        } else {
            (!block::is_intact(bytes)).then_some(Warning::EmptyBlock { block })
        }
    });
    let missing = (present < declared).then_some(Warning::MissingBlocks { declared, present });
    header.into_iter().chain(each_block).chain(missing)
}

pub(crate) fn oddities(edid: Edid<'_>) -> impl Iterator<Item = Warning> {
    let version = edid.version();
    let declared = edid.declared_blocks() * BLOCK_LEN;
    let length = edid.as_bytes().len().saturating_sub(declared);
    let starts_with_timing = matches!(edid.descriptors().next(), Some(Descriptor::Timing(_)));
    let needs_limits = version == Version::V1_3
        || (version == Version::V1_4 && edid.features().continuous_frequency);
    let whole = [
        (length > 0).then_some(Warning::TrailingBytes { length }),
        (!version.is_known()).then_some(Warning::Version(version)),
        (!edid.manufacturer().is_valid()).then_some(Warning::Manufacturer),
        match edid.date() {
            Date::Manufactured {
                week: Some(week @ 55..),
                ..
            } => Some(Warning::Week(week)),
            _ => None,
        },
        (version >= Version::V1_3 && !starts_with_timing).then_some(Warning::NoPreferredTiming),
        (version == Version::V1_3 && edid.name().is_none()).then_some(Warning::NoName),
        (needs_limits && edid.range_limits().is_none()).then_some(Warning::NoRangeLimits),
    ];
    let each_descriptor = (0..4).zip(edid.descriptors()).filter_map(descriptor_oddity);
    whole.into_iter().flatten().chain(each_descriptor)
}

fn descriptor_oddity((descriptor, content): (u8, Descriptor<'_>)) -> Option<Warning> {
    match content {
        Descriptor::Timing(timing) => [timing.horizontal, timing.vertical]
            .iter()
            .any(|axis| axis.active == 0 || axis.back_porch() < 0)
            .then_some(Warning::Timing { descriptor }),
        Descriptor::RangeLimits(limits) => {
            let reserved = matches!(limits.formula, TimingFormula::Unknown(_));
            (reserved || !limits.is_ordered()).then_some(Warning::RangeLimits { descriptor })
        }
        Descriptor::Name(text) | Descriptor::Serial(text) | Descriptor::Text(text) => {
            let unprintable = text.as_str().is_none();
            unprintable.then_some(Warning::Text { descriptor })
        }
        Descriptor::Filler => Some(Warning::Filler { descriptor }),
        Descriptor::Unknown { .. } => Some(Warning::UnknownDescriptor { descriptor }),
        _ => None,
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Header => f.write_str("the header is damaged"),
            Self::Checksum {
                block,
                found,
                expected,
            } => write!(
                f,
                "block {block} fails its checksum, which is {found:#04x} and should be {expected:#04x}"
            ),
            Self::EmptyBlock { block } => write!(f, "block {block} is all zeros"),
            Self::RepeatedBase { block } => {
                write!(f, "block {block} repeats the base block")
            }
            Self::MissingBlocks { declared, present } => {
                write!(
                    f,
                    "incomplete: only {present} of {declared} declared blocks"
                )
            }
            Self::TrailingBytes { length } => {
                write!(f, "{length} trailing bytes follow the last declared block")
            }
            Self::Version(version) => write!(f, "version {version} is not one of 1.0 to 1.4"),
            Self::Manufacturer => f.write_str("the manufacturer code is not three letters"),
            Self::Week(week) => write!(f, "the week of manufacture is {week}"),
            Self::NoPreferredTiming => f.write_str("there is no preferred timing"),
            Self::NoName => f.write_str("there is no product name"),
            Self::NoRangeLimits => f.write_str("there are no range limits"),
            Self::Timing { descriptor } => {
                write!(f, "descriptor {descriptor} is an impossible timing")
            }
            Self::RangeLimits { descriptor } => {
                write!(f, "descriptor {descriptor} has invalid range limits")
            }
            Self::Text { descriptor } => {
                write!(f, "descriptor {descriptor} has unprintable text")
            }
            Self::Filler { descriptor } => {
                write!(f, "descriptor {descriptor} is filler, not a timing")
            }
            Self::UnknownDescriptor { descriptor } => {
                write!(f, "descriptor {descriptor} has a reserved tag")
            }
        }
    }
}

impl core::error::Error for Warning {}
