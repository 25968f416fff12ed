//! Keeping away from an I²C bus that has timed out.
//!
//! A transfer on a held bus blocks the controller until the HAL gives up, and the sync goes
//! unchecked meanwhile. So after one time-out, a device is tried again only after a rest, and only
//! with the deflection stopped. The controller cannot tell which devices share their wires, so that
//! goes for every device on I²C.

use crate::timer::{Elapsed, Timer};

const REST: Timer = Timer::millis(10_000);
/// No transfer that the controller makes takes a third of this at 100 kHz.
const TIME_OUT_MICROS: u32 = 5000;

/// Whether a call took as long as only a time-out can make it. HALs disagree on the error for that.
pub(crate) const fn is_time_out(took: Elapsed) -> bool {
    took.micros >= TIME_OUT_MICROS
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Deflection {
    Running,
    Off,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trust {
    /// It may be used at any time.
    Trusted,
    /// It is tried when the deflection is next off.
    Doubted(Timer),
    /// It is worth stopping the deflection to try it.
    Wanted(Timer),
}

impl Trust {
    pub(crate) const fn tick(&mut self, elapsed: Elapsed) {
        if let Self::Doubted(rest) | Self::Wanted(rest) = self {
            rest.tick(elapsed);
        }
    }

    /// A transfer to this device has timed out. The first under a running picture gets one more try.
    pub(crate) const fn time_out(&mut self, deflection: Deflection) {
        *self = match deflection {
            Deflection::Running => Self::Wanted(REST),
            Deflection::Off => Self::Doubted(REST),
        };
    }

    /// A transfer to another device has, perhaps on the same wires.
    pub(crate) const fn suspect(&mut self, deflection: Deflection) {
        *self = match (*self, deflection) {
            (Self::Trusted, Deflection::Running) => Self::Wanted(REST),
            (Self::Trusted, Deflection::Off) => Self::Doubted(Timer::STOPPED),
            (unchanged, _) => unchanged,
        };
    }

    /// A user has done something that needs this device.
    pub(crate) const fn want(&mut self) {
        if let Self::Doubted(rest) = *self {
            *self = Self::Wanted(rest);
        }
    }

    /// Whether the deflection should stop, or stay off, so that it can be tried.
    pub(crate) fn is_due(self, deflection: Deflection) -> bool {
        match self {
            Self::Trusted => false,
            Self::Doubted(rest) => !rest.is_running() && deflection == Deflection::Off,
            Self::Wanted(rest) => !rest.is_running(),
        }
    }

    pub(crate) fn may_be_used(self, deflection: Deflection) -> bool {
        self == Self::Trusted || (deflection == Deflection::Off && self.is_due(deflection))
    }
}

/// The trust in each device that may be on I²C.
#[derive(Debug)]
pub(crate) struct Buses {
    pub(crate) osd: Trust,
    pub(crate) storage: Trust,
    pub(crate) registers: Trust,
}

impl Buses {
    pub(crate) const TRUSTED: Self = Self {
        osd: Trust::Trusted,
        storage: Trust::Trusted,
        registers: Trust::Trusted,
    };

    pub(crate) const fn tick(&mut self, elapsed: Elapsed) {
        self.osd.tick(elapsed);
        self.storage.tick(elapsed);
        self.registers.tick(elapsed);
    }
}
