//! One turn of the main loop.

use mtv121::Progress;

use super::Controller;
use crate::buses::Deflection;
use crate::storage::TimeBudget;
use crate::timer::Elapsed;
use crate::{Board, BoardError, Extras, Fault, Power};

/// After a gap this long between polls, the last count may be of a signal that has gone.
const LONG_GAP_MICROS: u32 = 20_000;

impl<B: Board> Controller<B> {
    /// Does a little of whatever needs doing. Call it about once a millisecond, and at least every
    /// 2 ms: with an MTV003, that is what keeps a bad line rate off the deflection.
    ///
    /// While the deflection runs, a poll spends about a millisecond at most on buses. What takes
    /// longer, such as a flash erase, is done with the deflection stopped.
    ///
    /// # Errors
    /// The first [`Fault`], for a log or a lamp. The rest of the poll has still been done, and
    /// later polls make good what failed, so carry on.
    pub fn poll(&mut self) -> Result<(), Fault> {
        let elapsed = self.tick();
        let protection = self.poll_fault_input();
        let keys = self.poll_keys(elapsed);
        let sync = self.poll_sync(elapsed);

        // Turn switches off first and on last, so that the outputs are set in between.
        let mut plan = self.plan();
        let lowered = self.lower(&plan);
        let prepared = self.prepare(&mut plan);
        let painted = self.poll_screen(&mut plan, elapsed);
        // Stay blanked only while painting is pending. After an OSD bus error, show the picture anyway.
        if painted == Ok(Progress::Pending) {
            plan.limit(Power::Blanked);
        }
        let raised = self.raise(&mut plan);
        let panel = self.poll_panel(elapsed);

        // Save last, so that a slow save never separates a sync reading from the writes based on it.
        let budget = match plan.is_out_of_time {
            _ if self.switches.is_stopped() && plan.power < Power::Blanked => TimeBudget::Long,
            true => TimeBudget::None,
            false => TimeBudget::Short,
        };
        let storage = self.poll_storage(budget);
        let tube = protection.and(sync).and(lowered).and(prepared).and(raised);
        tube.and(painted).and(storage).and(keys).and(panel)
    }

    fn tick(&mut self) -> Elapsed {
        let now = self.now_micros();
        let elapsed = Elapsed::between(self.last_poll_micros.replace(now).unwrap_or(now), now);
        self.notice.tick(elapsed);
        self.band_settling.tick(elapsed);
        self.switches.tick(elapsed);
        self.buses.tick(elapsed);
        self.levels.tick(elapsed);
        self.keeper.tick(elapsed);
        self.selector.tick(elapsed);
        self.screen_is_stale |= self.menu.tick(elapsed);
        if elapsed.micros > LONG_GAP_MICROS && self.deflection() == Deflection::Off {
            self.tracker.measure_picture_again();
        }
        elapsed
    }

    fn now_micros(&mut self) -> u32 {
        self.board.sync().now_micros() as u32
    }

    pub(super) const fn deflection(&self) -> Deflection {
        match self.switches.on().deflection {
            true => Deflection::Running,
            false => Deflection::Off,
        }
    }

    pub(super) fn timed<T>(&mut self, call: impl FnOnce(&mut Self) -> T) -> (T, Elapsed) {
        let start = self.now_micros();
        (call(self), Elapsed::between(start, self.now_micros()))
    }

    /// Call it when an I²C transfer has timed out.
    pub(super) fn suspect_i2c_devices(&mut self) {
        let deflection = self.deflection();
        if self.board.osd().is_some_and(|osd| osd.is_on_i2c()) {
            self.buses.osd.suspect(deflection);
        }
        if self.board.storage().is_on_i2c() {
            self.buses.storage.suspect(deflection);
        }
        self.buses.registers.suspect(deflection);
    }

    pub(super) fn with_extras<T>(
        &mut self,
        call: impl FnOnce(&mut dyn Extras) -> Result<T, BoardError>,
    ) -> Result<T, Fault> {
        call(self.board.extras().ok_or(Fault::Board)?).map_err(|_| Fault::Board)
    }
}
