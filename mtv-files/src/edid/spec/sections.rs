//! The tables and the coded strings of a spec. Their keys are those of `edid show --json`.

use ddc_edid::edid::{
    AnalogInput, BLOCK_LEN, Block, Chromaticity, ColorPoint, DigitalInput, Interface, PowerStates,
    RangeLimits, SignalLevel, TimingFormula, VideoInput,
};
use serde::Deserialize;

use crate::ErrorKind::Invalid;
use crate::edid::words::{PowerState, Sync};
use crate::words::Word;
use crate::{Error, Result};

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase", deny_unknown_fields)]
pub(super) enum Input {
    Analog {
        level: Option<Word<SignalLevel>>,
        sync: Option<Vec<Word<Sync>>>,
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

impl Input {
    pub(super) fn to_edid(&self) -> VideoInput {
        match *self {
            Self::Analog {
                level,
                ref sync,
                blank_to_black_setup,
            } => {
                let input = AnalogInput {
                    level: level.unwrap_or_default().0,
                    blank_to_black_setup,
                    ..AnalogInput::VGA
                };
                let kinds = sync
                    .as_ref()
                    .map(|words| Vec::from_iter(words.iter().map(|word| word.0)));
                VideoInput::Analog(kinds.map_or(input, |kinds| with_sync(input, &kinds)))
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

pub(in crate::edid) fn with_sync(input: AnalogInput, kinds: &[Sync]) -> AnalogInput {
    AnalogInput {
        separate_sync: kinds.contains(&Sync::Separate),
        composite_sync: kinds.contains(&Sync::Composite),
        sync_on_green: kinds.contains(&Sync::OnGreen),
        serrated_vsync: kinds.contains(&Sync::Serrated),
        ..input
    }
}

pub(in crate::edid) fn power_states(states: &[PowerState]) -> PowerStates {
    PowerStates {
        standby: states.contains(&PowerState::Standby),
        suspend: states.contains(&PowerState::Suspend),
        off: states.contains(&PowerState::Off),
    }
}

pub(in crate::edid) fn gamma_hundredths(gamma: f64) -> u16 {
    (gamma * 100.0).round() as u16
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
    type Error = Error;

    fn try_from(value: f64) -> Result<Self> {
        coordinate(value).map(Self)
    }
}

pub(in crate::edid) fn coordinate(value: f64) -> Result<u16> {
    ensure!(
        (0.0..1.0).contains(&value),
        Invalid,
        "{value} is not a CIE coordinate, from 0 to under 1"
    );
    Ok(((value * 1024.0).round() as u16).min(1023))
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
