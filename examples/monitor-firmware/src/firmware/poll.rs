//! One turn of the main loop.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use mtv003::{Clock, LineRate, Pattern, SelfTest};
use mtv121::Progress;

use super::Firmware;
use crate::display::Lines;
use crate::menu::{Menu, Stage};
use crate::timer::{Elapsed, Timer};
use crate::tracker::Tracker;
use crate::{Fault, Input, Power, Storage, analog, draw};

/// How long a notice shows before the monitor saves power.
pub(super) const NOTICE_TIME: Timer = Timer::millis(10_000);
const GENERATOR: SelfTest = SelfTest::new(Pattern::CrossHatch, LineRate::Low);
/// 31.75 kHz at 60 Hz.
const GENERATOR_LINES: Lines = Lines {
    total: 529,
    visible: 497,
};

impl<B, D, I, K, P, S, C> Firmware<B, D, I, K, P, S, C>
where
    B: mtv003::Interface,
    D: DelayNs,
    I: mtv121::Interface,
    K: InputPin,
    P: OutputPin,
    S: Storage,
    C: Clock,
{
    /// Does a little of whatever needs doing. Call it about once a millisecond.
    ///
    /// It sends the MTV121 at most about 100 bytes. It takes longer when it resets the MTV003,
    /// which is once, and when it loads or saves the settings.
    ///
    /// # Errors
    /// The first [`Fault`], for a log or a lamp. The rest of the poll has still been done, and
    /// later polls make good what failed, so carry on.
    pub fn poll(&mut self) -> Result<(), Fault> {
        let now = self.clock.now_micros() as u32;
        let elapsed = Elapsed {
            micros: now.wrapping_sub(self.last_poll_micros.replace(now).unwrap_or(now)),
        };
        self.power_on_wait.tick(elapsed);
        self.outputs_are_stale |= self.notice.tick(elapsed);
        self.screen_is_stale |= self.menu.tick(elapsed);

        let keys = self.poll_keys(elapsed);
        let sync = self.poll_sync(elapsed);
        if sync.is_err() {
            // With no word on the input, nothing shields the deflection from it, so that stops.
            self.tracker = Tracker::new();
            self.follow_input();
        }
        let osd = self.poll_screen(elapsed);
        let switches = self.switches.set(self.power);
        if switches.is_err() {
            self.display.lose_clock();
        }
        // Last, so that a slow save comes between no look at the sync and the writes that trust it.
        let storage = self.keeper.poll(&mut self.settings, elapsed);
        sync.and(osd).and(switches).and(storage).and(keys)
    }

    fn poll_sync(&mut self, elapsed: Elapsed) -> Result<(), Fault> {
        if self.power_on_wait.is_running() || self.keeper.is_loading() {
            return Ok(());
        }
        if !self.sync_chip_is_reset {
            self.sync.reset().map_err(|_| Fault::SyncProcessor)?;
            self.sync_chip_is_reset = true;
        }
        if self
            .tracker
            .poll(&mut self.sync, &mut self.clock, elapsed)?
        {
            self.follow_input();
        }
        if self.outputs_are_stale {
            let generator = if self.notice.is_running() {
                GENERATOR
            } else {
                SelfTest::OFF
            };
            analog::write_outputs(&mut self.sync, &self.settings, generator)
                .map_err(|_| Fault::SyncProcessor)?;
            self.outputs_are_stale = false;
        }
        Ok(())
    }

    fn follow_input(&mut self) {
        let (picture, notice) = match self.tracker.input() {
            Input::Picture(signal) => (Some(signal), Timer::STOPPED),
            Input::NoSignal | Input::OutOfRange(_) => (None, NOTICE_TIME),
            _ => (None, Timer::STOPPED),
        };
        self.settings.select(picture);
        (self.notice, self.menu) = (notice, Menu::CLOSED);
        (self.outputs_are_stale, self.screen_is_stale) = (true, true);
        self.power = self.power.min(Power::Blanked);
        self.display.lose_clock();
    }

    /// Decides the power state, and paints if XIN is known to be there.
    fn poll_screen(&mut self, elapsed: Elapsed) -> Result<(), Fault> {
        // The generator keeps running while the input changes, to shield the deflection from it.
        let (lines, ceiling) = match self.tracker.input() {
            _ if self.notice.is_running() => (Some(GENERATOR_LINES), Power::On),
            Input::Picture(_) if self.tracker.is_changing() => (None, Power::Blanked),
            Input::Picture(signal) => (Some(signal.lines()), Power::On),
            Input::Unknown | Input::Standby => (None, Power::Standby),
            Input::Suspend => (None, Power::Suspend),
            Input::NoSignal | Input::OutOfRange(_) => (None, Power::Off),
        };
        let was_scanning = self.power >= Power::Blanked;
        // Deflection starts only once the generator and the geometry are known to be right.
        let allowed = if self.outputs_are_stale {
            Power::Standby
        } else {
            Power::Blanked
        };
        self.power = self.power.max(allowed).min(ceiling);

        let (Some(lines), true) = (lines, was_scanning) else {
            self.display.lose_clock();
            return Ok(());
        };
        if core::mem::take(&mut self.screen_is_stale) {
            self.draw();
        }
        let progress = self.display.poll(lines, &self.settings, elapsed);
        // A picture with no menu is better than none, so a broken bus unblanks too.
        if progress != Ok(Progress::Pending) {
            self.power = Power::On;
        }
        progress.map(drop)
    }

    fn draw(&mut self) {
        let screen = self.display.edit();
        screen.clear();
        let warning = self.keeper.refuses_to_save();
        let warning = warning.then_some("Changes will not be saved");
        // The font has a replacement glyph, so drawing cannot fail.
        _ = match self.tracker.input() {
            Input::Picture(signal) if self.menu.stage != Stage::Closed => draw::menu(
                screen,
                &self.menu,
                &self.settings,
                &self.name,
                signal,
                warning,
            ),
            Input::NoSignal => draw::notice(screen, "No signal", "Check the video cable", None),
            Input::OutOfRange(signal) => draw::notice(
                screen,
                "Out of range",
                "Choose another mode",
                signal.as_ref(),
            ),
            _ => Ok(()),
        };
    }
}
