//! The power states, and the four switches that make them.

use core::time::Duration;

use crate::timer::Timer;

/// How much of the monitor is on. Each state has one more of the [`Switches`] on than the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Power {
    /// Only the controller: DPMS Off.
    Off,
    /// The heater too: DPMS Suspend.
    Suspend,
    /// The main supply too: DPMS Standby.
    Standby,
    /// Deflection too, with the video blanked.
    Blanked,
    /// Everything.
    On,
}

/// The pins that switch the rest of the monitor. Each is high for on, and should start low,
/// unless the description [says otherwise](crate::DescriptionBuilder::with_switch_polarity).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Switches<P> {
    /// The tube's heater.
    pub heater: P,
    /// The main supply.
    pub supply: P,
    /// Deflection, from whose flyback the MTV121's XIN is made.
    pub deflection: P,
    /// The video amplifier, after the OSD has been mixed in. Low blanks the screen.
    pub video: P,
}

impl<P> Switches<P> {
    /// The same for each.
    pub const fn all(each: P) -> Self
    where
        P: Copy,
    {
        Self {
            heater: each,
            supply: each,
            deflection: each,
            video: each,
        }
    }

    /// What `each` gives for each.
    pub fn from_fn(mut each: impl FnMut(Switch) -> P) -> Self {
        Self {
            heater: each(Switch::Heater),
            supply: each(Switch::Supply),
            deflection: each(Switch::Deflection),
            video: each(Switch::Video),
        }
    }

    /// The one for `switch`.
    pub const fn get(&mut self, switch: Switch) -> &mut P {
        match switch {
            Switch::Heater => &mut self.heater,
            Switch::Supply => &mut self.supply,
            Switch::Deflection => &mut self.deflection,
            Switch::Video => &mut self.video,
        }
    }
}

/// One of the [`Switches`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "`Switches` explains each")]
pub enum Switch {
    Heater,
    Supply,
    Deflection,
    Video,
}

impl Switch {
    /// A step of this switch, with this long before the next.
    pub const fn then_wait(self, wait: Duration) -> Step {
        Step {
            switch: self,
            wait: Timer::of(wait),
        }
    }

    /// A step of this switch, with no wait after it.
    pub const fn step(self) -> Step {
        self.then_wait(Duration::ZERO)
    }

    /// The lowest state in which it is on.
    pub(crate) const fn needs(self) -> Power {
        match self {
            Self::Heater => Power::Suspend,
            Self::Supply => Power::Standby,
            Self::Deflection => Power::Blanked,
            Self::Video => Power::On,
        }
    }
}

/// One step of powering up or down, from [`Switch::step`] or [`Switch::then_wait`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub(crate) switch: Switch,
    pub(crate) wait: Timer,
}

impl Step {
    pub(crate) const USUAL_UP: [Self; 4] = [
        Switch::Heater.step(),
        Switch::Supply.step(),
        Switch::Deflection.step(),
        Switch::Video.step(),
    ];
    pub(crate) const USUAL_DOWN: [Self; 4] = {
        let [heater, supply, deflection, video] = Self::USUAL_UP;
        [video, deflection, supply, heater]
    };
}
