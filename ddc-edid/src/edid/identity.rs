//! Who made the display, when, and to which version of EDID.

use core::fmt::{self, Write};

/// A maker's three-letter PNP code. `Display` prints the letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Manufacturer(u16);

impl Manufacturer {
    pub(crate) const fn from_bytes(bytes: [u8; 2]) -> Self {
        Self(u16::from_be_bytes(bytes))
    }

    /// The code in ASCII. A code that is not three letters comes out as one of `@[\]^_`.
    pub fn letters(self) -> [u8; 3] {
        [10, 5, 0].map(|shift| b'@' + (self.0 >> shift & 0x1F) as u8)
    }

    pub(crate) fn is_valid(self) -> bool {
        self.0 < 0x8000 && self.letters().iter().all(u8::is_ascii_uppercase)
    }
}

impl fmt::Display for Manufacturer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut letters = self.letters().into_iter();
        letters.try_for_each(|letter| f.write_char(letter.into()))
    }
}

/// When a display was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Date {
    /// The date of manufacture.
    Manufactured {
        /// From 1990 to 2245.
        year: u16,
        /// From 1 to 54, if given.
        week: Option<u8>,
    },
    /// The year of the model, from EDID 1.4 on.
    ModelYear(u16),
}

impl Date {
    pub(crate) const FIRST_YEAR: u16 = 1990;
    pub(crate) const MODEL_YEAR_FLAG: u8 = 0xFF;

    pub(crate) const fn decode(week: u8, year: u8) -> Self {
        let year = Self::FIRST_YEAR + year as u16;
        match week {
            Self::MODEL_YEAR_FLAG => Self::ModelYear(year),
            0 => Self::Manufactured { year, week: None },
            _ => Self::Manufactured {
                year,
                week: Some(week),
            },
        }
    }
}

/// The version of the EDID structure. `Display` prints it as `1.3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Version {
    /// Byte 18, the version.
    pub major: u8,
    /// Byte 19, the revision.
    pub minor: u8,
}

impl Version {
    /// EDID 1.2.
    pub const V1_2: Self = Self { major: 1, minor: 2 };
    /// EDID 1.3.
    pub const V1_3: Self = Self { major: 1, minor: 3 };
    /// EDID 1.4.
    pub const V1_4: Self = Self { major: 1, minor: 4 };

    pub(crate) fn is_known(self) -> bool {
        self.major == 1 && self.minor <= 4
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}
