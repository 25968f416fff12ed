//! The power states, and the four switches that make them.

use embedded_hal::digital::OutputPin;

use crate::Fault;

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

/// The pins that switch the rest of the monitor. Each is high for on, and should start low.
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

impl<P: OutputPin> Switches<P> {
    /// Sets the pins from the video down, so that the beam is cut before deflection stops. A pin
    /// that fails does not keep the others from going off.
    pub(crate) fn set(&mut self, power: Power) -> Result<(), Fault> {
        let mut result = Ok(());
        for (needs, pin) in [
            (Power::On, &mut self.video),
            (Power::Blanked, &mut self.deflection),
            (Power::Standby, &mut self.supply),
            (Power::Suspend, &mut self.heater),
        ] {
            if pin.set_state((power >= needs).into()).is_err() {
                result = Err(Fault::Switches);
            }
        }
        result
    }
}
