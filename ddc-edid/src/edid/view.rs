//! The zero-copy view.

use core::fmt;

use super::block::{self, BLOCK_LEN, Block};
use super::{
    Chromaticity, Date, Descriptor, DetailedTiming, Extension, Features, Manufacturer, Mode,
    ModeList, RangeLimits, ScreenSize, Text, Version, VideoInput, Warning, warning,
};

/// Why some bytes cannot be viewed as an EDID.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum NotEdid {
    /// There is less than one block.
    TooShort {
        /// The number of bytes.
        length: usize,
    },
    /// The first eight bytes are nothing like the EDID header.
    NoHeader,
}

impl fmt::Display for NotEdid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooShort { length } => {
                write!(f, "an EDID has at least 128 bytes, and this has {length}")
            }
            Self::NoHeader => {
                f.write_str("the data does not start with the EDID header 00 ff ff ff ff ff ff 00")
            }
        }
    }
}

impl core::error::Error for NotEdid {}

/// A view of an EDID that decodes each field when asked.
///
/// It accepts whatever starts like an EDID. [`warnings`](Self::warnings) lists what is odd about
/// it, and [`check`](Self::check) says whether it is whole and undamaged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Edid<'a> {
    base: &'a Block,
    bytes: &'a [u8],
}

impl<'a> Edid<'a> {
    /// Views `bytes`.
    ///
    /// # Errors
    /// [`NotEdid`] if there is less than a block, or no recognisable header.
    pub fn new(bytes: &'a [u8]) -> Result<Self, NotEdid> {
        let length = bytes.len();
        let base = bytes.first_chunk().ok_or(NotEdid::TooShort { length })?;
        if block::resembles_base(base) {
            Ok(Self { base, bytes })
        } else {
            Err(NotEdid::NoHeader)
        }
    }

    /// Views bytes that [`new`](Self::new) has accepted before.
    pub(super) fn again(bytes: &'a [u8]) -> Self {
        let base = bytes.first_chunk().unwrap_or(&[0; BLOCK_LEN]);
        Self { base, bytes }
    }

    /// Checks the header, that every declared block is there, and their checksums.
    ///
    /// # Errors
    /// The first of [`warnings`](Self::warnings) that [is damage](Warning::is_damage).
    pub fn check(&self) -> Result<(), Warning> {
        warning::damage(*self).next().map_or(Ok(()), Err)
    }

    /// Everything that is damaged or odd, damage first.
    pub fn warnings(&self) -> impl Iterator<Item = Warning> + use<'a> {
        warning::damage(*self).chain(warning::oddities(*self))
    }

    /// All the bytes given to [`new`](Self::new).
    pub const fn as_bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The bytes without any that follow the last declared block.
    pub fn declared_bytes(&self) -> &'a [u8] {
        let length = self.declared_blocks() * BLOCK_LEN;
        self.bytes.get(..length).unwrap_or(self.bytes)
    }

    /// The first 128 bytes.
    pub const fn base_block(&self) -> &'a Block {
        self.base
    }

    /// How many blocks there should be, with the base block. An HDMI Forum override in the first
    /// extension takes precedence over byte 126.
    pub fn declared_blocks(&self) -> usize {
        let extensions = match (self.base[126], self.bytes.as_chunks().0) {
            (count @ 1.., [_, first, ..]) => block::overriding_count(first).unwrap_or(count),
            (count, _) => count,
        };
        usize::from(extensions) + 1
    }

    /// The maker's three-letter code.
    pub const fn manufacturer(&self) -> Manufacturer {
        Manufacturer::from_bytes([self.base[8], self.base[9]])
    }

    /// The maker's number for the model.
    pub const fn product_code(&self) -> u16 {
        u16::from_le_bytes([self.base[10], self.base[11]])
    }

    /// The numeric serial number, unless it is zero. See also [`serial_text`](Self::serial_text).
    pub const fn serial_number(&self) -> Option<u32> {
        match u32::from_le_bytes([self.base[12], self.base[13], self.base[14], self.base[15]]) {
            0 => None,
            number => Some(number),
        }
    }

    /// When the display was made, or its model year.
    pub const fn date(&self) -> Date {
        Date::decode(self.base[16], self.base[17])
    }

    /// The version of the EDID structure.
    pub const fn version(&self) -> Version {
        Version {
            major: self.base[18],
            minor: self.base[19],
        }
    }

    /// The video input.
    pub fn input(&self) -> VideoInput {
        VideoInput::decode(self.base[20], self.version())
    }

    /// The size or shape of the screen.
    pub fn screen_size(&self) -> ScreenSize {
        ScreenSize::decode(self.base[21], self.base[22], self.version())
    }

    /// Gamma times 100, unless an extension block gives it.
    pub const fn gamma_hundredths(&self) -> Option<u16> {
        super::color::gamma_hundredths(self.base[23])
    }

    /// Power states, colour type and timing flags.
    pub fn features(&self) -> Features {
        Features::decode(self.base[24], self.input(), self.version())
    }

    /// The primaries and the white point.
    pub fn chromaticity(&self) -> Chromaticity {
        Chromaticity::decode(self.base)
    }

    /// The modes flagged in bytes 35 to 37.
    pub fn established_timings(&self) -> ModeList<'a> {
        ModeList::established(&self.base[35..38])
    }

    /// The seven bits of byte 37 whose meaning is up to the maker.
    pub const fn manufacturer_timings(&self) -> u8 {
        self.base[37] & 0x7F
    }

    /// The modes in the eight standard timing slots.
    pub fn standard_timings(&self) -> ModeList<'a> {
        ModeList::standard(&self.base[38..54], self.version())
    }

    /// Every established and standard timing, with those in descriptors.
    pub fn modes(&self) -> impl Iterator<Item = Mode> + use<'a> {
        let more = self.descriptors().filter_map(|found| match found {
            Descriptor::EstablishedTimings(modes) | Descriptor::StandardTimings(modes) => {
                Some(modes)
            }
            _ => None,
        });
        (self.established_timings().chain(self.standard_timings())).chain(more.flatten())
    }

    /// The base block's four descriptors.
    pub fn descriptors(&self) -> impl Iterator<Item = Descriptor<'a>> + use<'a> {
        let version = self.version();
        let slots = self.base[54..126].as_chunks().0.iter();
        slots.map(move |bytes| Descriptor::decode(bytes, version))
    }

    /// The base block's detailed timings. Each [`Extension`] lists its own.
    pub fn detailed_timings(&self) -> impl Iterator<Item = DetailedTiming> + use<'a> {
        self.descriptors().filter_map(|found| match found {
            Descriptor::Timing(timing) => Some(timing),
            _ => None,
        })
    }

    /// The timing in the first descriptor, if the display marks it as preferred.
    pub fn preferred_timing(&self) -> Option<DetailedTiming> {
        let marked = self.version() >= Version::V1_3 || self.features().preferred_timing;
        match self.descriptors().next() {
            Some(Descriptor::Timing(timing)) if marked => Some(timing),
            _ => None,
        }
    }

    /// The first product name descriptor.
    pub fn name(&self) -> Option<Text<'a>> {
        self.descriptors().find_map(|found| match found {
            Descriptor::Name(text) => Some(text),
            _ => None,
        })
    }

    /// The first serial number descriptor.
    pub fn serial_text(&self) -> Option<Text<'a>> {
        self.descriptors().find_map(|found| match found {
            Descriptor::Serial(text) => Some(text),
            _ => None,
        })
    }

    /// The first range limits descriptor.
    pub fn range_limits(&self) -> Option<RangeLimits> {
        self.descriptors().find_map(|found| match found {
            Descriptor::RangeLimits(limits) => Some(limits),
            _ => None,
        })
    }

    /// The extension blocks that are both declared and present.
    pub fn extensions(&self) -> impl Iterator<Item = Extension<'a>> + use<'a> {
        let blocks = self.declared_bytes().as_chunks().0.iter();
        blocks.skip(1).map(Extension::new)
    }
}

impl<'a> TryFrom<&'a [u8]> for Edid<'a> {
    type Error = NotEdid;

    fn try_from(bytes: &'a [u8]) -> Result<Self, NotEdid> {
        Self::new(bytes)
    }
}

impl AsRef<[u8]> for Edid<'_> {
    fn as_ref(&self) -> &[u8] {
        self.bytes
    }
}
