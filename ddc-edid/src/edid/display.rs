//! The basic display parameters, bytes 20 to 24.

use super::Version;
use super::block::bit;

bitflags::bitflags! {
    /// The low bits of byte 20, for an analog input.
    pub(super) struct AnalogFlags: u8 {
        const SETUP = 0x10;
        const SEPARATE_SYNC = 0x08;
        const COMPOSITE_SYNC = 0x04;
        const SYNC_ON_GREEN = 0x02;
        const SERRATED = 0x01;
    }

    /// Byte 24. The two colour bits are a number, except for a digital input of EDID 1.4.
    pub(super) struct FeatureFlags: u8 {
        const STANDBY = 0x80;
        const SUSPEND = 0x40;
        const OFF = 0x20;
        const YCBCR_422 = 0x10;
        const YCBCR_444 = 0x08;
        const RGB = 0x08;
        const SRGB = 0x04;
        const PREFERRED_TIMING = 0x02;
        const CONTINUOUS = 0x01;
    }
}

/// The kind of video input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum VideoInput {
    /// VGA or another analog input.
    Analog(AnalogInput),
    /// DVI, HDMI, `DisplayPort` or another digital input.
    Digital(DigitalInput),
}

/// What an analog input accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct AnalogInput {
    /// The video and sync voltages.
    pub level: SignalLevel,
    /// Black is expected to sit above the blanking level.
    pub blank_to_black_setup: bool,
    /// Separate H and V syncs.
    pub separate_sync: bool,
    /// Composite sync on the H line.
    pub composite_sync: bool,
    /// Composite sync on the green video.
    pub sync_on_green: bool,
    /// The V pulse of a composite sync must be serrated.
    pub serrated_vsync: bool,
}

impl AnalogInput {
    /// 0.7 V video with separate syncs.
    pub const VGA: Self = Self {
        level: SignalLevel::Video700Sync300,
        blank_to_black_setup: false,
        separate_sync: true,
        composite_sync: false,
        sync_on_green: false,
        serrated_vsync: false,
    };
}

/// Analog levels, in millivolts of video above blanking and of sync below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum SignalLevel {
    /// 0.700 V and 0.300 V.
    Video700Sync300 = 0,
    /// 0.714 V and 0.286 V.
    Video714Sync286 = 1,
    /// 1.000 V and 0.400 V.
    Video1000Sync400 = 2,
    /// 0.700 V and no sync.
    Video700Sync0 = 3,
}

/// What a digital input accepts. The default says nothing more than "digital".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct DigitalInput {
    /// 6, 8, 10, 12, 14 or 16, from EDID 1.4 on.
    pub bits_per_color: Option<u8>,
    /// The interface, from EDID 1.4 on.
    pub interface: Option<Interface>,
    /// Compatible with VESA DFP 1.x, in EDID 1.2 and 1.3.
    pub dfp_compatible: bool,
}

/// A digital interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Interface {
    /// DVI.
    Dvi = 1,
    /// HDMI, type A connector.
    HdmiA = 2,
    /// HDMI, type B connector.
    HdmiB = 3,
    /// Mobile Display Digital Interface.
    Mddi = 4,
    /// VESA `DisplayPort`.
    DisplayPort = 5,
}

impl VideoInput {
    pub(crate) fn decode(byte: u8, version: Version) -> Self {
        if !bit(byte, 7) {
            let flags = AnalogFlags::from_bits_truncate(byte);
            return Self::Analog(AnalogInput {
                level: match byte >> 5 {
                    0 => SignalLevel::Video700Sync300,
                    1 => SignalLevel::Video714Sync286,
                    2 => SignalLevel::Video1000Sync400,
                    _ => SignalLevel::Video700Sync0,
                },
                blank_to_black_setup: flags.contains(AnalogFlags::SETUP),
                separate_sync: flags.contains(AnalogFlags::SEPARATE_SYNC),
                composite_sync: flags.contains(AnalogFlags::COMPOSITE_SYNC),
                sync_on_green: flags.contains(AnalogFlags::SYNC_ON_GREEN),
                serrated_vsync: flags.contains(AnalogFlags::SERRATED),
            });
        }
        if version < Version::V1_4 {
            return Self::Digital(DigitalInput {
                dfp_compatible: version >= Version::V1_2 && bit(byte, 0),
                ..DigitalInput::default()
            });
        }
        Self::Digital(DigitalInput {
            bits_per_color: match byte >> 4 & 7 {
                depth @ 1..=6 => Some(4 + 2 * depth),
                _ => None,
            },
            interface: match byte & 0x0F {
                1 => Some(Interface::Dvi),
                2 => Some(Interface::HdmiA),
                3 => Some(Interface::HdmiB),
                4 => Some(Interface::Mddi),
                5 => Some(Interface::DisplayPort),
                _ => None,
            },
            dfp_compatible: false,
        })
    }
}

/// The size of the screen, or from EDID 1.4 on just its shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ScreenSize {
    /// Not given, as for a projector.
    Unknown,
    /// The largest image.
    Size {
        /// Its width.
        width_cm: u8,
        /// Its height.
        height_cm: u8,
    },
    /// Width over height, times 100.
    Landscape(u16),
    /// Height over width, times 100.
    Portrait(u16),
}

impl ScreenSize {
    pub(crate) fn decode(width_cm: u8, height_cm: u8, version: Version) -> Self {
        match (width_cm, height_cm) {
            (1.., 1..) => Self::Size {
                width_cm,
                height_cm,
            },
            (1.., 0) if version >= Version::V1_4 => Self::Landscape(u16::from(width_cm) + 99),
            (0, 1..) if version >= Version::V1_4 => Self::Portrait(u16::from(height_cm) + 99),
            _ => Self::Unknown,
        }
    }
}

/// The DPMS states that a display supports.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PowerStates {
    /// Standby.
    pub standby: bool,
    /// Suspend.
    pub suspend: bool,
    /// Active off.
    pub off: bool,
}

impl PowerStates {
    /// Standby, suspend and off.
    pub const ALL: Self = Self {
        standby: true,
        suspend: true,
        off: true,
    };
}

/// How a display makes or takes colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ColorType {
    /// Monochrome or grey scale.
    Monochrome,
    /// RGB.
    Rgb,
    /// Colour, but not RGB.
    NonRgb,
    /// Not given.
    Undefined,
    /// A digital EDID 1.4 input: RGB 4:4:4 and the encodings flagged here.
    Encodings {
        /// `YCbCr` 4:4:4.
        ycbcr444: bool,
        /// `YCbCr` 4:2:2.
        ycbcr422: bool,
    },
}

/// The feature support byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Features {
    /// The DPMS states.
    pub power: PowerStates,
    /// The colour type.
    pub color: ColorType,
    /// sRGB is the default colour space.
    pub srgb: bool,
    /// The first detailed timing is the preferred one. In EDID 1.4: it is the native format.
    pub preferred_timing: bool,
    /// Any mode within the range limits works. Before EDID 1.4: any default GTF mode.
    pub continuous_frequency: bool,
}

impl Features {
    pub(crate) fn decode(byte: u8, input: VideoInput, version: Version) -> Self {
        let flags = FeatureFlags::from_bits_retain(byte);
        let has_encodings = matches!(input, VideoInput::Digital(_)) && version >= Version::V1_4;
        Self {
            power: PowerStates {
                standby: flags.contains(FeatureFlags::STANDBY),
                suspend: flags.contains(FeatureFlags::SUSPEND),
                off: flags.contains(FeatureFlags::OFF),
            },
            color: match byte >> 3 & 3 {
                _ if has_encodings => ColorType::Encodings {
                    ycbcr444: flags.contains(FeatureFlags::YCBCR_444),
                    ycbcr422: flags.contains(FeatureFlags::YCBCR_422),
                },
                0 => ColorType::Monochrome,
                1 => ColorType::Rgb,
                2 => ColorType::NonRgb,
                _ => ColorType::Undefined,
            },
            srgb: flags.contains(FeatureFlags::SRGB),
            preferred_timing: flags.contains(FeatureFlags::PREFERRED_TIMING),
            continuous_frequency: flags.contains(FeatureFlags::CONTINUOUS),
        }
    }
}
