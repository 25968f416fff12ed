//! The input, the screen and its colours.

use ddc_edid::edid::{self, ColorPoint, ColorType, ScreenSize, VideoInput};
use serde::Serialize;

use super::flagged;
use crate::words::Named;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(super) enum Input {
    Analog {
        /// Volts of video, then of sync.
        level: &'static str,
        sync: Vec<&'static str>,
        blank_to_black_setup: bool,
    },
    Digital {
        bits_per_color: Option<u8>,
        interface: Option<&'static str>,
        dfp_compatible: bool,
    },
}

impl Input {
    pub(super) fn new(input: VideoInput) -> Self {
        match input {
            VideoInput::Analog(input) => Self::Analog {
                level: input.level.word(),
                sync: flagged([
                    (input.separate_sync, "separate"),
                    (input.composite_sync, "composite"),
                    (input.sync_on_green, "on-green"),
                    (input.serrated_vsync, "serrated"),
                ]),
                blank_to_black_setup: input.blank_to_black_setup,
            },
            VideoInput::Digital(input) => Self::Digital {
                bits_per_color: input.bits_per_color,
                interface: input.interface.map(Named::word),
                dfp_compatible: input.dfp_compatible,
            },
        }
    }
}

#[derive(Serialize)]
pub(super) struct Screen {
    pub(super) screen_cm: Option<[u8; 2]>,
    /// Width over height, where the EDID gives that instead of a size.
    pub(super) aspect_ratio: Option<f64>,
}

impl From<ScreenSize> for Screen {
    fn from(size: ScreenSize) -> Self {
        let (screen_cm, aspect_ratio) = match size {
            ScreenSize::Unknown => (None, None),
            ScreenSize::Size {
                width_cm,
                height_cm,
            } => (Some([width_cm, height_cm]), None),
            ScreenSize::Landscape(ratio) => (None, Some(from_hundredths(ratio))),
            ScreenSize::Portrait(ratio) => (None, Some(from_hundredths(ratio).recip())),
        };
        Self {
            screen_cm,
            aspect_ratio,
        }
    }
}

#[derive(Serialize)]
pub(super) struct Features {
    pub(super) power_states: Vec<&'static str>,
    pub(super) color_formats: Vec<&'static str>,
    pub(super) srgb: bool,
    /// Before EDID 1.4: that the first timing is preferred. From then on: that it is native.
    pub(super) preferred_timing_flag: bool,
    pub(super) continuous_frequency: bool,
}

impl From<edid::Features> for Features {
    fn from(features: edid::Features) -> Self {
        Self {
            power_states: flagged([
                (features.power.standby, "standby"),
                (features.power.suspend, "suspend"),
                (features.power.off, "off"),
            ]),
            color_formats: match features.color {
                ColorType::Monochrome => vec!["monochrome"],
                ColorType::Rgb => vec!["rgb"],
                ColorType::NonRgb => vec!["non-rgb"],
                ColorType::Undefined => Vec::new(),
                ColorType::Encodings { ycbcr444, ycbcr422 } => flagged([
                    (true, "rgb"),
                    (ycbcr444, "ycbcr444"),
                    (ycbcr422, "ycbcr422"),
                ]),
            },
            srgb: features.srgb,
            preferred_timing_flag: features.preferred_timing,
            continuous_frequency: features.continuous_frequency,
        }
    }
}

#[derive(Serialize)]
pub(super) struct Colors {
    pub(super) red: [f64; 2],
    pub(super) green: [f64; 2],
    pub(super) blue: [f64; 2],
    pub(super) white: [f64; 2],
}

impl From<edid::Chromaticity> for Colors {
    fn from(colors: edid::Chromaticity) -> Self {
        Self {
            red: coordinates(colors.red),
            green: coordinates(colors.green),
            blue: coordinates(colors.blue),
            white: coordinates(colors.white),
        }
    }
}

#[derive(Serialize)]
pub(super) struct WhitePoint {
    pub(super) index: u8,
    pub(super) white: [f64; 2],
    pub(super) gamma: Option<f64>,
}

impl From<edid::WhitePoint> for WhitePoint {
    fn from(point: edid::WhitePoint) -> Self {
        Self {
            index: point.index,
            white: coordinates(point.point),
            gamma: point.gamma_hundredths.map(from_hundredths),
        }
    }
}

/// The stored coefficients, for red, green and blue.
#[derive(Serialize)]
pub(super) struct ColorManagement {
    pub(super) a3: [u16; 3],
    pub(super) a2: [u16; 3],
}

impl From<edid::ColorManagement> for ColorManagement {
    fn from(edid::ColorManagement { a3, a2, .. }: edid::ColorManagement) -> Self {
        Self { a3, a2 }
    }
}

pub(super) fn from_hundredths(value: u16) -> f64 {
    f64::from(value) / 100.0
}

fn coordinates(point: ColorPoint) -> [f64; 2] {
    [point.x, point.y].map(|steps| f64::from(steps) / 1024.0)
}
