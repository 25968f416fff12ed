//! Giving the storage its turn, and timing it.

use super::Controller;
use crate::buses::{Deflection, Trust, is_time_out};
use crate::storage::TimeBudget;
use crate::{Activity, Board, Fault};

impl<B: Board> Controller<B> {
    pub(super) fn poll_storage(&mut self, budget: TimeBudget) -> Result<(), Fault> {
        let may_run = match (budget, self.buses.storage) {
            (TimeBudget::None, _) => false,
            (_, Trust::Trusted) => !self.keeper.has_given_up(),
            (TimeBudget::Short, _) => false,
            (TimeBudget::Long, trust) => trust.is_due(Deflection::Off) && self.keeper.has_work(),
        };
        if !may_run {
            return Ok(());
        }
        // A storage hides a time-out among the refusals of a chip that is busy, so only the time shows it.
        let (activity, took) = self.timed(|this| this.board.storage().work());
        if is_time_out(took) {
            return Err(self.time_out_storage());
        }
        if activity == Ok(Activity::Busy) {
            return Ok(());
        }

        let (was_loaded, will_save) = (self.keeper.is_loaded(), self.keeper.is_due_to_save());
        if will_save && !self.tracker.has_time_for(self.keeper.expected_save()) {
            return Ok(());
        }
        let (result, took) = self.timed(|this| {
            let (storage, settings) = (this.board.storage(), &mut this.settings);
            (this.keeper).step(storage, settings, budget, activity.map(drop))
        });
        if will_save {
            self.keeper.note_save_time(took);
        }
        if will_save && result.is_err() && is_time_out(took) {
            return Err(self.time_out_storage());
        }
        // A whole load or save with no time-out is the evidence that its bus is free.
        if !self.keeper.has_work() {
            self.buses.storage = Trust::Trusted;
        }
        if !was_loaded {
            self.keeper.note_load_time(took);
            self.levels.forget();
            self.screen_is_stale = true;
        }
        result
    }

    fn time_out_storage(&mut self) -> Fault {
        self.keeper.stop_waiting_to_load();
        self.buses.storage.time_out(self.deflection());
        if self.board.storage().is_on_i2c() {
            self.suspect_i2c_devices();
        }
        Fault::Storage
    }
}
