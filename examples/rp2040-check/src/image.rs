//! The two images, and how each is wired.

#[path = "../../rp2040/src/bin/mtv112a/tube.rs"]
mod timer_tube;

use monitor_core::{Description, Switches};

use crate::scenarios::{Case, millis};

/// A GPIO's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Gpio(pub(crate) u8);

impl Gpio {
    pub(crate) const DDC1_SDA: Self = Self(4);
    pub(crate) const DDC1_SCL: Self = Self(5);
    pub(crate) const FAULT_LAMP: Self = Self(25);
    pub(crate) const SWITCHES: Switches<Self> = Switches {
        heater: Self(20),
        supply: Self(21),
        deflection: Self(22),
        video: Self(26),
    };

    // With an MTV003.
    pub(crate) const KEYS: [Self; 4] = [Self(6), Self(7), Self(8), Self(9)];
    pub(crate) const CMDB: Self = Self(10);
    pub(crate) const DCK: Self = Self(11);
    pub(crate) const DIO: Self = Self(12);

    // With timer sync.
    pub(crate) const FIRST_PWM: Self = Self(6);
    pub(crate) const BAND: [Self; 2] = [Self(12), Self(14)];
    pub(crate) const SYNC: [Self; 2] = [Self(15), Self(13)];
    pub(crate) const FAULT: Self = Self(28);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Image {
    WithMtv003,
    WithTimer,
}

impl Image {
    pub(crate) fn description(self) -> &'static Description {
        match self {
            Self::WithMtv003 => &monitor_firmware::CLASSIC,
            Self::WithTimer => &timer_tube::MONITOR,
        }
    }

    pub(crate) fn case(self) -> Case {
        match self {
            Self::WithMtv003 => Case {
                good: [(48_363, 60), (31_469, 60), (68_677, 85)],
                bad_hz: &[93_750, 29_000, 15_734, 6_250, 72_000],
                limit: millis(25),
            },
            Self::WithTimer => Case::multisync(millis(2)),
        }
    }

    pub(crate) const fn ddc1_clock(self) -> Gpio {
        match self {
            Self::WithMtv003 => Gpio(13),
            Self::WithTimer => Gpio(16),
        }
    }
}
