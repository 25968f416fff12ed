//! The chips that have names, and how a user says that one is there.

use std::fmt;

use serde::Serialize;

/// A chip or protocol that can be named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub enum Chip {
    /// The sync processor.
    #[serde(rename = "MTV003")]
    Mtv003,
    /// The on-screen display.
    #[serde(rename = "MTV121")]
    Mtv121,
    /// A display's EDID memory.
    #[serde(rename = "EDID")]
    Edid,
    /// A display's controls.
    #[serde(rename = "DDC/CI")]
    DdcCi,
    /// The ISP port of an MTV312M or MTV230M.
    #[serde(rename = "ISP")]
    Isp,
}

impl fmt::Display for Chip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Mtv003 => "an MTV003",
            Self::Mtv121 => "an MTV121",
            Self::Edid => "an EDID",
            Self::DdcCi => "DDC/CI",
            Self::Isp => "an MTV312M's or MTV230M's ISP",
        })
    }
}

/// The user's word that a chip is on I²C, whatever the evidence. A chip with wires of its own is
/// vouched for by naming its select in [`Wires`](crate::Wires).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Assumption {
    /// At 0x50.
    Edid,
    /// At 0x37.
    DdcCi,
    /// At this 7-bit address.
    Mtv121(u8),
    /// With this 7-bit data address.
    Isp(u8),
}

impl Assumption {
    pub(crate) const fn chip_and_address(self) -> (Chip, u8) {
        match self {
            Self::Edid => (Chip::Edid, ddc_edid::EDID_ADDRESS),
            Self::DdcCi => (Chip::DdcCi, ddc_edid::CI_ADDRESS),
            Self::Mtv121(address) => (Chip::Mtv121, address),
            Self::Isp(address) => (Chip::Isp, address & !1),
        }
    }
}

/// In the form of `--assume`.
impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Edid => f.write_str("edid"),
            Self::DdcCi => f.write_str("ddc-ci"),
            Self::Mtv121(address) => write!(f, "mtv121={address:#04x}"),
            Self::Isp(address) => write!(f, "isp={address:#04x}"),
        }
    }
}

/// A chip that the capture shows.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct NamedChip {
    /// Which it is.
    pub chip: Chip,
    /// Its bus, as a place in [`Wiring::buses`](crate::Wiring::buses).
    pub bus: usize,
    /// Its 7-bit address, on I²C.
    pub address: Option<u8>,
    /// What shows it.
    pub evidence: &'static str,
}

/// A chip that the traffic fits, but is too little to show. It was decoded as plain I²C or SPI.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Guess {
    /// Which it might be.
    pub chip: Chip,
    /// Its bus, as a place in [`Wiring::buses`](crate::Wiring::buses).
    pub bus: usize,
    /// Its 7-bit address, on I²C.
    pub address: Option<u8>,
    /// The flag of `mtvctl decode` that forces that reading, and its value.
    pub flag: (&'static str, String),
}
