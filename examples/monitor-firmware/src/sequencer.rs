//! Turning the switches on and off in order, with their waits.

use embedded_hal::digital::OutputPin;
use mtv003::Polarity;

use crate::description::Parts;
use crate::timer::{Elapsed, Timer};
use crate::{Fault, Power, Switch, Switches};

#[derive(Debug)]
pub(crate) struct Sequencer<P> {
    parts: &'static Parts,
    pins: Switches<P>,
    on: Switches<bool>,
    /// Turning a switch on waits for both timers. Turning one off waits only for `after_off`.
    after_on: Timer,
    after_off: Timer,
}

impl<P> Sequencer<P> {
    pub(crate) const fn new(parts: &'static Parts, pins: Switches<P>) -> Self {
        Self {
            parts,
            pins,
            on: Switches::all(false),
            after_on: Timer::STOPPED,
            after_off: Timer::STOPPED,
        }
    }

    pub(crate) const fn on(&self) -> Switches<bool> {
        self.on
    }

    /// The highest state that has all its switches on.
    pub(crate) const fn power(&self) -> Power {
        match self.on {
            Switches { heater: false, .. } => Power::Off,
            Switches { supply: false, .. } => Power::Suspend,
            Switches {
                deflection: false, ..
            } => Power::Standby,
            Switches { video: false, .. } => Power::Blanked,
            _ => Power::On,
        }
    }

    /// Whether the deflection is off, and has had its time to stop.
    pub(crate) const fn is_stopped(&self) -> bool {
        !self.on.deflection && !self.after_off.is_running()
    }

    pub(crate) fn tick(&mut self, elapsed: Elapsed) {
        self.after_on.tick(elapsed);
        self.after_off.tick(elapsed);
    }
}

impl<P: OutputPin> Sequencer<P> {
    /// Turns the video and the deflection off, with no wait.
    pub(crate) fn cut(&mut self) -> Result<(), Fault> {
        let video = self.turn_off(Switch::Video);
        video.and(self.turn_off(Switch::Deflection))
    }

    /// Takes the steps down to `power` that are due. A pin that fails does not keep the others on.
    pub(crate) fn lower(&mut self, power: Power) -> Result<(), Fault> {
        let mut result = Ok(());
        for step in &self.parts.power_down {
            let is_due = step.switch == Switch::Video || !self.after_off.is_running();
            // Those that are off already are set again, in case a write failed.
            if !*self.on.get(step.switch) || (power < step.switch.needs() && is_due) {
                result = result.and(self.turn_off(step.switch));
            }
        }
        result
    }

    /// Takes the steps up to `power` that are due.
    pub(crate) fn raise(&mut self, power: Power) -> Result<(), Fault> {
        for step in &self.parts.power_up {
            if power < step.switch.needs() || *self.on.get(step.switch) {
                continue;
            }
            if self.after_on.is_running() || self.after_off.is_running() {
                break;
            }
            self.write(step.switch, Polarity::Positive)?;
            (*self.on.get(step.switch), self.after_on) = (true, step.wait);
        }
        Ok(())
    }

    fn turn_off(&mut self, switch: Switch) -> Result<(), Fault> {
        if core::mem::take(self.on.get(switch)) {
            let mut steps = self.parts.power_down.iter();
            let step = steps.find(|step| step.switch == switch);
            self.after_off = step.map_or(Timer::STOPPED, |step| step.wait);
        }
        self.write(switch, Polarity::Negative)
    }

    /// Makes the pin high if the switch has this polarity: positive to turn it on.
    fn write(&mut self, switch: Switch, high_if: Polarity) -> Result<(), Fault> {
        let mut polarity = self.parts.switch_polarity;
        let state = (*polarity.get(switch) == high_if).into();
        let pin = self.pins.get(switch);
        pin.set_state(state).map_err(|_| Fault::Switches)
    }
}
