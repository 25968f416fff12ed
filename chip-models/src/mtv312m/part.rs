//! The two chips of the family, and where each keeps its registers.

use std::ops::Range;

use super::PortPin;

/// Which chip is modelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, derive_more::Display)]
#[non_exhaustive]
#[display("{}", self.name())]
pub enum Part {
    /// The monitor controller, with a DDC RAM behind slave A.
    #[default]
    Mtv312m,
    /// Its sibling with an OSD, which is not modelled, and a font flash, which is. It has no DDC
    /// RAM and no DDC1, so its firmware serves slave A.
    Mtv230m,
}

/// One of the two I²C slaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slave {
    A,
    B,
}

/// An external special function register, by its job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Xfr {
    MasterControl,
    BusStatus,
    BusFlags,
    MasterBuffer,
    SlaveBuffer(Slave),
    IspEnable,
    Adc,
    Watchdog,
    Dac,
    Pin(PortPin),
    /// The status, then both halves of both counts. Writing sets controls that change no reading.
    Sync(u8),
    SyncFlags,
    /// A write-only setting. The model reads its stored value when it needs it.
    Setting,
}

/// Some bits of a register, which is named by the low byte of its address.
#[derive(Clone, Copy)]
pub(super) struct Field(pub(super) u8, pub(super) u8);

pub(super) const BUS_ENABLES: u8 = 0x04;
pub(super) const DDC_CONTROL: u8 = 0x06;
pub(super) const SLAVE_ADDRESSES: [u8; 2] = [0x07, 0x09];
pub(super) const ISP_ADDRESS: u8 = 0x0B;
pub(super) const FIRST_DAC: u8 = 0x20;
pub(super) const SYNC_ENABLES: u8 = 0x49;

/// What differs between the two register maps.
pub(super) struct Layout {
    pub(super) auxiliary_ram: Range<u16>,
    pub(super) dacs: u8,
    /// `HIICE`
    pub(super) host_pins: Field,
    /// `IIICE`
    pub(super) master_pins: Field,
    /// `FclkE`
    pub(super) double_rate: Field,
    /// The register with `ENSCL`, `Msel` and `MIICF`.
    pub(super) option: u8,
    /// `SlvAbs`
    pub(super) slave_a_length: Field,
    /// The two ports whose pins can be inputs or outputs, each with its output enables.
    pub(super) directions: [(u8, u8); 2],
    /// The pins of ports 0 to 6 that the firmware can read.
    inputs: [u8; 7],
}

const MTV312M: Layout = Layout {
    auxiliary_ram: 0x800..0xA00,
    dacs: 14,
    host_pins: Field(0x52, 0x80),
    master_pins: Field(0x52, 0x40),
    double_rate: Field(0x56, 0x20),
    option: 0x56,
    slave_a_length: Field(DDC_CONTROL, 0x03),
    directions: [(5, 0x53), (6, 0x54)],
    inputs: [0, 0xFF, 0, 0x37, 0, 0x7F, 0xFF],
};

const MTV230M: Layout = Layout {
    auxiliary_ram: 0x800..0xB00,
    dacs: 4,
    host_pins: Field(0x2B, 0x80),
    master_pins: Field(0x2B, 0x40),
    double_rate: Field(0x2B, 0x02),
    option: 0x2F,
    slave_a_length: Field(0x2F, 0x30),
    directions: [(4, 0x2D), (5, 0x2E)],
    inputs: [0, 0xFF, 0, 0x37, 0xFF, 0xFF, 0],
};

impl Part {
    pub(super) const fn name(self) -> &'static str {
        match self {
            Self::Mtv312m => "MTV312M",
            Self::Mtv230m => "MTV230M",
        }
    }

    pub(super) const fn layout(self) -> &'static Layout {
        match self {
            Self::Mtv312m => &MTV312M,
            Self::Mtv230m => &MTV230M,
        }
    }

    /// The pins that this chip's firmware can read.
    pub fn input_pins(self) -> impl Iterator<Item = PortPin> {
        let is_input = move |pin: &PortPin| {
            self.layout().inputs[usize::from(pin.port())] >> pin.bit() & 1 == 1
        };
        PortPin::all().filter(is_input)
    }

    /// The register at 0xF00 plus `low`, and its name in the datasheet.
    pub(super) fn xfr(self, low: u8) -> Option<(Xfr, &'static str)> {
        let pin = |port| Some((Xfr::Pin(PortPin::new(port, low & 7)?), "PORT"));
        Some(match (self, low) {
            (_, 0x00) => (Xfr::MasterControl, "IICCTR"),
            (_, 0x01) | (Self::Mtv230m, 0x02) => (Xfr::BusStatus, "IICSTUS"),
            (_, 0x03) => (Xfr::BusFlags, "INTFLG"),
            (_, BUS_ENABLES | SYNC_ENABLES) => (Xfr::Setting, "INTEN"),
            (_, 0x05) => (Xfr::MasterBuffer, "MBUF"),
            (Self::Mtv312m, 0x06) => (Xfr::Setting, "DDCCTR"),
            (Self::Mtv230m, 0x06) => (Xfr::SlaveBuffer(Slave::A), "RCABUF"),
            (_, 0x07) => (Xfr::Setting, "SLVAADR"),
            (_, 0x08) => (Xfr::SlaveBuffer(Slave::B), "RCBBUF"),
            (_, 0x09) => (Xfr::Setting, "SLVBADR"),
            (_, ISP_ADDRESS) => (Xfr::Setting, "ISPSLV"),
            (_, 0x0C) => (Xfr::IspEnable, "ISPEN"),
            (_, 0x10) => (Xfr::Adc, "ADC"),
            (_, 0x18) => (Xfr::Watchdog, "WDT"),
            (_, 0x20..=0x23) | (Self::Mtv312m, 0x24..=0x2D) => (Xfr::Dac, "DA"),
            (Self::Mtv312m, 0x30..=0x36) | (Self::Mtv230m, 0x38..=0x3F) => pin(5)?,
            (Self::Mtv312m, 0x38..=0x3F) | (Self::Mtv230m, 0x28..=0x2A) => pin(6)?,
            (Self::Mtv312m, 0x58..=0x5A) | (Self::Mtv230m, 0x30..=0x37) => pin(4)?,
            (_, 0x40..=0x44) => {
                let names = ["HVSTUS", "HCNTH", "HCNTL", "VCNTH", "VCNTL"];
                (Xfr::Sync(low & 7), names[usize::from(low & 7)])
            }
            (_, 0x48) => (Xfr::SyncFlags, "INTFLG"),
            (Self::Mtv312m, 0x50..=0x55) | (Self::Mtv230m, 0x2B..=0x2E) => (Xfr::Setting, "PADMOD"),
            (Self::Mtv312m, 0x56) | (Self::Mtv230m, 0x2F) => (Xfr::Setting, "OPTION"),
            _ => return None,
        })
    }
}
