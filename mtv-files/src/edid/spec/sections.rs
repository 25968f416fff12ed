//! The tables and the coded strings of a spec. Their keys are those of `edid show --json`.

use ddc_edid::edid::{
    AnalogInput, Axis, BLOCK_LEN, Block, Chromaticity, ColorPoint, DetailedTiming, DigitalInput,
    Interface, Mode, Polarity, RangeLimits, SignalLevel, TimingFormula, VideoInput,
};
use serde::Deserialize;

use crate::words::Word;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub(super) enum Input {
    Analog {
        level: Option<Word<SignalLevel>>,
        sync: Option<Vec<Sync>>,
        #[serde(default)]
        blank_to_black_setup: bool,
    },
    Digital {
        bits_per_color: Option<u8>,
        interface: Option<Word<Interface>>,
        #[serde(default)]
        dfp_compatible: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Sync {
    Separate,
    Composite,
    OnGreen,
    Serrated,
}

impl Input {
    pub(super) fn to_edid(&self) -> VideoInput {
        match *self {
            Self::Analog {
                level,
                ref sync,
                blank_to_black_setup,
            } => {
                let has = |kind| sync.as_deref().unwrap_or(&[Sync::Separate]).contains(&kind);
                VideoInput::Analog(AnalogInput {
                    level: level.unwrap_or_default().0,
                    blank_to_black_setup,
                    separate_sync: has(Sync::Separate),
                    composite_sync: has(Sync::Composite),
                    sync_on_green: has(Sync::OnGreen),
                    serrated_vsync: has(Sync::Serrated),
                })
            }
            Self::Digital {
                bits_per_color,
                interface,
                dfp_compatible,
            } => VideoInput::Digital(DigitalInput {
                bits_per_color,
                interface: interface.map(|word| word.0),
                dfp_compatible,
            }),
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Colors {
    red: [Coordinate; 2],
    green: [Coordinate; 2],
    blue: [Coordinate; 2],
    white: [Coordinate; 2],
}

/// In 1024ths.
#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "f64")]
struct Coordinate(u16);

impl TryFrom<f64> for Coordinate {
    type Error = String;

    fn try_from(value: f64) -> Result<Self, String> {
        if (0.0..1.0).contains(&value) {
            Ok(Self(((value * 1024.0).round() as u16).min(1023)))
        } else {
            Err(format!(
                "{value} is not a CIE coordinate, from 0 to under 1"
            ))
        }
    }
}

impl Colors {
    pub(super) fn to_edid(&self) -> Chromaticity {
        let point = |[x, y]: [Coordinate; 2]| ColorPoint { x: x.0, y: y.0 };
        Chromaticity {
            red: point(self.red),
            green: point(self.green),
            blue: point(self.blue),
            white: point(self.white),
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Limits {
    min_vertical_hz: u16,
    max_vertical_hz: u16,
    min_horizontal_khz: u16,
    max_horizontal_khz: u16,
    max_pixel_clock_mhz: u16,
    formula: Option<Word<TimingFormula>>,
}

impl Limits {
    pub(super) fn to_edid(&self) -> RangeLimits {
        RangeLimits {
            min_vertical_hz: self.min_vertical_hz,
            max_vertical_hz: self.max_vertical_hz,
            min_horizontal_khz: self.min_horizontal_khz,
            max_horizontal_khz: self.max_horizontal_khz,
            max_pixel_clock_mhz: self.max_pixel_clock_mhz,
            formula: self.formula.unwrap_or_default().0,
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Timing {
    pixel_clock_khz: u32,
    h_active: u16,
    h_front_porch: u16,
    h_sync_width: u16,
    h_back_porch: u16,
    h_polarity: Option<Word<Polarity>>,
    v_active: u16,
    v_front_porch: u16,
    v_sync_width: u16,
    v_back_porch: u16,
    v_polarity: Option<Word<Polarity>>,
    #[serde(default)]
    interlaced: bool,
    #[serde(default)]
    image_mm: [u16; 2],
}

impl Timing {
    pub(super) fn to_edid(&self) -> DetailedTiming {
        let polarity = |word: Option<Word<Polarity>>| word.unwrap_or_default().0;
        let field_lines = self.v_active / (1 + u16::from(self.interlaced));
        let mut timing = DetailedTiming::new(
            self.pixel_clock_khz,
            Axis::new(
                self.h_active,
                self.h_front_porch,
                self.h_sync_width,
                self.h_back_porch,
            ),
            Axis::new(
                field_lines,
                self.v_front_porch,
                self.v_sync_width,
                self.v_back_porch,
            ),
        );
        [timing.horizontal.image_mm, timing.vertical.image_mm] = self.image_mm;
        timing.interlaced = self.interlaced;
        timing.with_polarities(polarity(self.h_polarity), polarity(self.v_polarity))
    }
}

/// Such as `800x600@60` or `1024x768i@87`.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub(super) struct ModeName {
    pub(super) mode: Mode,
}

impl TryFrom<String> for ModeName {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let name: String = text.to_lowercase().split_whitespace().collect();
        let parse = || {
            let (size, rate) = name.trim_end_matches("hz").split_once('@')?;
            let (width, height) = size.split_once(['x', '×'])?;
            let lines = height.strip_suffix('i').unwrap_or(height);
            let mode = Mode::new(width.parse().ok()?, lines.parse().ok()?, rate.parse().ok()?);
            Some(if lines == height {
                mode
            } else {
                mode.interlaced()
            })
        };
        let mode = parse().ok_or(format!(
            "{text:?} is not a mode; write one like \"800x600@60\""
        ))?;
        Ok(Self { mode })
    }
}

/// An extension block in hex. Zeros fill it up, and its checksum is worked out later.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub(super) struct ExtensionBlock(pub(super) Block);

impl TryFrom<String> for ExtensionBlock {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let bytes = hex::decode(text.split_whitespace().collect::<String>()).unwrap_or_default();
        if !(1..=BLOCK_LEN).contains(&bytes.len()) || bytes[0] == 0 {
            return Err("an extension block is 1 to 128 bytes in hex, starting with its tag");
        }
        let mut block = [0; BLOCK_LEN];
        block[..bytes.len()].copy_from_slice(&bytes);
        Ok(Self(block))
    }
}
