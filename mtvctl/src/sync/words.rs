//! The choices of `mtvctl sync`, spelt alike on the command line and in the record.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

/// How the user spells `choice`.
pub(super) fn word(choice: impl ValueEnum) -> String {
    let value = choice.to_possible_value();
    value
        .map(|value| value.get_name().to_owned())
        .unwrap_or_default()
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum DacName {
    Da0,
    Da1,
    Da2,
    Xda0,
    Xda1,
    Xda2,
    Xda3,
    Xda4,
}

impl From<DacName> for mtv003::Dac {
    fn from(name: DacName) -> Self {
        Self::ALL[name as usize]
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum Pattern {
    CrossHatch,
    InverseCrossHatch,
    White,
    Black,
    Off,
}

impl Pattern {
    pub(super) fn picture(self) -> Option<mtv003::Pattern> {
        match self {
            Self::CrossHatch => Some(mtv003::Pattern::CrossHatch),
            Self::InverseCrossHatch => Some(mtv003::Pattern::InverseCrossHatch),
            Self::White => Some(mtv003::Pattern::White),
            Self::Black => Some(mtv003::Pattern::Black),
            Self::Off => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum, Serialize, Deserialize)]
pub(super) enum LineRate {
    #[default]
    #[value(name = "31.75")]
    #[serde(rename = "31.75")]
    Low,
    #[value(name = "63.5")]
    #[serde(rename = "63.5")]
    High,
}

impl From<LineRate> for mtv003::LineRate {
    fn from(rate: LineRate) -> Self {
        match rate {
            LineRate::Low => Self::Low,
            LineRate::High => Self::High,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum, Serialize, Deserialize)]
pub(super) enum Crystal {
    #[value(name = "4")]
    #[serde(rename = "4")]
    Mhz4,
    #[value(name = "8")]
    #[serde(rename = "8")]
    Mhz8,
}

impl From<Crystal> for mtv003::Crystal {
    fn from(crystal: Crystal) -> Self {
        match crystal {
            Crystal::Mhz4 => Self::Mhz4,
            Crystal::Mhz8 => Self::Mhz8,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum, Serialize, Deserialize)]
pub(super) enum SpiMode {
    #[value(name = "0")]
    #[serde(rename = "0")]
    Zero,
    #[value(name = "1")]
    #[serde(rename = "1")]
    One,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum OutputPolarity {
    #[default]
    Positive,
    Negative,
}

impl From<OutputPolarity> for mtv003::Polarity {
    fn from(polarity: OutputPolarity) -> Self {
        match polarity {
            OutputPolarity::Positive => Self::Positive,
            OutputPolarity::Negative => Self::Negative,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum InputPolarity {
    #[default]
    Auto,
    Positive,
    Negative,
}

impl InputPolarity {
    pub(super) fn forced(self) -> Option<mtv003::Polarity> {
        match self {
            Self::Auto => None,
            Self::Positive => Some(mtv003::Polarity::Positive),
            Self::Negative => Some(mtv003::Polarity::Negative),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Source {
    #[default]
    Auto,
    Separate,
    Composite,
}

impl From<Source> for mtv003::VBlankSource {
    fn from(source: Source) -> Self {
        match source {
            Source::Auto => Self::Automatic,
            Source::Separate => Self::Separate,
            Source::Composite => Self::Composite,
        }
    }
}
