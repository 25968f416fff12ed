//! Writing each knob's level to its output.
//!
//! The deflection starts only when every level has been written, and stops when a write fails.

use ddc_edid::ci::VcpCode;

use super::Controller;
use super::tube::Plan;
use crate::buses::{Deflection, Trust, is_time_out};
use crate::description::{MAX_KNOBS, Parts};
use crate::timer::{Elapsed, Timer};
use crate::{Board, BoardError, Fault, Knob, Output, outputs};

/// An I²C chip can lose its power unnoticed, so one of the registers is written again this often.
const REFRESH_TIME: Timer = Timer::millis(50);

/// Which outputs may not hold their level.
#[derive(Debug)]
pub(super) struct Levels {
    /// By the knob's index.
    is_unwritten: [bool; MAX_KNOBS],
    refresh: Timer,
    last_refreshed: usize,
}

impl Levels {
    pub(super) const UNWRITTEN: Self = Self {
        is_unwritten: [true; MAX_KNOBS],
        refresh: REFRESH_TIME,
        last_refreshed: 0,
    };

    pub(super) const fn tick(&mut self, elapsed: Elapsed) {
        self.refresh.tick(elapsed);
    }

    pub(super) const fn forget(&mut self) {
        self.is_unwritten = [true; MAX_KNOBS];
    }

    pub(super) fn note_change(&mut self, parts: &Parts, code: VcpCode) {
        self.forget_where(parts, |_, knob| knob.code == code);
    }

    pub(super) fn are_written(&self) -> bool {
        self.is_unwritten == [false; MAX_KNOBS]
    }

    pub(super) fn has_unwritten_register(&self, parts: &Parts) -> bool {
        let mut knobs = parts.knobs.iter().zip(self.is_unwritten);
        knobs.any(|(knob, is_unwritten)| is_unwritten && is_register(knob))
    }

    fn forget_where(&mut self, parts: &Parts, is_lost: impl Fn(usize, &Knob) -> bool) {
        for (index, (knob, slot)) in parts.knobs.iter().zip(&mut self.is_unwritten).enumerate() {
            *slot |= is_lost(index, knob);
        }
    }

    fn refresh_next_register(&mut self, parts: &Parts) {
        let registers = (parts.knobs.iter().enumerate()).filter(|(_, knob)| is_register(knob));
        let mut indexes = registers.map(|(index, _)| index);
        let later = indexes.clone().find(|&index| index > self.last_refreshed);
        let next = later.or_else(|| indexes.next());
        self.forget_where(parts, |index, _| Some(index) == next);
        (self.refresh, self.last_refreshed) = (REFRESH_TIME, next.unwrap_or(0));
    }
}

const fn is_register(knob: &Knob) -> bool {
    matches!(knob.output, Output::Register { .. })
}

impl<B: Board> Controller<B> {
    pub(super) fn write_levels(&mut self, plan: &mut Plan) -> Result<(), Fault> {
        // An I²C chip may be on the switched supply, and need that supply's wait before it answers.
        let has_supply = self.switches.on().supply;
        if !has_supply {
            (self.levels).forget_where(self.parts, |_, knob| is_register(knob));
        } else if !self.levels.refresh.is_running() && self.buses.registers == Trust::Trusted {
            self.levels.refresh_next_register(self.parts);
        }
        if self.levels.are_written() {
            return Ok(());
        }
        let may_use_bus = has_supply
            && (self.deflection() == Deflection::Running || !self.switches.is_waiting())
            && self.buses.registers.may_be_used(self.deflection());

        let mut is_unwritten = [false; MAX_KNOBS];
        let knobs = self.parts.knobs.iter().zip(self.levels.is_unwritten);
        for (index, ((knob, is_due), is_left)) in knobs.zip(&mut is_unwritten).enumerate() {
            *is_left = is_due && is_register(knob) && (!may_use_bus || plan.is_out_of_time);
            if is_due && !*is_left {
                plan.is_out_of_time |= is_register(knob);
                let written = self.write_level(knob, self.settings.level(index));
                // A chip that fails may have lost its power, and its other levels with it.
                written.inspect_err(|_| self.levels.forget())?;
            }
        }
        self.levels.is_unwritten = is_unwritten;
        Ok(())
    }

    fn write_level(&mut self, knob: &Knob, level: u8) -> Result<(), Fault> {
        match knob.output {
            Output::Dac(_) if !self.board.sync().has_outputs() => Err(Fault::Board),
            Output::Dac(dac) => {
                let written = self.board.sync().set_dac(dac, level);
                written.map_err(|error| self.fail_sync(error))
            }
            Output::Pwm(channel) => {
                let osd = self.board.osd().ok_or(Fault::Board)?;
                osd.stage_pwm(channel, level);
                self.screen_is_stale = true;
                Ok(())
            }
            Output::Board(number) => self.with_extras(|extras| extras.set_output(number, level)),
            Output::Duty(number) => self.with_extras(|extras| {
                outputs::set_duty(extras.duty_output(number).ok_or(BoardError)?, knob, level)
            }),
            Output::Register { address, register } => self.write_register(address, register, level),
        }
    }

    fn write_register(&mut self, address: u8, register: u8, level: u8) -> Result<(), Fault> {
        let (written, took) = self.timed(|this| {
            let bus = this.board.extras().and_then(|extras| extras.register_bus());
            let written = bus
                .ok_or(Fault::Board)?
                .write_register(address, register, level);
            written.map_err(|_| Fault::Register)
        });
        self.buses.registers = Trust::Trusted;
        if written.is_err() && is_time_out(took) {
            self.buses.registers.time_out(self.deflection());
            self.suspect_i2c_devices();
        }
        written
    }
}
