//! Buses, and the names of their wires.

use std::str::FromStr;

use crate::signal::Mask;
use crate::{Channel, Edge, Error, Level};

/// A bus that was found in a capture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bus {
    /// I²C, which also carries DDC2B, DDC/CI and ISP.
    I2c {
        /// The clock.
        scl: Channel,
        /// The data.
        sda: Channel,
    },
    /// DDC1: an EDID, clocked out by VSYNC.
    Ddc1 {
        /// The clock.
        vsync: Channel,
        /// The data.
        sda: Channel,
    },
    /// Three wires whose words have the shape of the MTV003's. Another chip's may have it too.
    ThreeWire(Serial),
    /// SPI whose frames begin as the MTV121's do. Another chip's may begin so too.
    Spi(Serial),
    /// Any other SPI. Nothing shows whether its data wire is the host's or the chip's.
    OtherSpi(Serial),
}

/// A select that is low during a transfer, a clock and one data wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Serial {
    /// CMDB, SSB or CS.
    pub select: Channel,
    /// DCK or SCK.
    pub clock: Channel,
    /// DIO or SDA.
    pub data: Channel,
    /// The clock's level between transfers.
    pub idle: Level,
    /// The first edge of each clock at which the host's bit is valid.
    pub valid_from: Edge,
}

impl Serial {
    /// Whether `valid_from` is the leading edge, which leaves the idle level.
    #[must_use]
    pub fn is_valid_at_leading_edge(self) -> bool {
        self.valid_from != Edge::to(self.idle)
    }

    /// The SPI mode, 0 to 3, that makes this waveform.
    #[must_use]
    pub fn spi_mode(self) -> u8 {
        2 * u8::from(self.idle == Level::High) + u8::from(!self.is_valid_at_leading_edge())
    }
}

impl Bus {
    /// Its wires.
    #[must_use]
    pub fn wires(self) -> Vec<(Role, Channel)> {
        let serial = |roles: [Role; 3], it: Serial| {
            roles
                .into_iter()
                .zip([it.select, it.clock, it.data])
                .collect()
        };
        match self {
            Self::I2c { scl, sda } => vec![(Role::Scl, scl), (Role::Sda, sda)],
            Self::Ddc1 { vsync, sda } => vec![(Role::Vsync, vsync), (Role::Sda, sda)],
            Self::ThreeWire(it) => serial([Role::Cmdb, Role::Dck, Role::Dio], it),
            Self::Spi(it) => serial([Role::Ssb, Role::Sck, Role::Mosi], it),
            Self::OtherSpi(it) => serial([Role::Cs, Role::Sck, Role::Mosi], it),
        }
    }

    /// Its clock wire.
    #[must_use]
    pub const fn clock(self) -> Channel {
        match self {
            Self::I2c { scl: clock, .. } | Self::Ddc1 { vsync: clock, .. } => clock,
            Self::ThreeWire(it) | Self::Spi(it) | Self::OtherSpi(it) => it.clock,
        }
    }

    pub(crate) const fn serial(self) -> Option<Serial> {
        match self {
            Self::ThreeWire(it) | Self::Spi(it) | Self::OtherSpi(it) => Some(it),
            Self::I2c { .. } | Self::Ddc1 { .. } => None,
        }
    }

    pub(crate) fn mask(self) -> Mask {
        self.wires()
            .iter()
            .fold(0, |mask, wire| mask | wire.1.bit())
    }
}

/// A wire's function in its bus. It displays as in [`Wires`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, derive_more::Display)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is the name of a pin")]
#[display(rename_all = "lowercase")]
pub enum Role {
    Scl,
    Sda,
    Vsync,
    Cmdb,
    Dck,
    Dio,
    Ssb,
    Sck,
    Mosi,
    Cs,
}

impl Role {
    const ALL: [Self; 10] = [
        Self::Scl,
        Self::Sda,
        Self::Vsync,
        Self::Cmdb,
        Self::Dck,
        Self::Dio,
        Self::Ssb,
        Self::Sck,
        Self::Mosi,
        Self::Cs,
    ];
}

/// The user's assignment of channels to wires, parsed from text like `scl=D0,sda=D1`. Empty by default.
///
/// A channel is its name in any letter case, or else its number from 0. Wires that are left out are
/// still found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wires(pub(crate) Vec<(Role, String)>);

impl FromStr for Wires {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let wire = |pair: &str| {
            let (role, channel) = pair.split_once('=')?;
            let role = Role::ALL
                .into_iter()
                .find(|it| it.to_string().eq_ignore_ascii_case(role.trim()))?;
            Some((role, channel.trim().to_owned()))
        };
        let mut wires: Vec<_> = text.split(',').map(wire).collect::<Option<_>>().ok_or_else(|| {
            Error::Wires(
                "write it like scl=D0,sda=D1. The wires are scl, sda and vsync for DDC; cmdb, dck and dio \
                 for the MTV003; ssb, sck and mosi for the MTV121; and cs, sck and mosi for other SPI".to_owned(),
            )
        })?;
        // The MTV121 calls its SPI input SDA.
        let has = |role| wires.iter().any(|wire| wire.0 == role);
        if [Role::Ssb, Role::Cs, Role::Sck].into_iter().any(has)
            && ![Role::Mosi, Role::Scl, Role::Vsync].into_iter().any(has)
        {
            wires
                .iter_mut()
                .filter(|wire| wire.0 == Role::Sda)
                .for_each(|wire| wire.0 = Role::Mosi);
        }
        Ok(Self(wires))
    }
}
