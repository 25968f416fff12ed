//! Turning the switches on and off in order, with their waits.

use crate::description::Parts;
use crate::timer::{Elapsed, Wait};
use crate::{Board, Fault, Power, Switch, Switches};

#[derive(Debug)]
pub(crate) struct Sequencer {
    parts: &'static Parts,
    on: Switches<bool>,
    /// The controller may have restarted at any point of a sequence. So it begins by turning each
    /// switch off as if it were on, with that step's wait.
    may_be_on: Switches<bool>,
    /// Turning a switch on waits for both. Turning one off waits only for `after_off`.
    after_on: Wait,
    after_off: Wait,
}

impl Sequencer {
    pub(crate) const fn new(parts: &'static Parts) -> Self {
        Self {
            parts,
            on: Switches::all(false),
            may_be_on: Switches::all(true),
            after_on: Wait::OVER,
            after_off: Wait::OVER,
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
        !self.may_be_on.deflection && !self.after_off.is_running()
    }

    /// Whether the wait after the last step up is still running.
    pub(crate) const fn is_waiting(&self) -> bool {
        self.after_on.is_running()
    }

    pub(crate) fn tick(&mut self, elapsed: Elapsed) {
        self.after_on.tick(elapsed);
        self.after_off.tick(elapsed);
    }

    /// Turns the video and the deflection off, with no wait.
    pub(crate) fn cut(&mut self, board: &mut impl Board) -> Result<(), Fault> {
        let video = self.turn_off(board, Switch::Video);
        video.and(self.turn_off(board, Switch::Deflection))
    }

    /// Turns everything off, in order but with no wait.
    pub(crate) fn cut_all(&mut self, board: &mut impl Board) -> Result<(), Fault> {
        let steps = self.parts.power_down.iter();
        let results = steps.map(|step| self.turn_off(board, step.switch));
        results.fold(Ok(()), Result::and)
    }

    /// Takes the steps down to `power` that are due. A pin that fails does not keep the others on.
    pub(crate) fn lower(&mut self, board: &mut impl Board, power: Power) -> Result<(), Fault> {
        let mut result = Ok(());
        for step in &self.parts.power_down {
            let is_due = step.switch == Switch::Video || !self.after_off.is_running();
            let should_stay = *self.on.get(step.switch) && power >= step.switch.needs();
            // Those that are off already are set again, in case a write failed.
            if !*self.may_be_on.get(step.switch) || (is_due && !should_stay) {
                result = result.and(self.turn_off(board, step.switch));
            }
        }
        result
    }

    /// Takes the steps up to `power` that are due.
    pub(crate) fn raise(&mut self, board: &mut impl Board, power: Power) -> Result<(), Fault> {
        for step in &self.parts.power_up {
            if power < step.switch.needs() || *self.on.get(step.switch) {
                continue;
            }
            if self.after_on.is_running() || self.after_off.is_running() {
                break;
            }
            let set = board.set_switch(step.switch, !self.parts.off_state(step.switch));
            set.map_err(|_| Fault::Switches)?;
            (*self.on.get(step.switch), self.after_on) = (true, Wait::of(step.wait));
            *self.may_be_on.get(step.switch) = true;
        }
        Ok(())
    }

    fn turn_off(&mut self, board: &mut impl Board, switch: Switch) -> Result<(), Fault> {
        *self.on.get(switch) = false;
        if core::mem::take(self.may_be_on.get(switch)) {
            for step in (self.parts.power_down.iter()).filter(|step| step.switch == switch) {
                self.after_off.extend_to(step.wait);
            }
        }
        let set = board.set_switch(switch, self.parts.off_state(switch));
        set.map_err(|_| Fault::Switches)
    }
}
