//! The names of the MTV003's settings, as `mtvctl sync` takes them and records them.

use embedded_hal::spi::{MODE_0, MODE_1, Mode};
use mtv003::{Crystal, Dac, LineRate, Pattern, Polarity, VBlankSource};

use crate::words::named;

named! {
    Dac {
        "da0" => Self::Da0, "da1" => Self::Da1, "da2" => Self::Da2, "xda0" => Self::Xda0,
        "xda1" => Self::Xda1, "xda2" => Self::Xda2, "xda3" => Self::Xda3, "xda4" => Self::Xda4,
    }
    Option<Pattern> {
        "cross-hatch" => Some(Pattern::CrossHatch),
        "inverse-cross-hatch" => Some(Pattern::InverseCrossHatch),
        "white" => Some(Pattern::White), "black" => Some(Pattern::Black), "off" => None,
    }
    LineRate { "31.75" => Self::Low, "63.5" => Self::High }
    Crystal { "8" => Self::Mhz8, "4" => Self::Mhz4 }
    Mode { "0" => MODE_0, "1" => MODE_1 }
    Polarity { "positive" => Self::Positive, "negative" => Self::Negative }
    Option<Polarity> {
        "auto" => None, "positive" => Some(Polarity::Positive), "negative" => Some(Polarity::Negative),
    }
    VBlankSource {
        "auto" => Self::Automatic, "separate" => Self::Separate, "composite" => Self::Composite,
    }
}
