//! Painting the menu, while the OSD has a clock and its bus can be trusted.

use mtv121::Progress;

use super::Controller;
use super::tube::Plan;
use crate::buses::{Deflection, Trust, is_time_out};
use crate::description::Access;
use crate::osd::{Controls, Labels, Lines};
use crate::timer::Elapsed;
use crate::{Board, Fault, Input};

impl<B: Board> Controller<B> {
    /// The video may come on once this is done.
    pub(super) fn poll_screen(
        &mut self,
        plan: &mut Plan,
        elapsed: Elapsed,
    ) -> Result<Progress, Fault> {
        let Some(lines) = plan.lines.filter(|_| self.switches.on().deflection) else {
            self.display.lose_clock();
            return self.try_doubted_osd(plan).map(|()| Progress::Pending);
        };
        self.display.tick(elapsed);
        if !self.display.is_locked() {
            return Ok(Progress::Pending);
        }
        if self.board.osd().is_none() || self.buses.osd != Trust::Trusted {
            return Ok(Progress::Done);
        }
        if core::mem::take(&mut self.screen_is_stale) {
            self.draw(lines);
        }
        match (self.display.is_up_to_date(), plan.is_out_of_time) {
            (true, _) => return Ok(Progress::Done),
            (false, true) => return Ok(Progress::Pending),
            (false, false) => {}
        }
        let (sent, took) = self.timed(|this| {
            let osd = this.board.osd().ok_or(Fault::Osd)?;
            this.display.send(osd, lines).map_err(|_| Fault::Osd)
        });
        self.display.fit_budget(sent, took);
        let has_timed_out = sent.is_err() && is_time_out(took);
        // An OSD that refuses every write at once must not keep the settings from being saved.
        plan.is_out_of_time = sent.is_ok() || has_timed_out;
        if has_timed_out {
            self.time_out_osd();
        }
        sent
    }

    /// Nothing may be written without XIN, so the try is an empty transfer.
    fn try_doubted_osd(&mut self, plan: &Plan) -> Result<(), Fault> {
        let is_stopped = self.deflection() == Deflection::Off && plan.lines.is_none();
        if !is_stopped || !self.buses.osd.is_due(Deflection::Off) {
            return Ok(());
        }
        self.buses.osd = Trust::Trusted;
        let pinged = self.board.osd().map_or(Ok(()), |osd| osd.ping());
        // Even a quick failure is no evidence of a free bus: some HALs refuse an empty transfer.
        pinged.map_err(|_| {
            self.time_out_osd();
            Fault::Osd
        })
    }

    fn time_out_osd(&mut self) {
        self.buses.osd.time_out(self.deflection());
        if self.board.osd().is_some_and(|osd| osd.is_on_i2c()) {
            self.suspect_i2c_devices();
        }
    }

    fn draw(&mut self, lines: Lines) {
        let labels = Labels {
            name: match self.settings.access {
                Access::User => &self.name,
                Access::Service => b"Service      ",
            },
            signal: match self.tracker.input() {
                Input::Picture(signal) | Input::OutOfRange(Some(signal)) => Some(signal),
                _ => None,
            },
            warning: (self.keeper.refuses_to_save()).then_some("Changes will not be saved"),
        };
        let controls = Controls {
            parts: self.parts,
            settings: &self.settings,
        };
        self.menu.rows = lines.rows();
        self.menu.draw(self.display.edit(), controls, &labels);
    }
}
