//! Presets for common I²C adapters, as they behave under their drivers.

use embedded_hal::i2c::ErrorKind;

use super::Direction::{self, Read, Write};
use super::{Overlong, Quirk};

/// A real adapter's quirks, for [`I2cController::with_adapter`](super::I2cController::with_adapter).
///
/// The presets come from the sources of the adapters' drivers and from bug reports, and none has
/// been compared with the hardware. For another adapter, give the controller its [`Quirk`]s.
///
/// ```
/// use chip_models::ddc::{Eeprom, EepromPart};
/// use chip_models::{Sim, i2c::{Adapter, I2cBus}};
/// use embedded_hal::i2c::I2c;
///
/// let bus = I2cBus::new(&Sim::new());
/// let eeprom = Eeprom::new(&bus, EepromPart::C02, &[]);
/// let mut i2c = bus.controller(100_000).with_adapter(Adapter::CP2112);
///
/// assert!(i2c.write(0x50, &[0; 257]).is_ok());
/// assert_eq!(eeprom.write_cycles(), 0); // only the first byte was sent
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Adapter {
    /// A short name in lower case, such as `cp2112`.
    pub name: &'static str,
    /// What it is called in full: for an adapter with a Linux driver, its name in sysfs.
    pub description: &'static str,
    /// How it departs from the ideal.
    pub quirks: &'static [Quirk],
}

const fn refuses(direction: Direction, longest: usize, error: ErrorKind) -> Quirk {
    long(direction, longest, Overlong::Refused(error))
}

const fn long(direction: Direction, longest: usize, fate: Overlong) -> Quirk {
    Quirk::LongMessages {
        direction,
        longest,
        fate,
    }
}

impl Adapter {
    /// An adapter with no quirk.
    pub const IDEAL: Self = Self {
        name: "ideal",
        description: "an ideal adapter",
        quirks: &[],
    };

    /// The controller of a Raspberry Pi up to the 4. It also mishandles clock stretching, which
    /// [`Quirk::IgnoresClockStretching`] adds.
    pub const BCM2835: Self = Self {
        name: "bcm2835",
        description: "bcm2835 (i2c@7e804000)",
        quirks: &[
            Quirk::ReadMustBeLast,
            Quirk::NackReportedAs(ErrorKind::Other),
        ],
    };

    /// The controller of a Raspberry Pi 5, and of many laptops.
    pub const DESIGNWARE: Self = Self {
        name: "designware",
        description: "Synopsys DesignWare I2C adapter",
        quirks: &[
            Quirk::OneAddress,
            Quirk::NoEmptyMessages,
            Quirk::NackReportedAs(ErrorKind::Other),
        ],
    };

    /// The CP2112 USB bridge. A write of 257 bytes goes out as one byte, and succeeds.
    pub const CP2112: Self = Self {
        name: "cp2112",
        description: "CP2112 SMBus Bridge on hidraw0",
        quirks: &[
            Quirk::WriteLengthWraps(256),
            refuses(Write, 61, ErrorKind::Other),
            refuses(Read, 512, ErrorKind::Other),
            Quirk::MostMessages(2),
            Quirk::OneAddress,
            Quirk::ReadMustBeLast,
            Quirk::NackReportedAs(ErrorKind::Other),
        ],
    };

    /// The FT260 USB bridge under an older kernel, which splits long writes and succeeds.
    pub const FT260: Self = Self {
        name: "ft260",
        description: "FT260 usb-i2c bridge on hidraw0",
        quirks: &[
            long(Write, 60, Overlong::Split),
            refuses(Read, 60, ErrorKind::Other),
            Quirk::MostMessages(2),
            Quirk::OneAddress,
            Quirk::ReadMustBeLast,
            Quirk::NackReportedAs(ErrorKind::Bus),
        ],
    };

    /// The MCP2221 USB bridge. Linux runs it at 400 kHz, but a controller keeps its own clock.
    pub const MCP2221: Self = Self {
        name: "mcp2221",
        description: "MCP2221 usb-i2c bridge",
        quirks: &[
            Quirk::MostMessages(2),
            Quirk::OneAddress,
            Quirk::ReadMustBeLast,
        ],
    };

    /// The CH341 USB bridge, under the drivers that never report a missing acknowledge.
    pub const CH341: Self = Self {
        name: "ch341",
        description: "i2c-ch341-usb at bus 001 device 004",
        quirks: &[Quirk::HidesNacks],
    };

    /// A display connector of an AMD graphics card. The limit differs between cards, and this
    /// one is a guess.
    pub const AMDGPU: Self = Self {
        name: "amdgpu",
        description: "AMDGPU DM i2c hw bus 0",
        quirks: &[
            refuses(Write, 143, ErrorKind::Bus),
            refuses(Read, 143, ErrorKind::Bus),
            Quirk::NackReportedAs(ErrorKind::Bus),
        ],
    };

    /// A display connector under NVIDIA's own driver.
    pub const NVIDIA: Self = Self {
        name: "nvidia",
        description: "NVIDIA i2c adapter 3 at 1:00.0",
        quirks: &[Quirk::OneAddress, Quirk::NackReportedAs(ErrorKind::Bus)],
    };

    /// The nRF52832 under embassy-nrf, whose DMA counts to 255 and cannot read flash.
    pub const NRF52832: Self = Self {
        name: "nrf52832",
        description: "nRF52832 TWIM",
        quirks: &[
            Quirk::MessageLimit(255),
            Quirk::OneAddress,
            Quirk::BuffersFromRam,
        ],
    };

    /// Any adapter that cannot make a repeated START.
    pub const ONE_MESSAGE: Self = Self {
        name: "one-message",
        description: "an adapter with one message a transfer",
        quirks: &[Quirk::MostMessages(1)],
    };

    /// Any adapter with a 32-byte buffer that refuses what does not fit.
    pub const REFUSES_AT_32: Self = Self {
        name: "refuses-at-32",
        description: "an adapter that refuses over 32 bytes",
        quirks: &[Quirk::MessageLimit(32)],
    };

    /// Any adapter with a 32-byte buffer that drops what does not fit, and succeeds.
    pub const CUTS_AT_32: Self = Self {
        name: "cuts-at-32",
        description: "an adapter that drops all past 32 bytes",
        quirks: &[
            long(Write, 32, Overlong::Cut),
            long(Read, 32, Overlong::Cut),
        ],
    };

    /// Every preset, the ideal one first. Between them they have each kind of quirk that changes
    /// or refuses a transfer.
    pub const ALL: &'static [Self] = &[
        Self::IDEAL,
        Self::BCM2835,
        Self::DESIGNWARE,
        Self::CP2112,
        Self::FT260,
        Self::MCP2221,
        Self::CH341,
        Self::AMDGPU,
        Self::NVIDIA,
        Self::NRF52832,
        Self::ONE_MESSAGE,
        Self::REFUSES_AT_32,
        Self::CUTS_AT_32,
    ];
}
