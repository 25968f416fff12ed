//! Chromaticity, white points and colour management data.

use super::Block;

/// CIE 1931 coordinates, in 1024ths.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ColorPoint {
    /// x, from 0 to 1023.
    pub x: u16,
    /// y, from 0 to 1023.
    pub y: u16,
}

impl ColorPoint {
    /// The low nibble of `low_bits` holds the last two bits of x, then of y.
    fn decode(x: u8, y: u8, low_bits: u8) -> Self {
        Self {
            x: u16::from(x) * 4 + u16::from(low_bits >> 2 & 3),
            y: u16::from(y) * 4 + u16::from(low_bits & 3),
        }
    }
}

/// The primaries and the default white point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Chromaticity {
    /// Red.
    pub red: ColorPoint,
    /// Green.
    pub green: ColorPoint,
    /// Blue.
    pub blue: ColorPoint,
    /// White.
    pub white: ColorPoint,
}

impl Chromaticity {
    /// The sRGB primaries with D65 white.
    pub const SRGB: Self = Self {
        red: ColorPoint { x: 655, y: 338 },
        green: ColorPoint { x: 307, y: 614 },
        blue: ColorPoint { x: 154, y: 61 },
        white: ColorPoint { x: 320, y: 337 },
    };

    pub(crate) fn decode(base: &Block) -> Self {
        Self {
            red: ColorPoint::decode(base[27], base[28], base[25] >> 4),
            green: ColorPoint::decode(base[29], base[30], base[25]),
            blue: ColorPoint::decode(base[31], base[32], base[26] >> 4),
            white: ColorPoint::decode(base[33], base[34], base[26]),
        }
    }
}

/// An additional white point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct WhitePoint {
    /// Its number, from 1.
    pub index: u8,
    /// Its coordinates.
    pub point: ColorPoint,
    /// Gamma times 100, unless an extension block gives it.
    pub gamma_hundredths: Option<u16>,
}

impl WhitePoint {
    pub(crate) fn decode([index, low_bits, x, y, gamma]: [u8; 5]) -> Option<Self> {
        (index != 0).then(|| Self {
            index,
            point: ColorPoint::decode(x, y, low_bits),
            gamma_hundredths: gamma_hundredths(gamma),
        })
    }
}

/// The stored coefficients of the display colour management descriptor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct ColorManagement {
    /// a3 for red, green and blue.
    pub a3: [u16; 3],
    /// a2 for red, green and blue.
    pub a2: [u16; 3],
}

impl ColorManagement {
    pub(crate) fn decode(d: &[u8; 18]) -> Self {
        Self {
            a3: [[d[6], d[7]], [d[10], d[11]], [d[14], d[15]]].map(u16::from_le_bytes),
            a2: [[d[8], d[9]], [d[12], d[13]], [d[16], d[17]]].map(u16::from_le_bytes),
        }
    }
}

pub(crate) const fn gamma_hundredths(byte: u8) -> Option<u16> {
    match byte {
        0xFF => None,
        _ => Some(byte as u16 + 100),
    }
}
