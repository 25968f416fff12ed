//! One turn of the main loop.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use mtv003::{Clock, Error, SelfTest};
use mtv121::Progress;
use mtv121::ui::PageId;

use super::{Firmware, POWER_ON_WAIT, SyncChip};
use crate::description::Access;
use crate::display::Lines;
use crate::osd::{Controls, Labels};
use crate::storage::TimeBudget;
use crate::timer::{Elapsed, Timer};
use crate::tracker::Tracker;
use crate::{Board, Fault, Input, Power, Storage, analog, pages};

/// How long a notice shows before the monitor saves power.
pub(super) const NOTICE_TIME: Timer = Timer::millis(10_000);

impl<B, D, I, K, P, S, C, X> Firmware<B, D, I, K, P, S, C, X>
where
    B: mtv003::Interface,
    D: DelayNs,
    I: mtv121::Interface,
    K: InputPin,
    P: OutputPin,
    S: Storage,
    C: Clock,
    X: Board,
{
    /// Does a little of whatever needs doing. Call it about once a millisecond, and at least every
    /// 2 ms: that is what keeps a bad line rate off the deflection.
    ///
    /// It sends the MTV121 at most about 100 bytes. It takes longer when it resets the MTV003, and
    /// when it loads or saves the settings in a flash.
    ///
    /// # Errors
    /// The first [`Fault`], for a log or a lamp. The rest of the poll has still been done, and
    /// later polls make good what failed, so carry on.
    pub fn poll(&mut self) -> Result<(), Fault> {
        let now = self.clock.now_micros() as u32;
        let elapsed = Elapsed {
            micros: now.wrapping_sub(self.last_poll_micros.replace(now).unwrap_or(now)),
        };
        self.notice.tick(elapsed);
        self.band_settling.tick(elapsed);
        self.switches.tick(elapsed);
        self.screen_is_stale |= self.osd.tick(elapsed);

        let keys = self.poll_keys(elapsed);
        let sync = self.poll_sync(elapsed);
        // Turn switches off first and on last, so that the outputs are set in between.
        let mut plan = self.plan();
        let lowered = self.lower(&plan);
        let prepared = self.prepare(&mut plan);
        let painted = self.poll_screen(plan.lines, elapsed);
        // Stay blanked only while painting is pending. After an OSD bus error, show the picture anyway.
        if painted == Ok(Progress::Pending) {
            plan.power = plan.power.min(Power::Blanked);
        }
        let raised = self.switches.raise(plan.power);
        let panel = self.poll_panel(elapsed);

        // Save last, so that a slow save never separates a sync reading from the writes based on it.
        let budget = match painted {
            _ if self.switches.is_stopped() && plan.power < Power::Blanked => TimeBudget::Long,
            Ok(Progress::Pending) if self.switches.on().video => TimeBudget::None,
            _ => TimeBudget::Short,
        };
        let storage = self.keeper.poll(&mut self.settings, budget, elapsed);
        let tube = sync.and(lowered).and(prepared).and(raised);
        tube.and(painted).and(storage).and(keys).and(panel)
    }

    fn poll_sync(&mut self, elapsed: Elapsed) -> Result<(), Fault> {
        let result = match &mut self.sync_chip {
            SyncChip::Running => {
                let (chip, clock) = (&mut self.sync, &mut self.clock);
                self.tracker.poll(chip, clock, &self.scan, elapsed)
            }
            SyncChip::Starting(wait) => {
                wait.tick(elapsed);
                if wait.is_running() || self.keeper.is_loading() || !self.switches.is_stopped() {
                    return Ok(());
                }
                self.start_sync_chip().map(|()| false)
            }
        };
        if result.map_err(|error| self.fail_sync_chip(&error))? {
            self.follow_input();
        }
        Ok(())
    }

    fn start_sync_chip(&mut self) -> Result<(), Error<B::Error>> {
        if !self.sync.is_answering()? {
            return Err(Error::Implausible);
        }
        analog::start(&mut self.sync, self.parts.sync)?;
        self.sync_chip = SyncChip::Running;
        self.follow_input();
        Ok(())
    }

    /// Handles an MTV003 error. The input can no longer be checked, so the deflection stops. The
    /// chip may have lost its power, so it is initialised again.
    pub(super) fn fail_sync_chip(&mut self, error: &Error<B::Error>) -> Fault {
        // A failure is reported by the next `lower`, which sets the pins again.
        _ = self.switches.cut();
        self.sync_chip = SyncChip::Starting(match error {
            Error::Bus(_) => Timer::STOPPED,
            _ => POWER_ON_WAIT,
        });
        (self.tracker, self.generator) = (Tracker::new(), SelfTest::OFF);
        self.follow_input();
        Fault::SyncProcessor
    }

    fn follow_input(&mut self) {
        let (picture, notice) = match self.tracker.input() {
            Input::Picture(signal) => (Some(signal), Timer::STOPPED),
            Input::NoSignal | Input::OutOfRange(_) => (None, NOTICE_TIME),
            _ => (None, Timer::STOPPED),
        };
        let generator = self.scan.generator().map(|generator| generator.rates);
        self.settings.select(picture, generator);
        self.osd.open(match self.tracker.input() {
            Input::Picture(_) if self.settings.access == Access::Service => pages::MENU,
            Input::NoSignal => pages::NO_SIGNAL,
            Input::OutOfRange(_) => pages::OUT_OF_RANGE,
            _ => PageId::FIRST,
        });
        (self.outputs_are_stale, self.screen_is_stale) = (true, true);
        self.notice = notice;
        self.display.lose_clock();
    }

    /// Paints, if XIN is known to be there. The video may come on once that is done.
    fn poll_screen(&mut self, lines: Option<Lines>, elapsed: Elapsed) -> Result<Progress, Fault> {
        let Some(lines) = lines.filter(|_| self.switches.on().deflection) else {
            self.display.lose_clock();
            return Ok(Progress::Pending);
        };
        if core::mem::take(&mut self.screen_is_stale) {
            self.draw(lines);
        }
        self.display.poll(lines, &self.settings, elapsed)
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
        self.osd.rows = lines.rows();
        self.osd.draw(self.display.edit(), controls, &labels);
    }
}
