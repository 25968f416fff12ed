//! The four 18-byte descriptors of the base block.

use core::fmt::{self, Write};

use super::{ColorManagement, CvtCode, DetailedTiming, ModeList, RangeLimits, Version, WhitePoint};

pub(crate) const SERIAL_TAG: u8 = 0xFF;
pub(crate) const TEXT_TAG: u8 = 0xFE;
pub(crate) const RANGE_TAG: u8 = 0xFD;
pub(crate) const NAME_TAG: u8 = 0xFC;
pub(crate) const DUMMY_TAG: u8 = 0x10;

/// One of the base block's four descriptors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Descriptor<'a> {
    /// A detailed timing.
    Timing(DetailedTiming),
    /// The product name.
    Name(Text<'a>),
    /// The serial number.
    Serial(Text<'a>),
    /// Any other text.
    Text(Text<'a>),
    /// The range limits.
    RangeLimits(RangeLimits),
    /// Up to two more white points.
    WhitePoints([Option<WhitePoint>; 2]),
    /// Up to six more standard timings.
    StandardTimings(ModeList<'a>),
    /// Display colour management data.
    ColorManagement(ColorManagement),
    /// Up to four CVT codes.
    CvtCodes([Option<CvtCode>; 4]),
    /// Established timings III.
    EstablishedTimings(ModeList<'a>),
    /// An unused slot.
    Dummy,
    /// A slot filled with 0x01, which is how some old displays leave one unused.
    Filler,
    /// Data whose meaning is up to the maker.
    Manufacturer {
        /// From 0x00 to 0x0F.
        tag: u8,
        /// The 13 bytes of data.
        data: &'a [u8],
    },
    /// A reserved tag.
    Unknown {
        /// From 0x11 to 0xF6.
        tag: u8,
        /// The 13 bytes of data.
        data: &'a [u8],
    },
}

impl<'a> Descriptor<'a> {
    /// Whether the slot holds nothing: it is a dummy, filler, or all zeros.
    pub fn is_free(&self) -> bool {
        match self {
            Self::Manufacturer { tag: 0, data } => data.iter().all(|&byte| byte == 0),
            other => matches!(other, Self::Dummy | Self::Filler),
        }
    }

    pub(crate) fn decode(d: &'a [u8; 18], version: Version) -> Self {
        if *d == [1; 18] {
            return Self::Filler;
        }
        if let Some(timing) = DetailedTiming::decode(d) {
            return Self::Timing(timing);
        }
        let [_, _, _, tag, _, data @ ..] = d;
        match *tag {
            SERIAL_TAG => Self::Serial(Text::new(data)),
            TEXT_TAG => Self::Text(Text::new(data)),
            RANGE_TAG => Self::RangeLimits(RangeLimits::decode(d, version)),
            NAME_TAG => Self::Name(Text::new(data)),
            0xFB => Self::WhitePoints(entries(data, WhitePoint::decode)),
            0xFA => Self::StandardTimings(ModeList::standard(data, version)),
            0xF9 => Self::ColorManagement(ColorManagement::decode(d)),
            0xF8 => Self::CvtCodes(entries(&d[6..], CvtCode::decode)),
            0xF7 => Self::EstablishedTimings(ModeList::established_iii(&d[6..])),
            DUMMY_TAG => Self::Dummy,
            tag @ ..=0x0F => Self::Manufacturer { tag, data },
            tag => Self::Unknown { tag, data },
        }
    }
}

fn entries<T, const LEN: usize, const COUNT: usize>(
    bytes: &[u8],
    decode: fn([u8; LEN]) -> Option<T>,
) -> [Option<T>; COUNT] {
    let mut chunks = bytes.as_chunks().0.iter();
    core::array::from_fn(|_| decode(*chunks.next()?))
}

/// Up to 13 characters from a descriptor, without their terminator and padding.
///
/// A display can put any bytes here, so `Display` prints all but printable ASCII as `\xNN`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Text<'a>(&'a [u8]);

impl<'a> Text<'a> {
    fn new(field: &'a [u8]) -> Self {
        let mut lines = field.split(|byte| matches!(byte, b'\n' | 0));
        Self(lines.next().unwrap_or(field).trim_ascii_end())
    }

    /// The bytes as stored.
    pub const fn as_bytes(&self) -> &'a [u8] {
        self.0
    }

    /// The text, if all of it is printable ASCII.
    pub fn as_str(&self) -> Option<&'a str> {
        let printable = self.0.iter().all(|&byte| is_printable(byte));
        core::str::from_utf8(self.0).ok().filter(|_| printable)
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .iter()
            .try_for_each(|&byte| match is_printable(byte) {
                true => f.write_char(byte.into()),
                false => write!(f, "\\x{byte:02x}"),
            })
    }
}

pub(crate) const fn is_printable(byte: u8) -> bool {
    matches!(byte, b' '..=b'~')
}
