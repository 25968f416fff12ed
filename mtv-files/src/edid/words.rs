//! The words of a spec, which are also those of `edid show --json`.

use ddc_edid::edid::{Interface, Polarity, SignalLevel, TimingFormula, Version};

use crate::words::named;

named! {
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
