//! The words of a spec, which are also those of `edid show --json`.

#[cfg(feature = "report")]
use ddc_edid::edid::Descriptor;
use ddc_edid::edid::{Interface, Polarity, SignalLevel, TimingFormula, Version};

use crate::words::named;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum PowerState {
    Standby,
    Suspend,
    Off,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sync {
    Separate,
    Composite,
    OnGreen,
    Serrated,
}

named! {
    PowerState { "standby" => Self::Standby, "suspend" => Self::Suspend, "off" => Self::Off }
    Sync {
        "separate" => Self::Separate, "composite" => Self::Composite, "on-green" => Self::OnGreen,
        "serrated" => Self::Serrated,
    }
    Version { "1.3" => Self::V1_3, "1.4" => Self::V1_4 }
    SignalLevel {
        "0.700/0.300" => Self::Video700Sync300, "0.714/0.286" => Self::Video714Sync286,
        "1.000/0.400" => Self::Video1000Sync400, "0.700/0.000" => Self::Video700Sync0,
    }
    Interface {
        "dvi" => Self::Dvi, "hdmi-a" => Self::HdmiA, "hdmi-b" => Self::HdmiB, "mddi" => Self::Mddi,
        "displayport" => Self::DisplayPort,
    }
    Polarity { "negative" => Self::Negative, "positive" => Self::Positive }
    TimingFormula { "limits-only" => Self::LimitsOnly, "gtf" => Self::DefaultGtf }
}

/// What a slot of the base block holds.
#[cfg(feature = "report")]
pub(super) fn describe_slot(descriptor: &Descriptor<'_>) -> String {
    match descriptor {
        Descriptor::Timing(timing) => format!("timing {}", super::mode::name_of_timing(timing)),
        Descriptor::Name(text) => format!("name \"{text}\""),
        Descriptor::Serial(text) => format!("serial_text \"{text}\""),
        Descriptor::Text(text) => format!("text \"{text}\""),
        Descriptor::RangeLimits(_) => "range_limits".to_owned(),
        Descriptor::WhitePoints(_) | Descriptor::ColorManagement(_) => "colour data".to_owned(),
        free if free.is_free() => "nothing".to_owned(),
        Descriptor::Manufacturer { tag, .. } | Descriptor::Unknown { tag, .. } => {
            format!("data with tag {tag:#04x}")
        }
        _ => "a list of modes".to_owned(),
    }
}
